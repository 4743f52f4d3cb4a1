#include "steering/measures/step_tallies.h"

#include "steering/measures/tallies.h"

void step_tallies_init(struct step_tallies *tallies, const struct environment *environment,
                       struct arena *arena)
{
    const struct step_rules *steps = environment->steps;
    if (steps == NULL) {
        return;
    }
    tallies->count = 3 * (size_t)steps->gauges + (size_t)environment->seating.players + steps->kept;
    if (!arena_fill(arena, tallies->numbers, tallies->count)) {
        return;
    }
    tallies->gauges = steps->gauges;
    tallies->round = tallies->numbers;
    tallies->average = tallies->round + steps->gauges;
    tallies->tail = tallies->average + steps->gauges;
    tallies->gains = tallies->tail + steps->gauges;
    tallies->kept = tallies->gains + environment->seating.players;
}

void step_tallies_add(const struct step_tallies *tallies, double *means, const double *round, int64_t rounds)
{
    for (int32_t gauge = 0; gauge < tallies->gauges; gauge++) {
        running_mean(&means[gauge], round[gauge] * (gauge > 0 ? round[0] : 1), rounds);
    }
}
