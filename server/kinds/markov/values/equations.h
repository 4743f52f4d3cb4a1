/* The linear equations x = scale (gain + chances x) of a Markov chain that loses mass. Only the first
 * function allocates. */
#ifndef KINDS_MARKOV_VALUES_EQUATIONS_H
#define KINDS_MARKOV_VALUES_EQUATIONS_H

#include "common/containers/arena.h"

/* Links between nodes. Those of a node to itself are left out. */
struct chain_links {
    int32_t nodes;
    int32_t *first; /* [nodes + 1] into the next two */
    int32_t *target;
    double *chance;
    double *scale; /* [nodes] 1 over the chance of not staying */
};

/* With room for so many. The caller checks the arena. */
void chain_links_init(struct chain_links *links, int32_t nodes, size_t count, struct arena *arena);

/* Turns each link round, and numbers the nodes from the other end. */
void chain_links_reverse(const struct chain_links *links, struct chain_links *reversed);

#define EQUATION_VECTORS 6

/* Goes from a first guess in `x` to the solution, as nearly as rounding allows. It is quickest if links lead
 * to earlier nodes. `longest` bounds the mean number of steps, and `work` has room for EQUATION_VECTORS times
 * the nodes. */
void equations_solve(const struct chain_links *links, double longest, const double *gain, double *x,
                     double *work);

#endif
