/* What the solver of trees is asked. */
#ifndef KINDS_TREE_EQUILIBRIUM_PROBLEM_H
#define KINDS_TREE_EQUILIBRIUM_PROBLEM_H

#include "kinds/tree/game/game.h"
#include "problem/problem.h"

struct solve_problem {
    const struct game *game;
    const struct concept_info *concept_info;
    const double *objective; /* [terminal_count] to maximise */
    struct game_limits limits;
    struct solve_terms terms;
};

/* Whether advice that is not proved optimal will do, however far it is from its bound. Those who allow a
 * price and name no gap take any advice at such a price. */
static inline bool solve_takes_unproved(const struct solve_terms *terms)
{
    return terms->best_effort || (terms->priced && terms->gap == 0 && terms->outcome == NULL);
}

#endif
