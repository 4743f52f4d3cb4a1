#include "cli/processes/interrupt.h"

#include <unistd.h>

#include "common/array.h"

enum {
    GRACE_SECONDS = 4
};

/* A signal handler can reach nothing but a static. */
static volatile sig_atomic_t caught;

static void note(int number)
{
    if (!caught) {
        caught = number;
        alarm(GRACE_SECONDS);
    } else if (number == SIGALRM) {
        interrupt_obey();
    }
}

void interrupt_catch(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP, SIGALRM};
    struct sigaction action = {.sa_handler = note};
    for (size_t i = 0; i < ARRAY_LENGTH(numbers); i++) {
        struct sigaction inherited;
        sigaction(numbers[i], NULL, &inherited);
        if (numbers[i] != SIGHUP || inherited.sa_handler != SIG_IGN) { /* as under nohup */
            sigaction(numbers[i], &action, NULL);
        }
    }
    signal(SIGPIPE, SIG_IGN);
    signal(SIGCHLD, SIG_DFL); /* if it came ignored, no child could be waited for */
}

const volatile sig_atomic_t *interrupt_flag(void)
{
    return &caught;
}

enum status interrupt_status(struct error *error)
{
    return caught ? error_set(error, STATUS_CANCELLED, "interrupted") : STATUS_OK;
}

void interrupt_obey(void)
{
    if (caught) {
        signal(caught, SIG_DFL);
        raise(caught);
    }
}
