/* The daemon's side: starts a worker, follows it, and ends it. */
#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/clock.h"
#include "worker/channel.h"
#include "worker/memory.h"

struct worker_process {
    pid_t id;
    int channel;
    struct worker_frame progress; /* the last that it gave */
    struct worker_frame priced;   /* the last that had a price */
    struct buffer best;           /* the last solution that it gave on the way */
};

/* The worker inherits our blocked SIGINT and SIGTERM, so a signal to the whole group stops the daemon in good
 * order and does not look like a failed solve. */
static enum status start(struct worker_process *child, struct error *error)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        return error_set(error, STATUS_UNAVAILABLE, "cannot start the solver: %s", strerror(errno));
    }
    char *arguments[] = {"mediatord", WORKER_ARGUMENT, NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], CHANNEL_DESCRIPTOR);
    posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
    int failure = posix_spawn(&child->id, "/proc/self/exe", &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    if (failure != 0) {
        close(ends[0]);
        return error_set(error, STATUS_UNAVAILABLE, "cannot start the solver: %s", strerror(failure));
    }
    child->channel = ends[0];
    return STATUS_OK;
}

static bool send_job(const struct worker_process *child, const struct job *job)
{
    struct job_header header = {job->kind,
                                getpid(),
                                job->limits,
                                job->max_bytes,
                                strlen(job->cache_folder),
                                job->body->size,
                                job->question ? job->question->size : 0};
    return channel_write(child->channel, &header, sizeof header) &&
           channel_write(child->channel, job->cache_folder, header.folder_size) &&
           channel_write(child->channel, job->body->data, header.body_size) &&
           (job->question == NULL ||
            channel_write(child->channel, job->question->data, header.question_size));
}

static enum status exhausted(const struct worker_process *child, const char *limit, const char *cause,
                             struct error *error)
{
    const struct worker_frame *progress = &child->progress;
    char bounds[256] = "it had no bounds on the optimum yet";
    if (child->priced.price > 0 && isnan(progress->lower)) {
        return error_limit(
            error, limit,
            "the solve %s; the best advice found is no equilibrium: it has the value %.10g at the "
            "price %.4g, and the optimum is at most %.10g. --best-effort takes it",
            cause, child->priced.priced_value, child->priced.price, progress->upper);
    }
    if (!isnan(progress->lower) || !isnan(progress->upper)) {
        snprintf(bounds, sizeof bounds, "the optimum lies between %.10g and %.10g",
                 isnan(progress->lower) ? -INFINITY : progress->lower,
                 isnan(progress->upper) ? INFINITY : progress->upper);
    }
    return error_limit(error, limit, "the solve %s; %s%s", cause, bounds, progress->advice);
}

static enum status out_of_memory(const struct worker_process *child, const struct job *job,
                                 struct error *error)
{
    char cause[96];
    snprintf(cause, sizeof cause, "ran out of memory under the limit max_solve_bytes, %" PRId64,
             job->max_bytes);
    return exhausted(child, "max_solve_bytes", cause, error);
}

bool worker_was_exhausted(const struct error *error)
{
    return strcmp(error->limit, "max_solve_seconds") == 0 || strcmp(error->limit, "max_solve_bytes") == 0;
}

/* Gives STATUS_OK, with `frame->last` false, if the worker went silent for good. */
static enum status follow(struct worker_process *child, const struct job *job,
                          const struct job_watcher *watcher, struct worker_frame *frame, struct error *error)
{
    double deadline = clock_seconds() + job->max_seconds;
    while (true) {
        if (watcher->is_cancelled(watcher->context)) {
            return error_set(error, STATUS_CANCELLED, "the solve was cancelled");
        }
        if (clock_seconds() > deadline) {
            char cause[96];
            snprintf(cause, sizeof cause, "ran out of time under the limit max_solve_seconds, %g",
                     job->max_seconds);
            return exhausted(child, "max_solve_seconds", cause, error);
        }
        if (poll(&(struct pollfd){.fd = child->channel, .events = POLLIN}, 1, 100) <= 0) {
            continue;
        }
        if (!channel_read(child->channel, frame, sizeof *frame)) {
            frame->last = false;
            return STATUS_OK;
        }
        if (frame->last) {
            return STATUS_OK;
        }
        if (frame->size > 0) {
            buffer_clear(&child->best);
            if (!channel_read_buffer(child->channel, &child->best, frame->size)) {
                buffer_clear(&child->best);
            }
        } else if (frame->price > 0) {
            child->priced = *frame;
        } else {
            child->progress = *frame;
            if (watcher->report != NULL) {
                watcher->report(
                    watcher->context,
                    &(struct solve_progress){frame->phase, .lower = frame->lower, .upper = frame->upper});
            }
        }
    }
}

/* The limit on a worker's memory makes allocations fail. It never kills. */
static enum status explain_silence(const struct worker_process *child, int ending, size_t earlier_kills,
                                   struct error *error)
{
    bool was_killed = WIFSIGNALED(ending) && WTERMSIG(ending) == SIGKILL;
    if (was_killed && memory_kill_count() > earlier_kills) {
        return exhausted(child, "max_solve_bytes",
                         "was killed while the system was out of memory, before it reached max_solve_bytes",
                         error);
    }
    const char *cause = WIFSIGNALED(ending) ? strsignal(WTERMSIG(ending)) : "it exited";
    return error_set(error, STATUS_FAILED, "the solver stopped without an answer: %s",
                     was_killed ? "a user or another program killed its process with SIGKILL" : cause);
}

enum status worker_run(const struct job *job, const struct job_watcher *watcher, struct job_result *result,
                       struct error *error)
{
    struct worker_process child = {.progress = {.lower = NAN, .upper = NAN}};
    struct worker_frame frame = {0};
    size_t earlier_kills = memory_kill_count();
    TRY(start(&child, error));
    enum status status = send_job(&child, job) ? follow(&child, job, watcher, &frame, error) : STATUS_OK;
    bool whole = frame.last && channel_read_buffer(child.channel, &result->bytes, frame.size);
    result->reused = frame.reused;
    int ending = 0;
    kill(child.id, SIGKILL);
    waitpid(child.id, &ending, 0);
    close(child.channel);

    if (status == STATUS_OK && frame.error.status == STATUS_NO_MEMORY) {
        out_of_memory(&child, job, error);
    } else if (status == STATUS_OK && !whole && result->bytes.failed) {
        error_no_memory(error);
    } else if (status == STATUS_OK && !whole) {
        explain_silence(&child, ending, earlier_kills, error);
    } else if (status == STATUS_OK) {
        *error = frame.error;
    }
    result->cut_short = error->status != STATUS_OK && worker_was_exhausted(error) && child.best.size > 0;
    if (result->cut_short) {
        *error = (struct error){0};
        buffer_clear(&result->bytes);
        buffer_append(&result->bytes, child.best.data, child.best.size);
        buffer_status(&result->bytes, error);
    }
    buffer_free(&child.best);
    return error->status;
}
