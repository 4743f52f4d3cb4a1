/* Brings back the built-in learners of a finished run. They are functions of their seeds and of what they
 * were told, so playing the rounds again gives their states, and the stored ledger shows whether they were
 * the ones who played. */
#include <string.h>

#include "run/inquiry.h"
#include "run/ledger.h"
#include "service/play/hosting.h"
#include "service/play/solving.h"

static enum status solve_again(struct run *run, const struct job_watcher *watcher, struct error *error)
{
    SCOPED(buffer_free) struct buffer question = {0};
    struct job_result solved = {0};
    steering_ask(run->engine->steering, &question);
    if (run_solve_question(run, &question, watcher, &solved, error) == STATUS_OK) {
        inquiry_answer(run->engine, &solved.bytes, error);
    }
    buffer_free(&solved.bytes);
    return error->status;
}

/* Gives the round's row of the ledger. */
static enum status play_round(struct run *run, const struct job_watcher *watcher, struct buffer *row,
                              struct error *error)
{
    struct round_engine *engine = run->engine;
    if (engine->round % 64 == 0 && watcher->is_cancelled(watcher->context)) {
        return error_set(error, STATUS_CANCELLED, "the extension was cancelled");
    }
    if (round_engine_is_asking(engine)) {
        TRY(solve_again(run, watcher, error));
    }
    do {
        TRY(hosted_step_alone(&run->hosted, engine, error));
    } while (engine->dealt);
    round_engine_encode_replies(engine);
    buffer_clear(row);
    ledger_store_row(engine->steering, run->columns, row);
    return buffer_status(row, error);
}

enum status replay_with_learners(struct run *run, int64_t rounds, const struct job_watcher *watcher,
                                 bool *same, struct error *error)
{
    SCOPED(store_rows_free) struct store_rows stored = {0};
    SCOPED(buffer_free) struct buffer row = {0};
    TRY(hosted_make_learners(&run->hosted, run->engine, error));
    *same = true;
    for (int64_t round = 1; *same && round <= rounds; round++) {
        if (!store_rows_hold(&stored, round)) {
            TRY(store_read_rows(run->service->store, &run->key, round, &stored, error));
        }
        TRY(play_round(run, watcher, &row, error));
        struct past_round past =
            ledger_find_row(&stored.bytes, stored.rounds, run->columns, round - stored.first_round);
        *same = past.row != NULL && memcmp(past.row, row.data, ledger_row_size(run->columns)) == 0;
    }
    return STATUS_OK;
}
