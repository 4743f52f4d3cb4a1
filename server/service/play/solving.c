#include "service/play/solving.h"

#include <math.h>

#include "common/text/text.h"
#include "service/storage/persist.h"
#include "service/storage/restore.h"

void run_show_progress(void *context, const struct solve_progress *progress)
{
    struct run *run = context;
    SCOPED_LOCK(&run->lock);
    text_copy(run->solving.phase, sizeof run->solving.phase, progress->phase);
    run->solving.lower = progress->lower;
    run->solving.upper = progress->upper;
}

struct job job_make(const struct config *config, enum job_kind kind, const struct buffer *body)
{
    return (struct job){
        kind, body, config->limits, config->max_solve_seconds, config->max_solve_bytes, config->cache, NULL};
}

static enum status run_job(struct run *run, struct job job, const struct job_watcher *watcher,
                           struct job_result *result, struct error *error)
{
    SCOPED(buffer_free) struct buffer body = {0};
    job.body = &body;
    TRY(run_read_part(run, PART_REQUEST, &body, NULL, error));
    return pool_run(run->service->pool, job.question ? NULL : run->request->problem_digest, &job, watcher,
                    result, error);
}

enum status run_solve_question(struct run *run, const struct buffer *question,
                               const struct job_watcher *watcher, struct job_result *result,
                               struct error *error)
{
    TRY(buffer_status(question, error));
    struct job job = job_make(run->service->config, JOB_SOLVE, NULL);
    job.question = question;
    return run_job(run, job, watcher, result, error);
}

/* An online rule wants the optimum only to report it, and goes on without one. */
static enum status solve(struct run *run, struct job_result *result, struct error *error)
{
    struct service *service = run->service;
    bool optional = rule_is(run->request->steering.rule, RULE_ONLINE) && !run->request->solve_only;
    struct job job = job_make(service->config, JOB_SOLVE, NULL);
    job.max_seconds =
        optional ? fmin(job.max_seconds, service->config->online_solve_seconds) : job.max_seconds;
    struct job_watcher watcher = {run_show_progress, run_is_cancelled, run};
    double start = clock_seconds();
    if (run_job(run, job, &watcher, result, error) == STATUS_OK) {
        ++*(result->reused ? &service->solves_reused : &service->solves);
        const char *solved = result->cut_short ? "reached a limit, and took the best so far" : "solved";
        log_line(service->config, LOG_INFO, run->key.id, "%s in %.3f s",
                 result->reused ? "reused an earlier solution" : solved, clock_seconds() - start);
    } else if (optional && !run_is_cancelled(run)) {
        log_line(service->config, LOG_WARNING, run->key.id, "goes on without an optimum: %s", error->message);
        buffer_clear(&result->bytes);
        *error = (struct error){0};
    }
    return error->status;
}

enum status run_await_store(struct run *run, struct error *error)
{
    condition_wait(&run->changed, &run->lock, clock_seconds() + 1);
    return run_check_open(run, error);
}

/* The stored part is whether the solution was reused, as a u32, and a block: the solution, or nothing. */
static enum status solve_and_store(struct run *run, struct error *error)
{
    struct job_result result = {0};
    SCOPED(buffer_free) struct buffer part = {0};
    enum status status = problem_needs_solve(&run->request->problem) ? solve(run, &result, error) : STATUS_OK;
    buffer_put_u32(&part, result.reused);
    buffer_put_block(&part, result.bytes.data, result.bytes.size);
    buffer_free(&result.bytes);
    TRY(status);

    SCOPED_LOCK(&run->lock);
    TRY(run_check_open(run, error));
    while (true) {
        struct error write = {0};
        run_save_part(run, PART_SOLUTION, &part, &write);
        if (run_note_write(run, &write) == STATUS_OK) {
            return STATUS_OK;
        }
        TRY(run_await_store(run, error));
    }
}

enum status run_get_solution(struct run *run, struct solution *solution, struct error *error)
{
    bool solved = false;
    TRY(run_read_part(run, PART_SOLUTION, NULL, &solved, error));
    if (!solved) {
        TRY(solve_and_store(run, error));
    }
    return run_read_solution(run, &run->request->problem.game, solution, &(bool){false}, error);
}
