/* What a solve knows so far, and how much more work that is worth. */
#ifndef KINDS_TREE_EQUILIBRIUM_METHODS_FACTS_H
#define KINDS_TREE_EQUILIBRIUM_METHODS_FACTS_H

#include "kinds/tree/equilibrium/incentives/incentive_lp.h"
#include "kinds/tree/game/size_counts.h"

#define LARGE_GAME 10000 /* terminals */
#define MANY_ROUNDS 2048 /* of the learners */

/* All that a row's condition may look at. Nothing in it comes from a clock. */
struct solve_facts {
    const struct solve_problem *problem;
    const struct incentive_lp *lp; /* rows ON_DAG get this and the problem, and only they get this */
    const struct tree_solution *best;
    const struct tree_solution *standby;
    struct size_counts counts; /* of the game */
    bool tried_game;
    int64_t learnt_rounds;
    int64_t plays;      /* of the mediated game, once it is built */
    bool plays_refused; /* they pass the size limit */
    bool has_dag;
    bool dag_is_large;      /* it passed the size of a row */
    bool dag_refused;       /* it passes the size limit */
    bool relaxation_helped; /* the last one lowered the bound */
};

/* The plays or the plan DAG have proved too many. */
bool facts_out_of_reach(const struct solve_facts *facts);
/* These two look at the best answer and at the standby. */
bool facts_have_answer(const struct solve_facts *facts);
bool facts_have_equilibrium(const struct solve_facts *facts);

/* Whether the standby may end the search, as any other answer does. In a small game it waits for the LP,
 * whose vertex has the shortest advice. */
bool facts_trust_standby(const struct solve_facts *facts);
/* Whether `gap` takes advice at a price that is not allowed: both that and its distance must be within it. */
bool gap_takes_price(const struct solve_problem *problem, const struct tree_solution *solution);
/* What a relaxation may spend. */
struct work_limits facts_patience(const struct solve_facts *facts);
bool facts_favour_relaxing(const struct solve_facts *facts);
/* No relaxation is likely to take the place of the plan DAG. */
bool facts_rest_on_dag(const struct solve_facts *facts);

#endif
