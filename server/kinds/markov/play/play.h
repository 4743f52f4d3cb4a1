/* A Markov game with its advice, as an environment. An *outcome* is a player's action at a place, and play is
 * tallied by how often each is taken in a play. */
#ifndef KINDS_MARKOV_PLAY_PLAY_H
#define KINDS_MARKOV_PLAY_PLAY_H

#include "environment/expectations.h"
#include "environment/play_sampler.h"
#include "kinds/markov/values/advised.h"

#define SHOWN_STEPS 20

/* What the run keeps: the start of one play, to be shown; and then, in a continuing game under trajectory
 * feedback, the place at which each play was cut off, plus 1. */
struct shown_play {
    double steps; /* in all */
    double fate;  /* of the last */
    struct shown_step {
        double place;
        double advised; /* joint actions, both */
        double taken;
    } first[SHOWN_STEPS];
};

struct markov_environment {
    struct environment environment;
    struct step_rules rules;
    struct advised_game advised;
    double *ticket_sums; /* the running sums of each lottery's chances, beside the game's tickets */
    double *advice_sums; /* and of each place's advice */
};

static inline const struct markov_environment *markov_environment_of(const struct environment *environment)
{
    return (const struct markov_environment *)environment;
}

static inline int32_t markov_outcome(const struct markov *game, int32_t place, int32_t player)
{
    return place / game->states * (int32_t)game->action_labels.count +
           markov_first_action(game, place % game->states, player);
}

void markov_name_place(const struct modes *modes, int32_t place, struct buffer *name);

/* draw.c: one play, as it goes from step to step. */
struct play_progress {
    int32_t place;
    int32_t entry; /* of the advice that was drawn there */
    enum step_fate fate;
};

/* At that place, or if it is -1 at the game's start. */
struct play_progress play_begin(const struct markov_environment *own, int32_t place, struct rng *rng);
/* A play that is cut off has its next place and advice too. `shown` may be NULL. */
struct play_progress play_take_step(const struct markov_environment *own, struct play_progress play,
                                    int32_t joint, struct shown_play *shown, struct rng *rng);

/* utilities.c */
extern const struct expected_utilities markov_utilities;
double markov_best_values(void *state, int32_t player, bool with_rewards, const double *amounts,
                          double *values);
void markov_utility(void *state, int32_t player, const double *amounts, double *utility);
double markov_obeyed(const void *state, int32_t player);
void markov_measure(const void *state, double *gauges);
void markov_keep_play(const void *state, struct rng rng, double *kept);

/* sampler.c */
extern const struct play_sampler markov_sampler;
void markov_connect(void *state, double *kept, double *gauges);
const int32_t *markov_play_at(const void *state, int32_t player);
const struct play_step *markov_last_steps(const void *state, int32_t player, size_t *count);

#endif
