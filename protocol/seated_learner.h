/* A built-in learner in a seat, without a connection. It sees no more than the seat's replies. */
#ifndef PROTOCOL_SEATED_LEARNER_H
#define PROTOCOL_SEATED_LEARNER_H

#include "protocol/message.h"

struct seated_learner;

/* In place of what the run's creator chose. */
struct learner_choice {
    const char *learner; /* or NULL */
    int64_t seed;        /* or -1 */
};

/* `seat` is the seat's description. The caller frees `*seated` even on failure. */
enum status seated_learner_new(const struct buffer *seat, struct learner_choice choice,
                               struct seated_learner **seated, struct error *error);
/* Also takes NULL. */
void seated_learner_free(struct seated_learner *seated);

/* Says where the seat stands: at its latest reply, in binary, or if that is empty at the start of a round. */
enum status seated_learner_place(struct seated_learner *seated, const struct buffer *latest, int64_t round,
                                 struct error *error);

/* The round of its next post; 0 once the run has finished. */
int64_t seated_learner_round(const struct seated_learner *seated);
uint32_t seated_learner_step(const struct seated_learner *seated);
/* Gives that post, which is valid until the next call. */
struct post seated_learner_decide(struct seated_learner *seated);
/* The same, and puts its binary form in `bytes`. */
struct post seated_learner_post(struct seated_learner *seated, const struct buffer **bytes);
/* What to call it in that post. */
const char *seated_learner_name(struct seated_learner *seated);
/* Learns from a reply that fits the seat. Its arrays must last until the next post is decided. */
void seated_learner_take(struct seated_learner *seated, const struct reply *reply);
/* The same for a binary reply, which is checked. */
enum status seated_learner_hear(struct seated_learner *seated, const struct buffer *bytes,
                                struct error *error);

/* What it has learnt. It loads into a new one that has been placed, which then learns only from later rounds.
 */
void seated_learner_save(const struct seated_learner *seated, struct buffer *bytes);
enum status seated_learner_load(struct seated_learner *seated, struct cursor bytes, struct error *error);

#endif
