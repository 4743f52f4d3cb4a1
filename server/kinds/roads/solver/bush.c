/* Algorithm B (Dial, 2006). An origin's *bush* is a set of roads without cycles that carries all its drivers.
 * At each node, drivers move from the dearest way there that is used to the cheapest, from the fork where the
 * two part. Unused roads then leave the bush, and short cuts join it. A bush holds any number of routes at
 * once; they are listed only at the end. */
#include "kinds/roads/solver/bush.h"

#include <math.h>
#include <stdlib.h>

#include "kinds/roads/solver/sweep.h"

/* An iteration changes the bushes' roads, makes a pass with the extreme ways, and these with near ones. */
#define NEAR_PASSES 3
/* The most nodes that the search for a near fork looks at. */
#define NEAR_NODES 24

void bush_sort_nodes(struct bushes *bushes, struct bush *bush)
{
    const struct network *network = bushes->network;
    const struct route_search *search = &bushes->assignment->search;
    for (int32_t road = 0; road < network->road_count; road++) {
        bushes->waiting[network->roads[road].to] += bush->has[road];
    }
    bush->order[0] = bush->origin;
    bush->size = 1;
    for (int32_t at = 0; at < bush->size; at++) {
        int32_t node = bush->order[at];
        for (int32_t place = search->first[node]; place < search->first[node + 1]; place++) {
            struct road_out out = search->outs[place];
            if (bush->has[out.road] && --bushes->waiting[out.to] == 0) {
                bush->order[bush->size++] = out.to;
            }
        }
    }
}

void bush_find_ways(struct bushes *bushes, const struct bush *bush, bool any_road)
{
    const double *costs = bushes->assignment->costs;
    bushes->cheapest[bush->origin] = bushes->dearest[bush->origin] = (struct way){0, -1};
    bushes->place[bush->origin] = 0;
    for (int32_t at = 1; at < bush->size; at++) {
        int32_t node = bush->order[at];
        struct way cheapest = {INFINITY, -1};
        struct way dearest = {-INFINITY, -1};
        for (int32_t road = bushes->first_in[node]; road >= 0; road = bushes->next_in[road]) {
            if (!bush->has[road]) {
                continue;
            }
            double least = bushes->cheapest[tail_of(bushes, road)].cost + costs[road];
            double most = bushes->dearest[tail_of(bushes, road)].cost + costs[road];
            if (least < cheapest.cost) {
                cheapest = (struct way){least, road};
            }
            if (most > dearest.cost && (any_road || bush->flows[road] > 0)) {
                dearest = (struct way){most, road};
            }
        }
        bushes->place[node] = at;
        bushes->cheapest[node] = cheapest;
        bushes->dearest[node] = dearest;
    }
}

/* Each node keeps a way to it. Drivers who come from nowhere are a rounding error. */
static void drop_unused_roads(struct bushes *bushes, struct bush *bush)
{
    bush_find_ways(bushes, bush, false);
    for (int32_t index = 0; index < bushes->network->road_count; index++) {
        const struct road *road = &bushes->network->roads[index];
        if (bush->has[index] && (bush->flows[index] <= 0 || isinf(bushes->dearest[road->from].cost))) {
            bush->flows[index] = 0;
            bush->has[index] = bushes->cheapest[road->to].road == index;
        }
    }
}

/* The dearest cost never falls along a road of the bush, and rises along a new one, so no cycle forms. */
static void add_short_cuts(struct bushes *bushes, struct bush *bush)
{
    const struct network *network = bushes->network;
    const struct assignment *assignment = bushes->assignment;
    const struct route_search *search = &assignment->search;
    bush_find_ways(bushes, bush, true);
    for (int32_t at = 0; at < bush->size; at++) {
        int32_t node = bush->order[at];
        if (at > 0 && node < network->first_through) {
            continue;
        }
        for (int32_t place = search->first[node]; place < search->first[node + 1]; place++) {
            struct road_out out = search->outs[place];
            bush->has[out.road] |=
                bushes->dearest[node].cost + assignment->costs[out.road] < bushes->dearest[out.to].cost;
        }
    }
    bush_sort_nodes(bushes, bush);
}

/* Moves drivers between the two ways that are marked, in whichever direction gains, and clears the marks. */
static void shift_marked(struct bushes *bushes, struct bush *bush, size_t count)
{
    struct assignment *assignment = bushes->assignment;
    const int32_t *end = assignment->apart + count;
    double lead = 0;
    double most = INFINITY;
    for (const int32_t *road = assignment->apart; road < end; road++) {
        lead -= assignment->marks[*road] * assignment->costs[*road];
    }
    for (const int32_t *road = assignment->apart; road < end; road++) {
        assignment->marks[*road] = (int8_t)(lead < 0 ? -assignment->marks[*road] : assignment->marks[*road]);
        most = assignment->marks[*road] < 0 && bush->flows[*road] < most ? bush->flows[*road] : most;
    }
    double drivers = most > 0 ? sweep_shift(assignment, count, most).drivers : 0;
    for (const int32_t *road = assignment->apart; road < end; road++) {
        bush->flows[*road] += assignment->marks[*road] * drivers;
        assignment->marks[*road] = 0;
    }
}

static size_t mark(struct assignment *assignment, size_t count, int32_t road, int side)
{
    assignment->apart[count] = road;
    assignment->marks[road] = (int8_t)(2 * side - 1);
    return count + 1;
}

/* Marks the dearest and the cheapest way that end with these roads, back to their fork, and counts them. */
static size_t mark_extreme_ways(struct bushes *bushes, int32_t dear, int32_t cheap)
{
    size_t count = mark(bushes->assignment, mark(bushes->assignment, 0, dear, 0), cheap, 1);
    while (tail_of(bushes, dear) != tail_of(bushes, cheap)) {
        if (bushes->place[tail_of(bushes, dear)] > bushes->place[tail_of(bushes, cheap)]) {
            dear = bushes->dearest[tail_of(bushes, dear)].road;
            count = mark(bushes->assignment, count, dear, 0);
        } else {
            cheap = bushes->cheapest[tail_of(bushes, cheap)].road;
            count = mark(bushes->assignment, count, cheap, 1);
        }
    }
    return count;
}

/* The nodes that a search for a fork has reached, the latest in the bush's order first. */
struct near_nodes {
    int32_t count;
    int32_t nodes[NEAR_NODES];
};

/* Reaches the road's tail from one side. Of two roads onward, it keeps the fuller. */
static void reach(struct bushes *bushes, const struct bush *bush, struct near_nodes *near, int32_t road,
                  int side)
{
    int32_t node = tail_of(bushes, road);
    int32_t *onward = bushes->onward[node];
    if (onward[0] == 0 && onward[1] == 0) {
        if (near->count == NEAR_NODES) {
            return;
        }
        int32_t at = near->count++;
        for (; at > 0 && bushes->place[near->nodes[at - 1]] < bushes->place[node]; at--) {
            near->nodes[at] = near->nodes[at - 1];
        }
        near->nodes[at] = node;
    }
    if (onward[side] == 0 || bush->flows[road] > bush->flows[onward[side] - 1]) {
        onward[side] = road + 1;
    }
}

/* Marks two used ways that end with these roads, back to the nearest fork. Gives 0 if none is near. */
static size_t mark_near_ways(struct bushes *bushes, const struct bush *bush, int32_t one, int32_t other)
{
    const struct road *roads = bushes->network->roads;
    struct near_nodes near = {0};
    size_t count = 0;
    reach(bushes, bush, &near, one, 0);
    reach(bushes, bush, &near, other, 1);
    for (int32_t at = 0; at < near.count && count == 0; at++) {
        int32_t node = near.nodes[at];
        const int32_t *onward = bushes->onward[node];
        bool is_fork = onward[0] > 0 && onward[1] > 0;
        for (int side = 0; is_fork && side < 2; side++) {
            for (int32_t on = node; on != roads[one].to; on = roads[bushes->onward[on][side] - 1].to) {
                count = mark(bushes->assignment, count, bushes->onward[on][side] - 1, side);
            }
        }
        for (int32_t road = bushes->first_in[node]; !is_fork && road >= 0; road = bushes->next_in[road]) {
            if (bush->flows[road] > 0) {
                reach(bushes, bush, &near, road, onward[1] > 0);
            }
        }
    }
    for (int32_t at = 0; at < near.count; at++) {
        bushes->onward[near.nodes[at]][0] = bushes->onward[near.nodes[at]][1] = 0;
    }
    return count;
}

static int cheaper_first(const void *left, const void *right)
{
    const struct way *a = left;
    const struct way *b = right;
    if (a->cost != b->cost) {
        return a->cost < b->cost ? -1 : 1;
    }
    return a->road - b->road;
}

/* Pairs the dearest way with the cheapest, the next with the next, and so on, so that a node with many roads
 * into it needs few passes. */
static void even_out_node(struct bushes *bushes, struct bush *bush, int32_t node)
{
    const double *costs = bushes->assignment->costs;
    size_t cheap = 0;
    size_t dear = 0;
    for (int32_t road = bushes->first_in[node]; road >= 0; road = bushes->next_in[road]) {
        int32_t tail = tail_of(bushes, road);
        if (bush->has[road]) {
            bushes->cheap[cheap++] = (struct way){bushes->cheapest[tail].cost + costs[road], road};
        }
        if (bush->flows[road] > 0 && !isinf(bushes->dearest[tail].cost)) {
            bushes->dear[dear++] = (struct way){bushes->dearest[tail].cost + costs[road], road};
        }
    }
    if (cheap < 2) {
        return;
    }
    qsort(bushes->cheap, cheap, sizeof *bushes->cheap, cheaper_first);
    qsort(bushes->dear, dear, sizeof *bushes->dear, cheaper_first);
    for (size_t pair = 0; pair < dear && bushes->dear[dear - 1 - pair].cost > bushes->cheap[pair].cost;
         pair++) {
        if (bushes->dear[dear - 1 - pair].road != bushes->cheap[pair].road) {
            shift_marked(
                bushes, bush,
                mark_extreme_ways(bushes, bushes->dear[dear - 1 - pair].road, bushes->cheap[pair].road));
        }
    }
}

static void even_out(struct bushes *bushes, struct bush *bush)
{
    bush_find_ways(bushes, bush, false);
    for (int32_t at = bush->size - 1; at > 0; at--) {
        even_out_node(bushes, bush, bush->order[at]);
    }
}

/* The extreme ways of a grid run apart from end to end, so steps between them are tiny. These steps go round
 * single blocks. */
static void even_out_nearby(struct bushes *bushes, struct bush *bush)
{
    for (int32_t at = bush->size - 1; at > 0; at--) {
        int32_t last = -1;
        for (int32_t road = bushes->first_in[bush->order[at]]; road >= 0; road = bushes->next_in[road]) {
            if (bush->flows[road] > 0 && last >= 0) {
                shift_marked(bushes, bush, mark_near_ways(bushes, bush, last, road));
            }
            last = bush->flows[road] > 0 ? road : last;
        }
    }
}

void bush_improve(struct bushes *bushes, struct bush *bush)
{
    drop_unused_roads(bushes, bush);
    add_short_cuts(bushes, bush);
    even_out(bushes, bush);
    for (int pass = 0; pass < NEAR_PASSES; pass++) {
        even_out_nearby(bushes, bush);
    }
}
