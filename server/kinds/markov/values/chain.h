/* A Markov chain that loses mass, as the linear system x = gain + chances x. Nothing here allocates but the
 * first function. */
#ifndef KINDS_MARKOV_VALUES_CHAIN_H
#define KINDS_MARKOV_VALUES_CHAIN_H

#include "common/containers/arena.h"

struct chain {
    int32_t nodes;
    const int32_t *order; /* [nodes] each after those that it leads to, as far as cycles allow */
    bool is_reversed;     /* then the order is read from its end */
    double longest;       /* a bound on the mean number of steps */
    /* By the nodes' places in the order as it is read, so that a sweep reads them in turn: */
    int32_t *first; /* [nodes + 1] into the next two, which leave out a node's link to itself */
    int32_t *target;
    double *chance;
    double *scale; /* [nodes] 1 over the chance of not staying */
    double *work;
};

/* With room for so many links. The caller checks the arena. */
void chain_init(struct chain *chain, int32_t nodes, size_t links, const int32_t *order, double longest,
                struct arena *arena);

/* Makes the chain whose solution is the mean number of visits to each node, given the chance of starting
 * there. */
void chain_reverse(const struct chain *chain, struct chain *reversed);

/* Goes from a first guess in `x` to the solution, as nearly as rounding allows. */
void chain_solve(const struct chain *chain, const double *gain, double *x);

#endif
