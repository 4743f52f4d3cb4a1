/* Gradient projection over routes (Jayakrishnan et al., 1994). A survey adds each trip's cheapest route to
 * its list. Sweeps then move drivers from each listed route to the trip's cheapest, by a Newton step, and
 * update the costs at once. */
#include "kinds/roads/solver/assignment.h"

#include <math.h>
#include <string.h>

#include "common/array.h"

#define MOST_SWEEPS 100
/* Sweeps end once the listed routes' excess is this share of the last survey's. */
#define SWEEP_GOAL 0.02
#define MOST_HALVINGS 100

static enum status allocate(struct assignment *assignment, const struct network *network, struct error *error)
{
    *assignment = (struct assignment){.network = network};
    struct arena *arena = &assignment->arena;
    route_search_init(&assignment->search, network, arena);
    arena_fill(arena, assignment->first, network->trip_count);
    arena_fill(arena, assignment->flows, network->road_count);
    arena_fill(arena, assignment->costs, network->road_count);
    arena_fill(arena, assignment->slopes, network->road_count);
    arena_fill(arena, assignment->marks, network->road_count);
    arena_fill(arena, assignment->apart, network->road_count);
    TRY(memory_status(!arena->failed, error));
    memset(assignment->first, -1, (size_t)network->trip_count * sizeof *assignment->first);
    return STATUS_OK;
}

enum status assignment_init(struct assignment *assignment, const struct network *network, struct error *error)
{
    TRY(allocate(assignment, network, error));
    return assignment_survey(assignment, 0, NULL, &(struct assignment_worth){0}, error);
}

void assignment_free(struct assignment *assignment)
{
    arena_free(&assignment->arena);
    intern_free(&assignment->known);
    free(assignment->routes);
}

const int32_t *assignment_roads(const struct assignment *assignment, int32_t route, size_t *length)
{
    const int32_t *roads = intern_key(&assignment->known, route, length);
    *length /= sizeof *roads;
    return roads;
}

double assignment_cost(const struct assignment *assignment, int32_t route)
{
    size_t length = 0;
    const int32_t *roads = assignment_roads(assignment, route, &length);
    double cost = 0;
    for (size_t at = 0; at < length; at++) {
        cost += assignment->costs[roads[at]];
    }
    return cost;
}

static void update_road(struct assignment *assignment, int32_t index)
{
    const struct road *road = &assignment->network->roads[index];
    double flow = assignment->flows[index];
    double theta = assignment->theta * (assignment->road_thetas ? assignment->road_thetas[index] : 1);
    double added = (1 + theta * road->power) * road_delay(road, flow);
    assignment->costs[index] = road->free + added;
    assignment->slopes[index] = flow > 0 ? road->power * added / flow : 0;
}

void assignment_price_roads(struct assignment *assignment)
{
    for (int32_t index = 0; index < assignment->network->road_count; index++) {
        update_road(assignment, index);
    }
}

/* Adds the flows up afresh, so that no rounding error lasts, and drops the routes that have none. */
static void load_roads(struct assignment *assignment, struct assignment_worth *worth)
{
    const struct network *network = assignment->network;
    memset(assignment->flows, 0, (size_t)network->road_count * sizeof *assignment->flows);
    for (int32_t trip = 0; trip < network->trip_count; trip++) {
        for (int32_t *link = &assignment->first[trip]; *link >= 0;) {
            struct assigned_route *route = &assignment->routes[*link];
            size_t length = 0;
            const int32_t *roads = assignment_roads(assignment, *link, &length);
            for (size_t at = 0; at < length; at++) {
                assignment->flows[roads[at]] += route->flow;
            }
            route->listed = route->flow > 0 || route->kept > 0;
            if (route->listed) {
                link = &route->next;
            } else {
                *link = route->next;
            }
        }
    }
    *worth = (struct assignment_worth){0};
    for (int32_t index = 0; index < network->road_count; index++) {
        const struct road *road = &network->roads[index];
        double flow = assignment->flows[index];
        double delay = road_delay(road, flow);
        update_road(assignment, index);
        worth->time += flow * (road->free + delay);
        worth->steepness += road->power > 0 ? fmax(road->power, 1) * flow * delay : 0;
    }
}

struct assigned_route *assignment_list(struct assignment *assignment, int32_t trip, const int32_t *roads,
                                       size_t length)
{
    bool added = false;
    int32_t route = intern_add(&assignment->known, roads, length * sizeof *roads, &added);
    if (route < 0 || !array_reserve(assignment->routes, assignment->capacity, route + 1)) {
        return NULL;
    }
    if (added || !assignment->routes[route].listed) {
        assignment->routes[route] = (struct assigned_route){0, 0, assignment->first[trip], trip, true};
        assignment->first[trip] = route;
    }
    return &assignment->routes[route];
}

/* Lists the route that the search has found. A trip's first route gets all its drivers. */
static bool list_cheapest(struct assignment *assignment, int32_t index)
{
    const struct network *network = assignment->network;
    const struct trip *trip = &network->trips[index];
    int32_t *end = assignment->apart + network->road_count;
    int32_t *start = end;
    for (int32_t node = trip->destination; node != trip->origin; node = network->roads[*start].from) {
        *--start = assignment->search.by[node];
    }
    bool is_first = assignment->first[index] < 0;
    struct assigned_route *route = assignment_list(assignment, index, start, (size_t)(end - start));
    if (route != NULL && is_first) {
        route->flow = trip->drivers;
    }
    return route != NULL;
}

enum status assignment_copy(struct assignment *copy, const struct assignment *original, struct error *error)
{
    const struct network *network = original->network;
    TRY(allocate(copy, network, error));
    for (int32_t trip = 0; trip < network->trip_count; trip++) {
        for (int32_t route = original->first[trip]; route >= 0; route = original->routes[route].next) {
            size_t length = 0;
            const int32_t *roads = assignment_roads(original, route, &length);
            struct assigned_route *listed = assignment_list(copy, trip, roads, length);
            TRY(memory_status(listed != NULL, error));
            listed->flow = original->routes[route].flow;
            listed->kept = original->routes[route].kept;
        }
    }
    return STATUS_OK;
}

enum status assignment_survey(struct assignment *assignment, double theta, double *savings,
                              struct assignment_worth *worth, struct error *error)
{
    const struct network *network = assignment->network;
    assignment->theta = theta;
    load_roads(assignment, worth);
    double cost = 0;
    for (int32_t index = 0; index < network->trip_count; index++) {
        const struct trip *trip = &network->trips[index];
        if (index == 0 || trip->origin != trip[-1].origin) {
            route_search_run(&assignment->search, assignment->costs, trip->origin);
        }
        double saving = 0;
        for (int32_t route = assignment->first[index]; route >= 0; route = assignment->routes[route].next) {
            double each = assignment_cost(assignment, route);
            saving += assignment->routes[route].flow * (each - assignment->search.time[trip->destination]);
            cost += assignment->routes[route].flow * each;
        }
        worth->excess += saving;
        if (savings != NULL) {
            savings[index] = saving;
        }
        TRY(memory_status(list_cheapest(assignment, index), error));
    }
    worth->relative_gap = cost > 0 ? worth->excess / cost : 0;
    return STATUS_OK;
}

/* Fills `apart`, and marks those roads with 1 if they are on `to`, and with -1 if they are on `from`. */
static size_t set_apart(struct assignment *assignment, int32_t from, int32_t to)
{
    size_t count = 0;
    size_t lengths[2];
    const int32_t *roads[] = {assignment_roads(assignment, from, &lengths[0]),
                              assignment_roads(assignment, to, &lengths[1])};
    for (int side = 0; side < 2; side++) {
        for (size_t at = 0; at < lengths[side]; at++) {
            assignment->marks[roads[side][at]] = (int8_t)(assignment->marks[roads[side][at]] + 2 * side - 1);
        }
    }
    for (int side = 0; side < 2; side++) {
        for (size_t at = 0; at < lengths[side]; at++) {
            if (assignment->marks[roads[side][at]] != 0) {
                assignment->apart[count++] = roads[side][at];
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
        update_road(assignment, *road);
        lead -= assignment->marks[*road] * assignment->costs[*road];
    }
    return lead;
}

struct shift assignment_shift(struct assignment *assignment, size_t count, double most)
{
    struct shift shift = {0};
    double slope = 0;
    double size = 0;
    for (const int32_t *road = assignment->apart; road < assignment->apart + count; road++) {
        shift.lead -= assignment->marks[*road] * assignment->costs[*road];
        slope += assignment->slopes[*road];
        size += assignment->costs[*road];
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
    struct shift shift = assignment_shift(assignment, count, flow);
    assignment->routes[from].flow -= shift.drivers;
    assignment->routes[to].flow += shift.drivers;
    for (size_t at = 0; at < count; at++) {
        assignment->marks[assignment->apart[at]] = 0;
    }
    return fmax(shift.lead, 0) * flow;
}

static double sweep(struct assignment *assignment)
{
    const struct assigned_route *routes = assignment->routes;
    double excess = 0;
    for (int32_t trip = 0; trip < assignment->network->trip_count; trip++) {
        int32_t first = assignment->first[trip];
        int32_t cheapest = first;
        double least = INFINITY;
        for (int32_t route = first; routes[first].next >= 0 && route >= 0; route = routes[route].next) {
            double cost = assignment_cost(assignment, route);
            cheapest = cost < least ? route : cheapest;
            least = cost < least ? cost : least;
        }
        for (int32_t route = first; route >= 0; route = routes[route].next) {
            excess +=
                route != cheapest && routes[route].flow > 0 ? shift_route(assignment, route, cheapest) : 0;
        }
    }
    return excess;
}

void assignment_sweep(struct assignment *assignment, double excess)
{
    for (int sweeps = 0; sweeps < MOST_SWEEPS && sweep(assignment) > SWEEP_GOAL * excess; sweeps++) {
    }
}

void assignment_keep(struct assignment *assignment)
{
    for (int32_t route = 0; route < assignment->known.count; route++) {
        assignment->routes[route].kept = assignment->routes[route].flow;
    }
}

void assignment_go_back(struct assignment *assignment)
{
    for (int32_t route = 0; route < assignment->known.count; route++) {
        assignment->routes[route].flow = assignment->routes[route].kept;
    }
}
