/* Turns what is asked into one or more searches of one model. Strictness needs a search for the least price
 * first, and a wanted outcome or a cap on the price needs several. */
#include "common/array.h"
#include "kinds/tree/equilibrium/methods/search.h"
#include "kinds/tree/game/outcome.h"

/* The probability that advice may lack, in all, to count as giving an outcome exactly; and to count as giving
 * one that was rounded. */
#define NO_SHORTFALL 1e-9
#define ROUNDED_SHORTFALL 1e-5

struct passes {
    const struct solve_problem *problem;
    struct solve_problem cheapest; /* the same without an objective: it asks for the least price */
    struct model *model;
    struct solve_reporter *progress;
    struct tree_solution *solution;
};

/* Its bounds are not those of the objective, so they are not reported. */
static enum status find_cheapest(struct passes *passes, struct error *error)
{
    struct solve_reporter silent = {.model = passes->model};
    progress_phase(passes->progress, "finding the least price");
    tree_solution_free(passes->solution);
    return search_methods(passes->model, &silent, passes->solution, error);
}

static enum status check_strictness(struct passes *passes, struct error *error)
{
    const struct solve_problem *problem = passes->problem;
    TRY(model_pose(passes->model, &passes->cheapest, error));
    TRY(find_cheapest(passes, error));
    double price = tree_solution_price(passes->solution, problem->game);
    if (price > 0 && -passes->solution->upper_bound > price / 2) {
        return error_field(error, "strict",
                           "no %s of this game is strict by %g: the advice that comes nearest still needs "
                           "payments of %.6g a round. Lower strict, or buy strictness with --payment-cost 1 "
                           "(payment_cost in a request)",
                           problem->concept_info->name, problem->terms.strict, price);
    }
    tree_solution_free(passes->solution);
    return model_pose(passes->model, problem, error);
}

static enum status refuse_outcome(const struct passes *passes, struct error *error)
{
    const struct solve_problem *problem = passes->problem;
    const double *asked = problem->terms.outcome;
    const double *found = passes->solution->outcome;
    int32_t worst = 0;
    for (int32_t terminal = 0; terminal < problem->game->terminal_count; terminal++) {
        worst = asked[terminal] - found[terminal] > asked[worst] - found[worst] ? terminal : worst;
    }
    SCOPED(buffer_free) struct buffer name = {0};
    outcome_name_terminal(problem->game, worst, &name);
    return error_field(
        error, "outcome",
        "the players' information rules this outcome out: under %s no advice gives it, at any price. The "
        "nearest gives terminal %d (%.120s) the probability %.6g, not %.6g. Under bce the mediator sees "
        "every move",
        problem->concept_info->name, worst + 1, buffer_text(&name), found[worst], asked[worst]);
}

/* The objective is the same for all advice that gives the outcome, so the price's bound is the net value's.
 */
static void value_outcome(const struct passes *passes)
{
    const struct solve_problem *problem = passes->problem;
    struct tree_solution *solution = passes->solution;
    double slack = solution->upper_bound - solution->net_value;
    solution->value =
        outcome_value(problem->game, solution->outcome, problem->terms.worst_off ? NULL : problem->objective);
    solution->net_value =
        solution->value - problem->terms.payment_cost * tree_solution_price(solution, problem->game);
    solution->upper_bound = solution->net_value + problem->terms.payment_cost * slack;
}

static enum status check_cap(const struct passes *passes, struct error *error)
{
    const struct solve_problem *problem = passes->problem;
    if (tree_solution_is_allowed(passes->solution, problem)) {
        return STATUS_OK;
    }
    return error_field(error, "max_price", "the %s of this outcome is %.10g, which passes max_price, %g",
                       passes->solution->optimal ? "price" : "least price found",
                       tree_solution_price(passes->solution, problem->game), problem->terms.max_price);
}

/* Charges more and more for missing the outcome. No price passes `highest_price`, so a bound below minus that
 * shows that all advice misses it. */
static enum status find_outcome(struct passes *passes, struct error *error)
{
    static const double charges[] = {10, 1e3, 1e5};
    const struct game *game = passes->problem->game;
    struct model *model = passes->model;
    double highest_price = game->players * (1 + passes->problem->terms.strict) * game_reward_range(game);
    double before = INFINITY;
    for (size_t i = 0; i < ARRAY_LENGTH(charges); i++) {
        TRY(model_pose(model, &passes->cheapest, error));
        model->shortfall_cost = charges[i] * game->players;
        TRY(find_cheapest(passes, error));
        double shortfall = demands_unmet(&model->demands, passes->solution->outcome);
        double charge = (double)(model->shortfall_cost * model->scales.objective.unit);
        bool stuck = shortfall > before - NO_SHORTFALL;
        if (shortfall <= NO_SHORTFALL || (stuck && shortfall <= ROUNDED_SHORTFALL)) {
            value_outcome(passes);
            return check_cap(passes, error);
        }
        if (passes->solution->upper_bound < -highest_price - charge * ROUNDED_SHORTFALL) {
            return refuse_outcome(passes, error);
        }
        before = shortfall;
    }
    return error_field(
        error, "outcome",
        "no advice was found that gives this outcome under %s: the nearest lacks a probability "
        "of %.3g in all. If it was rounded, give fractions",
        passes->problem->concept_info->name, before);
}

static enum status search_for_least_price(struct passes *passes, struct error *error)
{
    const struct solve_problem *problem = passes->problem;
    SCOPED_ARRAY(double, zeros, problem->game->terminal_count);
    TRY(memory_status(zeros != NULL, error));
    passes->cheapest.objective = zeros;
    passes->cheapest.terms = (struct solve_terms){.strict = problem->terms.strict,
                                                  .priced = true,
                                                  .payment_cost = 1,
                                                  .outcome = problem->terms.outcome};
    enum status status =
        problem->terms.outcome ? find_outcome(passes, error) : check_strictness(passes, error);
    passes->model->problem = problem; /* the model outlives `cheapest` */
    return status;
}

enum status passes_run(struct model *model, struct solve_reporter *progress, struct tree_solution *solution,
                       struct error *error)
{
    const struct solve_problem *problem = model->problem;
    struct passes passes = {problem, *problem, model, progress, solution};
    if (problem->terms.outcome != NULL) {
        return search_for_least_price(&passes, error);
    }
    if (problem->terms.capped) {
        return capped_search(model, progress, solution, error);
    }
    if (problem->terms.strict > 0 && !problem->terms.priced) {
        TRY(search_for_least_price(&passes, error));
    }
    TRY(model_apply_dominance(model, error));
    return search_methods(model, progress, solution, error);
}
