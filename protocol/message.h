/* The messages of a round, in both encodings. openapi.yaml gives their layout.
 *
 * Encoders append to a buffer. Decoders fill a struct that starts as {0} and keeps its memory from one
 * message to the next, so that the binary form allocates nothing once it has seen its largest message. */
#ifndef PROTOCOL_MESSAGE_H
#define PROTOCOL_MESSAGE_H

#include "common/buffer.h"
#include "common/round.h"
#include "common/step.h"

#define MEDIA_JSON "application/json"
#define MEDIA_BINARY "application/octet-stream"

enum encoding {
    ENCODING_JSON,
    ENCODING_BINARY,
};

static inline const char *encoding_media_type(enum encoding encoding)
{
    return encoding == ENCODING_JSON ? MEDIA_JSON : MEDIA_BINARY;
}

/* From a seat: a strategy under full feedback, or a step's actions under trajectory feedback. */
struct post {
    enum feedback feedback;
    size_t count;
    const double *strategy; /* [count] */
    uint32_t step;          /* 0 opens the round, and has no actions */
    const int32_t *actions; /* [count] */
    struct buffer storage;
};

void post_encode(const struct post *post, enum encoding encoding, struct buffer *bytes);
/* Checks the form, not whether the numbers fit the seat. */
enum status post_decode(enum feedback feedback, enum encoding encoding, const char *bytes, size_t size,
                        struct post *post, struct error *error);
void post_free(struct post *post);

enum reply_kind {
    REPLY_UTILITY = 1, /* full feedback: the round is over */
    REPLY_PROMPTS = 2, /* trajectory feedback: move again */
    REPLY_RESULTS = 3, /* trajectory feedback: the round is over */
};

/* To a seat. */
struct reply {
    enum reply_kind kind;
    int64_t round;
    size_t count;                /* of `utility` or `prompts` */
    const double *utility;       /* REPLY_UTILITY */
    double payment;              /* REPLY_UTILITY: the seat's expected payment */
    uint32_t step;               /* REPLY_PROMPTS: the step that answers them */
    const int32_t *prompts;      /* REPLY_PROMPTS */
    struct play_results results; /* REPLY_RESULTS */
    struct play_steps steps;     /* where plays have many: what came of the actions that this answers */
    struct offer offer;          /* the next round's, except with REPLY_PROMPTS */
    uint32_t missed; /* likewise: the rounds in a row, up to this one, in which a stand-in moved */
    struct buffer storage;
};

/* The step whose post it answers, under trajectory feedback. One that ends the round is past all others. */
static inline uint32_t reply_answered_step(const struct reply *reply)
{
    return reply->kind == REPLY_PROMPTS ? reply->step - 1 : UINT32_MAX;
}

/* `recommendations` is JSON text for the offer, or NULL. The binary form leaves them out. */
void reply_encode(const struct reply *reply, const char *recommendations, enum encoding encoding,
                  struct buffer *bytes);
enum status reply_decode(enum encoding encoding, const char *bytes, size_t size, struct reply *reply,
                         struct error *error);
/* A binary reply without its steps, for a client that has not asked for them. */
struct buffer reply_without_steps(const struct buffer *bytes);
void reply_free(struct reply *reply);

void offer_encode(const struct offer *offer, const char *recommendations, enum encoding encoding,
                  struct buffer *bytes);
enum status offer_decode(enum encoding encoding, const char *bytes, size_t size, struct offer *offer,
                         struct error *error);

#endif
