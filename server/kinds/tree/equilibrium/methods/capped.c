/* The best advice whose price is at most a cap.
 *
 * The best value is a concave function of the price, in straight pieces, and a search at some cost of
 * payments finds the corner that has that slope. This keeps one corner on each side of the cap, and tries the
 * slope of the line between them until no corner lies above it. The answer mixes the two. Its price is convex
 * in the advice, and so at most the cap.
 *
 * Advice within the cap has a value of at most its value less c times its price, plus c times the cap. So the
 * bound of each search, at its cost c, gives one here. */
#include "common/array.h"
#include "common/text/text.h"
#include "kinds/tree/equilibrium/certificate/certificate.h"
#include "kinds/tree/equilibrium/methods/search.h"
#include "kinds/tree/equilibrium/table.h"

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

/* A plan that `mixed` has already is listed once. `known` numbers those. */
static bool add_plans(const struct game *game, const struct tree_solution *part, double share,
                      struct intern *known, struct tree_solution *mixed)
{
    size_t infosets = (size_t)game->infoset_count;
    for (size_t plan = 0; share > 0 && plan < (size_t)part->plan_count; plan++) {
        const int32_t *actions = part->plan_actions + plan * infosets;
        int32_t place = intern_add(known, actions, infosets * sizeof *actions, NULL);
        if (place < 0) {
            return false;
        }
        memcpy(mixed->plan_actions + (size_t)place * infosets, actions, infosets * sizeof *actions);
        mixed->plan_weights[place] += share * part->plan_weights[plan];
        mixed->plan_count = known->count;
    }
    return true;
}

/* The advice of a mediator who first draws which of two solutions to follow, the second with the chance
 * `share`. Sets the policy of `mixed`, and its plans if both have theirs. */
static enum status mixture_make(const struct model *model, const struct tree_solution *first,
                                const struct tree_solution *second, double share, struct tree_solution *mixed,
                                struct error *error)
{
    const struct game *game = model->problem->game;
    if (first->plan_count > 0 && second->plan_count > 0) {
        SCOPED(intern_free) struct intern known = {0};
        TRY(memory_status(
            tree_solution_make_plans(mixed, game, (size_t)first->plan_count + (size_t)second->plan_count) &&
                add_plans(game, first, 1 - share, &known, mixed) &&
                add_plans(game, second, share, &known, mixed),
            error));
    }
    if (model->tabular) {
        return table_policy(model->problem, mixed, &mixed->policy, error);
    }
    const struct transcripts *all = &model->open->transcripts;
    SCOPED_ARRAY(double, mu, all->tree.sequences);
    SCOPED_ARRAY(double, other, all->tree.sequences);
    TRY(memory_status(mu && other && policy_weigh(first->policy, game, all, mu) &&
                          policy_weigh(second->policy, game, all, other),
                      error));
    for (int32_t transcript = 0; transcript < all->tree.sequences; transcript++) {
        mu[transcript] = (1 - share) * mu[transcript] + share * other[transcript];
    }
    return policy_make(game, all, mu, 0, &mixed->policy, error);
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
