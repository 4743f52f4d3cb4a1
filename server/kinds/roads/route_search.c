#include "kinds/roads/route_search.h"

#include <math.h>
#include <string.h>

struct route_label {
    double time;
    int32_t node;
};

void route_search_init(struct route_search *search, const struct network *network, struct arena *arena)
{
    search->network = network;
    arena_fill(arena, search->time, network->nodes);
    arena_fill(arena, search->by, network->nodes);
    arena_fill(arena, search->in_tree, network->road_count);
    arena_fill(arena, search->first, network->nodes + 1);
    arena_fill(arena, search->outs, network->road_count);
    arena_fill(arena, search->heap, network->road_count + 1);
    if (arena->failed) {
        return;
    }
    for (int32_t road = 0; road < network->road_count; road++) {
        search->first[network->roads[road].from]++;
    }
    for (int32_t node = 0; node < network->nodes; node++) {
        search->first[node + 1] += search->first[node];
    }
    for (int32_t road = network->road_count - 1; road >= 0; road--) {
        search->outs[--search->first[network->roads[road].from]] =
            (struct road_out){road, network->roads[road].to};
    }
}

static void push(struct route_label *heap, size_t *count, struct route_label label)
{
    size_t at = (*count)++;
    for (; at > 0 && heap[(at - 1) / 2].time > label.time; at = (at - 1) / 2) {
        heap[at] = heap[(at - 1) / 2];
    }
    heap[at] = label;
}

static struct route_label pop(struct route_label *heap, size_t *count)
{
    struct route_label least = heap[0];
    struct route_label last = heap[--*count];
    size_t at = 0;
    for (size_t child = 1; child < *count; at = child, child = 2 * at + 1) {
        child += child + 1 < *count && heap[child + 1].time < heap[child].time;
        if (heap[child].time >= last.time) {
            break;
        }
        heap[at] = heap[child];
    }
    heap[at] = last;
    return least;
}

void route_search_run(struct route_search *search, const double *times, int32_t origin)
{
    const struct network *network = search->network;
    double *time = search->time;
    for (int32_t node = 0; node < network->nodes; node++) {
        time[node] = INFINITY;
    }
    memset(search->in_tree, 0, (size_t)network->road_count * sizeof *search->in_tree);
    size_t count = 0;
    time[origin] = 0;
    push(search->heap, &count, (struct route_label){0, origin});
    while (count > 0) {
        struct route_label label = pop(search->heap, &count);
        if (label.time > time[label.node]) {
            continue;
        }
        if (label.node != origin) {
            search->in_tree[search->by[label.node]] = true;
            if (label.node < network->first_through) {
                continue;
            }
        }
        const struct road_out *end = search->outs + search->first[label.node + 1];
        for (const struct road_out *out = search->outs + search->first[label.node]; out < end; out++) {
            struct route_label reached = {label.time + times[out->road], out->to};
            if (reached.time < time[reached.node]) {
                time[reached.node] = reached.time;
                search->by[reached.node] = out->road;
                push(search->heap, &count, reached);
            }
        }
    }
}
