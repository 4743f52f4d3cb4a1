#include "kinds/roads/solver/search/unadvised.h"

#include <math.h>
#include <string.h>

#include "common/array.h"
#include "kinds/roads/solver/flow_solver.h"

/* Routes whose times differ by less than this share are filled together. */
#define TIED 1e-9

/* Fills the trip's routes from the fastest on, and gives the excess. `times` is by route. */
static double fill_trip(const struct assignment *flow, int32_t trip, double drivers, const double *times,
                        double *unadvised)
{
    const struct assigned_route *routes = flow->routes;
    double excess = 0;
    double fastest = INFINITY;
    for (double filled_to = -1; drivers > 0;) {
        double least = INFINITY;
        for (int32_t route = flow->first[trip]; route >= 0; route = routes[route].next) {
            least = times[route] > filled_to ? fmin(least, times[route]) : least;
        }
        if (isinf(least)) {
            break;
        }
        fastest = fmin(fastest, least);
        filled_to = least * (1 + TIED);
        double room = 0;
        for (int32_t route = flow->first[trip]; route >= 0; route = routes[route].next) {
            room += times[route] >= least && times[route] <= filled_to ? routes[route].flow : 0;
        }
        double part = room > drivers ? drivers / room : 1;
        for (int32_t route = flow->first[trip]; route >= 0; route = routes[route].next) {
            if (times[route] >= least && times[route] <= filled_to) {
                unadvised[route] = part * routes[route].flow;
                excess += unadvised[route] * (times[route] - fastest);
            }
        }
        drivers -= room;
    }
    return excess;
}

enum status unadvised_find(const struct assignment *flow, double share, struct route_flows *unadvised,
                           double *excess, struct error *error)
{
    SCOPED_ARRAY(double, times, flow->known.count);
    TRY(memory_status(times != NULL, error));
    TRY(route_flows_save(flow, unadvised, error));
    for (int32_t route = 0; route < flow->known.count; route++) {
        times[route] = flow->routes[route].listed ? assignment_cost(flow, route) : 0;
        unadvised->flows[route] = 0;
    }
    *excess = 0;
    for (int32_t trip = 0; trip < flow->network->trip_count; trip++) {
        *excess += fill_trip(flow, trip, share * flow->network->trips[trip].drivers, times, unadvised->flows);
    }
    return STATUS_OK;
}

/* Solves the selfish flow of the assignment's drivers, who are that share, beside the others. */
static enum status solve_beside(struct assignment *flow, double share, const double *others,
                                struct assignment_worth *worth, struct error *error)
{
    struct flow_solver solver = {.assignment = *flow};
    solver.assignment.share = share;
    solver.assignment.background = others;
    enum status status = flow_solve(&solver, &(struct flow_goal){.gap = FINE_GAP}, worth, error);
    arena_free(&solver.arena);
    *flow = solver.assignment;
    flow->share = 1;
    flow->background = NULL;
    return status;
}

enum status unadvised_settle(struct assignment *flow, double share, struct assignment_worth *worth,
                             double *relative_gap, struct error *error)
{
    SCOPED(route_flows_free) struct route_flows unadvised = {0};
    SCOPED(route_flows_free) struct route_flows advised = {0};
    double excess = 0;
    TRY(assignment_survey(flow, 0, worth, error));
    if (share > 0) {
        TRY(unadvised_find(flow, share, &unadvised, &excess, error));
    }
    *relative_gap = excess > 0 ? excess / (share * worth->time) : 0;
    if (*relative_gap <= FINE_GAP) {
        return STATUS_OK;
    }
    SCOPED_ARRAY(double, others, flow->network->road_count);
    TRY(memory_status(others != NULL, error));
    TRY(route_flows_save(flow, &advised, error));
    route_flows_combine(flow, &advised, 1, &unadvised, -1);
    TRY(route_flows_save(flow, &advised, error));
    assignment_load(flow);
    memcpy(others, flow->flows, (size_t)flow->network->road_count * sizeof *others);

    route_flows_set(flow, &unadvised);
    TRY(solve_beside(flow, share, others, worth, error));
    *relative_gap = worth->relative_gap;
    TRY(route_flows_save(flow, &unadvised, error));
    route_flows_combine(flow, &advised, 1, &unadvised, 1);
    return assignment_survey(flow, 0, worth, error);
}
