/* What the solver of trees gives. */
#ifndef KINDS_TREE_EQUILIBRIUM_SOLUTION_H
#define KINDS_TREE_EQUILIBRIUM_SOLUTION_H

#include "kinds/tree/equilibrium/problem.h"
#include "kinds/tree/mediated/policy.h"
#include "problem/solution.h"

#define SOLUTION_PLAN_ENTRIES 10000000

/* In the game's units. */
struct tree_solution {
    struct policy *policy;
    double value;
    double net_value;        /* less the cost of the prices, which is 1 unless the problem is priced */
    double upper_bound;      /* on the net value of all advice that the problem allows */
    double *deviation_gains; /* [players] the most that each gains by leaving, at least 0 */
    double *prices;          /* [players] */
    double *outcome; /* [terminal_count] its distribution when all obey. Not stored: NULL once loaded */
    char method[48];
    bool optimal; /* the bound is met */
    /* Where the mediator only correlates: mu again, as a mixture of plans. Otherwise no plans, nor where
     * they would have more than SOLUTION_PLAN_ENTRIES. */
    int32_t plan_count;
    double *plan_weights;  /* [plan_count] */
    int32_t *plan_actions; /* [plan * infoset_count + infoset]; -1 where the plan never needs an entry */
};

/* Also takes a zeroed struct. */
void tree_solution_free(struct tree_solution *solution);

/* Each gives the solution zeroed arrays, and is false when memory is out. The first makes the outcome, the
 * gains and the prices, in place of any that it has. The second makes room for `count` plans. */
bool tree_solution_make_figures(struct tree_solution *solution, const struct game *game);
bool tree_solution_make_plans(struct tree_solution *solution, const struct game *game, size_t count);

/* Is there a solution, and is it optimal or within `gap` of its bound? */
static inline bool tree_solution_is_near(const struct tree_solution *solution, double gap)
{
    return solution->policy &&
           (solution->optimal || (gap > 0 && solution->upper_bound - solution->net_value <= gap));
}

/* All players' prices together. */
double tree_solution_price(const struct tree_solution *solution, const struct game *game);

/* Whether the problem allows its price. */
bool tree_solution_is_allowed(const struct tree_solution *solution, const struct solve_problem *problem);
/* An allowed price comes first, and then the net value; among the others, the lower price. Either may lack a
 * policy. */
bool tree_solution_is_better(const struct tree_solution *one, const struct tree_solution *other,
                             const struct solve_problem *problem);
/* Leaves the better of the two in `best`, with the lower of their bounds, and the other in `found`. */
void tree_solution_keep_better(struct tree_solution *best, struct tree_solution *found,
                               const struct solve_problem *problem);
/* Takes a bound that was proved apart from the solution. */
void tree_solution_tighten(struct tree_solution *solution, double bound, const struct solve_problem *problem);

static inline void tree_solution_swap(struct tree_solution *one, struct tree_solution *other)
{
    struct tree_solution first = *one;
    *one = *other;
    *other = first;
}

/* To and from the form that all kinds share, whose advice is the plans and then the policy. Importing gives
 * only those two, and checks them against the game. The caller frees the result even on failure. */
enum status tree_solution_export(const struct tree_solution *solution, const struct game *game,
                                 struct solution *exported, struct error *error);
enum status tree_solution_import(const struct solution *exported, const struct game *game,
                                 struct tree_solution *solution, struct error *error);

#endif
