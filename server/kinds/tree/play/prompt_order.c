/* One set precedes another if it is the last before it on some play. A set's time is the longest path from it
 * in that graph, negated, with each strongly connected component taken as one vertex.
 * Tarjan's search finds the components, each after all those that it leads to. */
#include "kinds/tree/play/prompt_order.h"

#include "common/array.h"

struct arc {
    int32_t to;
    int32_t next; /* of the same set; arc 0 ends the list */
};

struct vertex {
    int32_t arcs;       /* the head of its list */
    int32_t unfollowed; /* the search's place in that list */
    int32_t order;      /* of the first visit, from 1 */
    int32_t low;        /* the least order that it is known to reach; TIMED once it has a time */
};

#define TIMED INT32_MAX

struct graph {
    struct vertex *vertices;
    struct arc *arcs;
    int32_t *path; /* the search's own stack */
    int32_t *open; /* visited, and not yet timed */
    int32_t open_count;
    int32_t visited;
    int32_t *times;
};

struct set_visit {
    int32_t node;
    int32_t previous; /* the last set on the way here, or -1 */
};

static bool link_sets(struct graph *graph, const struct mediated_game *mediated, const int32_t *first_set)
{
    SCOPED_ARRAY(struct set_visit, stack, mediated->node_count);
    if (stack == NULL) {
        return false;
    }
    size_t height = 0;
    int32_t arcs = 0;
    stack[height++] = (struct set_visit){0, -1};
    while (height > 0) {
        struct set_visit visit = stack[--height];
        const struct mediated_node *node = &mediated->nodes[visit.node];
        int32_t set = node->player >= 0 ? first_set[node->player] + node->index : visit.previous;
        if (node->player >= 0 && visit.previous >= 0) {
            graph->arcs[++arcs] = (struct arc){set, graph->vertices[visit.previous].arcs};
            graph->vertices[visit.previous].arcs = arcs;
        }
        for (int32_t edge = 0; edge < node->edges; edge++) {
            stack[height++] = (struct set_visit){mediated->edge_child[node->first_edge + edge], set};
        }
    }
    return true;
}

/* Times the component that the search entered at `root`. */
static void time_component(struct graph *graph, int32_t root)
{
    int32_t first = graph->open_count;
    int32_t time = 0;
    do {
        for (int32_t arc = graph->vertices[graph->open[--first]].arcs; arc != 0;
             arc = graph->arcs[arc].next) {
            int32_t later = graph->arcs[arc].to;
            if (graph->vertices[later].low == TIMED && graph->times[later] <= time) {
                time = graph->times[later] - 1;
            }
        }
    } while (graph->open[first] != root);
    while (graph->open_count > first) {
        int32_t set = graph->open[--graph->open_count];
        graph->vertices[set].low = TIMED;
        graph->times[set] = time;
    }
}

static void search(struct graph *graph, int32_t start)
{
    int32_t height = 0;
    graph->path[height++] = start;
    while (height > 0) {
        int32_t set = graph->path[height - 1];
        struct vertex *vertex = &graph->vertices[set];
        if (vertex->order == 0) {
            vertex->order = vertex->low = ++graph->visited;
            vertex->unfollowed = vertex->arcs;
            graph->open[graph->open_count++] = set;
        }
        if (vertex->unfollowed == 0) {
            height--;
            if (vertex->low == vertex->order) {
                time_component(graph, set);
            }
            continue;
        }
        const struct arc *arc = &graph->arcs[vertex->unfollowed];
        const struct vertex *later = &graph->vertices[arc->to];
        if (later->order == 0) {
            graph->path[height++] = arc->to;
        } else {
            vertex->low = later->low < vertex->low ? later->low : vertex->low;
            vertex->unfollowed = arc->next;
        }
    }
}

bool prompt_order_make(const struct mediated_game *mediated, const int32_t *first_set, int32_t *times)
{
    int32_t count = first_set[mediated->players];
    SCOPED_ARRAY(struct vertex, vertices, count);
    SCOPED_ARRAY(struct arc, arcs, mediated->node_count + 1);
    SCOPED_ARRAY(int32_t, path, count);
    SCOPED_ARRAY(int32_t, open, count);
    struct graph graph = {vertices, arcs, path, open, .times = times};
    if (!vertices || !arcs || !path || !open || !link_sets(&graph, mediated, first_set)) {
        return false;
    }
    for (int32_t set = 0; set < count; set++) {
        if (vertices[set].order == 0) {
            search(&graph, set);
        }
    }
    return true;
}
