#include "service/requests/seat.h"

#include <inttypes.h>

#include "run/seat.h"
#include "service/play/barrier.h"
#include "service/play/deadline.h"
#include "service/storage/restore.h"
#include "service/storage/rollback.h"

/* A JSON number with the indentation of a pretty printer. */
#define MOST_BYTES_PER_ENTRY 48

enum status run_check_token(const struct run *run, int64_t party, const struct token_hash *given,
                            struct error *error)
{
    return !run->tokens.were_replaced || tokens_open(&run->tokens, run->parties, party, given)
               ? STATUS_OK
               : error_set(error, STATUS_DENIED, "the operator has replaced this token");
}

enum status run_check_caller(const struct run *run, const struct seat_call *call, struct error *error)
{
    TRY(run_check_token(run, call->player, &call->token, error));
    return run_check_open(run, error);
}

static enum status admit(struct run *run, int64_t player, const struct token_hash *given, struct error *error)
{
    const char *party = player < run->seats ? "seat" : "rule";
    if (run->damage.status != STATUS_OK) {
        return error_set(error, STATUS_CONFLICT, "the run has failed: %s", run->damage.message);
    }
    if (given == NULL || !tokens_open(&run->tokens, run->parties, player, given)) {
        return error_set(
            error, STATUS_DENIED, "%s %s%s: send the %s's own as \"Authorization: Bearer TOKEN\"",
            given ? "the token does not open this" : "this", party, given ? "" : " needs a token", party);
    }
    if (!run->heard[player]) {
        run->heard[player] = true;
        tokens_wipe_unused(&run->tokens);
    }
    return STATUS_OK;
}

enum status run_admit_locked(struct run *run, int64_t player, const struct token_hash *given,
                             struct error *error)
{
    return run->damage.status || (player >= 0 && player < run->seats)
               ? admit(run, player, given, error)
               : error_set(error, STATUS_NOT_FOUND, "run %s has %d seats, which count from 1", run->key.id,
                           run->seats);
}

enum status run_admit(struct run *run, int64_t player, const struct token_hash *given, struct error *error)
{
    SCOPED_LOCK(&run->lock);
    return run_admit_locked(run, player, given, error);
}

enum status run_admit_payer(struct run *run, const struct token_hash *given, struct error *error)
{
    SCOPED_LOCK(&run->lock);
    return run->damage.status || run->parties > run->seats
               ? admit(run, run->seats, given, error)
               : error_set(error, STATUS_NOT_FOUND, "run %s has no external rule", run->key.id);
}

bool run_enter(struct run *run, struct seat_call *call, struct error *error)
{
    return run_await_solve(run, call->wait, error) == STATUS_OK && !call->wait->expired &&
           run_check_caller(run, call, error) == STATUS_OK && run_read_exchanges(run, error) == STATUS_OK;
}

enum status run_check_seat_open(const struct run *run, int32_t player, struct error *error)
{
    if (run->state == RUN_FINISHED) {
        return error_set(error, STATUS_CONFLICT, "the run has finished");
    }
    return hosted_plays(&run->hosted, player)
               ? error_set(error, STATUS_CONFLICT, "the mediator plays this seat with a built-in learner")
               : STATUS_OK;
}

size_t run_largest_post(struct run *run, int32_t player)
{
    SCOPED_LOCK(&run->lock);
    size_t entries = 0;
    if (player == run->seats) {
        entries = run->engine ? run->engine->environment->seating.sequences
                              : (size_t)run->service->config->limits.game.max_mediated_size;
    } else if (run->state == RUN_RUNNING && run->feedback == FEEDBACK_FULL) {
        entries = (size_t)run->engine->seats[player].treeplex.sequences;
    } else if (run->state == RUN_RUNNING) {
        entries = (size_t)run->request->steering.playouts;
    } else if (run->state == RUN_FINISHED && run_read_exchanges(run, &(struct error){0}) == STATUS_OK) {
        entries = run->exchanges[player].answered_post.size / sizeof(int32_t);
    }
    return entries * MOST_BYTES_PER_ENTRY;
}

/* A finished run is inspected without its lock, but its tokens no longer change. */
bool run_inspect(struct inspection *inspection, struct run *run, bool needs_state,
                 const struct seat_call *call, struct error *error)
{
    return inspection_open(inspection, run, needs_state, call->wait, error) &&
           run_check_token(run, call->player, &call->token, error) == STATUS_OK;
}

enum status run_read_seat(struct run *run, struct seat_call *call, struct error *error)
{
    SCOPED(inspection_close) struct inspection inspection = {0};
    return run_inspect(&inspection, run, false, call, error)
               ? seat_describe(inspection.engine, call->player, call->reply, error)
               : error->status;
}

enum status run_read_payments(struct run *run, struct seat_call *call, struct error *error)
{
    SCOPED(inspection_close) struct inspection inspection = {0};
    return run_inspect(&inspection, run, true, call, error)
               ? seat_list_payments(inspection.engine, call->player, call->encoding, call->reply, error)
               : error->status;
}

/* With the lock: fills `text` if the reply is to have recommendations. */
static enum status recommend(struct run *run, const struct seat_call *call, struct buffer *text,
                             struct error *error)
{
    return call->encoding == ENCODING_JSON && run->engine
               ? seat_recommend(run->engine, call->player, text, error)
               : STATUS_OK;
}

enum status run_read_offer(struct run *run, struct seat_call *call, struct error *error)
{
    SCOPED(buffer_free) struct buffer recommendations = {0};
    SCOPED_LOCK(&run->lock);
    if (run_enter(run, call, error) && recommend(run, call, &recommendations, error) == STATUS_OK) {
        struct offer offer = run_open_offer(run, call->player);
        offer_encode(&offer, recommendations.data, call->encoding, call->reply);
    }
    return error->status;
}

/* With the lock: sleeps while the seat's post is unanswered. True if it no longer is. */
static bool await_answer(struct run *run, struct seat_call *call, struct error *error)
{
    const struct last_exchange *last = &run->exchanges[call->player];
    uint64_t answers = last->answers;
    while (last->posted && last->answers == answers) {
        if (call->wait->expired || !run_enter(run, call, error)) {
            return false;
        }
        call->wait->expired = !condition_wait(&run->barrier.answered, &run->lock, call->wait->deadline);
    }
    call->wait->expired = false;
    return run_check_token(run, call->player, &call->token, error) == STATUS_OK;
}

/* Copies a binary reply, unless it is NULL, and unlocks the run. JSON is made without the lock. */
static enum status leave_with_reply(struct run *run, struct seat_call *call, const struct buffer *found,
                                    struct error *error)
{
    SCOPED(buffer_free) struct buffer recommendations = {0};
    struct offer open = run_open_offer(run, call->player);
    if (found != NULL && buffer_status(found, error) == STATUS_OK) {
        struct cursor head = cursor_make(found->data, found->size);
        buffer_append(call->reply, found->data, seat_call_view(call, found).size);
        if (cursor_u32(&head) != REPLY_PROMPTS) {
            recommend(run, call, &recommendations, error);
        }
    }
    pthread_mutex_unlock(&run->lock);
    if (error->status == STATUS_OK && call->encoding == ENCODING_JSON && call->reply->size > 0) {
        SCOPED(reply_free) struct reply reply = {0};
        if (reply_decode(ENCODING_BINARY, call->reply->data, call->reply->size, &reply, error) == STATUS_OK) {
            /* The binary form has no room for these. */
            if (open.round == reply.offer.round && open.most == reply.offer.most) {
                reply.offer.cut = open.cut;
                reply.offer.posted = open.posted;
            }
            buffer_clear(call->reply);
            reply_encode(&reply, recommendations.data, ENCODING_JSON, call->reply);
        }
    }
    return error->status;
}

enum status run_read_latest(struct run *run, struct seat_call *call, struct error *error)
{
    pthread_mutex_lock(&run->lock);
    bool answered = run_enter(run, call, error) && await_answer(run, call, error);
    return leave_with_reply(run, call, answered ? &run->exchanges[call->player].reply : NULL, error);
}

/* With the lock: gives the reply to the post, or NULL. */
static const struct buffer *deliver(struct run *run, struct seat_call *call, int64_t round,
                                    const struct buffer *bytes, struct error *error)
{
    const struct last_exchange *last = &run->exchanges[call->player];
    struct cursor post = cursor_make(bytes->data, bytes->size);
    deadline_note_post(run, call->player);
    if (!last_exchange_has_answered(last, round, bytes) &&
        !deadline_post_is_late(run, call->player, round, post)) {
        SCOPED(buffer_free) struct buffer name = {0};
        if (run_check_seat_open(run, call->player, error) != STATUS_OK) {
            return NULL;
        }
        if (roster_post(&run->roster, run->engine, call->player, round, &call->post, bytes,
                        deadline_plain_name(run, call->played_by, &name), error) != STATUS_OK) {
            rollback_explain(run, round, error);
            return NULL;
        }
        run_advance(run);
        if (!await_answer(run, call, error)) {
            return NULL;
        }
    }
    if (last_exchange_has_answered(last, round, bytes)) {
        return &last->reply;
    }
    while (deadline_post_is_late(run, call->player, round, post)) {
        const struct buffer *reply = deadline_late_reply(run, call->player, round);
        if (reply != NULL || !await_answer(run, call, error)) {
            return reply;
        }
    }
    error_set(error, STATUS_CONFLICT, "the seat has gone past this step of round %" PRId64, round);
    return NULL;
}

enum status run_post(struct run *run, struct seat_call *call, int64_t round, enum feedback feedback,
                     enum encoding encoding, const struct buffer *body, struct error *error)
{
    if (feedback != run->feedback) {
        return error_set(
            error, STATUS_CONFLICT, "this run has %s feedback, so it takes %s", feedback_name(run->feedback),
            run->feedback == FEEDBACK_FULL ? "a strategy and no moves" : "moves and never a strategy");
    }
    TRY(post_decode(feedback, encoding, buffer_text(body), body->size, &call->post, error));
    if (encoding != ENCODING_BINARY) {
        buffer_clear(&call->scratch);
        post_encode(&call->post, ENCODING_BINARY, &call->scratch);
        body = &call->scratch;
    }
    TRY(buffer_status(body, error));
    pthread_mutex_lock(&run->lock);
    const struct buffer *reply = run_enter(run, call, error) ? deliver(run, call, round, body, error) : NULL;
    return leave_with_reply(run, call, reply, error);
}
