/* The simplex method. This is the only door to GLPK: it never prints, and never aborts the process.
 *
 * GLPK's state belongs to a thread and is freed as a whole, so a thread may have one of these at a time. */
#ifndef LP_SIMPLEX_H
#define LP_SIMPLEX_H

#include "common/error.h"
#include "lp/lp.h"

/* Fills `point` with an optimal vertex. Anything else is STATUS_FAILED. */
enum status simplex_solve_once(const struct lp *lp, struct lp_point *point, struct error *error);

/* The same in rational arithmetic, on fractions within 1e-9 of the LP's numbers. */
enum status simplex_solve_exactly(const struct lp *lp, struct lp_point *point, struct error *error);

/* An LP that grows between solves. */
struct simplex;

/* Copies `lp`, or of its rows only the equalities, in their order. The caller frees `*simplex` even on
 * failure. After any failure it can only be freed. */
enum status simplex_new(const struct lp *lp, bool equalities_only, struct simplex **simplex,
                        struct error *error);
/* Also takes NULL. */
void simplex_free(struct simplex *simplex);

/* Appends a column that is at least 0, given as its objective and a number per row; or a row that is at most
 * 0, given as a number per column. */
enum status simplex_add_line(struct simplex *simplex, bool is_column, double objective, const double *entries,
                             struct error *error);
/* Can a column or a row go without changing the last solution? */
bool simplex_is_idle(const struct simplex *simplex, bool is_column, int32_t at);
/* Removes idle columns or rows. The later ones move down. */
void simplex_remove(struct simplex *simplex, bool columns, const int32_t *which, int32_t count);

/* Appends a row of the LP that `simplex` was made from. */
enum status simplex_add_row(struct simplex *simplex, const struct lp *lp, int32_t row, struct error *error);

void simplex_set_objective(struct simplex *simplex, int32_t column, double objective);

double simplex_pivots(const struct simplex *simplex);
/* A solve fails once all solves together have taken this many pivots. */
void simplex_limit_pivots(struct simplex *simplex, double most);

/* Goes on from the last basis to an optimal vertex. Anything else is STATUS_FAILED. */
enum status simplex_solve(struct simplex *simplex, struct error *error);

/* Of the last solve. */
double simplex_value(const struct simplex *simplex);
double simplex_primal(const struct simplex *simplex, int32_t column);
void simplex_duals(const struct simplex *simplex, double *duals);

#endif
