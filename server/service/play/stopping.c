#include "service/play/stopping.h"

#include <inttypes.h>
#include <math.h>

#include "run/ledger.h"
#include "service/state/status.h"
#include "service/storage/ending.h"
#include "steering/horizon.h"

static enum status remake_tail(struct run *run, struct error *error)
{
    SCOPED(store_rows_free) struct store_rows stored = {0};
    struct steering *steering = run->engine->steering;
    int64_t played = run_rounds_played(run);
    int64_t before = played - steering_restart_tail(steering);
    for (int64_t round = before + 1; round <= played; round++) {
        const struct store_rows *rows = round >= run->storage.rows.first_round ? &run->storage.rows : &stored;
        if (rows == &stored && !store_rows_hold(rows, round)) {
            TRY(store_read_rows(run->service->store, &run->key, round, &stored, error));
        }
        struct past_round past =
            ledger_find_row(&rows->bytes, rows->rounds, run->columns, round - rows->first_round);
        if (past.row == NULL) {
            return error_set(error, STATUS_FAILED, "the ledger of run %s lacks round %" PRId64, run->key.id,
                             round);
        }
        steering_add_to_tail(steering, round - before, past);
    }
    return STATUS_OK;
}

static void tell_stop(struct run *run)
{
    struct request *request = run->request;
    int64_t played = run_rounds_played(run);
    int64_t counted = steering_outcome_rounds(run->engine->steering);
    SCOPED(buffer_free) struct buffer text = {0};
    buffer_printf(&text, "the run was stopped after %" PRId64 " of its %" PRId64 " rounds", played,
                  request->steering.rounds);
    if (played > 0 && counted == 0) {
        buffer_append_text(&text, "; which outcomes were played at the end is not known");
    } else if (played > 0 && counted != last_tenth(played)) {
        buffer_printf(&text, "; the outcomes played are those of its last %" PRId64 ", not of a whole tenth",
                      counted);
    }
    if (played > 0 && run->columns.players == LEDGER_TOTALS) {
        buffer_append_text(&text,
                           "; its ledger has totals, so each seat's own figures for the last tenth are "
                           "estimated from the last round");
    }
    json_array_append_new(request->notices, json_string(buffer_text(&text)));
    json_object_set_new(request->settings, "planned_rounds", json_integer(request->steering.rounds));
    json_object_set_new(request->settings, "rounds", json_integer(played));
}

void run_finish_early(struct run *run)
{
    if (run_rounds_played(run) == run->request->steering.rounds) {
        run_finish(run);
        return;
    }
    struct error error = {0};
    if (run_rounds_played(run) > 0 && remake_tail(run, &error) != STATUS_OK) {
        run_fail(run, &error, true);
        return;
    }
    tell_stop(run);
    run_finish(run);
}

static void drop_open_round(struct run *run)
{
    round_engine_drop_round(run->engine);
    attendance_drop_round(&run->attendance);
    run_finish_early(run);
    pthread_cond_broadcast(&run->barrier.answered);
}

static enum status await_last_round(struct run *run, struct wait *wait, struct error *error)
{
    while (run->state == RUN_RUNNING && !wait->expired) {
        TRY(run_check_open(run, error));
        bool is_late = clock_seconds() >= run->barrier.last_round_due || run_visible_state(run) == RUN_PAUSED;
        if (is_late && !run->barrier.solving_again) {
            drop_open_round(run);
        } else {
            double due = is_late ? clock_seconds() + 0.1 : run->barrier.last_round_due;
            condition_wait(&run->changed, &run->lock, fmin(due, wait->deadline));
            wait->expired = run->state == RUN_RUNNING && clock_seconds() >= wait->deadline;
        }
    }
    return wait->expired ? STATUS_OK : run_await_solve(run, wait, error);
}

enum status run_stop(struct run *run, double grace, struct wait *wait, struct error *error)
{
    SCOPED_LOCK(&run->lock);
    TRY(run_await_solve(run, wait, error));
    if (run->state != RUN_RUNNING) {
        return STATUS_OK;
    }
    double due = clock_seconds() + grace;
    run->barrier.last_round_due = run->barrier.is_stopping ? fmin(run->barrier.last_round_due, due) : due;
    run->barrier.is_stopping = true;
    steering_end_after(run->engine->steering, run->engine->round);
    return await_last_round(run, wait, error);
}
