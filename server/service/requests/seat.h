/* The parties' requests: a seat's in seat.c and words.c, many seats' in batch.c, and the payer's in payer.c.
 */
#ifndef SERVICE_REQUESTS_SEAT_H
#define SERVICE_REQUESTS_SEAT_H

#include "service/requests/inspect.h"

/* A seat's request. The buffers are the caller's, and are kept from one request to the next. */
struct seat_call {
    int32_t player;
    struct token_hash token; /* with which it was admitted */
    struct wait *wait;
    bool hears_steps;        /* a binary reply has them too */
    enum encoding encoding;  /* of the reply */
    struct buffer *reply;    /* starts empty */
    struct cursor played_by; /* the name that its posts give; may be empty */
    struct post post;
    struct buffer scratch;
    struct buffer tokens; /* struct hashed_token: of the last batch's entries */
};

/* Must come before the calls below. `given` is NULL if no token was sent. */
enum status run_admit(struct run *run, int64_t player, const struct token_hash *given, struct error *error);
/* The same with the lock. */
enum status run_admit_locked(struct run *run, int64_t player, const struct token_hash *given,
                             struct error *error);
/* The same for the payer, who is then the party after the last seat. */
enum status run_admit_payer(struct run *run, const struct token_hash *given, struct error *error);
/* With the lock: refuses a token that has been replaced since it was admitted. */
enum status run_check_token(const struct run *run, int64_t party, const struct token_hash *given,
                            struct error *error);
/* With the lock, and after each wait: that for the caller's token, and run_check_open. */
enum status run_check_caller(const struct run *run, const struct seat_call *call, struct error *error);
/* A binary reply, as far as the caller has asked for it. */
static inline struct buffer seat_call_view(const struct seat_call *call, const struct buffer *reply)
{
    return call->hears_steps ? *reply : reply_without_steps(reply);
}

/* With the lock: true if the run is running or finished, and has its last exchanges. */
bool run_enter(struct run *run, struct seat_call *call, struct error *error);
/* With the lock: refuses a new post once the run has finished, or if the daemon plays the seat. */
enum status run_check_seat_open(const struct run *run, int32_t player, struct error *error);
/* As inspection_open, and refuses a token that was replaced during the wait. */
bool run_inspect(struct inspection *inspection, struct run *run, bool needs_state,
                 const struct seat_call *call, struct error *error);
/* More than any valid post of the seat needs. */
size_t run_largest_post(struct run *run, int32_t player);

enum status run_read_seat(struct run *run, struct seat_call *call, struct error *error);
enum status run_read_offer(struct run *run, struct seat_call *call, struct error *error);
enum status run_read_payments(struct run *run, struct seat_call *call, struct error *error);
/* Leaves the reply empty if the seat has never posted. */
enum status run_read_latest(struct run *run, struct seat_call *call, struct error *error);
enum status run_post(struct run *run, struct seat_call *call, int64_t round, enum feedback feedback,
                     enum encoding encoding, const struct buffer *body, struct error *error);

/* Appends the binary answers to a binary batch, once its form and every entry's token have passed. */
enum status run_batch(struct run *run, struct seat_call *call, const struct buffer *batch,
                      struct buffer *answers, struct error *error);

/* The payer's calls. The last two wait until it is to pay, or the run has finished. */
enum status run_read_rule(struct run *run, struct seat_call *call, struct error *error);
enum status run_read_turn(struct run *run, struct seat_call *call, struct error *error);
enum status run_pay(struct run *run, struct seat_call *call, int64_t round, enum encoding encoding,
                    const struct buffer *body, struct error *error);

/* Each gives the API's Turn, unless the wait for the solver expires. This one waits until the seat is to
 * choose. With `peeks`, it does not start a deadline's clock. */
enum status run_read_words(struct run *run, struct seat_call *call, bool peeks, json_t **turn,
                           struct error *error);
/* Takes an action, and waits for the next choice. */
enum status run_post_words(struct run *run, struct seat_call *call, const struct buffer *body, json_t **turn,
                           struct error *error);

#endif
