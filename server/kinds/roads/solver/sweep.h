/* Moves an assignment's drivers to cheaper routes among those that it lists. */
#ifndef KINDS_ROADS_SOLVER_SWEEP_H
#define KINDS_ROADS_SOLVER_SWEEP_H

#include "kinds/roads/solver/assignment.h"

/* Visits each trip that had a choice at the last survey. */
void sweep_once(struct assignment *assignment);
/* Goes on until the costs of each trip's routes are about even, after a survey that found `excess`. */
void sweep_until_even(struct assignment *assignment, double excess);

struct shift {
    double drivers; /* who were moved */
    double lead;    /* how much dearer their roads were before */
};

/* Moves up to `most` drivers from the roads marked -1 to those marked 1, which are the first `count` of
 * `apart`, and leaves the routes to the caller. It takes a Newton step, and halves one that overshoots by
 * much.
 */
struct shift sweep_shift(struct assignment *assignment, size_t count, double most);

#endif
