#include "steering/measures/tallies.h"

#include <math.h>

void tallies_init(struct tallies *tallies, const struct environment *environment, struct arena *arena)
{
    size_t players = (size_t)environment->seating.players;
    tallies->count =
        3 * PLAYER_FIGURES * players + (size_t)environment->outcomes + environment->seating.sequences;
    if (!arena_fill(arena, tallies->numbers, tallies->count)) {
        return;
    }
    tallies->round = (struct player_figures *)tallies->numbers;
    tallies->average = tallies->round + players;
    tallies->tail = tallies->average + players;
    tallies->outcomes = tallies->numbers + 3 * PLAYER_FIGURES * players;
    tallies->paid = seating_split(&environment->seating, arena, tallies->outcomes + environment->outcomes);
}

void tallies_forget(struct tallies *tallies, int32_t outcomes, bool tail_has_begun)
{
    const double *tail = (const double *)tallies->tail;
    const double *tail_end = tallies->outcomes + outcomes;
    for (double *number = tallies->numbers; number < tallies->numbers + tallies->count; number++) {
        *number = tail_has_begun || number < tail || number >= tail_end ? NAN : 0;
    }
}

double tallies_least_utility(const struct player_figures *figures, int32_t players)
{
    double least = figures[0].utility;
    for (int32_t player = 1; player < players; player++) {
        least = fmin(least, figures[player].utility);
    }
    return least;
}
