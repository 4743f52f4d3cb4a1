/* A game with its target, as a round plays it: seats, utility vectors and sampled plays. It knows no money.
 *
 * A kind of game makes one as the first member of a struct of its own, and does not change it afterwards.
 * What changes from round to round lies in the states of `utilities` and `sampler`. */
#ifndef ENVIRONMENT_ENVIRONMENT_H
#define ENVIRONMENT_ENVIRONMENT_H

#include "common/buffer.h"
#include "environment/seating.h"

struct payoff_range {
    double least;
    double most;
};

/* The largest payoff less the smallest, or 1 if they are equal. */
static inline double reward_range(struct payoff_range payoffs)
{
    return payoffs.most > payoffs.least ? payoffs.most - payoffs.least : 1;
}

/* For the rules that need a tree; zeros in any other kind. The payoffs are those that the mediator believes.
 */
struct listed_tree {
    const struct mediated_game *mediated;
    const struct game *game;
    const double *objective; /* [outcomes] */
    double objective_min;
    double objective_half_range; /* halved so that it is finite */
};

struct environment {
    const struct environment_calls *calls;
    struct seating seating;
    struct payoff_range payoffs;
    struct payoff_range believed_payoffs; /* by the mediator's model; without one, the same */
    int32_t outcomes;                     /* what play is tallied by: terminals, links, or counts */
    const int32_t *ending_outcomes;       /* beside each seat's `last`: the outcome of each way to end */
    bool counts_members; /* leaving is a share of the seats' weight, and not of plays on which anybody leaves
                          */
    struct listed_tree tree;
    const struct step_rules *steps; /* NULL unless plays have many steps: see steps.h */
};

struct environment_calls {
    const struct expected_utilities *utilities; /* for full feedback: see expectations.h */
    const struct play_sampler *sampler;         /* for trajectory feedback: see play_sampler.h */
    /* Each appends a name for people, which tells only what the seat knows there. */
    void (*name_infoset)(const struct environment *environment, int32_t player, int32_t infoset,
                         struct buffer *name);
    void (*name_action)(const struct environment *environment, int32_t player, int32_t infoset,
                        int32_t action, struct buffer *name);
    /* Appends lines on the true payoffs, for a seat that may see them: at that set, or with -1 at none. */
    void (*describe_payoffs)(const struct environment *environment, int32_t player, int32_t infoset,
                             struct buffer *text);
    /* Fills in each outcome's probability or flow if all obey; NAN without a fixed target. */
    void (*target_outcomes)(const struct environment *environment, double *outcomes);
    void (*free)(struct environment *environment);
};

/* Also takes NULL. */
static inline void environment_free(struct environment *environment)
{
    if (environment != NULL) {
        environment->calls->free(environment);
    }
}

#endif
