/* Many seats' requests in one. It is answered as soon as any of them can be, since a seat that waits may be
 * waiting for another in the same batch.
 *
 * An entry takes well under a microsecond, so clearing a `struct error` or taking the lock for each would
 * show.
 */
#include "protocol/batch.h"

#include "protocol/document.h"
#include "protocol/played_by.h"
#include "protocol/problem.h"
#include "run/seat.h"
#include "service/play/barrier.h"
#include "service/play/deadline.h"
#include "service/requests/inspect.h"
#include "service/requests/seat.h"
#include "service/storage/rollback.h"

static struct cursor entries_of(const struct buffer *batch)
{
    return cursor_make(batch->data, batch->size);
}

static struct given_token token_of(struct batch_entry entry)
{
    struct given_token token = {""};
    cursor_read(&entry.token, token.text,
                entry.token.left <= TOKEN_LENGTH ? entry.token.left : TOKEN_LENGTH + 1);
    return token;
}

/* Before the lock is taken, so that batches do not wait for each other's hashing. An entry past the number of
 * seats is refused whatever its token. */
static void hash_tokens(const struct run *run, const struct buffer *batch, struct buffer *hashed)
{
    struct cursor rest = entries_of(batch);
    struct batch_entry entry;
    if (hashed->failed) {
        buffer_clear(hashed);
    }
    for (size_t at = 0; at <= (size_t)run->seats && batch_next_entry(&rest, &entry); at++) {
        struct given_token token = token_of(entry);
        token_hash_into(hashed, at, &token);
    }
}

/* One for each entry, once they are admitted. */
static const struct hashed_token *tokens_of(const struct seat_call *call)
{
    return (const void *)call->tokens.data;
}

static enum status admit_entries(struct run *run, struct seat_call *call, const struct buffer *batch,
                                 struct error *error)
{
    hash_tokens(run, batch, &call->tokens);
    TRY(buffer_status(&call->tokens, error));
    const struct hashed_token *given = tokens_of(call);
    struct cursor rest = entries_of(batch);
    struct batch_entry entry = {0};
    struct error refusal = {0};
    SCOPED_LOCK(&run->lock);
    for (uint32_t last = 0; batch_next_entry(&rest, &entry); last = entry.player) {
        if (entry.player <= last || entry.ask > ASK_SEAT) {
            return error_field(error, "seats",
                               "a batch has its players in rising order, each once and with a known request");
        }
        TRY(played_by_check("an entry's played_by", entry.played_by, error));
        if (run_admit_locked(run, (int64_t)entry.player - 1, &(given++)->hash, &refusal) != STATUS_OK) {
            return error_set(error, refusal.status, "player %u: %s", entry.player,
                             refusal.status == STATUS_DENIED ? "the entry's token does not open this seat"
                                                             : refusal.message);
        }
    }
    return rest.failed || batch->size == 0
               ? error_field(error, "seats", "the batch is empty, or is cut short")
               : STATUS_OK;
}

/* With the lock, as are all up to run_batch. */
static bool is_late(const struct run *run, const struct batch_entry *entry)
{
    return entry->ask == ASK_POST &&
           deadline_post_is_late(run, (int32_t)entry->player - 1, entry->round, entry->post);
}

/* A post that has been taken or answered before is let be, and so is a late one. */
static enum status take_post(struct run *run, const struct batch_entry *entry,
                             const struct hashed_token *given, struct seat_call *call, struct error *error)
{
    const struct buffer bytes = buffer_view(entry->post.next, entry->post.left);
    int32_t player = (int32_t)entry->player - 1;
    TRY(run_check_token(run, player, &given->hash, error));
    if (entry->ask != ASK_POST) {
        return STATUS_OK;
    }
    deadline_note_post(run, player);
    if (is_late(run, entry) ||
        (entry->round > 0 && last_exchange_has_answered(&run->exchanges[player], entry->round, &bytes))) {
        return STATUS_OK;
    }
    TRY(run_check_seat_open(run, player, error));
    struct cursor played_by = deadline_plain_name(
        run, entry->played_by.left > 0 ? entry->played_by : call->played_by, &call->scratch);
    if (post_decode(run->feedback, ENCODING_BINARY, bytes.data, bytes.size, &call->post, error) ||
        roster_post(&run->roster, run->engine, player, entry->round, &call->post, &bytes, played_by, error)) {
        rollback_explain(run, entry->round, error);
    }
    return error->status;
}

static bool is_waiting(const struct run *run, const struct batch_entry *entry)
{
    const struct last_exchange *last = &run->exchanges[entry->player - 1];
    const struct buffer bytes = buffer_view(entry->post.next, entry->post.left);
    if (is_late(run, entry)) {
        return deadline_late_reply(run, (int32_t)entry->player - 1, entry->round) == NULL;
    }
    return entry->ask == ASK_POST ? entry->round == run_open_round(run) && last_exchange_holds(last, &bytes)
                                  : entry->ask == ASK_PLACE && last->posted;
}

static bool all_wait(const struct run *run, const struct buffer *batch)
{
    struct batch_entry entry;
    for (struct cursor rest = entries_of(batch); batch_next_entry(&rest, &entry);) {
        if (!is_waiting(run, &entry)) {
            return false;
        }
    }
    return true;
}

static void answer_entry(struct run *run, struct round_engine *engine, const struct batch_entry *entry,
                         const struct seat_call *call, struct buffer *text, struct buffer *answers)
{
    int32_t player = (int32_t)entry->player - 1;
    const struct last_exchange *last = &run->exchanges[player];
    if (entry->ask == ASK_SEAT) {
        seat_describe(engine, player, text, &(struct error){0});
        batch_put_answer(answers, ANSWER_SEAT, text);
    } else if (is_waiting(run, entry)) {
        batch_put_answer(answers, ANSWER_WAITING, text);
    } else if (is_late(run, entry) || last->reply.size > 0) {
        struct buffer reply = seat_call_view(
            call, is_late(run, entry) ? deadline_late_reply(run, player, entry->round) : &last->reply);
        batch_put_answer(answers, ANSWER_REPLY, &reply);
    } else {
        struct offer offer = run_open_offer(run, player);
        offer_encode(&offer, NULL, ENCODING_BINARY, text);
        batch_put_answer(answers, ANSWER_OFFER, text);
    }
}

/* A post that neither waits nor has its reply is tried again, for the reason. */
static void answer_all(struct run *run, struct round_engine *engine, struct seat_call *call,
                       const struct buffer *batch, struct buffer *answers)
{
    SCOPED(buffer_free) struct buffer text = {0};
    struct error problem = {0};
    const struct hashed_token *given = tokens_of(call);
    struct batch_entry entry;
    for (struct cursor rest = entries_of(batch); batch_next_entry(&rest, &entry); buffer_clear(&text)) {
        if (take_post(run, &entry, given++, call, &problem) == STATUS_OK) {
            answer_entry(run, engine, &entry, call, &text, answers);
        } else {
            json_auto_t *document = problem_to_json(&problem, problem_http_status(problem.status));
            document_write(document, JSON_COMPACT, &text);
            batch_put_answer(answers, ANSWER_PROBLEM, &text);
            problem = (struct error){0};
        }
    }
}

enum status run_batch(struct run *run, struct seat_call *call, const struct buffer *batch,
                      struct buffer *answers, struct error *error)
{
    TRY(admit_entries(run, call, batch, error));
    bool describes = false;
    pthread_mutex_lock(&run->lock);
    bool open = run_enter(run, call, error);
    struct batch_entry entry;
    struct error refusal = {0};
    const struct hashed_token *given = tokens_of(call);
    for (struct cursor rest = entries_of(batch); open && batch_next_entry(&rest, &entry);) {
        describes |= entry.ask == ASK_SEAT;
        if (take_post(run, &entry, given++, call, &refusal) != STATUS_OK) {
            refusal = (struct error){0};
        }
    }
    if (open && run->state == RUN_RUNNING) {
        run_advance(run);
    }
    while (open && run->state == RUN_RUNNING && all_wait(run, batch)) {
        call->wait->expired = !condition_wait(&run->barrier.answered, &run->lock, call->wait->deadline);
        open = run_check_caller(run, call, error) == STATUS_OK && !call->wait->expired;
    }
    open = open && run_await_solve(run, call->wait, error) == STATUS_OK;
    bool rebuilds = open && describes && run->engine == NULL;
    if (open && !rebuilds) {
        answer_all(run, run->engine, call, batch, answers);
    }
    pthread_mutex_unlock(&run->lock);
    if (rebuilds) {
        SCOPED(inspection_close) struct inspection inspection = {0}; /* of a finished run: without its lock */
        if (inspection_open(&inspection, run, false, call->wait, error)) {
            SCOPED_LOCK(&run->lock);
            answer_all(run, inspection.engine, call, batch, answers);
        }
    }
    TRY(error->status);
    return buffer_status(answers, error);
}
