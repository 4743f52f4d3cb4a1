/* The best advice whose price is at most a cap. */
#ifndef KINDS_TREE_EQUILIBRIUM_METHODS_CAPPED_H
#define KINDS_TREE_EQUILIBRIUM_METHODS_CAPPED_H

#include "kinds/tree/equilibrium/progress.h"

/* As search_methods, for a problem that is capped. STATUS_INVALID if strictness costs more than the cap. */
enum status capped_search(struct model *model, struct solve_reporter *progress,
                          struct tree_solution *solution, struct error *error);

#endif
