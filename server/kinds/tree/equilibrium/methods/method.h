/* The ways to solve the incentive LP. Each fills a zeroed candidate, which the caller frees even on failure,
 * and gives the same one every time.  */
#ifndef KINDS_TREE_EQUILIBRIUM_METHODS_METHOD_H
#define KINDS_TREE_EQUILIBRIUM_METHODS_METHOD_H

#include "kinds/tree/equilibrium/methods/candidate.h"
#include "kinds/tree/equilibrium/progress.h"

typedef enum status method_run(const struct incentive_lp *incentives, struct solve_reporter *progress,
                               struct candidate *candidate, struct error *error);

/* Roughly, the rows of the whole LP. */
static inline int64_t method_rows(const struct incentive_lp *incentives)
{
    return (int64_t)incentives->seats.sequences + incentives->dag->decisions;
}

/* The simplex method on the whole LP. */
method_run method_simplex;
/* The same in exact arithmetic, which is far slower. */
method_run method_exact;
/* The simplex method on the rows that turn out to matter. STATUS_FAILED where those are many. */
method_run method_broken_rows;
/* The interior-point method on the LP folded by its symmetries. STATUS_FAILED if it would take over a few
 * minutes. */
method_run method_interior;
/* The same after reducing the LP, and from guesses at its numbers, which is several times as fast. */
method_run method_reduced;
/* The same, for up to an hour or so. */
method_run method_reduced_at_length;
/* Column generation over the mediator's pure strategies. */
method_run method_columns;
/* The same, with a few hundred of them at most. */
method_run method_few_columns;
/* Column generation over the cells of a table. */
method_run method_table;
/* For a relaxed DAG: its LP for the bound, and column generation for the equilibrium. */
method_run method_relaxation;

#endif
