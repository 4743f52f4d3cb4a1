/* One origin's bush, and the room that all bushes share. For bushes.c alone. */
#ifndef KINDS_ROADS_SOLVER_BUSH_H
#define KINDS_ROADS_SOLVER_BUSH_H

#include "kinds/roads/solver/assignment.h"

struct bush {
    int32_t origin;
    int32_t first_trip;
    int32_t end_trip;
    int32_t size;   /* the nodes that it reaches */
    int32_t *order; /* [size] each of its roads leads to a later one */
    bool *has;      /* [roads] */
    double *flows;  /* [roads] */
    double *drift;  /* [roads] the flows some iterations ago, and then their change since */
    double room;    /* how many times that change can be made again */
};

/* A way to a node, by its last road. */
struct way {
    double cost;
    int32_t road;
};

struct bushes {
    struct assignment *assignment;
    const struct network *network;
    int32_t count;
    struct bush *all;
    int32_t *first_in; /* [nodes] the first road into each, or -1 */
    int32_t *next_in;  /* [roads] the next one into the same node */
    /* The rest is about the bush at hand. */
    int32_t *place;       /* [nodes] in its order */
    int32_t *waiting;     /* [nodes] zeros between sorts */
    int32_t (*onward)[2]; /* [nodes] the next road of each of two ways, plus 1; zeros between searches */
    struct way *cheapest; /* [nodes] */
    struct way *dearest;  /* [nodes] its road is -1 where there is none */
    struct way *cheap;    /* [roads] the ways to one node */
    struct way *dear;     /* [roads] */
    double *change;       /* [roads] of all bushes together */
    double *unrouted;     /* [roads] */
};

static inline int32_t tail_of(const struct bushes *bushes, int32_t road)
{
    return bushes->network->roads[road].from;
}

/* Sets the bush's order from its roads. */
void bush_sort_nodes(struct bushes *bushes, struct bush *bush);

/* Finds the cheapest and the dearest way to each node. The dearest takes only roads with drivers, or any. */
void bush_find_ways(struct bushes *bushes, const struct bush *bush, bool any_road);

/* One iteration, while the other bushes' flows stay as they are. */
void bush_improve(struct bushes *bushes, struct bush *bush);

#endif
