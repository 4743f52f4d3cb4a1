#include "kinds/tree/equilibrium/methods/search.h"

#include "common/text/text.h"
#include "kinds/tree/equilibrium/certificate/certificate.h"
#include "kinds/tree/equilibrium/methods/order.h"

/* A certified answer is final if it is this exact, or if the LP is too large to try other methods lightly. */
#define EXACT 1e-9
#define QUICK_ROWS 2000
/* How often the scales may be moved to where an answer goes. */
#define MOST_RESCALINGS 3

/* The best certified solution so far. */
struct method_search {
    const struct model *model;
    struct solve_reporter *progress;
    struct tree_solution *solution;
    double flaw;
    double enough;
    double *outcome; /* [terminal_count] the outcome of this pass's best answer, certified or not */
    double outcome_flaw;
    struct error last;
};

static bool is_done(const struct method_search *search)
{
    return search->solution->optimal
               ? search->flaw <= search->enough
               : tree_solution_is_near(search->solution, search->model->problem->terms.gap);
}

/* Short of an optimum, it keeps the best value and the best bound. */
static void keep_better(struct method_search *search, struct tree_solution *found, double flaw)
{
    struct tree_solution *best = search->solution;
    double bound = best->policy ? fmin(best->upper_bound, found->upper_bound) : found->upper_bound;
    if (found->optimal ? flaw < search->flaw / 2
                       : !best->optimal && (!best->policy || found->net_value > best->net_value)) {
        tree_solution_swap(best, found);
        search->flaw = best->optimal ? flaw : INFINITY;
    }
    if (!best->optimal) {
        best->upper_bound = fmax(bound, best->net_value);
    }
    progress_solution(search->progress, search->model->problem, best);
}

/* Tiny probabilities swell the steered game, but some are meant: drops as many as the certificate allows. */
static void certify(struct method_search *search, const struct method *method, struct candidate *candidate,
                    struct error *error)
{
    static const double thresholds[] = {1e-9, 1e-12, 0};
    progress_phase(search->progress, "certifying");
    for (size_t i = 0; i < ARRAY_LENGTH(thresholds) && search->flaw > EXACT &&
                       (search->solution->optimal || !is_done(search));
         i++) {
        SCOPED(tree_solution_free) struct tree_solution cleaned = {0};
        double flaw = INFINITY;
        enum status status = candidate_clean(candidate, search->model, thresholds[i], &cleaned, error);
        if (status == STATUS_OK) {
            status =
                certificate_check(search->model, candidate->prices, candidate->flow, &cleaned, &flaw, error);
        }
        if (flaw < search->outcome_flaw) {
            search->outcome_flaw = flaw;
            memcpy(search->outcome, cleaned.outcome,
                   (size_t)search->model->problem->game->terminal_count * sizeof *search->outcome);
        }
        if (status == STATUS_OK) {
            text_copy(cleaned.method, sizeof cleaned.method, method->name);
            keep_better(search, &cleaned, flaw);
        }
    }
}

static enum status try_each(struct method_search *search, struct error *error)
{
    SCOPED(incentive_lp_free) struct incentive_lp incentives = {0};
    enum status status = incentive_lp_make(search->model, &incentives, error);
    const struct method *method = NULL;
    search->enough = method_rows(&incentives) <= QUICK_ROWS ? EXACT : CERTIFICATE_TOLERANCE;
    search->outcome_flaw = INFINITY;
    while (status == STATUS_OK && !is_done(search) && search->last.status != STATUS_NO_MEMORY &&
           (method = method_next(&incentives, method))) {
        SCOPED(candidate_free) struct candidate candidate = {0};
        search->last = (struct error){0};
        progress_phase(search->progress, method->name);
        if (method->run(&incentives, search->progress, &candidate, &search->last) == STATUS_OK) {
            certify(search, method, &candidate, &search->last);
        }
    }
    return status;
}

/* Tries all again while the best answer goes where the scales are too coarse. */
static enum status try_at_each_scale(struct method_search *search, struct model *model, struct error *error)
{
    TRY(try_each(search, error));
    for (int pass = 0; pass < MOST_RESCALINGS && !is_done(search) && isfinite(search->outcome_flaw) &&
                       !model->open->dag->relaxed;
         pass++) {
        bool changed = false;
        TRY(model_rescale(model, search->outcome, &changed, error));
        if (!changed) {
            break;
        }
        TRY(try_each(search, error));
    }
    return STATUS_OK;
}

enum status search_methods(struct model *model, struct solve_reporter *progress,
                           struct tree_solution *solution, struct error *error)
{
    SCOPED_ARRAY(double, outcome, model->problem->game->terminal_count);
    struct method_search search = {model, progress, solution, INFINITY, .outcome = outcome};
    /* The bound of a mediator whom all must obey, so that a solve cut short has one. */
    if (progress_wants_prices(progress)) {
        progress_prices(progress, NULL);
    }
    enum status status = outcome ? try_at_each_scale(&search, model, error) : error_no_memory(error);
    if (solution->policy != NULL) {
        return STATUS_OK;
    }
    TRY(status);
    return search.last.status == STATUS_NO_MEMORY
               ? error_no_memory(error)
               : error_set(error, STATUS_FAILED, "no method found a certified optimum; at the last try, %s",
                           search.last.message);
}
