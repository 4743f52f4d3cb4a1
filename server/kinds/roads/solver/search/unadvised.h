/* The drivers who get no advice: a share of each trip's, who take its fastest routes. */
#ifndef KINDS_ROADS_SOLVER_SEARCH_UNADVISED_H
#define KINDS_ROADS_SOLVER_SEARCH_UNADVISED_H

#include "kinds/roads/solver/route_flows.h"

/* Takes them to be those on the fastest routes of a flow that was surveyed with theta 0. `*excess` is what
 * they would still save. */
enum status unadvised_find(const struct assignment *flow, double share, struct route_flows *unadvised,
                           double *excess, struct error *error);

/* Moves them until none has a faster route, while the others stay, and surveys the flow with theta 0.
 * `*relative_gap` is theirs. */
enum status unadvised_settle(struct assignment *flow, double share, struct assignment_worth *worth,
                             double *relative_gap, struct error *error);

#endif
