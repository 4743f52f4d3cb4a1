/* Means on either side of the round after which nothing is paid. Neither depends on the number of rounds, so
 * they outlast an extension. */
#ifndef STEERING_MEASURES_STOP_MEANS_H
#define STEERING_MEASURES_STOP_MEANS_H

#include "steering/measures/tallies.h"

enum stop_side {
    STOP_BEFORE, /* the last tenth of the rounds up to that one */
    STOP_AFTER,  /* all later rounds */
    STOP_SIDES
};

/* Zeroed, it stands for a run whose payments never stop. */
struct stop_means {
    int64_t round;
    int32_t players;
    size_t row_size;
    double *rows[STOP_SIDES];                   /* the means of ledger rows */
    struct player_figures *figures[STOP_SIDES]; /* [players] */
    double *numbers;                            /* those, in one block */
    size_t count;
};

void stop_means_init(struct stop_means *means, int64_t round, int32_t players, size_t row_size,
                     struct arena *arena);

/* How many rounds that side's means cover, once so many are played. */
int64_t stop_means_rounds(const struct stop_means *means, enum stop_side side, int64_t played);

void stop_means_add(struct stop_means *means, int64_t round, const double *row,
                    const struct player_figures *figures);

#endif
