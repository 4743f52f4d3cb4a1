/* All origins' bushes together: planting them, improving them in turn, and listing their routes. */
#include "kinds/roads/solver/bushes.h"

#include <math.h>
#include <string.h>

#include "kinds/roads/solver/bush.h"

/* The iterations whose change is carried on, and at most how many times. */
#define DRIFT_ITERATIONS 4
#define MOST_DRIFT 4096
/* The share of a trip's drivers that is taken for a rounding error. */
#define DUST 1e-13

/* Adds the roads' flows up afresh, so that no rounding error lasts. */
static void load_roads(const struct bushes *bushes)
{
    struct assignment *assignment = bushes->assignment;
    for (int32_t road = 0; road < bushes->network->road_count; road++) {
        assignment->flows[road] = assignment->background ? assignment->background[road] : 0;
    }
    for (const struct bush *bush = bushes->all; bush < bushes->all + bushes->count; bush++) {
        for (int32_t road = 0; road < bushes->network->road_count; road++) {
            assignment->flows[road] += bush->flows[road];
        }
    }
    assignment_price_roads(assignment);
}

static void measure_drift(const struct bushes *bushes, struct bush *bush)
{
    bush->room = MOST_DRIFT;
    for (int32_t road = 0; road < bushes->network->road_count; road++) {
        bush->drift[road] = bush->flows[road] - bush->drift[road];
        if (bush->drift[road] < 0) {
            bush->room = fmin(bush->room, bush->flows[road] / -bush->drift[road]);
        }
    }
}

/* Takes the roads' flows on from `done` to `times` drifts, and says whether the costs there still favour it.
 */
static bool try_drift(const struct bushes *bushes, double done, double times)
{
    struct assignment *assignment = bushes->assignment;
    int32_t roads = bushes->network->road_count;
    double *change = memset(bushes->change, 0, (size_t)roads * sizeof *change);
    for (const struct bush *bush = bushes->all; bush < bushes->all + bushes->count; bush++) {
        double more = fmin(times, bush->room) - done;
        for (int32_t road = 0; more > 0 && road < roads; road++) {
            change[road] += more * bush->drift[road];
        }
    }
    for (int32_t road = 0; road < roads; road++) {
        assignment->flows[road] += change[road];
    }
    assignment_price_roads(assignment);
    double slope = 0;
    for (int32_t road = 0; road < roads; road++) {
        slope += change[road] * assignment->costs[road];
    }
    return slope < 0;
}

/* On a steep road one origin's step is undone by another's, so they trade places a few drivers at a time.
 * This repeats the last iterations' change for all of them at once, as often as it gains. */
static void follow_drift(struct bushes *bushes)
{
    struct bush *end = bushes->all + bushes->count;
    for (struct bush *bush = bushes->all; bush < end; bush++) {
        measure_drift(bushes, bush);
    }
    int32_t times = 0;
    for (int32_t next = 1; next <= MOST_DRIFT && try_drift(bushes, times, next); next *= 2) {
        times = next;
    }
    for (struct bush *bush = bushes->all; bush < end; bush++) {
        double own = fmin(times, bush->room);
        for (int32_t road = 0; road < bushes->network->road_count; road++) {
            bush->flows[road] = fmax(bush->flows[road] + own * bush->drift[road], 0);
        }
    }
}

/* The road into the node with the most drivers who have no route yet; with none, that of the cheapest way. */
static int32_t fullest_road(const struct bushes *bushes, int32_t node)
{
    int32_t fullest = bushes->cheapest[node].road;
    for (int32_t road = bushes->first_in[node]; road >= 0; road = bushes->next_in[road]) {
        fullest = bushes->unrouted[road] > bushes->unrouted[fullest] ? road : fullest;
    }
    return fullest;
}

/* Each route takes the last drivers of a road or of the trip. False when memory is out. */
static bool list_routes(struct bushes *bushes, int32_t index)
{
    struct assignment *assignment = bushes->assignment;
    const struct trip *trip = &bushes->network->trips[index];
    int32_t *end = assignment->apart + bushes->network->road_count;
    for (int32_t route = assignment->first[index]; route >= 0; route = assignment->routes[route].next) {
        assignment->routes[route].flow = 0;
    }
    for (double left = assignment->share * trip->drivers; left > 0;) {
        int32_t *start = end;
        double drivers = left;
        for (int32_t node = trip->destination; node != trip->origin; node = tail_of(bushes, *start)) {
            *--start = fullest_road(bushes, node);
            drivers = bushes->unrouted[*start] > 0 ? fmin(drivers, bushes->unrouted[*start]) : drivers;
        }
        drivers = left - drivers > DUST * assignment->share * trip->drivers ? drivers : left;
        for (const int32_t *road = start; road < end; road++) {
            bushes->unrouted[*road] = fmax(bushes->unrouted[*road] - drivers, 0);
        }
        struct assigned_route *route = assignment_list(assignment, index, start, (int32_t)(end - start));
        if (route == NULL) {
            return false;
        }
        route->flow += drivers;
        left -= drivers;
    }
    return true;
}

enum status bushes_improve(struct bushes *bushes, int32_t iterations, struct error *error)
{
    struct bush *end = bushes->all + bushes->count;
    for (int32_t iteration = 0; iteration < iterations; iteration++) {
        int32_t phase = iteration % (2 * DRIFT_ITERATIONS);
        if (phase == 0 && iteration > 0) {
            follow_drift(bushes);
        }
        load_roads(bushes);
        for (struct bush *bush = bushes->all; bush < end; bush++) {
            if (phase == DRIFT_ITERATIONS) {
                memcpy(bush->drift, bush->flows, (size_t)bushes->network->road_count * sizeof *bush->flows);
            }
            bush_improve(bushes, bush);
        }
    }
    for (const struct bush *bush = bushes->all; bush < end; bush++) {
        bush_find_ways(bushes, bush, false);
        memcpy(bushes->unrouted, bush->flows, (size_t)bushes->network->road_count * sizeof *bush->flows);
        for (int32_t trip = bush->first_trip; trip < bush->end_trip; trip++) {
            TRY(memory_status(list_routes(bushes, trip), error));
        }
    }
    return STATUS_OK;
}

/* Makes the bush the tree of its cheapest routes. */
static void plant(struct bushes *bushes, struct bush *bush)
{
    const struct network *network = bushes->network;
    struct route_search *search = &bushes->assignment->search;
    route_search_run(search, bushes->assignment->costs, bush->origin);
    for (int32_t node = 0; node < network->nodes; node++) {
        if (node != bush->origin && !isinf(search->time[node])) {
            bush->has[search->by[node]] = true;
        }
    }
    for (int32_t trip = bush->first_trip; trip < bush->end_trip; trip++) {
        for (int32_t node = network->trips[trip].destination; node != bush->origin;
             node = tail_of(bushes, search->by[node])) {
            bush->flows[search->by[node]] += bushes->assignment->share * network->trips[trip].drivers;
        }
    }
    bush_sort_nodes(bushes, bush);
}

static bool allocate(struct bushes *bushes, struct arena *arena)
{
    const struct network *network = bushes->network;
    arena_fill(arena, bushes->all, network->nodes);
    arena_fill(arena, bushes->first_in, network->nodes);
    arena_fill(arena, bushes->next_in, network->road_count);
    arena_fill(arena, bushes->place, network->nodes);
    arena_fill(arena, bushes->waiting, network->nodes);
    arena_fill(arena, bushes->onward, network->nodes);
    arena_fill(arena, bushes->cheapest, network->nodes);
    arena_fill(arena, bushes->dearest, network->nodes);
    arena_fill(arena, bushes->cheap, network->road_count);
    arena_fill(arena, bushes->dear, network->road_count);
    arena_fill(arena, bushes->change, network->road_count);
    arena_fill(arena, bushes->unrouted, network->road_count);
    for (int32_t trip = 0; !arena->failed && trip < network->trip_count; trip++) {
        if (trip == 0 || network->trips[trip].origin != network->trips[trip - 1].origin) {
            struct bush *bush = &bushes->all[bushes->count++];
            *bush = (struct bush){.origin = network->trips[trip].origin, .first_trip = trip};
            arena_fill(arena, bush->order, network->nodes);
            arena_fill(arena, bush->has, network->road_count);
            arena_fill(arena, bush->flows, network->road_count);
            arena_fill(arena, bush->drift, network->road_count);
        }
        bushes->all[bushes->count - 1].end_trip = trip + 1;
    }
    return !arena->failed;
}

struct bushes *bushes_new(struct assignment *assignment, struct arena *arena)
{
    const struct network *network = assignment->network;
    struct bushes *bushes = arena_array(arena, 1, sizeof *bushes);
    if (bushes == NULL) {
        return NULL;
    }
    *bushes = (struct bushes){.assignment = assignment, .network = network};
    if (!allocate(bushes, arena)) {
        return NULL;
    }
    memset(bushes->first_in, -1, (size_t)network->nodes * sizeof *bushes->first_in);
    for (int32_t road = network->road_count - 1; road >= 0; road--) {
        bushes->next_in[road] = bushes->first_in[network->roads[road].to];
        bushes->first_in[network->roads[road].to] = road;
    }
    for (int32_t at = 0; at < bushes->count; at++) {
        plant(bushes, &bushes->all[at]);
    }
    return bushes;
}
