/* Tries the methods that suit a model in turn, until one's answer is certified. */
#ifndef KINDS_TREE_EQUILIBRIUM_METHODS_SEARCH_H
#define KINDS_TREE_EQUILIBRIUM_METHODS_SEARCH_H

#include "kinds/tree/equilibrium/progress.h"

/* `solution` is zeroed, or certified but not optimal. It is replaced by any better one, and need not be
 * optimal in the end. Fails if there is none. It may change the model's scales. */
enum status search_methods(struct model *model, struct solve_reporter *progress,
                           struct tree_solution *solution, struct error *error);

/* As search_methods, for a problem that is capped. STATUS_INVALID if strictness costs more than the cap. */
enum status capped_search(struct model *model, struct solve_reporter *progress,
                          struct tree_solution *solution, struct error *error);

/* As search_methods, for the model's problem with all of its terms. */
enum status passes_run(struct model *model, struct solve_reporter *progress, struct tree_solution *solution,
                       struct error *error);

#endif
