/* The certificate of advice that is drawn from a behaviour profile. It needs only the game itself.
 *
 * Such advice tells a player nothing, and the others' advice does not depend on what it does or claims. So
 * under every concept it gains just as much by leaving as it gains in the game without a mediator. That is
 * its price, and at a Nash equilibrium it is 0. */
#ifndef KINDS_TREE_EQUILIBRIUM_CERTIFICATE_NASH_H
#define KINDS_TREE_EQUILIBRIUM_CERTIFICATE_NASH_H

#include "kinds/tree/equilibrium/problem.h"
#include "kinds/tree/equilibrium/solution.h"
#include "kinds/tree/mediated/mediated.h"

/* `plain` is the game under TARGET_NONE. Sets the rest of the solution from its policy's profile, with its
 * prices, whether or not the problem allows them. `weights` has a number per player: any from 0 up give a
 * true bound. If it `seeks_chains`, the bound of an equilibrium leaves out the plays that dominance rules
 * out. The problem must have no outcome or repertoire.
 */
enum status nash_certify(const struct solve_problem *problem, const struct mediated_game *plain,
                         const double *weights, bool seeks_chains, struct tree_solution *solution,
                         struct error *error);

/* The most that an amount per terminal can be, per node, if one who sees all picks every move. For free();
 * NULL when memory is out. */
double *nash_best_possible(const struct game *game, const double *amounts);
/* The same for one node that is no terminal, from the `best` of its children. */
double nash_best_of_children(const struct game *game, int32_t node, const double *best);

#endif
