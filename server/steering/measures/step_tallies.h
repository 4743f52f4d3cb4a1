/* What a run whose plays have many steps adds up beside the other tallies, and what it keeps for its
 * environment. */
#ifndef STEERING_MEASURES_STEP_TALLIES_H
#define STEERING_MEASURES_STEP_TALLIES_H

#include "environment/steps.h"

/* Zeroed, it stands for a game without steps. */
struct step_tallies {
    int32_t gauges;
    double *round; /* [gauges] */
    double *
        average; /* [gauges] the mean of the steps, and of each other gauge times the steps; as is the next */
    double *tail;
    double *gains; /* [players] of a best response in the last round, under full feedback */
    double *kept;

    double *numbers; /* all of the above, in one block */
    size_t count;
};

void step_tallies_init(struct step_tallies *tallies, const struct environment *environment,
                       struct arena *arena);

/* Takes a round's gauges into `average` or `tail`, which then covers so many rounds. */
void step_tallies_add(const struct step_tallies *tallies, double *means, const double *round, int64_t rounds);

/* From `average` or `tail`. */
static inline double step_tallies_mean(const double *means, int32_t gauge)
{
    return gauge > 0 ? means[gauge] / means[0] : means[0];
}

#endif
