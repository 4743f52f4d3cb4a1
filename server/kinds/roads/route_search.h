/* Dijkstra's search for the fastest routes from one origin. */
#ifndef KINDS_ROADS_ROUTE_SEARCH_H
#define KINDS_ROADS_ROUTE_SEARCH_H

#include "kinds/roads/network.h"

/* A road, as seen from where it starts. */
struct road_out {
    int32_t road;
    int32_t to;
};

struct route_search {
    const struct network *network;
    double *time;          /* [nodes] INFINITY where there is no route */
    int32_t *by;           /* [nodes] the last road of the route */
    bool *in_tree;         /* [roads] whether it is one of those */
    int32_t *first;        /* [nodes + 1] each one's place in `outs` */
    struct road_out *outs; /* [roads] */
    struct route_label *heap;
};

/* The caller checks the arena. */
void route_search_init(struct route_search *search, const struct network *network, struct arena *arena);
void route_search_run(struct route_search *search, const double *times, int32_t origin);

#endif
