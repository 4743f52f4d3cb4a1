/* The payer's requests. It is one more party at the barrier. */
#include "run/payer.h"

#include "protocol/fields.h"
#include "service/play/barrier.h"
#include "service/requests/seat.h"

enum status run_read_rule(struct run *run, struct seat_call *call, struct error *error)
{
    SCOPED(inspection_close) struct inspection inspection = {0};
    return run_inspect(&inspection, run, false, call, error)
               ? payer_describe(inspection.engine, call->reply, error)
               : error->status;
}

enum status run_read_turn(struct run *run, struct seat_call *call, struct error *error)
{
    pthread_mutex_lock(&run->lock);
    bool in_time = true;
    while (run_enter(run, call, error) && run->state == RUN_RUNNING && !round_engine_is_asking(run->engine)) {
        if (!in_time) {
            call->wait->expired = true;
            break;
        }
        in_time = condition_wait(&run->barrier.answered, &run->lock, call->wait->deadline);
    }
    int64_t absent = attendance_absent(&run->attendance, run->seats);
    pthread_mutex_unlock(&run->lock);
    if (error->status != STATUS_OK || call->wait->expired) {
        return error->status;
    }
    SCOPED(inspection_close) struct inspection inspection = {0};
    return run_inspect(&inspection, run, true, call, error)
               ? payer_describe_turn(inspection.engine, absent, call->encoding, call->reply, error)
               : error->status;
}

static enum status take_payment(struct run *run, struct seat_call *call, int64_t round,
                                enum encoding encoding, const struct buffer *body, struct error *error)
{
    SCOPED_LOCK(&run->lock);
    if (!run_enter(run, call, error)) {
        return error->status;
    }
    attendance_note_presence(&run->attendance, run->seats);
    if (attendance_was_replaced(&run->attendance, run->seats, round) &&
        !(round == run_open_round(run) && run_awaits(run, run->seats))) {
        return STATUS_OK; /* it is late, and is told the open round */
    }
    if (run->state == RUN_FINISHED && round != field_integer(run->ending.document, "round")) {
        return error_set(error, STATUS_CONFLICT, "the run has finished");
    }
    if (run->state != RUN_RUNNING) {
        return STATUS_OK;
    }
    if (encoding != ENCODING_BINARY) {
        buffer_clear(&call->scratch);
        TRY(payer_read_json(run->engine, body, &call->scratch, error));
        body = &call->scratch;
    }
    TRY(payer_post(run->engine, round, body, error));
    run_advance(run);
    return STATUS_OK;
}

enum status run_pay(struct run *run, struct seat_call *call, int64_t round, enum encoding encoding,
                    const struct buffer *body, struct error *error)
{
    TRY(take_payment(run, call, round, encoding, body, error));
    return call->wait->expired ? STATUS_OK : run_read_turn(run, call, error);
}
