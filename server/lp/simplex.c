#include "lp/simplex.h"

#include <glpk.h>
#include <math.h>
#include <setjmp.h>

#include "common/array.h"

#define TALL_ROWS 1500

struct simplex {
    glp_prob *problem;
    int *indices; /* [the longer side + 1] GLPK counts from 1 */
    double *values;
    size_t index_capacity;
    size_t value_capacity;
    jmp_buf escape;
    double most_pivots;
    bool out_of_memory;
    bool is_tall; /* many rows, of which few will bind: the dual method adds those one by one */
};

/* GLPK prints why it is about to abort, and has no other way to tell. */
static int swallow_text(void *context, const char *text)
{
    struct simplex *simplex = context;
    simplex->out_of_memory |= strstr(text, "memory") != NULL;
    return 1;
}

static void escape_abort(void *context)
{
    longjmp(((struct simplex *)context)->escape, 1); /* NOLINT(cert-err52-cpp): the way that GLPK documents */
}

typedef bool glpk_work(struct simplex *simplex, const void *argument);

static enum status guarded(struct simplex *simplex, glpk_work *work, const void *argument,
                           struct error *error)
{
    if (setjmp(simplex->escape) != 0) {
        simplex->problem = NULL;
        glp_free_env();
        return simplex->out_of_memory ? error_no_memory(error)
                                      : error_set(error, STATUS_FAILED, "GLPK stopped on an internal error");
    }
    return work(simplex, argument) ? STATUS_OK
                                   : error_set(error, STATUS_FAILED, "the simplex method found no optimum");
}

/* On numbers near underflow GLPK's exact method aborts, and they are too small to matter. */
static double flushed(double number)
{
    return fabs(number) < 1e-30 ? 0 : number;
}

struct new_row {
    const struct lp *lp;
    int32_t row;
};

static bool add_row(struct simplex *simplex, const void *argument)
{
    const struct new_row *added = argument;
    const struct lp *lp = added->lp;
    int count = 0;
    for (int32_t at = lp->matrix.first[added->row]; at < lp->matrix.first[added->row + 1]; at++) {
        simplex->indices[++count] = lp->matrix.column[at] + 1;
        simplex->values[count] = flushed(lp->matrix.value[at]);
    }
    int row = glp_add_rows(simplex->problem, 1);
    glp_set_row_bnds(simplex->problem, row, lp->is_equality[added->row] ? GLP_FX : GLP_UP,
                     lp->bound[added->row], lp->bound[added->row]);
    glp_set_mat_row(simplex->problem, row, count, simplex->indices, simplex->values);
    return true;
}

static bool make_room(struct simplex *simplex, size_t entries)
{
    return array_reserve(simplex->indices, simplex->index_capacity, entries + 1) &&
           array_reserve(simplex->values, simplex->value_capacity, entries + 1);
}

struct source {
    const struct lp *lp;
    bool equalities_only;
};

static bool load(struct simplex *simplex, const void *argument)
{
    const struct source *source = argument;
    const struct lp *lp = source->lp;
    const struct sparse *matrix = &lp->matrix;
    glp_prob *problem = simplex->problem = glp_create_prob();
    glp_set_obj_dir(problem, GLP_MAX);
    if (matrix->columns > 0) {
        glp_add_cols(problem, matrix->columns);
    }
    for (int32_t column = 0; column < matrix->columns; column++) {
        glp_set_col_bnds(problem, column + 1, lp->is_free[column] ? GLP_FR : GLP_LO, 0, 0);
        glp_set_obj_coef(problem, column + 1, flushed(lp->objective[column]));
    }
    for (int32_t row = 0; row < matrix->rows; row++) {
        if (lp->is_equality[row] || !source->equalities_only) {
            add_row(simplex, &(struct new_row){lp, row});
        }
    }
    glp_adv_basis(problem, 0);
    return true;
}

enum status simplex_new(const struct lp *lp, bool equalities_only, struct simplex **simplex,
                        struct error *error)
{
    size_t longer = (size_t)(lp->matrix.rows > lp->matrix.columns ? lp->matrix.rows : lp->matrix.columns);
    struct simplex *made = *simplex = array_new(1, sizeof *made);
    if (made == NULL || !make_room(made, longer) || glp_init_env() > 1) {
        return error_no_memory(error);
    }
    made->is_tall = !equalities_only && lp->matrix.rows > TALL_ROWS && lp->matrix.rows > lp->matrix.columns;
    made->most_pivots = INFINITY;
    glp_term_hook(swallow_text, made);
    glp_error_hook(escape_abort, made);
    return guarded(made, load, &(struct source){lp, equalities_only}, error);
}

enum status simplex_add_row(struct simplex *simplex, const struct lp *lp, int32_t row, struct error *error)
{
    simplex->is_tall = true;
    return guarded(simplex, add_row, &(struct new_row){lp, row}, error);
}

void simplex_limit_pivots(struct simplex *simplex, double most)
{
    simplex->most_pivots = most;
}

void simplex_free(struct simplex *simplex)
{
    if (simplex != NULL) {
        glp_free_env();
        free(simplex->indices);
        free(simplex->values);
        free(simplex);
    }
}

struct new_line {
    bool is_column;
    double objective;
    const double *entries;
    int length;
};

static bool add_line(struct simplex *simplex, const void *argument)
{
    const struct new_line *added = argument;
    glp_prob *problem = simplex->problem;
    int count = 0;
    for (int at = 0; at < added->length; at++) {
        if (added->entries[at] != 0) {
            simplex->indices[++count] = at + 1;
            simplex->values[count] = added->entries[at];
        }
    }
    if (added->is_column) {
        int column = glp_add_cols(problem, 1);
        glp_set_col_bnds(problem, column, GLP_LO, 0, 0);
        glp_set_obj_coef(problem, column, added->objective);
        glp_set_mat_col(problem, column, count, simplex->indices, simplex->values);
    } else {
        int row = glp_add_rows(problem, 1);
        glp_set_row_bnds(problem, row, GLP_UP, 0, 0);
        glp_set_mat_row(problem, row, count, simplex->indices, simplex->values);
    }
    return true;
}

/* After a column the last basis stays feasible, which suits the primal method. After a row it suits the dual.
 */
enum status simplex_add_line(struct simplex *simplex, bool is_column, double objective, const double *entries,
                             struct error *error)
{
    int rows = glp_get_num_rows(simplex->problem);
    int columns = glp_get_num_cols(simplex->problem);
    struct new_line added = {is_column, objective, entries, is_column ? rows : columns};
    simplex->is_tall = !is_column;
    TRY(memory_status(make_room(simplex, (size_t)rows + (size_t)columns + 1), error));
    return guarded(simplex, add_line, &added, error);
}

bool simplex_is_idle(const struct simplex *simplex, bool is_column, int32_t at)
{
    return is_column ? glp_get_col_stat(simplex->problem, at + 1) != GLP_BS
                     : glp_get_row_stat(simplex->problem, at + 1) == GLP_BS;
}

void simplex_remove(struct simplex *simplex, bool columns, const int32_t *which, int32_t count)
{
    for (int32_t at = 0; at < count; at++) {
        simplex->indices[at + 1] = which[at] + 1;
    }
    if (count > 0) {
        (columns ? glp_del_cols : glp_del_rows)(simplex->problem, count, simplex->indices);
    }
}

double simplex_pivots(const struct simplex *simplex)
{
    return glp_get_it_cnt(simplex->problem);
}

void simplex_set_objective(struct simplex *simplex, int32_t column, double objective)
{
    glp_set_obj_coef(simplex->problem, column + 1, objective);
}

static glp_smcp make_settings(const struct simplex *simplex)
{
    glp_prob *problem = simplex->problem;
    double plenty = fmin(1000 + 20.0 * glp_get_num_rows(problem) + 2.0 * glp_get_num_cols(problem), 1e9);
    glp_smcp settings;
    glp_init_smcp(&settings);
    settings.msg_lev = GLP_MSG_OFF;
    settings.it_lim = (int)fmin(plenty, ceil(simplex->most_pivots - glp_get_it_cnt(problem)));
    return settings;
}

/* With tight tolerances GLPK can cycle, or take rounding for infeasibility. It then goes on with looser ones,
 * by the other method and from a basis that it can factorise, and the certificate judges the result. */
static bool optimise(struct simplex *simplex, const void *argument)
{
    (void)argument;
    static const struct {
        int method;
        double tolerance;
    } attempts[] = {{GLP_PRIMAL, 1e-10}, {GLP_DUALP, 1e-9}, {GLP_PRIMAL, 1e-7}};
    glp_prob *problem = simplex->problem;
    for (size_t i = 0; i < ARRAY_LENGTH(attempts) && glp_get_it_cnt(problem) < simplex->most_pivots; i++) {
        glp_smcp settings = make_settings(simplex);
        settings.meth = i == 0 && simplex->is_tall ? GLP_DUALP : attempts[i].method;
        settings.tol_bnd = settings.tol_dj = attempts[i].tolerance;
        int result = glp_simplex(problem, &settings);
        if (result == 0 && glp_get_status(problem) == GLP_OPT) {
            return true;
        }
        if (result != 0 && result != GLP_EITLIM) {
            glp_adv_basis(problem, 0);
        }
    }
    return false;
}

static bool optimise_exactly(struct simplex *simplex, const void *argument)
{
    (void)argument;
    glp_smcp settings = make_settings(simplex);
    glp_std_basis(simplex->problem);
    return glp_exact(simplex->problem, &settings) == 0 && glp_get_status(simplex->problem) == GLP_OPT;
}

enum status simplex_solve(struct simplex *simplex, struct error *error)
{
    return guarded(simplex, optimise, NULL, error);
}

double simplex_value(const struct simplex *simplex)
{
    return glp_get_obj_val(simplex->problem);
}

double simplex_primal(const struct simplex *simplex, int32_t column)
{
    return glp_get_col_prim(simplex->problem, column + 1);
}

void simplex_duals(const struct simplex *simplex, double *duals)
{
    for (int row = glp_get_num_rows(simplex->problem); row > 0; row--) {
        duals[row - 1] = glp_get_row_dual(simplex->problem, row);
    }
}

static enum status solve_whole(const struct lp *lp, glpk_work *work, struct lp_point *point,
                               struct error *error)
{
    struct simplex *simplex = NULL;
    enum status status = simplex_new(lp, false, &simplex, error);
    if (status == STATUS_OK) {
        status = guarded(simplex, work, NULL, error);
    }
    if (status == STATUS_OK) {
        for (int32_t column = 0; column < lp->matrix.columns; column++) {
            point->primal[column] = simplex_primal(simplex, column);
        }
        simplex_duals(simplex, point->dual);
    }
    simplex_free(simplex);
    return status;
}

enum status simplex_solve_once(const struct lp *lp, struct lp_point *point, struct error *error)
{
    return solve_whole(lp, optimise, point, error);
}

enum status simplex_solve_exactly(const struct lp *lp, struct lp_point *point, struct error *error)
{
    return solve_whole(lp, optimise_exactly, point, error);
}
