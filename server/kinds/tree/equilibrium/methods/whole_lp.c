/* The methods that solve the whole LP at once. */

#include "kinds/tree/equilibrium/incentives/formulate.h"
#include "kinds/tree/equilibrium/incentives/reduce.h"
#include "kinds/tree/equilibrium/methods/method.h"
#include "lp/fold.h"
#include "lp/interior.h"
#include "lp/simplex.h"

typedef enum status vertex_finder(const struct lp *lp, struct lp_point *point, struct error *error);

static enum status find_vertex(const struct incentive_lp *incentives, vertex_finder *find,
                               struct candidate *candidate, struct error *error)
{
    SCOPED(lp_free) struct lp lp = {0};
    SCOPED(lp_point_free) struct lp_point point = {0};
    TRY(formulate_flows(incentives, false, &lp) && lp_point_make(&point, &lp) ? find(&lp, &point, error)
                                                                              : error_no_memory(error));
    candidate_adopt(incentives, &point, candidate);
    return STATUS_OK;
}

enum status method_simplex(const struct incentive_lp *incentives, struct solve_reporter *progress,
                           struct candidate *candidate, struct error *error)
{
    (void)progress; /* GLPK tells nothing until it has finished. */
    return find_vertex(incentives, simplex_solve_once, candidate, error);
}

enum status method_exact(const struct incentive_lp *incentives, struct solve_reporter *progress,
                         struct candidate *candidate, struct error *error)
{
    (void)progress;
    return find_vertex(incentives, simplex_solve_exactly, candidate, error);
}

struct folded {
    const struct incentive_lp *incentives;
    const struct reduction *reduction; /* or NULL: the LP is folded as it is, and has no guesses */
    struct fold fold;
    struct lp_point point;
    struct lp_point lifted; /* to the LP that was folded */
    struct candidate *candidate;
    struct solve_reporter *progress;
};

static const double *lift_prices(struct folded *folded, const double *dual)
{
    fold_lift(&folded->fold.rows, dual, folded->lifted.dual);
    if (folded->reduction == NULL) {
        return folded->lifted.dual;
    }
    reduction_lift_prices(folded->reduction, folded->lifted.dual, folded->candidate->prices);
    return folded->candidate->prices;
}

static void watch(void *context, double value, const double *dual)
{
    struct folded *folded = context;
    progress_value(folded->progress, folded->incentives->dag->relaxed ? NAN : value);
    if (progress_wants_prices(folded->progress)) {
        progress_prices(folded->progress, lift_prices(folded, dual));
    }
}

static enum status solve_folded(struct folded *folded, double most_work, struct error *error)
{
    struct lp lp = {0};
    bool room = formulate_flows(folded->incentives, folded->reduction != NULL, &lp) &&
                lp_point_make(&folded->lifted, &lp) && fold_make(&folded->fold, &lp) &&
                lp_point_make(&folded->point, &folded->fold.lp);
    lp_free(&lp);
    struct interior_watcher watcher = {watch, folded};
    enum status status = room ? interior_solve(&folded->fold.lp, most_work, &watcher, &folded->point, error)
                              : error_no_memory(error);
    if (status == STATUS_OK) {
        fold_lift(&folded->fold.columns, folded->point.primal, folded->lifted.primal);
        lift_prices(folded, folded->point.dual);
    }
    if (status == STATUS_OK && folded->reduction != NULL) {
        reduction_lift_flow(folded->reduction, folded->lifted.primal, folded->candidate->flow);
    } else if (status == STATUS_OK) {
        candidate_adopt(folded->incentives, &folded->lifted, folded->candidate);
    }
    fold_free(&folded->fold);
    lp_point_free(&folded->point);
    lp_point_free(&folded->lifted);
    return status;
}

enum status method_interior(const struct incentive_lp *incentives, struct solve_reporter *progress,
                            struct candidate *candidate, struct error *error)
{
    return solve_folded(&(struct folded){incentives, .candidate = candidate, .progress = progress},
                        INTERIOR_LONG, error);
}

static enum status solve_reduced(const struct incentive_lp *incentives, double most_work,
                                 struct solve_reporter *progress, struct candidate *candidate,
                                 struct error *error)
{
    SCOPED(reduction_free) struct reduction reduction = {0};
    struct folded folded = {&reduction.reduced, &reduction, .candidate = candidate, .progress = progress};
    candidate->flow = array_new((size_t)incentives->dag->edges, sizeof *candidate->flow);
    candidate->prices = array_new(incentive_lp_prices(incentives), sizeof *candidate->prices);
    return candidate->flow && candidate->prices && reduction_make(&reduction, incentives)
               ? solve_folded(&folded, most_work, error)
               : error_no_memory(error);
}

enum status method_reduced(const struct incentive_lp *incentives, struct solve_reporter *progress,
                           struct candidate *candidate, struct error *error)
{
    return solve_reduced(incentives, incentives->model->most_work.factorisation, progress, candidate, error);
}

enum status method_reduced_at_length(const struct incentive_lp *incentives, struct solve_reporter *progress,
                                     struct candidate *candidate, struct error *error)
{
    return solve_reduced(incentives, INTERIOR_LONGEST, progress, candidate, error);
}
