#include "service/play/barrier.h"

#include <inttypes.h>

#include "run/inquiry.h"
#include "service/play/solving.h"
#include "service/play/stopping.h"
#include "service/state/registry.h"
#include "service/storage/ending.h"
#include "service/storage/persist.h"

static void advance(struct run *run, int64_t stretch)
{
    struct error error = {0};
    run_journal_step(run, stretch, &error);
    if (run_note_write(run, &error) != STATUS_OK) {
        return;
    }
    int64_t before = run_rounds_played(run);
    enum status status = run_make_step(run, stretch, &error);
    store_mark_progress(run->service->store, &run->key,
                        (struct store_progress){run_rounds_played(run), run->storage.steps});
    run->service->rounds_played += run_rounds_played(run) - before;
    if (status != STATUS_OK) {
        run_fail(run, &error, false);
    } else if (run->engine->round == 0) {
        (run->barrier.is_stopping ? run_finish_early : run_finish)(run);
    } else if (run_checkpoint_is_due(run)) {
        run_checkpoint(run, (struct store_parts){0});
    }
    run_solve_if_asked(run);
    pthread_cond_broadcast(&run->barrier.answered);
}

void run_advance(struct run *run)
{
    if (!run->deleted && round_engine_is_ready(run->engine)) {
        advance(run, 0);
    }
}

void run_advance_alone(struct run *run, int64_t steps)
{
    advance(run, steps);
}

static void solve_again(struct run *run)
{
    struct error error = {0};
    SCOPED(buffer_free) struct buffer question = {0};
    struct job_result solved = {0};
    pthread_mutex_lock(&run->lock);
    steering_ask(run->engine->steering, &question);
    log_line(run->service->config, LOG_DEBUG, run->key.id, "solving again before round %" PRId64,
             run->engine->round);
    pthread_mutex_unlock(&run->lock);

    enum status status = run_solve_question(
        run, &question, &(struct job_watcher){NULL, run_is_cancelled, run}, &solved, &error);

    SCOPED_LOCK(&run->lock);
    run->barrier.solving_again = false;
    if (status == STATUS_OK && inquiry_answer(run->engine, &solved.bytes, &error) == STATUS_OK) {
        run->service->solves++;
        run->barrier.stepped_at = clock_seconds();
        run_advance(run);
    } else if (!run_is_cancelled(run)) {
        run_fail(run, &error, false);
    }
    buffer_free(&solved.bytes);
}

void run_solve_if_asked(struct run *run)
{
    if (run->state == RUN_RUNNING && !run->barrier.solving_again &&
        rule_is(run->request->steering.rule, RULE_SOLVES) && round_engine_is_asking(run->engine)) {
        struct error error = {0};
        run->barrier.solving_again = true;
        if (run_start_thread(run, solve_again, &error) != STATUS_OK) {
            run_fail(run, &error, true);
        }
    }
}
