/* Trajectory feedback: how one kind of game plays a round's plays, and collects the seats' moves in batches.
 *
 * A round is `deal`, then `advance` until `is_over`, then `lots` for each seat and `totals`. A sampler keeps
 * nothing from one round to the next. Its prompts and results must not tell a seat what the others did. */
#ifndef ENVIRONMENT_PLAY_SAMPLER_H
#define ENVIRONMENT_PLAY_SAMPLER_H

#include "common/rng.h"
#include "environment/environment.h"

/* The action profile that a learning mediator advises in one play. */
struct draw {
    int32_t profile; /* as the strategic game's terminal */
    bool exploring;
};

/* Where the advice is not fixed: the round's mu, or a function that draws each play's advice. */
struct open_advice {
    const double *mu;
    struct draw (*draw)(const void *context, struct rng *rng);
    const void *context;
};

/* Plays that ended alike, in a kind that lists the ways to end. */
struct ending {
    int32_t terminal; /* which way */
    int32_t plays;
    int32_t leavers;
    struct draw draw;
};

/* Plays that ended with the same sequence of one seat's, and that any rule pays alike. */
struct lot {
    int32_t sequence;
    int32_t plays;
    double mass;                 /* what they count for in the round's means: see `struct seat_plays` */
    double utility;              /* of each of them; */
    const double *utilities;     /* or if they differ, [plays] rising. Each then has a mass of 1 */
    const struct ending *ending; /* or NULL */
};

struct seat_plays {
    size_t lots;
    double whole;  /* the mass that a mean is taken over */
    double obeyed; /* the share on which the seat did not leave; NAN where there is no target */
};

struct round_totals {
    double objective;
    double leaving;
    const struct ending *endings;
    size_t ending_count;
};

struct play_sampler {
    size_t size; /* of its state, which starts as zeros */
    /* False when memory is out; `release` follows even then. */
    bool (*init)(void *state, const struct environment *environment, int32_t plays);
    void (*release)(void *state);
    /* Starts a round, which may be over at once if no play reaches a decision. */
    void (*deal)(void *state, struct rng rng, struct open_advice advice);
    /* The seat's information sets at which plays now wait: sorted, one entry per play, and maybe none. Until
     * the round is over some seat has one. */
    const int32_t *(*prompts)(const void *state, int32_t player, size_t *count);
    /* Takes, per player, a legal action for each prompt, and plays on to the next prompts. */
    void (*advance)(void *state, const int32_t *const *actions);
    bool (*is_over)(const void *state);
    /* Fills `lots`, which has room for one per play. */
    struct seat_plays (*lots)(const void *state, int32_t player, struct lot *lots);
    /* Also adds each outcome's share or flow to `outcomes`. */
    struct round_totals (*totals)(const void *state, double *outcomes);
};

#endif
