/* Ending a run before its planned rounds or after them, with the measures that a run of that length has. */
#ifndef STEERING_HORIZON_H
#define STEERING_HORIZON_H

#include "steering/round.h"

/* After loading the last state of a shorter run. False if this run's last tenth would have begun by now. */
bool steering_forget_tail(struct steering *steering);

struct past_round {
    const double *row;
    bool has_totals;
    const double *gauges;
    const struct player_figures *figures; /* or NULL */
};

/* `round` is the open one, or the last that was played. The rule goes on seeing the planned rounds. */
void steering_end_after(struct steering *steering, int64_t round);

/* Once that round is played, the means of the last tenth must be made again. This empties them, and gives how
 * many rounds they are to cover. */
int64_t steering_restart_tail(struct steering *steering);
/* Takes the `count`th of those rounds. Without `figures`, the seats get those of the last round. A row of
 * totals has one payment, which the seats share as they did lately. */
void steering_add_to_tail(struct steering *steering, int64_t count, struct past_round past);

#endif
