/* The values and visits of a Markov chain that loses mass. Only the first function allocates.
 *
 * Under a pure policy most nodes have one link. Their values follow from that of the *hub* at which their
 * path ends: a node with another number of links, or one on each circle. So equations are solved only for the
 * hubs. */
#ifndef KINDS_MARKOV_VALUES_CHAIN_H
#define KINDS_MARKOV_VALUES_CHAIN_H

#include "kinds/markov/values/equations.h"

struct chain {
    struct chain_links links; /* the caller fills these in, and then calls chain_find_hubs */
    const int32_t *order;     /* [nodes] without cycles, each after those that it leads to */
    double longest;           /* a bound on the mean number of steps */

    struct chain_links between_hubs;
    struct chain_links reversed;
    int32_t *hubs;   /* their nodes */
    int32_t *paths;  /* the other nodes, each after the one that it leads to */
    int32_t *hub_of; /* [nodes] a position in `hubs` */
    double *reach;   /* [nodes] the chance of getting there */
    double *work;
};

/* With room for so many links. The caller checks the arena. */
void chain_init(struct chain *chain, int32_t nodes, size_t links, const int32_t *order, double longest,
                struct arena *arena);
void chain_find_hubs(struct chain *chain);

/* Goes from a first guess in `values` to the sum of the gains from each node on. */
void chain_values(const struct chain *chain, const double *gain, double *values);
/* The mean number of visits to each node. */
void chain_visits(struct chain *chain, int32_t start, double *visits);

#endif
