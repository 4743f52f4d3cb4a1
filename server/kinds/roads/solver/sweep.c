/* Gradient projection over routes (Jayakrishnan et al., 1994). A sweep moves drivers from each listed route
 * to the trip's cheapest, by a Newton step, and updates the costs at once. */
#include "kinds/roads/solver/sweep.h"

#include <math.h>
#include <string.h>

#define MOST_ROUTE_SWEEPS 100
/* Sweeps end once the listed routes' excess is this share of the last survey's. */
#define SWEEP_GOAL 0.02
#define MOST_HALVINGS 100
/* Among more trips than this, most of the excess lies with a few. A trip with less than its even part of the
 * goal then rests until the next full sweep. */
#define MANY_TRIPS 10000
#define SWEEPS_PER_FULL_SWEEP 10

/* Fills `apart`, and marks those roads with 1 if they are on `to`, and with -1 if they are on `from`. */
static size_t set_apart(struct assignment *assignment, int32_t from, int32_t to)
{
    const int32_t *roads[] = {assignment_roads(assignment, from), assignment_roads(assignment, to)};
    const int32_t *ends[] = {roads[0] + assignment->routes[from].length,
                             roads[1] + assignment->routes[to].length};
    /* Two routes of a trip differ, and neither goes on past the other's end. */
    for (; *roads[0] == *roads[1]; roads[1]++) {
        roads[0]++;
    }
    for (; ends[0][-1] == ends[1][-1]; ends[1]--) {
        ends[0]--;
    }
    int8_t *marks = assignment->marks;
    for (int side = 0; side < 2; side++) {
        for (const int32_t *road = roads[side]; road < ends[side]; road++) {
            marks[*road] = (int8_t)(marks[*road] + 2 * side - 1);
        }
    }
    size_t count = 0;
    for (int side = 0; side < 2; side++) {
        for (const int32_t *road = roads[side]; road < ends[side]; road++) {
            if (marks[*road] != 0) {
                assignment->apart[count++] = *road;
            }
        }
    }
    return count;
}

/* Moves drivers over, and gives how much dearer the route that they left then is. */
static double move_drivers(struct assignment *assignment, size_t count, double drivers)
{
    double lead = 0;
    for (const int32_t *road = assignment->apart; road < assignment->apart + count; road++) {
        assignment->flows[*road] += assignment->marks[*road] * drivers;
        assignment_price_road(assignment, *road);
        lead -= assignment->marks[*road] * assignment->costs[*road];
    }
    return lead;
}

struct shift sweep_shift(struct assignment *assignment, size_t count, double most)
{
    struct shift shift = {0};
    double slope = 0;
    double size = 0;
    for (const int32_t *road = assignment->apart; road < assignment->apart + count; road++) {
        shift.lead -= assignment->marks[*road] * assignment->costs[*road];
        slope += assignment->slopes[*road];
        size += fabs(assignment->costs[*road]);
    }
    if (shift.lead > 1e-14 * size) {
        shift.drivers = shift.lead < slope * most ? shift.lead / slope : most;
        double after = move_drivers(assignment, count, shift.drivers);
        for (int halvings = 0; after < -shift.lead / 2 && halvings < MOST_HALVINGS; halvings++) {
            shift.drivers /= 2;
            after = move_drivers(assignment, count, -shift.drivers);
        }
    }
    return shift;
}

/* Gives the excess of the drivers on `from`, as it was. */
static double shift_route(struct assignment *assignment, int32_t from, int32_t to)
{
    size_t count = set_apart(assignment, from, to);
    double flow = assignment->routes[from].flow;
    struct shift shift = sweep_shift(assignment, count, flow);
    assignment->routes[from].flow -= shift.drivers;
    assignment->routes[to].flow += shift.drivers;
    for (size_t at = 0; at < count; at++) {
        assignment->marks[assignment->apart[at]] = 0;
    }
    return shift.lead > 0 ? shift.lead * flow : 0;
}

/* Adds the excess that the trip had to `*excess`. */
static void sweep_trip(struct assignment *assignment, int32_t trip, double *excess)
{
    const struct assigned_route *routes = assignment->routes;
    int32_t cheapest = assignment->first[trip];
    double least = INFINITY;
    for (int32_t route = cheapest; route >= 0; route = routes[route].next) {
        double cost = assignment_cost(assignment, route);
        cheapest = cost < least ? route : cheapest;
        least = cost < least ? cost : least;
    }
    for (int32_t route = assignment->first[trip]; route >= 0; route = routes[route].next) {
        if (route != cheapest && routes[route].flow > 0) {
            *excess += shift_route(assignment, route, cheapest);
        }
    }
}

void sweep_once(struct assignment *assignment)
{
    for (int32_t at = 0; at < assignment->chooser_count; at++) {
        sweep_trip(assignment, assignment->choosers[at], &(double){0});
    }
}

/* Sweeps the first `*count` restless trips, and keeps those whose excess was at least `least`. */
static double sweep_restless(struct assignment *assignment, int32_t *count, double least)
{
    double excess = 0;
    int32_t kept = 0;
    for (int32_t at = 0; at < *count; at++) {
        double before = excess;
        sweep_trip(assignment, assignment->restless[at], &excess);
        if (excess - before >= least) {
            assignment->restless[kept++] = assignment->restless[at];
        }
    }
    *count = kept;
    return excess;
}

void sweep_until_even(struct assignment *assignment, double excess)
{
    double goal = SWEEP_GOAL * excess;
    double least = assignment->network->trip_count > MANY_TRIPS ? goal / assignment->chooser_count : 0;
    int32_t count = 0;
    for (int sweeps = 0; sweeps < MOST_ROUTE_SWEEPS; sweeps++) {
        if (sweeps % SWEEPS_PER_FULL_SWEEP == 0) {
            count = assignment->chooser_count;
            memcpy(assignment->restless, assignment->choosers, (size_t)count * sizeof *assignment->restless);
        }
        if (!(sweep_restless(assignment, &count, least) > goal)) {
            return;
        }
    }
}
