/* What the store holds of a run. What the bytes mean is the callers' business; docs/operate/storage.md
 * describes both. */
#ifndef STORE_CONTENTS_H
#define STORE_CONTENTS_H

#include "common/buffer.h"

#define STORE_ID_LENGTH 16

/* These numbers are stored. A new part needs no migration, up to MANIFEST_PARTS. */
enum store_part {
    PART_MANIFEST = 0,    /* the store's own */
    PART_FACTS = 1,       /* JSON: what never changes about the run */
    PART_TOKENS = 2,      /* the hash of each seat's token, for each set of tokens that was given out */
    PART_REQUEST = 3,     /* JSON: the create body */
    PART_SOLUTION = 4,    /* there once the run is prepared */
    PART_SNAPSHOT = 5,    /* the steering at the start of a round */
    PART_EXCHANGES = 6,   /* the last exchanges at that time */
    PART_ENDING = 7,      /* JSON: there once the run has finished or failed */
    PART_CREATION = 8,    /* the hash of its idempotency key and body, if it had a key */
    PART_ROLLBACKS = 9,   /* JSON: each time that it lost rounds, if it has */
    PART_LAST_STATE = 10, /* the steering once it has finished; the first release stored none */
    PART_ROSTER = 11,     /* what has played each seat; the first two releases stored none */
    PART_HOSTED = 12,     /* the learners that the daemon plays itself, until the run ends */
    PART_COUNT,
};

/* An entry may be NULL, which leaves that part as it is. */
struct store_parts {
    const struct buffer *bytes[PART_COUNT];
};

/* Rows of the ledger, end to end. */
struct store_rows {
    int64_t first_round;
    int64_t rounds;
    struct buffer bytes;
};

static inline bool store_rows_hold(const struct store_rows *rows, int64_t round)
{
    return round >= rows->first_round && round - rows->first_round < rows->rounds;
}

static inline void store_rows_free(struct store_rows *rows)
{
    buffer_free(&rows->bytes);
}

/* A serial number is never used twice by one daemon. */
struct store_key {
    int64_t serial;
    char id[STORE_ID_LENGTH + 1];
};

/* Hears what the operator should know. `run_id` may be NULL. It must not call the store. */
struct store_listener {
    void (*hear)(const void *context, const char *run_id, const char *message);
    const void *context;
};

#endif
