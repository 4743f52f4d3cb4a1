/* What a run adds up beside its ledger: each player's figures, where the money went, and how play ended. */
#ifndef STEERING_MEASURES_TALLIES_H
#define STEERING_MEASURES_TALLIES_H

#include "steering/rules/rule.h"

/* A player's figures of one round, or their means. */
struct player_figures {
    double utility; /* without the payment */
    double obeyed;  /* the share of plays on which it did not leave; NAN where there is no target */
};

#define PLAYER_FIGURES (sizeof(struct player_figures) / sizeof(double))

/* A number is NAN if it covers rounds that a stored state of version 1 did not tally. */
struct tallies {
    struct player_figures *round; /* [players] each */
    struct player_figures *average;
    struct player_figures *tail;
    /* [players][sequences] all that was paid on plays which ended with that sequence of the seat's. Zeros
     * under a rule whose payments belong to a whole strategy. */
    double **paid;
    double *outcomes; /* [the game's outcomes] their probabilities or flows, summed over the last tenth's
                         rounds */

    double *numbers; /* all of the above, in one block */
    size_t count;
};

void tallies_init(struct tallies *tallies, const struct environment *environment, struct arena *arena);

/* Marks what is unknown, when the rounds so far were played without tallies. */
void tallies_forget(struct tallies *tallies, int32_t outcomes, bool tail_has_begun);

double tallies_least_utility(const struct player_figures *figures, int32_t players);

/* A running mean cannot overflow, and that of equal values is exact. */
static inline void running_mean(double *mean, double value, int64_t count)
{
    if (count > 0) {
        *mean += value / (double)count - *mean / (double)count;
    }
}

static inline void running_means(double *means, const double *values, size_t size, int64_t count)
{
    for (size_t at = 0; count > 0 && at < size; at++) {
        running_mean(&means[at], values[at], count);
    }
}

static inline void running_figures(struct player_figures *means, const struct player_figures *figures,
                                   int32_t players, int64_t count)
{
    running_means((double *)means, (const double *)figures, PLAYER_FIGURES * (size_t)players, count);
}

/* How many of so many rounds are their last tenth. */
static inline int64_t last_tenth(int64_t rounds)
{
    return rounds < 10 ? 1 : rounds / 10;
}

#endif
