/* What an environment gives beyond the rest if its plays have many steps, each with its rewards.
 *
 * Its seats are flat: every information set follows the empty sequence, and a play may visit one many times.
 * So a strategy is a policy, and an amount per sequence counts at each visit. QUANTITY_REACH is the mean
 * number of visits in a play. QUANTITY_UTILITY is an action's value from there on, times the chance of its
 * set's advice in that state: it is not weighted by visits. */
#ifndef ENVIRONMENT_STEPS_H
#define ENVIRONMENT_STEPS_H

#include "common/rng.h"
#include "common/step.h"
#include "environment/environment.h"

#define MOST_GAUGES 3
/* Of the spread of values: a difference under this is rounding. */
#define STEP_ROUNDING 1e-11

/* What is measured of each round beside the ledger's own: a play's mean number of steps, and then whatever
 * else the game has, as a mean over the steps. */
struct gauge_list {
    int32_t count; /* 0 in a game without steps */
    const char *names[MOST_GAUGES];
};

struct step_rules {
    const struct step_calls *calls;
    double discount; /* the chance that a play is not cut off after a step */
    double longest;  /* no play has more steps than this on average, however it is played */
    double spread;   /* no two values of rewards from there on differ by more */
    int32_t gauges;  /* see `struct gauge_list` */
    size_t kept; /* how many numbers the run keeps for the environment from round to round; zeros at first */
};

struct step_calls {
    /* These take the state of `struct expected_utilities`, and are about its last evaluation. If no quantity
     * was wanted of it, only the first may be called. */

    /* The most that the player can get of `amounts`, and of its rewards if asked. Fills `values` with each
     * action's, if the player goes on in the best way, and gives that of a whole play. */
    double (*best_values)(void *state, int32_t player, bool with_rewards, const double *amounts,
                          double *values);
    /* Fills in the player's utility vector, with `amounts` added to its rewards unless that is NULL. */
    void (*utility)(void *state, int32_t player, const double *amounts, double *utility);
    /* The share of the player's choices that obeyed. */
    double (*obeyed)(const void *state, int32_t player);
    void (*measure)(const void *state, double *gauges);
    /* Draws one play, to be shown later. */
    void (*keep_play)(const void *state, struct rng rng, double *kept);

    /* These take the state of `struct play_sampler`, whose `lots` gives none. Its prompts are in the order of
     * the plays' positions, which each seat has in an order of its own. */

    /* Comes once, before `init`. Both are written when a round is over. */
    void (*connect)(void *state, double *kept, double *gauges);
    /* What came of the seat's last actions, in their order, without payments. */
    const struct play_step *(*last_steps)(const void *state, int32_t player, size_t *count);
    /* [plays] the play at each of the seat's positions. No seat may be told this. */
    const int32_t *(*play_at)(const void *state, int32_t player);
};

/* The most that an amount per sequence comes to in a play, on average and for each unit of its largest. */
static inline double steps_longest(const struct step_rules *steps)
{
    return steps ? steps->longest : 1;
}

#endif
