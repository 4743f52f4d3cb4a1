#include "kinds/markov/values/chain.h"

#include <string.h>

/* In `hub_of`, while the hubs are being found. */
enum {
    UNSORTED = -1,
    ON_THE_WAY = -2,
    IS_HUB = -3,
    ON_A_PATH = -4,
};

void chain_init(struct chain *chain, int32_t nodes, size_t links, const int32_t *order, double longest,
                struct arena *arena)
{
    *chain = (struct chain){.order = order, .longest = longest};
    chain_links_init(&chain->links, nodes, links, arena);
    chain_links_init(&chain->between_hubs, nodes, links, arena);
    chain_links_init(&chain->reversed, nodes, links, arena);
    arena_fill(arena, chain->hubs, nodes);
    arena_fill(arena, chain->paths, nodes);
    arena_fill(arena, chain->hub_of, nodes);
    arena_fill(arena, chain->reach, nodes);
    arena_fill(arena, chain->work, (2 + EQUATION_VECTORS) * (size_t)nodes);
}

static int32_t next_node(const struct chain *chain, int32_t node)
{
    return chain->links.target[chain->links.first[node]];
}

static double next_chance(const struct chain *chain, int32_t node)
{
    return chain->links.chance[chain->links.first[node]];
}

static int32_t path_nodes(const struct chain *chain)
{
    return chain->links.nodes - chain->between_hubs.nodes;
}

/* Follows each node's path until it meets what is known, or itself. `hubs` is the room for that. */
static void sort_nodes(const struct chain *chain)
{
    const struct chain_links *links = &chain->links;
    for (int32_t node = 0; node < links->nodes; node++) {
        chain->hub_of[node] = links->first[node + 1] - links->first[node] == 1 ? UNSORTED : IS_HUB;
    }
    int32_t listed = 0;
    for (int32_t first = 0; first < links->nodes; first++) {
        int32_t length = 0;
        int32_t node = first;
        for (; chain->hub_of[node] == UNSORTED; node = next_node(chain, node)) {
            chain->hub_of[node] = ON_THE_WAY;
            chain->hubs[length++] = node;
        }
        if (chain->hub_of[node] == ON_THE_WAY) {
            chain->hub_of[node] = IS_HUB;
        }
        while (length-- > 0) {
            if (chain->hub_of[chain->hubs[length]] == ON_THE_WAY) {
                chain->hub_of[chain->paths[listed++] = chain->hubs[length]] = ON_A_PATH;
            }
        }
    }
}

static void link_hubs(struct chain *chain)
{
    const struct chain_links *links = &chain->links;
    struct chain_links *between = &chain->between_hubs;
    int32_t count = 0;
    for (int32_t hub = 0; hub < between->nodes; hub++) {
        int32_t node = chain->hubs[hub];
        double leaving = 1 / links->scale[node];
        for (int32_t link = links->first[node]; link < links->first[node + 1]; link++) {
            double chance = links->chance[link] * chain->reach[links->target[link]];
            between->target[count] = chain->hub_of[links->target[link]];
            if (between->target[count] == hub) {
                leaving -= chance;
            } else {
                between->chance[count++] = chance;
            }
        }
        between->scale[hub] = 1 / leaving;
        between->first[hub + 1] = count;
    }
}

void chain_find_hubs(struct chain *chain)
{
    sort_nodes(chain);
    int32_t hubs = 0;
    for (const int32_t *node = chain->order; node < chain->order + chain->links.nodes; node++) {
        if (chain->hub_of[*node] == IS_HUB) {
            chain->hubs[hubs] = *node;
            chain->hub_of[*node] = hubs++;
            chain->reach[*node] = 1;
        }
    }
    chain->between_hubs.nodes = hubs;
    for (const int32_t *node = chain->paths; node < chain->paths + path_nodes(chain); node++) {
        chain->hub_of[*node] = chain->hub_of[next_node(chain, *node)];
        chain->reach[*node] =
            chain->links.scale[*node] * next_chance(chain, *node) * chain->reach[next_node(chain, *node)];
    }
    link_hubs(chain);
}

static void value_paths(const struct chain *chain, const double *gain, double *values)
{
    for (const int32_t *node = chain->paths; node < chain->paths + path_nodes(chain); node++) {
        values[*node] = chain->links.scale[*node] *
                        (gain[*node] + next_chance(chain, *node) * values[next_node(chain, *node)]);
    }
}

void chain_values(const struct chain *chain, const double *gain, double *values)
{
    const struct chain_links *links = &chain->links;
    int32_t hubs = chain->between_hubs.nodes;
    double *hub_gain = chain->work;
    double *hub_values = hub_gain + hubs;
    for (int32_t hub = 0; hub < hubs; hub++) {
        hub_values[hub] = values[chain->hubs[hub]];
        values[chain->hubs[hub]] = 0;
    }
    value_paths(chain, gain, values);
    for (int32_t hub = 0; hub < hubs; hub++) {
        int32_t node = chain->hubs[hub];
        hub_gain[hub] = gain[node];
        for (int32_t link = links->first[node]; link < links->first[node + 1]; link++) {
            hub_gain[hub] += links->chance[link] * values[links->target[link]];
        }
    }
    equations_solve(&chain->between_hubs, chain->longest, hub_gain, hub_values, hub_values + hubs);
    for (int32_t hub = 0; hub < hubs; hub++) {
        values[chain->hubs[hub]] = hub_values[hub];
    }
    value_paths(chain, gain, values);
}

void chain_visits(struct chain *chain, int32_t start, double *visits)
{
    const struct chain_links *links = &chain->links;
    int32_t hubs = chain->between_hubs.nodes;
    double *hub_start = memset(chain->work, 0, 2 * (size_t)hubs * sizeof *hub_start);
    double *hub_visits = hub_start + hubs;
    hub_start[hubs - 1 - chain->hub_of[start]] = chain->reach[start];
    chain_links_reverse(&chain->between_hubs, &chain->reversed);
    equations_solve(&chain->reversed, chain->longest, hub_start, hub_visits, hub_visits + hubs);
    memset(visits, 0, (size_t)links->nodes * sizeof *visits);
    visits[start] = 1;
    for (int32_t hub = 0; hub < hubs; hub++) {
        double *own = &hub_visits[hubs - 1 - hub];
        *own = *own > 0 ? *own : 0; /* by rounding */
        for (int32_t link = links->first[chain->hubs[hub]]; link < links->first[chain->hubs[hub] + 1];
             link++) {
            visits[links->target[link]] += links->chance[link] * *own;
        }
    }
    for (int32_t at = path_nodes(chain) - 1; at >= 0; at--) {
        int32_t node = chain->paths[at];
        visits[node] *= links->scale[node];
        visits[next_node(chain, node)] += next_chance(chain, node) * visits[node];
    }
    for (int32_t hub = 0; hub < hubs; hub++) {
        visits[chain->hubs[hub]] = hub_visits[hubs - 1 - hub];
    }
}
