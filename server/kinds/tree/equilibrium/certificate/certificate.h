/* The proof that a solution is an optimal equilibrium. It takes nothing from a solver on trust, and shares no
 * code with one: it works on mediated games, not on the LP. */
#ifndef KINDS_TREE_EQUILIBRIUM_CERTIFICATE_CERTIFICATE_H
#define KINDS_TREE_EQUILIBRIUM_CERTIFICATE_CERTIFICATE_H

#include "kinds/tree/equilibrium/model.h"

/* Relative to the scale's unit, or to the amount's distance from the scale's centre if that is more; but to
 * the amounts that the solution reaches, where those are far smaller. */
#define CERTIFICATE_TOLERANCE 1e-6

/* Sets the rest of the solution from its policy and plans, and `*flaw` to the largest
 * relative error in them. STATUS_FAILED unless it is an equilibrium with a true bound; it is `optimal` if the
 * flaw is within the tolerance. Where the mediator only correlates and the solution lists no plans, `flow`
 * must give its mu on the edges of the plan DAG; otherwise it is unused.
 */
enum status certificate_check(const struct model *model, const double *prices, const double *flow,
                              struct tree_solution *solution, double *flaw, struct error *error);

/* The same for a mixture of solutions that have passed that check, and for a `bound` on the net value, in the
 * objective's units, that follows from theirs. */
enum status certificate_check_mixture(const struct model *model, double bound, struct tree_solution *solution,
                                      struct error *error);

/* A scaled upper bound on the optimum, or NAN when memory is out. `prices` has an unused entry, and then one
 * for each sequence but the empty one of each seat of the model in turn, and for each link of its DAG. Any
 * numbers give a true bound, and NULL stands for zeros. */
double certificate_bound(const struct model *model, const double *prices);

#endif
