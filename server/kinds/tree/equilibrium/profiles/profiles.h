/* Advice that is drawn from a behaviour profile of the game itself, and so needs no DAG. */
#ifndef KINDS_TREE_EQUILIBRIUM_PROFILES_PROFILES_H
#define KINDS_TREE_EQUILIBRIUM_PROFILES_PROFILES_H

#include "kinds/tree/equilibrium/profiles/finders.h"
#include "kinds/tree/equilibrium/solution.h"

/* Each gives a certified solution, which need not be optimal, or else one without a policy. Free it either
 * way.
 */

/* The short cuts, whose answer has no price. `plain` is the game under TARGET_NONE. */
enum status profiles_solve(const struct solve_problem *problem, const struct mediated_game *plain,
                           struct tree_solution *solution, struct error *error);
/* What one finder finds, at whatever price. `search` has what the finder is given. */
enum status profiles_try(struct profile_search search, const char *name, profile_finder *find,
                         struct tree_solution *solution, struct error *error);

/* Lists such a solution's plans, if the mediator only correlates and they are few enough. False when memory
 * is out. */
bool profiles_list_plans(const struct solve_problem *problem, struct tree_solution *solution);

#endif
