/* The description of a seat: all that a learner knows before the first round. */
#ifndef PROTOCOL_SEAT_H
#define PROTOCOL_SEAT_H

#include <jansson.h>

#include "common/learners/learner.h"
#include "common/rng.h"
#include "protocol/message.h"

struct seat_description {
    int32_t player; /* from 1 */
    int32_t players;
    const char *name;
    const char *learner; /* what the run's creator chose for this seat */
    enum feedback feedback;
    int64_t rounds;
    int64_t playouts;
    uint64_t seed;     /* for the learner's own random choices */
    double payoff_min; /* over all players */
    double payoff_max;
    double payment_max;
    bool adjusts_offers; /* they may have `cut` or `posted`. It is written, and not read */
    /* Where plays have many steps, and else 0. The three amounts above are then those of one step. */
    double discount;
    double longest_play;
    struct treeplex treeplex;
    double *obedient;            /* [sequences]; NULL if there is nothing to obey */
    const char **infoset_labels; /* [infosets] */
    const char **action_labels;  /* [sequences]; entry 0 is empty */
    json_t *document;            /* holds the strings of one that was decoded */
};

/* For a built-in learner in that seat, which must outlive it. It gets the seat's own seed, unless one is
 * `given`. Seats that are given the same must still not move in step. */
static inline struct learner_setup seat_learner_setup(const struct seat_description *seat, int64_t given)
{
    uint64_t seed = given >= 0 ? rng_make((uint64_t)given, (uint64_t)seat->player).state : seat->seed;
    return (struct learner_setup){.treeplex = &seat->treeplex,
                                  .obedient = seat->obedient,
                                  .feedback = seat->feedback,
                                  .playouts = seat->playouts,
                                  .seed = seed,
                                  .payoff_min = seat->payoff_min,
                                  .payoff_max = seat->payoff_max,
                                  .payment_max = seat->payment_max,
                                  .discount = seat->discount,
                                  .longest = seat->longest_play};
}

/* A learner indexes its arrays by what a reply says. */
enum status seat_check_reply(const struct seat_description *seat, const struct reply *reply,
                             struct error *error);

void seat_encode(const struct seat_description *seat, struct buffer *text);

/* Appends the offer's `recommendations`, a JSON list: the obedient action wherever the obedient player moves.
 */
void seat_encode_recommendations(const struct seat_description *seat, struct buffer *text);

/* The caller frees `seat` whatever the result. */
enum status seat_decode(const char *text, size_t size, struct seat_description *seat, struct error *error);
void seat_free(struct seat_description *seat);

#endif
