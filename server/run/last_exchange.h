/* What one seat has posted and been told. It is what makes posts idempotent.
 *
 * Posts and replies are kept in their binary form, so the encoding in which a post is repeated plays no part.
 */
#ifndef RUN_LAST_EXCHANGE_H
#define RUN_LAST_EXCHANGE_H

#include "common/buffer.h"

struct last_exchange {
    uint32_t step; /* the one that the seat is to take, or has posted for */
    bool posted;   /* `post` waits for its reply */
    bool fresh;    /* and no step has used it yet */
    struct buffer post;

    uint64_t answers;       /* grows with each reply; not stored */
    int64_t answered_round; /* 0 before the first reply */
    struct buffer answered_post;
    struct buffer reply;
};

/* NULL when memory is out. */
struct last_exchange *last_exchanges_new(int32_t count);
/* Also takes NULL. */
void last_exchanges_free(struct last_exchange *exchanges, int32_t count);

/* The stored form holds only what was answered. */
void last_exchanges_save(const struct last_exchange *exchanges, int32_t count, struct buffer *bytes);
enum status last_exchanges_load(struct last_exchange *exchanges, int32_t count, struct cursor *bytes,
                                struct error *error);

bool last_exchange_holds(const struct last_exchange *last, const struct buffer *post);
/* Whether `reply` is the reply to this very post. */
bool last_exchange_has_answered(const struct last_exchange *last, int64_t round, const struct buffer *post);

/* Marks the waiting post as answered, and empties `reply`. */
void last_exchange_answer(struct last_exchange *last, int64_t round);

#endif
