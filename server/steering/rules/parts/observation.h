/* The seats' counts of moves, as the rules that pay per sequence keep them. */
#ifndef STEERING_RULES_PARTS_OBSERVATION_H
#define STEERING_RULES_PARTS_OBSERVATION_H

#include "steering/behaviour/move_counts.h"
#include "steering/rules/rule.h"

/* Makes an entry per seat. `counts` has room for all seats' sequences, in the rule's memory. NULL if the
 * arena fails. */
struct move_counts *observation_start(const struct rule_view *view, struct arena *arena, double *counts);

/* Shows the round to a seat's counts, and fills `visits` with the round's weight through each of its
 * sequences. */
void observe_seat(const struct rule_view *view, const struct move_counts *moves, int32_t player,
                  double *visits);

/* A rule's `offer`, given its largest payment. A player who never moves is offered nothing. */
static inline struct offer per_sequence_offer(const struct rule_view *view, int32_t player, double most)
{
    const struct seat *seat = &view->seating->seats[player];
    bool is_paid = seat->treeplex.infosets > 0 && !seat->unadvised;
    return (struct offer){.form = PAYMENT_PER_SEQUENCE, .most = is_paid ? most * view->range : 0};
}

#endif
