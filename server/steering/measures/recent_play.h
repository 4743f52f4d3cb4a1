/* How play has gone of late: the outcomes' probabilities or flows, and under trajectory feedback how often
 * each seat's plays ended with each sequence.
 *
 * In the last tenth these are sums over its rounds. A run may also be stopped before that, so sampled plays
 * are summed all along, in windows of at most a twentieth of the rounds so far. The last whole window and the
 * open one then lie within the last tenth of the rounds played. */
#ifndef STEERING_MEASURES_RECENT_PLAY_H
#define STEERING_MEASURES_RECENT_PLAY_H

#include "environment/environment.h"

struct play_sums {
    double *rounds;   /* one number: how many the outcomes cover */
    double *outcomes; /* [the game's outcomes] */
    double **endings; /* [players][sequences]; NULL under full feedback */
};

struct recent_play {
    const struct environment *environment;
    struct play_sums open;
    struct play_sums earlier; /* under trajectory feedback */
    double *numbers;          /* all but the open outcomes, in one block */
    size_t count;
};

/* `outcomes` becomes the open window's. */
void recent_play_init(struct recent_play *recent, const struct environment *environment, bool sampled,
                      double *outcomes, struct arena *arena);

/* Counts the round that follows `played`, before its plays are added to the open window. */
void recent_play_add_round(struct recent_play *recent, int64_t played, int64_t planned);
/* For a run that ends early: takes the earlier window into the open one. */
void recent_play_join(struct recent_play *recent);
void recent_play_forget(struct recent_play *recent);

#endif
