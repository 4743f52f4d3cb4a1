/* A crowd: alike players with two actions, whose payoffs depend on how many others take the first. */
#ifndef KINDS_CROWD_CROWD_H
#define KINDS_CROWD_CROWD_H

#include "problem/problem.h"

/* Above this a crowd has no exact utility vectors: see play.c. */
#define CROWD_EXACT_PLAYERS 128

struct crowd {
    int32_t players;
    char *actions[2];
    double (*payoffs)[2]; /* [players] of each action, when so many others take the first */
    double slip;          /* the chance that a player takes the other action than it meant to */
};

/* Makes the outline's game. Then fill its payoffs, and call crowd_finish. */
enum status crowd_start(int64_t players, const char *first, const char *second,
                        const struct game_limits *limits, struct game_outline *game, struct error *error);
enum status crowd_finish(struct game_outline *game, struct error *error);
void crowd_free(void *own);

/* All payoffs together, when `count` players take the first action. */
static inline double crowd_welfare(const struct crowd *crowd, int32_t count)
{
    return (count > 0 ? count * crowd->payoffs[count - 1][0] : 0) +
           (count < crowd->players ? (crowd->players - count) * crowd->payoffs[count][1] : 0);
}

#endif
