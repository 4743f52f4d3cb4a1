/* The worker's side: reads one job, does it, and sends the result. */
#include <signal.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include "common/text.h"
#include "problem/problem.h"
#include "run/inquiry.h"
#include "worker/cache.h"
#include "worker/channel.h"
#include "worker/memory.h"

/* On top of what the program and its libraries have mapped already. */
static void limit_memory(int64_t bytes)
{
#ifdef STEER_SANITIZED
    (void)bytes; /* the sanitizers map terabytes */
#else
    struct rlimit limit;
    rlim_t wanted = (rlim_t)bytes + memory_in_use().mapped;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && wanted < limit.rlim_cur) {
        limit.rlim_cur = wanted;
        setrlimit(RLIMIT_AS, &limit);
    }
#endif
}

static void send_progress(void *context, const struct solve_progress *progress)
{
    const struct request *request = context;
    struct worker_frame frame = {.has_answer = !isnan(progress->lower) || progress->has_answer,
                                 .lacks_best_effort = !request->problem.terms.best_effort,
                                 .lacks_gap = request->problem.terms.gap == 0,
                                 .lower = progress->lower,
                                 .upper = progress->upper};
    text_copy(frame.phase, sizeof frame.phase, progress->phase);
    channel_write(CHANNEL_DESCRIPTOR, &frame, sizeof frame);
}

static void send_solution(void *context, const struct solution *solution)
{
    const struct request *request = context;
    SCOPED(buffer_free) struct buffer bytes = {0};
    solution_save(solution, &request->problem.game, &bytes);
    struct worker_frame frame = {
        .lower = solution->net_value, .upper = solution->upper_bound, .size = bytes.size};
    if (!bytes.failed && channel_write(CHANNEL_DESCRIPTOR, &frame, sizeof frame)) {
        channel_write(CHANNEL_DESCRIPTOR, bytes.data, bytes.size);
    }
}

static enum status solve(struct request *request, const struct game_limits *limits,
                         const struct buffer *question, int cache, struct job_result *result,
                         struct error *error)
{
    result->reused = cache_read(cache, &request->problem.game, &result->bytes);
    if (result->reused) {
        return STATUS_OK;
    }
    SCOPED(solution_free) struct solution solution = {0};
    struct solve_watcher watcher = {send_progress, send_solution, request};
    TRY(question->size > 0
            ? inquiry_solve(request, question, limits, &watcher, &solution, error)
            : request->problem.game.kind->solve(&request->problem, limits, &watcher, &solution, error));
    solution_save(&solution, &request->problem.game, &result->bytes);
    TRY(buffer_status(&result->bytes, error));
    cache_write(cache, &result->bytes);
    return STATUS_OK;
}

static ssize_t append_to_buffer(void *buffer, const char *bytes, size_t size)
{
    buffer_append(buffer, bytes, size);
    return (ssize_t)size;
}

static enum status write_lp(const struct request *request, const struct game_limits *limits,
                            struct buffer *text, struct error *error)
{
    FILE *file = fopencookie(text, "w", (cookie_io_functions_t){.write = append_to_buffer});
    TRY(memory_status(file != NULL, error));
    enum status status = inquiry_write_lp(request, limits, file, error);
    fclose(file);
    TRY(status);
    return buffer_status(text, error);
}

static enum status work(const struct job_header *header, const char *folder, struct buffer *body,
                        const struct buffer *question, struct job_result *result, struct error *error)
{
    struct request *request = NULL;
    struct request_limits limits = header->limits;
    limits.stored = header->kind == JOB_SOLVE;
    enum status status = request_parse(body->data, body->size, &limits, &request, NULL, error);
    buffer_free(body);
    TRY(status);
    if (header->kind == JOB_SOLVE) {
        int cache = question->size > 0 ? -1 : cache_open(folder, request);
        status = solve(request, &header->limits.game, question, cache, result, error);
    } else {
        status = write_lp(request, &header->limits.game, &result->bytes, error);
    }
    request_free(request);
    return status;
}

int worker_main(void)
{
    struct job_header header;
    SCOPED(buffer_free) struct buffer folder = {0};
    SCOPED(buffer_free) struct buffer body = {0};
    SCOPED(buffer_free) struct buffer question = {0};
    struct job_result result = {0};
    struct worker_frame frame = {.last = true};
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    prctl(PR_SET_NAME, "mediator-solver");
    bool done = channel_read(CHANNEL_DESCRIPTOR, &header, sizeof header) && header.daemon == getppid() &&
                channel_read_buffer(CHANNEL_DESCRIPTOR, &folder, header.folder_size) &&
                channel_read_buffer(CHANNEL_DESCRIPTOR, &body, header.body_size) &&
                channel_read_buffer(CHANNEL_DESCRIPTOR, &question, header.question_size);
    if (done) {
        limit_memory(header.max_bytes);
        if (work(&header, buffer_text(&folder), &body, &question, &result, &frame.error) == STATUS_OK) {
            frame.size = result.bytes.size;
        }
        frame.reused = result.reused;
        done = channel_write(CHANNEL_DESCRIPTOR, &frame, sizeof frame) &&
               channel_write(CHANNEL_DESCRIPTOR, result.bytes.data, frame.size);
    }
    buffer_free(&result.bytes);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
