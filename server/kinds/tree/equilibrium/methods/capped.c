/* The best advice whose price is at most a cap.
 *
 * The best value is a concave function of the price, in straight pieces, and a search at some cost of
 * payments finds the corner that has that slope. This keeps one corner on each side of the cap, and tries the
 * slope of the line between them until no corner lies above it. The answer mixes the two. Its price is convex
 * in the advice, and so at most the cap.
 *
 * Advice within the cap has a value of at most its value less c times its price, plus c times the cap. So the
 * bound of each search, at its cost c, gives one here. */
#include "common/text/text.h"
#include "kinds/tree/equilibrium/certificate/certificate.h"
#include "kinds/tree/equilibrium/methods/mixture.h"
#include "kinds/tree/equilibrium/methods/search.h"

#define MOST_CORNERS 60
#define MOST_RELAXED_CORNERS 4
#define COST_GROWTH 8
/* How near the bound is near enough, in the objective's unit; and the same where each search takes seconds.
 */
#define SETTLED 1e-10
#define SETTLED_IF_LARGE 3e-7
#define MANY_PLAYS 100000
/* Free payments make a hard LP, so the first search gives them this cost, in objective units per reward
 * range. */
#define SLIGHT_COST 1e-3

struct capped_search {
    const struct solve_problem *problem;
    struct solve_problem uncapped;
    struct model *model;
    struct solve_reporter *progress;
    struct tree_solution dear;  /* its price passes the cap */
    struct tree_solution cheap; /* its price does not */
    double least_value;         /* at any terminal */
    double bound;
};

static double price_of(const struct capped_search *search, const struct tree_solution *corner)
{
    return tree_solution_price(corner, search->problem->game);
}

static enum status find_corner(struct capped_search *search, double cost, struct error *error)
{
    const struct solve_terms *terms = &search->problem->terms;
    struct solve_reporter silent = {.model = search->model, .profile = search->progress->profile};
    SCOPED(tree_solution_free) struct tree_solution found = {0};
    search->uncapped.terms.payment_cost = cost;
    TRY(model_pose(search->model, &search->uncapped, error));
    TRY(search_methods(search->model, &silent, &found, error));
    search->bound = fmin(search->bound, found.upper_bound + (cost - terms->payment_cost) * terms->max_price);
    bool is_cheap = price_of(search, &found) <= terms->max_price;
    tree_solution_swap(is_cheap ? &search->cheap : &search->dear, &found);
    if (is_cheap) {
        search->cheap.net_value =
            search->cheap.value - terms->payment_cost * price_of(search, &search->cheap);
        search->cheap.upper_bound = fmax(search->bound, search->cheap.net_value);
        search->cheap.optimal = false;
        progress_solution(search->progress, search->problem, &search->cheap);
    }
    return STATUS_OK;
}

/* The dear corner's share in a mixture at the cap. */
static double dear_share(const struct capped_search *search)
{
    double cheap_price = price_of(search, &search->cheap);
    return (search->problem->terms.max_price - cheap_price) / (price_of(search, &search->dear) - cheap_price);
}

/* The cost at which to search next, after `cost`; or NAN when the two corners are as good as it gets. */
static double next_cost(const struct capped_search *search, double cost)
{
    const struct solve_terms *terms = &search->problem->terms;
    double unit = (double)search->model->scales.objective.unit;
    double near = fmax((search->model->plays > MANY_PLAYS ? SETTLED_IF_LARGE : SETTLED) * unit, terms->gap);
    if (search->dear.policy == NULL) {
        bool is_best = search->bound - search->cheap.net_value <= near || cost == terms->payment_cost;
        return is_best ? NAN : terms->payment_cost;
    }
    if (search->cheap.policy == NULL) {
        double worth = fmax(search->dear.value - search->least_value, unit) / price_of(search, &search->dear);
        bool is_hopeless =
            search->bound < search->least_value - terms->payment_cost * terms->max_price - unit;
        return is_hopeless ? NAN : fmax(COST_GROWTH * cost, worth);
    }
    double rise = search->dear.value - search->cheap.value;
    double slope = rise / (price_of(search, &search->dear) - price_of(search, &search->cheap));
    double mixed = search->cheap.value + dear_share(search) * rise - terms->payment_cost * terms->max_price;
    bool is_settled = search->bound - mixed <= near || fabs(slope - cost) <= 1e-9 * cost;
    return is_settled || slope <= terms->payment_cost ? NAN : slope;
}

static enum status find_corners(struct capped_search *search, struct error *error)
{
    int searches = search->model->open->dag->relaxed ? MOST_RELAXED_CORNERS : MOST_CORNERS;
    double slight =
        SLIGHT_COST * (double)search->model->scales.objective.unit / game_reward_range(search->problem->game);
    double cost = search->problem->terms.payment_cost > 0 ? search->problem->terms.payment_cost : slight;
    while (!isnan(cost) && searches-- > 0) {
        struct error failure = {0};
        if (find_corner(search, cost, &failure) != STATUS_OK) {
            /* The corners so far still give an answer. */
            if (search->cheap.policy != NULL && failure.status != STATUS_NO_MEMORY) {
                return STATUS_OK;
            }
            *error = failure;
            return error->status;
        }
        cost = next_cost(search, cost);
    }
    if (search->cheap.policy != NULL) {
        return STATUS_OK;
    }
    const struct solve_terms *terms = &search->problem->terms;
    if (terms->strict > 0 && searches >= 0) {
        return error_field(
            error, "max_price",
            "no advice is strict by %g at a price of at most %g; the cheapest found costs %.6g a round",
            terms->strict, terms->max_price, price_of(search, &search->dear));
    }
    return error_set(error, STATUS_FAILED, "no advice was found at a price of at most %g", terms->max_price);
}

/* Leaves the answer in `cheap`. */
static enum status mix_corners(struct capped_search *search, struct error *error)
{
    const struct model *model = search->model;
    SCOPED(tree_solution_free) struct tree_solution mixed = {0};
    TRY(model_pose(search->model, search->problem, error));
    if (search->dear.policy == NULL) {
        return certificate_check_mixture(model, search->bound, &search->cheap, error);
    }
    /* A hair under the cap, so that rounding does not carry the price over it. */
    double share = dear_share(search) * (1 - 1e-12);
    TRY(mixture_make(model, &search->cheap, &search->dear, share, &mixed, error));
    TRY(certificate_check_mixture(model, search->bound, &mixed, error));
    text_copy(mixed.method, sizeof mixed.method, search->cheap.method);
    if (tree_solution_is_allowed(&mixed, search->problem) &&
        (mixed.optimal || mixed.net_value > search->cheap.net_value)) {
        tree_solution_swap(&search->cheap, &mixed);
    }
    return STATUS_OK;
}

enum status capped_search(struct model *model, struct solve_reporter *progress,
                          struct tree_solution *solution, struct error *error)
{
    const struct solve_problem *problem = model->problem;
    struct capped_search search = {problem, *problem, model, progress, .least_value = INFINITY};
    search.uncapped.terms.capped = false;
    search.uncapped.terms.gap = 0;
    for (int32_t terminal = 0; terminal < problem->game->terminal_count; terminal++) {
        search.least_value = fmin(search.least_value, problem->objective[terminal]);
    }
    search.bound = scale_out(model->scales.objective, certificate_bound(model, NULL));
    progress_phase(progress, "weighing the price against the objective");
    enum status status = find_corners(&search, error);
    if (status == STATUS_OK) {
        status = mix_corners(&search, error);
    }
    model->problem = problem; /* the model outlives `uncapped` */
    if (status == STATUS_OK) {
        search.cheap.upper_bound = fmax(search.bound, search.cheap.net_value);
        tree_solution_keep_better(solution, &search.cheap, problem);
    }
    tree_solution_free(&search.cheap);
    tree_solution_free(&search.dear);
    return status;
}
