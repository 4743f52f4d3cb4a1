/* mediatord: reads its settings, serves until it is told to stop, and puts its runs away. */
#include <malloc.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "common/clock.h"
#include "config/load.h"
#include "http/server.h"
#include "service/state/log.h"
#include "worker/worker.h"

#define EXIT_USAGE 2
#define TICK_SECONDS 0.2

/* Before any thread starts, so that all inherit it. */
static void prepare_process(sigset_t *stops)
{
    sigemptyset(stops);
    sigaddset(stops, SIGINT);
    sigaddset(stops, SIGTERM);
    pthread_sigmask(SIG_BLOCK, stops, NULL);
    /* A closed socket and a full disk are errors to report, not reasons to die. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    json_object_seed(0);
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) == 0) {
        files.rlim_cur = files.rlim_max;
        setrlimit(RLIMIT_NOFILE, &files);
    }
#ifdef __GLIBC__
    /* Each arena maps 64 MiB, and there is a thread per connection. A fixed threshold keeps large arrays in
     * mappings of their own, which go back to the system with their run. */
    mallopt(M_ARENA_MAX, 4);
    mallopt(M_MMAP_THRESHOLD, 1 << 20);
#endif
}

static enum status serve(const struct config *config, pid_t parent, struct error *error)
{
    sigset_t stops;
    struct listener listener;
    struct service *service = NULL;
    struct server *server = NULL;
    prepare_process(&stops);
    if (listener_open(config, &listener, error) == STATUS_OK &&
        service_open(config, &service, error) == STATUS_OK &&
        server_start(config, service, &listener, &server, error) == STATUS_OK) {
        if (!listener.loopback && config->tls_cert[0] == '\0') {
            log_line(config, LOG_WARNING, NULL,
                     "serving other machines without TLS: tokens cross the network readable");
        }
        printf("listening on %s\n", listener.url);
        fflush(stdout);
        struct timespec tick = clock_timespec(TICK_SECONDS);
        while (sigtimedwait(&stops, NULL, &tick) < 0 && (!config->exit_with_parent || getppid() == parent)) {
            service_tick(service);
            server_tick(server);
        }
        log_line(config, LOG_INFO, NULL, "stopping");
        service_stop(service);
    }
    server_stop(server);
    service_close(service);
    listener_close(&listener);
    return error->status;
}

int main(int count, char **arguments)
{
    if (count == 2 && strcmp(arguments[1], WORKER_ARGUMENT) == 0) {
        return worker_main();
    }
    for (int i = 1; i < count; i++) {
        if (help_print(arguments[i], stdout)) {
            return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
        }
    }
    pid_t parent = getppid();
    struct config config;
    struct error error = {0};
    enum status status = config_load(arguments + 1, &config, &error);
    unsetenv("MEDIATORD_OPERATOR_TOKEN"); /* the solver's processes have no use for it */
    if (status == STATUS_OK && serve(&config, parent, &error) == STATUS_OK) {
        return EXIT_SUCCESS;
    }
    fprintf(stderr, "mediatord: %s\n", error.message);
    return error.status == STATUS_INVALID ? EXIT_USAGE : EXIT_FAILURE;
}
