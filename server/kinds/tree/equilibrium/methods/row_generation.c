/* Row generation, for a dense LP of whose rows few bind, as in a large payoff table.
 *
 * It starts without the rows of disobedient actions. Each round adds the one that is broken most at each
 * information set, and the dual simplex method goes on from the last basis. */
#include "kinds/tree/equilibrium/incentives/formulate.h"
#include "kinds/tree/equilibrium/methods/method.h"
#include "lp/simplex.h"

#define LEAST_ROW_VIOLATION 1e-10
/* Where more pivots are needed, most rows bind, and the interior-point method is faster. */
#define LEAST_PIVOTS 1000
#define PIVOTS_PER_SEQUENCE 1.5

struct row_generator {
    const struct treeplex *seats;
    struct lp lp;
    struct lp_point point;
    struct simplex *simplex;
    struct int_list rows; /* those of `lp` that the simplex method has, in its order */
    bool *has_row;
};

static int32_t most_broken_row(const struct row_generator *generator, int32_t infoset)
{
    int32_t worst = -1;
    double most = LEAST_ROW_VIOLATION;
    for (int32_t row = generator->seats->first[infoset]; row < generator->seats->first[infoset + 1]; row++) {
        double violation =
            generator->has_row[row] ? 0 : sparse_dot(&generator->lp.matrix, row, generator->point.primal);
        worst = violation > most ? row : worst;
        most = violation > most ? violation : most;
    }
    return worst;
}

static void note_row(struct row_generator *generator, int32_t row)
{
    generator->has_row[row] = true;
    int_list_push(&generator->rows, row);
}

static enum status add_broken_rows(struct row_generator *generator, struct error *error)
{
    for (int32_t column = 0; column < generator->lp.matrix.columns; column++) {
        generator->point.primal[column] = simplex_primal(generator->simplex, column);
    }
    for (int32_t infoset = 0; infoset < generator->seats->infosets; infoset++) {
        int32_t row = most_broken_row(generator, infoset);
        if (row >= 0) {
            note_row(generator, row);
            TRY(simplex_add_row(generator->simplex, &generator->lp, row, error));
        }
    }
    return generator->rows.failed ? error_no_memory(error) : STATUS_OK;
}

static enum status generate(struct row_generator *generator, struct solve_reporter *progress,
                            struct error *error)
{
    SCOPED_ARRAY(bool, has_row, generator->lp.matrix.rows);
    SCOPED_ARRAY(double, duals, generator->lp.matrix.rows); /* in the order of `rows` */
    TRY(memory_status(has_row && duals, error));
    generator->has_row = has_row;
    for (int32_t row = 0; row < generator->lp.matrix.rows; row++) {
        if (generator->lp.is_equality[row]) {
            note_row(generator, row);
        }
    }
    TRY(simplex_new(&generator->lp, true, &generator->simplex, error));
    simplex_limit_pivots(generator->simplex, LEAST_PIVOTS + (double)generator->rows.count +
                                                 PIVOTS_PER_SEQUENCE * generator->seats->sequences);
    for (size_t before = 0; before < generator->rows.count;) {
        before = generator->rows.count;
        TRY(simplex_solve(generator->simplex, error));
        progress_bound(progress, simplex_value(generator->simplex));
        TRY(add_broken_rows(generator, error));
    }
    simplex_duals(generator->simplex, duals);
    for (size_t i = 0; i < generator->rows.count; i++) {
        generator->point.dual[generator->rows.items[i]] = duals[i];
    }
    return STATUS_OK;
}

enum status method_broken_rows(const struct incentive_lp *incentives, struct solve_reporter *progress,
                               struct candidate *candidate, struct error *error)
{
    struct row_generator generator = {.seats = &incentives->seats};
    bool room =
        formulate_flows(incentives, false, &generator.lp) && lp_point_make(&generator.point, &generator.lp);
    enum status status = room ? generate(&generator, progress, error) : error_no_memory(error);
    if (status == STATUS_OK) {
        candidate_adopt(incentives, &generator.point, candidate);
    }
    simplex_free(generator.simplex);
    lp_point_free(&generator.point);
    lp_free(&generator.lp);
    free(generator.rows.items);
    return status;
}
