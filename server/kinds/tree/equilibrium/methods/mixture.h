/* The advice of a mediator who first draws which of two solutions to follow. */
#ifndef KINDS_TREE_EQUILIBRIUM_METHODS_MIXTURE_H
#define KINDS_TREE_EQUILIBRIUM_METHODS_MIXTURE_H

#include "kinds/tree/equilibrium/model.h"

/* Sets the policy of `mixed`, which starts as zeros, and its plans if both have theirs. `share` is the chance
 * of the second. The caller frees `mixed` even on failure. */
enum status mixture_make(const struct model *model, const struct tree_solution *first,
                         const struct tree_solution *second, double share, struct tree_solution *mixed,
                         struct error *error);

#endif
