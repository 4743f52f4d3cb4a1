#include "steering/rules/parts/observation.h"

#include <string.h>

struct move_counts *observation_start(const struct rule_view *view, struct arena *arena, double *counts)
{
    struct move_counts *moves = arena_array(arena, (size_t)view->seating->players, sizeof *moves);
    for (int32_t player = 0; !arena->failed && player < view->seating->players; player++) {
        const struct seat *seat = &view->seating->seats[player];
        moves[player] = (struct move_counts){&seat->treeplex, seat->obedient, counts};
        counts += seat->treeplex.sequences;
    }
    return arena->failed ? NULL : moves;
}

void observe_seat(const struct rule_view *view, const struct move_counts *moves, int32_t player,
                  double *visits)
{
    size_t size = (size_t)view->seating->seats[player].treeplex.sequences * sizeof *visits;
    if (view->settings->feedback == FEEDBACK_FULL) {
        move_counts_see_strategy(&moves[player], memcpy(visits, view->strategies[player], size));
    } else {
        move_counts_see_plays(&moves[player], memcpy(visits, view->plays[player], size));
    }
}
