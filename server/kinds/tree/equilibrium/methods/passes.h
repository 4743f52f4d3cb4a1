/* Turns what is asked into one or more searches of one model. Strictness needs a search for the least price
 * first, and a wanted outcome or a cap on the price needs several. */
#ifndef KINDS_TREE_EQUILIBRIUM_METHODS_PASSES_H
#define KINDS_TREE_EQUILIBRIUM_METHODS_PASSES_H

#include "kinds/tree/equilibrium/progress.h"

/* As search_methods, for the model's problem with all of its terms. */
enum status passes_run(struct model *model, struct solve_reporter *progress, struct tree_solution *solution,
                       struct error *error);

#endif
