/* The drivers on an assignment's routes, saved, mixed and moved as a whole. After each change the assignment
 * needs a survey. */
#ifndef KINDS_ROADS_SOLVER_ROUTE_FLOWS_H
#define KINDS_ROADS_SOLVER_ROUTE_FLOWS_H

#include "kinds/roads/solver/assignment.h"

/* Start it as {0}. Routes that became known after it was saved have no drivers. */
struct route_flows {
    double *flows;
    int32_t count;
    size_t capacity;
};

static inline double route_flows_at(const struct route_flows *saved, int32_t route)
{
    return route < saved->count ? saved->flows[route] : 0;
}

void route_flows_free(struct route_flows *saved);
enum status route_flows_save(const struct assignment *assignment, struct route_flows *saved,
                             struct error *error);
/* Sets the flows to the sum of two others, each times a factor, and to 0 where that is less. */
void route_flows_combine(struct assignment *assignment, const struct route_flows *one, double one_factor,
                         const struct route_flows *other, double other_factor);

static inline void route_flows_set(struct assignment *assignment, const struct route_flows *saved)
{
    route_flows_combine(assignment, saved, 1, saved, 0);
}

/* Notes the present flows, whose routes then stay listed; and returns to them. */
void route_flows_keep(struct assignment *assignment);
void route_flows_go_back(struct assignment *assignment);

/* Adds the drivers of another assignment. */
enum status route_flows_add(struct assignment *assignment, const struct assignment *more,
                            struct error *error);

#endif
