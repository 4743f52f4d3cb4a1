#include "kinds/roads/solver/assignment.h"

#include <math.h>
#include <string.h>

#include "common/array.h"

#define MOST_COST 1e200

static enum status allocate(struct assignment *assignment, const struct network *network, struct error *error)
{
    *assignment = (struct assignment){.network = network, .share = 1};
    struct arena *arena = &assignment->arena;
    route_search_init(&assignment->search, network, arena);
    arena_fill(arena, assignment->first, network->trip_count);
    arena_fill(arena, assignment->choosers, network->trip_count);
    arena_fill(arena, assignment->restless, network->trip_count);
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
    return assignment_survey(assignment, 0, &(struct assignment_worth){0}, error);
}

void assignment_free(struct assignment *assignment)
{
    arena_free(&assignment->arena);
    intern_free(&assignment->known);
    free(assignment->routes);
}

double assignment_cost(const struct assignment *assignment, int32_t route)
{
    const int32_t *roads = assignment_roads(assignment, route);
    double cost = 0;
    for (int32_t at = 0; at < assignment->routes[route].length; at++) {
        cost += assignment->costs[roads[at]];
    }
    return cost;
}

void assignment_price_roads(struct assignment *assignment)
{
    for (int32_t index = 0; index < assignment->network->road_count; index++) {
        assignment_price_road(assignment, index);
    }
}

static void load_trip(struct assignment *assignment, int32_t trip)
{
    for (int32_t *link = &assignment->first[trip]; *link >= 0;) {
        struct assigned_route *route = &assignment->routes[*link];
        const int32_t *roads = assignment_roads(assignment, *link);
        double flow = route->flow;
        for (int32_t at = 0; at < route->length; at++) {
            assignment->flows[roads[at]] += flow;
        }
        route->listed = flow > 0 || route->kept > 0;
        if (route->listed) {
            link = &route->next;
        } else {
            *link = route->next;
        }
    }
}

/* It starts afresh, so that no rounding error lasts. */
struct assignment_worth assignment_load(struct assignment *assignment)
{
    const struct network *network = assignment->network;
    for (int32_t index = 0; index < network->road_count; index++) {
        assignment->flows[index] = assignment->background ? assignment->background[index] : 0;
    }
    for (int32_t trip = 0; trip < network->trip_count; trip++) {
        load_trip(assignment, trip);
    }
    struct assignment_worth worth = {0};
    for (int32_t index = 0; index < network->road_count; index++) {
        const struct road *road = &network->roads[index];
        double flow = assignment->flows[index];
        double delay = road_delay(road, flow);
        assignment_price_road(assignment, index);
        worth.time += flow * (road->empty + delay);
        worth.steepness += road->power > 0 ? fmax(road->power, 1) * flow * delay : 0;
    }
    return worth;
}

struct assigned_route *assignment_list(struct assignment *assignment, int32_t trip, const int32_t *roads,
                                       int32_t length)
{
    bool added = false;
    int32_t id = intern_add(&assignment->known, roads, (size_t)length * sizeof *roads, &added);
    if (id < 0 || !array_reserve(assignment->routes, assignment->capacity, id + 1)) {
        return NULL;
    }
    struct assigned_route *route = &assignment->routes[id];
    if (added || !route->listed) {
        size_t start = id > 0 ? route[-1].start + (size_t)route[-1].length : 0;
        *route = (struct assigned_route){0, 0, start, length, assignment->first[trip], trip, true};
        assignment->first[trip] = id;
    }
    return route;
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
    struct assigned_route *route = assignment_list(assignment, index, start, (int32_t)(end - start));
    if (route != NULL && is_first) {
        route->flow = trip->drivers;
    }
    return route != NULL;
}

enum status assignment_copy(struct assignment *copy, const struct assignment *original, struct error *error)
{
    const struct network *network = original->network;
    TRY(allocate(copy, network, error));
    copy->share = original->share;
    for (int32_t trip = 0; trip < network->trip_count; trip++) {
        for (int32_t route = original->first[trip]; route >= 0; route = original->routes[route].next) {
            struct assigned_route *listed = assignment_list(copy, trip, assignment_roads(original, route),
                                                            original->routes[route].length);
            TRY(memory_status(listed != NULL, error));
            listed->flow = original->routes[route].flow;
            listed->kept = original->routes[route].kept;
        }
    }
    return STATUS_OK;
}

/* A route's cost, and whether it is the one that the search has found. */
static double measure_route(const struct assignment *assignment, int32_t route, bool *is_found)
{
    const int32_t *roads = assignment_roads(assignment, route);
    double cost = 0;
    bool in_tree = true;
    for (int32_t at = 0; at < assignment->routes[route].length; at++) {
        cost += assignment->costs[roads[at]];
        in_tree &= assignment->search.in_tree[roads[at]];
    }
    *is_found |= in_tree;
    return cost;
}

enum status assignment_survey(struct assignment *assignment, double theta, struct assignment_worth *worth,
                              struct error *error)
{
    const struct network *network = assignment->network;
    assignment->theta = theta;
    *worth = assignment_load(assignment);
    /* The search takes no cost below 0, and none so great that a route seems closed. */
    for (int32_t index = 0; assignment->lines != NULL && index < network->road_count; index++) {
        assignment->costs[index] = fmin(fmax(assignment->costs[index], 0), MOST_COST);
    }
    double cost = 0;
    assignment->chooser_count = 0;
    for (int32_t index = 0; index < network->trip_count; index++) {
        const struct trip *trip = &network->trips[index];
        if (index == 0 || trip->origin != trip[-1].origin) {
            route_search_run(&assignment->search, assignment->costs, trip->origin);
        }
        double saving = 0;
        bool is_listed = false;
        for (int32_t route = assignment->first[index]; route >= 0; route = assignment->routes[route].next) {
            double each = measure_route(assignment, route, &is_listed);
            saving += assignment->routes[route].flow * (each - assignment->search.time[trip->destination]);
            cost += assignment->routes[route].flow * each;
        }
        worth->excess += saving;
        TRY(memory_status(is_listed || list_cheapest(assignment, index), error));
        if (assignment->routes[assignment->first[index]].next >= 0) {
            assignment->choosers[assignment->chooser_count++] = index;
        }
    }
    worth->relative_gap = cost > 0 ? worth->excess / cost : 0;
    return STATUS_OK;
}
