#include "cli/processes/child.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/output/print.h"
#include "cli/processes/interrupt.h"
#include "common/text/span.h"

enum {
    EXIT_CANNOT_START = 127,
    KEPT_OUTPUT_BYTES = 1 << 16,
    LAST_LINES_BYTES = 480
};

enum status child_own_path(char path[PATH_MAX], struct error *error)
{
    if (!realpath("/proc/self/exe", path)) {
        return error_set(error, STATUS_FAILED, "cannot find steer's own program: %s", strerror(errno));
    }
    return STATUS_OK;
}

/* steer has no threads of its own, so the environment may be changed, also after fork(). */
enum status child_become(const struct child_plan *plan, struct error *error)
{
    bool ready = plan->folder == NULL || chdir(plan->folder) == 0;
    for (const struct child_variable *change = plan->variables; ready && change && change->name; change++) {
        ready = (change->value ? setenv(change->name, change->value, 1) : unsetenv(change->name)) == 0;
    }
    if (ready) {
        execvp(plan->words[0], (char *const *)plan->words);
    }
    return error_set(error, STATUS_FAILED, "cannot start %s: %s", plan->words[0], strerror(errno));
}

_Noreturn static void become(const struct child_plan *plan, pid_t parent, int output, FILE *errors)
{
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) || getppid() != parent) {
        _exit(EXIT_CANNOT_START);
    }
    int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);
    dup2(nothing, STDIN_FILENO);
    dup2(output >= 0 ? output : nothing, STDOUT_FILENO);
    if (errors) {
        dup2(fileno(errors), STDERR_FILENO);
    }
    if (plan->foreign) {
        setpgid(0, 0);
        dup2(STDERR_FILENO, STDOUT_FILENO);
    }
    struct error failure = {0};
    child_become(plan, &failure);
    fprintf(stderr, "%s\n", failure.message);
    _exit(EXIT_CANNOT_START);
}

enum status child_start(const struct child_plan *plan, struct child_process *child, struct error *error)
{
    int ends[2] = {-1, -1};
    bool ready =
        !plan->read_output || (pipe2(ends, O_CLOEXEC) == 0 && (child->output = fdopen(ends[0], "r")));
    /* A file in memory, since a pipe that nobody reads would fill and stop the child. */
    ready =
        ready && (!plan->keep_errors || (child->errors = fdopen(memfd_create("errors", MFD_CLOEXEC), "r")));
    pid_t parent = getpid();
    pid_t pid = ready ? fork() : -1;
    if (pid == 0) {
        become(plan, parent, ends[1], child->errors);
    }
    enum status status = STATUS_OK;
    if (pid < 0) {
        status = error_set(error, STATUS_FAILED, "cannot start %s: %s", plan->words[0], strerror(errno));
    } else {
        child->pid = pid;
        child->foreign = plan->foreign;
    }
    if (ends[1] >= 0) {
        close(ends[1]);
    }
    return status;
}

static bool is_running(const struct child_process *child)
{
    return child->pid && !child->ended;
}

static bool reap(struct child_process *child, int flags)
{
    siginfo_t about = {0};
    /* Until it is reaped, its number cannot be another group's. */
    if (is_running(child) && child->foreign) {
        if (waitid(P_PID, (id_t)child->pid, &about, WEXITED | WNOWAIT | flags) != 0 || about.si_pid == 0) {
            return false;
        }
        kill(-child->pid, SIGKILL);
    }
    if (is_running(child)) {
        child->ended = waitpid(child->pid, &child->wait_status, flags) == child->pid;
    }
    return child->ended;
}

void child_stop(struct child_process *child)
{
    if (is_running(child)) {
        kill(child->pid, SIGKILL);
    }
    child_let_end(child);
}

void child_ask_to_end(const struct child_process *child)
{
    if (is_running(child)) {
        kill(child->pid, SIGTERM);
    }
}

void child_let_end(struct child_process *child)
{
    while (is_running(child) && !reap(child, 0) && errno == EINTR) {
    }
    if (child->output) {
        fclose(child->output);
    }
    if (child->errors) {
        fclose(child->errors);
    }
    *child = (struct child_process){0};
}

bool child_has_ended(struct child_process *child)
{
    /* One that prints for days must not fill the memory. */
    off_t old = child->errors ? lseek(fileno(child->errors), 0, SEEK_CUR) - KEPT_OUTPUT_BYTES : 0;
    if (old > 0) {
        fallocate(fileno(child->errors), FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, 0, old);
    }
    return reap(child, WNOHANG);
}

bool child_wait(struct child_process *child)
{
    return reap(child, *interrupt_flag() ? WNOHANG : 0) && child->wait_status == 0;
}

void child_wait_for_any(void)
{
    siginfo_t ended;
    if (!*interrupt_flag()) {
        waitid(P_ALL, 0, &ended, WEXITED | WNOWAIT);
    }
}

bool child_read_line(struct child_process *child, char *line, int capacity)
{
    if (!fgets(line, capacity, child->output)) {
        return false;
    }
    line[strcspn(line, "\n")] = '\0';
    return true;
}

/* The end of what it wrote, in whole lines unless the last is too long. */
static struct span last_output(const struct child_process *child, char *text, off_t capacity)
{
    off_t end = child->errors ? lseek(fileno(child->errors), 0, SEEK_END) : 0;
    off_t start = end >= capacity ? end - capacity + 1 : 0;
    ssize_t size = end > 0 ? pread(fileno(child->errors), text, (size_t)(end - start), start) : 0;
    struct span output = span_trim((struct span){text, size > 0 ? (size_t)size : 0});
    const char *line_end = start > 0 ? memchr(output.start, '\n', output.size) : NULL;
    return line_end ? span_after(output, (size_t)(line_end + 1 - output.start)) : output;
}

/* Its last line; or a foreign one's last few, with bars between them. */
static void append_last_words(const struct child_process *child, struct buffer *words)
{
    char text[sizeof((struct error *)NULL)->message];
    struct span rest = last_output(child, text, child->foreign ? LAST_LINES_BYTES : sizeof text);
    for (struct span line; span_split(&rest, '\n', &line);) {
        if (!child->foreign) {
            buffer_clear(words);
            span_skip(&line, PRINT_PREFIX);
        }
        bool only_points = line.size > 0 && line.start[line.size - 1] == '^' && strchr("^~", line.start[0]);
        if (line.size > 0 && !only_points) {
            buffer_printf(words, "%s%.*s", words->size > 0 ? " | " : "", (int)line.size, line.start);
        }
    }
}

enum status child_blame(const struct child_process *child, const char *name, struct error *error)
{
    SCOPED(buffer_free) struct buffer words = {0};
    append_last_words(child, &words);
    const char *said = child->foreign && words.size > 0 ? "; its last output: " : "";
    if (WIFSIGNALED(child->wait_status)) {
        int number = WTERMSIG(child->wait_status);
        return error_set(error, STATUS_FAILED, "%s was ended by signal %d (%s)%s%s", name, number,
                         strsignal(number), said, *said ? buffer_text(&words) : "");
    }
    int code = WEXITSTATUS(child->wait_status);
    enum status status = code == EXIT_BAD_INPUT ? STATUS_INVALID : STATUS_FAILED;
    if (words.size > 0 && !child->foreign) {
        return error_set(error, status, "%s failed: %s", name, buffer_text(&words));
    }
    return error_set(error, status, "%s ended %swith exit status %d%s%s", name,
                     code == 0 ? "too early, " : "", code, said, buffer_text(&words));
}
