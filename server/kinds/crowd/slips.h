/* Players who slip: each takes the other action than it meant to, with some chance, on its own. */
#ifndef KINDS_CROWD_SLIPS_H
#define KINDS_CROWD_SLIPS_H

#include "kinds/crowd/crowd.h"

/* The counts from `least` to `most` of a binomial distribution: all that are not negligible. */
struct binomial {
    int32_t least;
    int32_t most;
    double *chances;
};

/* `chances` has room for all counts. */
struct binomial binomial_make(int32_t trials, double chance, double *chances);

/* The mean of what the two actions bring, for a player who means to take `action`. */
static inline double slips_mean(double slip, const double worth[2], int action)
{
    return (1 - slip) * worth[action] + slip * worth[1 - action];
}

/* The expected payoffs of the crowd's players, by the actions that they and the others mean to take. False
 * when memory is out. */
bool slips_expect_payoffs(const struct crowd *crowd, double (*payoffs)[2]);
/* Turns the chances of each count that means to take the first action into those of each that does. False
 * when memory is out. */
bool slips_spread_counts(int32_t players, double slip, double *chances);

#endif
