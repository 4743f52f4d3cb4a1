/* Steps towards a flow with a low total time plus weighted excess. A group's *excess* is what its drivers
 * would save if each alone took its fastest route. That of the advised is the price, and that of the others
 * must be 0.
 */
#ifndef KINDS_ROADS_SOLVER_SEARCH_SADDLE_H
#define KINDS_ROADS_SOLVER_SEARCH_SADDLE_H

#include "kinds/roads/solver/route_flows.h"

struct saddle_weights {
    double advised;
    double unadvised;
};

struct saddle;

/* Starts from the assignment's flow, of which `unadvised` are the drivers who get no advice. They are this
 * share of each trip's, which may be 0. NULL when memory is out. */
struct saddle *saddle_new(struct assignment *start, const struct route_flows *unadvised, double share);
/* Also takes NULL. */
void saddle_free(struct saddle *saddle);

/* Lists new routes, and takes a few steps among those listed. */
enum status saddle_advance(struct saddle *saddle, struct saddle_weights weights, struct error *error);
/* Gives the assignment the flow of both groups together. */
enum status saddle_read(const struct saddle *saddle, struct assignment *flow, struct error *error);

#endif
