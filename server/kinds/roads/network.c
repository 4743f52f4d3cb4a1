#include "kinds/roads/network.h"

#include "common/array.h"
#include "common/containers/intern.h"
#include "common/error.h"
#include "common/learners/portable_math.h"

#define MOST_WHOLE_POWER 16

void network_free(struct network *network)
{
    if (network != NULL) {
        free(network->numbers);
        free(network->roads);
        free(network->trips);
        free(network->places);
        free(network);
    }
}

static int compare_numbers(const void *left, const void *right)
{
    int64_t a = *(const int64_t *)left;
    int64_t b = *(const int64_t *)right;
    return (a > b) - (a < b);
}

int32_t network_find_node(const struct network *network, int64_t number)
{
    if (network->numbers == NULL) {
        return number >= 1 && number <= network->nodes ? (int32_t)number - 1 : -1;
    }
    const int64_t *found =
        bsearch(&number, network->numbers, (size_t)network->nodes, sizeof number, compare_numbers);
    return found ? (int32_t)(found - network->numbers) : -1;
}

void network_set_numbers(struct network *network, int64_t *numbers, int32_t count)
{
    qsort(numbers, (size_t)count, sizeof *numbers, compare_numbers);
    network->numbers = numbers;
    network->nodes = count;
}

bool network_mark_parallel(struct network *network)
{
    SCOPED(intern_free) struct intern ends = {0};
    SCOPED_ARRAY(int32_t, first, network->road_count);
    bool ok = first != NULL;
    for (int32_t index = 0; ok && index < network->road_count; index++) {
        struct road *road = &network->roads[index];
        bool added = false;
        int32_t id = intern_add(&ends, (int32_t[]){road->from, road->to}, 2 * sizeof(int32_t), &added);
        ok = id >= 0;
        if (ok && added) {
            first[id] = index;
        } else if (ok) {
            road->parallel = network->roads[first[id]].parallel = true;
        }
    }
    return ok;
}

double road_delay(const struct road *road, double flow)
{
    double delay = road->free * road->b;
    if (delay == 0 || road->power == 0) {
        return delay;
    }
    double load = flow / road->capacity;
    if (!(load > 0)) {
        return 0;
    }
    if (road->power > MOST_WHOLE_POWER || road->power != (int)road->power) {
        return delay * portable_exp(road->power * portable_log(load));
    }
    for (int factor = (int)road->power; factor > 0; factor--) {
        delay *= load;
    }
    return delay;
}

struct route_label {
    double time;
    int32_t node;
};

void route_search_init(struct route_search *search, const struct network *network, struct arena *arena)
{
    search->network = network;
    arena_fill(arena, search->time, network->nodes);
    arena_fill(arena, search->by, network->nodes);
    arena_fill(arena, search->first, network->nodes);
    arena_fill(arena, search->next, network->road_count);
    arena_fill(arena, search->heap, network->road_count + 1);
    for (int32_t node = 0; !arena->failed && node < network->nodes; node++) {
        search->first[node] = -1;
    }
    for (int32_t road = network->road_count - 1; !arena->failed && road >= 0; road--) {
        search->next[road] = search->first[network->roads[road].from];
        search->first[network->roads[road].from] = road;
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
    for (int32_t node = 0; node < network->nodes; node++) {
        search->time[node] = INFINITY;
    }
    size_t count = 0;
    search->time[origin] = 0;
    push(search->heap, &count, (struct route_label){0, origin});
    while (count > 0) {
        struct route_label label = pop(search->heap, &count);
        if (label.time > search->time[label.node] ||
            (label.node < network->first_through && label.node != origin)) {
            continue;
        }
        for (int32_t road = search->first[label.node]; road >= 0; road = search->next[road]) {
            struct route_label reached = {label.time + times[road], network->roads[road].to};
            if (reached.time < search->time[reached.node]) {
                search->time[reached.node] = reached.time;
                search->by[reached.node] = road;
                push(search->heap, &count, reached);
            }
        }
    }
}
