/* Mehrotra's predictor and corrector, with Gondzio's centring correctors, on the augmented system.
 *
 * The columns' values x and the rows' duals y are one vector w = (x, y). Each entry has a slack, the reduced
 * cost or the row's own: t = (A'y - c, b - Ax). At the optimum w t = 0 with both at least 0, except that a
 * free column or an equality has any w and no slack. A Newton step solves
 *
 *     [ t/w + p      A'     ]
 *     [    A     -(t/w + d) ]
 *
 * The small p and d are proximal terms, centred on the current point, so they do not move the optimum. They
 * make the matrix quasi-definite, and keep the duals bounded when no point is strictly feasible, which is
 * usual here: in a zero-sum game every equilibrium leaves somebody indifferent. Their product is fixed,
 * because near 1e-16 the factorisation breaks down. Their ratio moves with the steps, so that neither side is
 * held back more than the other.
 *
 * Where the LP has guesses, each entry is scaled so that its guessed value and slack are equal, and starts
 * there. That takes fewer steps, and they need no refining. */
#include "lp/interior.h"

#include <float.h>
#include <math.h>

#include "common/array.h"
#include "lp/lanes.h"
#include "lp/ldl.h"

#define MOST_ITERATIONS 300
#define SCALING_PASSES 4
#define MOST_REFINEMENTS 4
#define MOST_CORRECTORS 2
/* The geometric mean of p and d, without and with guesses. */
#define PROXIMAL 6e-8
#define GUESSED_PROXIMAL 2e-7
#define STEP_SHARE 0.995

/* Errors: the largest of the residuals and the relative gap. */
#define GOAL 1e-11
#define NEAR 1e-7    /* from here on, slow progress is rounding's doing and ends the solve */
#define USELESS 1e-5 /* a point this far off is not worth certifying */

/* A smaller value that is also below its slack is on its way to 0. */
#define NOISE 1e-11

struct pair {
    double *w;
    double *t;
};

struct lengths {
    double primal; /* of the step in x and the rows' slacks */
    double dual;
};

struct solver {
    int32_t columns;
    int32_t size;
    int32_t bounded_count;
    struct sparse matrix;         /* scaled; A' to the right of the diagonal and A below it */
    const struct lp_guess *guess; /* or NULL */
    struct ldl ldl;
    bool *bounded;
    double *memory;
    double *scale;    /* an entry of w times its scale is the LP's */
    double *constant; /* (c, b) */
    double *residual; /* of t's definition, with the signs of the augmented system */
    double *diagonal;
    double *target; /* what a step should add to each product w t */
    double *right;
    double *error;
    struct pair now;
    struct pair divisor; /* `now`, but infinite where there is no bound */
    struct pair step;
    struct pair trial;
    struct pair best;
    double balance; /* p / PROXIMAL, and PROXIMAL / d */
};

static double sign_of(const struct solver *solver, int32_t at)
{
    return at < solver->columns ? 1 : -1;
}

static void append_rows(struct solver *solver, const struct sparse *part, int32_t first_row,
                        int32_t first_column)
{
    struct sparse *matrix = &solver->matrix;
    int32_t before = matrix->first[first_row];
    for (int32_t row = 0; row < part->rows; row++) {
        for (int32_t at = part->first[row]; at < part->first[row + 1]; at++) {
            int32_t column = matrix->column[before + at] = first_column + part->column[at];
            matrix->value[before + at] =
                part->value[at] * (solver->scale[first_row + row] * solver->scale[column]);
        }
        matrix->first[first_row + row + 1] = before + part->first[row + 1];
    }
}

static bool augment(struct solver *solver, const struct sparse *matrix)
{
    SCOPED(sparse_free) struct sparse transposed = {0};
    size_t count = 2 * (size_t)matrix->first[matrix->rows];
    bool room = count < INT32_MAX && sparse_transpose(matrix, &transposed) &&
                sparse_allocate(&solver->matrix, solver->size, solver->size, count);
    if (room) {
        append_rows(solver, &transposed, 0, solver->columns);
        append_rows(solver, matrix, solver->columns, 0);
    }
    return room;
}

/* Ruiz's scaling: each pass divides rows and columns by the roots of their largest entries. */
static void equilibrate(struct solver *solver)
{
    struct sparse *matrix = &solver->matrix;
    double *factor = solver->right;
    for (int pass = 0; pass < SCALING_PASSES; pass++) {
        for (int32_t row = 0; row < solver->size; row++) {
            double largest = 0;
            for (int32_t at = matrix->first[row]; at < matrix->first[row + 1]; at++) {
                largest = fabs(matrix->value[at]) > largest ? fabs(matrix->value[at]) : largest;
            }
            factor[row] = largest > 0 ? 1 / sqrt(largest) : 1;
            solver->scale[row] *= factor[row];
        }
        for (int32_t row = 0; row < solver->size; row++) {
            for (int32_t at = matrix->first[row]; at < matrix->first[row + 1]; at++) {
                matrix->value[at] *= factor[row] * factor[matrix->column[at]];
            }
        }
    }
}

static bool load(struct solver *solver, const struct lp *lp)
{
    double **vectors[] = {&solver->scale,  &solver->constant,  &solver->residual,  &solver->diagonal,
                          &solver->target, &solver->right,     &solver->error,     &solver->now.w,
                          &solver->now.t,  &solver->divisor.w, &solver->divisor.t, &solver->step.w,
                          &solver->step.t, &solver->trial.w,   &solver->trial.t,   &solver->best.w,
                          &solver->best.t};
    size_t size = (size_t)solver->size;
    solver->bounded = array_new(size, sizeof *solver->bounded);
    solver->memory = array_new(size * ARRAY_LENGTH(vectors), sizeof *solver->memory);
    if (solver->bounded == NULL || solver->memory == NULL) {
        return false;
    }
    for (size_t i = 0; i < ARRAY_LENGTH(vectors); i++) {
        *vectors[i] = solver->memory + i * size;
    }
    for (int32_t at = 0; at < solver->size; at++) {
        solver->scale[at] = lp->guess ? sqrt(lp->guess[at].value / lp->guess[at].slack) : 1;
    }
    if (!augment(solver, &lp->matrix)) {
        return false;
    }
    if (lp->guess == NULL) {
        equilibrate(solver);
    }
    for (int32_t at = 0; at < solver->size; at++) {
        int32_t row = at - solver->columns;
        solver->constant[at] = solver->scale[at] * (row < 0 ? lp->objective[at] : lp->bound[row]);
        solver->bounded[at] = !(row < 0 ? lp->is_free[at] : lp->is_equality[row]);
        solver->bounded_count += solver->bounded[at];
    }
    return true;
}

static double smaller(double a, double b)
{
    return a < b ? a : b;
}

static double larger(double a, double b)
{
    return a > b ? a : b;
}

/* Solves the factorised system for `right`, and refines the solution to `tolerance` while that helps. */
static void solve_system(struct solver *solver, double tolerance, double *solution)
{
    memcpy(solution, solver->right, (size_t)solver->size * sizeof *solution);
    ldl_solve(&solver->ldl, solution);
    double previous = INFINITY;
    for (int round = 0; round < MOST_REFINEMENTS && tolerance < INFINITY; round++) {
        double worst = 0;
        for (int32_t at = 0; at < solver->size; at++) {
            solver->error[at] = solver->right[at] - solver->diagonal[at] * solution[at] -
                                sparse_dot(&solver->matrix, at, solution);
            worst = larger(worst, fabs(solver->error[at]));
        }
        if (worst <= tolerance || worst > previous / 2) {
            return;
        }
        previous = worst;
        ldl_solve(&solver->ldl, solver->error);
        for (int32_t at = 0; at < solver->size; at++) {
            solution[at] += solver->error[at];
        }
    }
}

/* Without guesses, it starts in the middle, with each side as large as the numbers that it must match. */
static void start(struct solver *solver)
{
    const struct lp_guess *guess = solver->guess;
    double largest[2] = {1, 1};
    for (int32_t at = 0; at < solver->size; at++) {
        int side = at >= solver->columns;
        largest[side] = larger(largest[side], fabs(solver->constant[at]));
    }
    for (int32_t at = 0; at < solver->size; at++) {
        int side = at >= solver->columns;
        if (solver->bounded[at]) {
            solver->now.w[at] = guess ? sqrt(guess[at].value * guess[at].slack) : largest[!side];
            solver->now.t[at] = guess ? solver->now.w[at] : largest[side];
        }
    }
    solver->balance = 3;
}

struct residuals {
    double infeasible[2]; /* the dual's and the primal's largest residual */
    double value;
    double gap;
    double mean; /* of the products w t */
};

static struct residuals measure(struct solver *solver)
{
    struct pair now = solver->now;
    struct residuals residuals = {0};
    double objectives[2] = {0};
    double products = 0;
    for (int32_t at = 0; at < solver->size; at++) {
        int side = at >= solver->columns;
        solver->residual[at] =
            solver->constant[at] + sign_of(solver, at) * now.t[at] - sparse_dot(&solver->matrix, at, now.w);
        residuals.infeasible[side] = larger(residuals.infeasible[side], fabs(solver->residual[at]));
        objectives[side] += solver->constant[at] * now.w[at];
        products += now.w[at] * now.t[at];
    }
    residuals.value = objectives[0];
    residuals.gap = larger(products, fabs(objectives[1] - objectives[0])) / larger(1, fabs(objectives[0]));
    residuals.mean = products / larger(1, solver->bounded_count);
    return residuals;
}

/* The most that a step of length 1 takes from any of the values, as a share of it. */
INLINE double largest_fall(const double *step, const double *divisor, int32_t from, int32_t end)
{
    double least[LANES] = {0};
    int32_t at = from;
    for (; at + LANES <= end; at += LANES) {
        for (int lane = 0; lane < LANES; lane++) {
            least[lane] = smaller(least[lane], step[at + lane] / divisor[at + lane]);
        }
    }
    for (; at < end; at++) {
        least[0] = smaller(least[0], step[at] / divisor[at]);
    }
    return -smaller(smaller(least[0], least[1]), smaller(least[2], least[3]));
}

/* The Newton step towards `target`, and how far it can go before something turns negative. */
WIDE_VECTORS static struct lengths find_step(struct solver *solver, double tolerance, struct pair step)
{
    struct pair divisor = solver->divisor;
    int32_t columns = solver->columns;
    int32_t size = solver->size;
    for (int32_t at = 0; at < size; at++) {
        solver->right[at] =
            solver->residual[at] + (at < columns ? 1 : -1) * solver->target[at] / divisor.w[at];
    }
    solve_system(solver, tolerance, step.w);
    for (int32_t at = 0; at < size; at++) {
        step.t[at] = (solver->target[at] - solver->now.t[at] * step.w[at]) / divisor.w[at];
    }
    double primal =
        larger(largest_fall(step.w, divisor.w, 0, columns), largest_fall(step.t, divisor.t, columns, size));
    double dual =
        larger(largest_fall(step.t, divisor.t, 0, columns), largest_fall(step.w, divisor.w, columns, size));
    return (struct lengths){1 / larger(primal, 1e-3), 1 / larger(dual, 1e-3)};
}

static struct lengths cap(struct lengths lengths, double factor, double extra)
{
    return (struct lengths){fmin(1, lengths.primal * factor + extra), fmin(1, lengths.dual * factor + extra)};
}

static double product_after(const struct solver *solver, int32_t at, struct lengths lengths)
{
    bool column = at < solver->columns;
    return (solver->now.w[at] + (column ? lengths.primal : lengths.dual) * solver->step.w[at]) *
           (solver->now.t[at] + (column ? lengths.dual : lengths.primal) * solver->step.t[at]);
}

/* Pulls the products that a longer step would leave far from `centre` towards it, while that lengthens it. */
static struct lengths recentre(struct solver *solver, double centre, double tolerance, struct lengths lengths)
{
    double low = centre / 10;
    double high = centre * 10;
    for (int round = 0; round < MOST_CORRECTORS && fmin(lengths.primal, lengths.dual) < 0.8; round++) {
        struct lengths reached = cap(lengths, 1, 0);
        struct lengths hoped = cap(lengths, 1, 0.3);
        for (int32_t at = 0; at < solver->size; at++) {
            double product = product_after(solver, at, hoped);
            solver->target[at] += larger(smaller(larger(product, low), high) - product, -high);
        }
        struct lengths tried = find_step(solver, tolerance, solver->trial);
        if (fmin(tried.primal, 1) + fmin(tried.dual, 1) < 1.01 * (reached.primal + reached.dual)) {
            break;
        }
        struct pair worse = solver->step;
        solver->step = solver->trial;
        solver->trial = worse;
        lengths = tried;
    }
    return lengths;
}

static void advance(struct solver *solver, struct lengths lengths)
{
    double longest[2] = {DBL_MIN, DBL_MIN};
    for (int32_t at = 0; at < solver->size; at++) {
        bool column = at < solver->columns;
        longest[!column] = larger(longest[!column], fabs(solver->step.w[at]));
        solver->now.w[at] += (column ? lengths.primal : lengths.dual) * solver->step.w[at];
        solver->now.t[at] += (column ? lengths.dual : lengths.primal) * solver->step.t[at];
    }
    /* The terms leave residuals of p dx and d dy. Go halfway to the balance that makes those alike. */
    double even = 2 * sqrt(longest[1] / longest[0]);
    solver->balance = fmin(1e3, fmax(1, sqrt(solver->balance * even)));
}

static void iterate(struct solver *solver, const struct residuals *residuals)
{
    struct pair now = solver->now;
    double tolerance = solver->guess
                           ? INFINITY
                           : larger(1e-13, 0.01 * larger(residuals->mean, fmin(residuals->infeasible[0],
                                                                               residuals->infeasible[1])));
    double mean = solver->guess ? GUESSED_PROXIMAL : PROXIMAL;
    double proximal[2] = {mean * solver->balance, mean / solver->balance};
    for (int32_t at = 0; at < solver->size; at++) {
        solver->divisor.w[at] = solver->bounded[at] ? now.w[at] : INFINITY;
        solver->divisor.t[at] = solver->bounded[at] ? now.t[at] : INFINITY;
        solver->diagonal[at] =
            sign_of(solver, at) * (now.t[at] / solver->divisor.w[at] + proximal[at >= solver->columns]);
        solver->target[at] = -now.w[at] * now.t[at];
    }
    ldl_factorise(&solver->ldl, solver->diagonal);
    struct lengths lengths = cap(find_step(solver, INFINITY, solver->step), 1, 0);
    double products = 0;
    for (int32_t at = 0; at < solver->size; at++) {
        products += product_after(solver, at, lengths);
    }
    double fall = fmin(1, products / larger(residuals->mean * solver->bounded_count, DBL_MIN));
    double centre = residuals->mean * fall * fall * fall;
    for (int32_t at = 0; at < solver->size; at++) {
        solver->target[at] += centre - solver->step.w[at] * solver->step.t[at];
    }
    lengths = recentre(solver, centre, tolerance, find_step(solver, tolerance, solver->step));
    advance(solver, cap(lengths, STEP_SHARE, 0));
}

static void read_point(const struct solver *solver, struct pair pair, struct lp_point *point)
{
    for (int32_t at = 0; at < solver->size; at++) {
        double value = pair.w[at] * solver->scale[at];
        value = solver->bounded[at] && pair.w[at] < pair.t[at] && value < NOISE ? 0 : value;
        *(at < solver->columns ? &point->primal[at] : &point->dual[at - solver->columns]) = value;
    }
}

/* The least error of any iterate, which is left in `best`. */
static double converge(struct solver *solver, const struct interior_watcher *watcher, struct lp_point *point)
{
    double least = INFINITY;
    double least_infeasible = INFINITY;
    start(solver);
    for (int iteration = 0, idle = 0; iteration < MOST_ITERATIONS && idle < (least < NEAR ? 5 : 15);
         iteration++) {
        struct residuals residuals = measure(solver);
        double infeasible = larger(residuals.infeasible[0], residuals.infeasible[1]);
        double error = larger(residuals.gap, infeasible);
        if (!isfinite(residuals.mean + residuals.value)) {
            break;
        }
        /* Early on, the gap may grow while the residuals shrink. */
        bool nearer = infeasible > NEAR && infeasible < 0.9 * least_infeasible;
        least_infeasible = nearer ? infeasible : least_infeasible;
        idle = nearer || error < (least < NEAR ? 0.8 : 0.95) * least ? 0 : idle + 1;
        if (error < least) {
            least = error;
            memcpy(solver->best.w, solver->now.w, (size_t)solver->size * sizeof *solver->now.w);
            memcpy(solver->best.t, solver->now.t, (size_t)solver->size * sizeof *solver->now.t);
        }
        if (error <= GOAL) {
            break;
        }
        if (watcher != NULL) {
            read_point(solver, solver->now, point);
            watcher->report(watcher->context, residuals.infeasible[1] <= 1e-10 ? residuals.value : NAN,
                            point->dual);
        }
        iterate(solver, &residuals);
    }
    return least;
}

enum status interior_solve(const struct lp *lp, double most_work, const struct interior_watcher *watcher,
                           struct lp_point *point, struct error *error)
{
    struct solver solver = {
        .columns = lp->matrix.columns, .size = lp->matrix.columns + lp->matrix.rows, .guess = lp->guess};
    enum status status = load(&solver, lp)
                             ? ldl_analyse(&solver.ldl, &solver.matrix, lp->guess != NULL, most_work, error)
                             : error_no_memory(error);
    if (status == STATUS_OK) {
        double least = converge(&solver, watcher, point);
        read_point(&solver, solver.best, point);
        if (!(least <= USELESS)) {
            status = error_set(error, STATUS_FAILED, "the interior-point method stalled at an error of %.3g",
                               least);
        }
    }
    ldl_free(&solver.ldl);
    sparse_free(&solver.matrix);
    free(solver.bounded);
    free(solver.memory);
    return status;
}
