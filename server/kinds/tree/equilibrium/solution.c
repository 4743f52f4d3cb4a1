#include "kinds/tree/equilibrium/solution.h"

#include <math.h>
#include <string.h>

#include "common/array.h"

void tree_solution_free(struct tree_solution *solution)
{
    policy_free(solution->policy);
    free(solution->deviation_gains);
    free(solution->prices);
    free(solution->outcome);
    free(solution->plan_weights);
    free(solution->plan_actions);
    *solution = (struct tree_solution){0};
}

bool tree_solution_make_figures(struct tree_solution *solution, const struct game *game)
{
    free(solution->outcome);
    free(solution->deviation_gains);
    free(solution->prices);
    solution->outcome = array_new((size_t)game->terminal_count, sizeof *solution->outcome);
    solution->deviation_gains = array_new((size_t)game->players, sizeof *solution->deviation_gains);
    solution->prices = array_new((size_t)game->players, sizeof *solution->prices);
    return solution->outcome && solution->deviation_gains && solution->prices;
}

bool tree_solution_make_plans(struct tree_solution *solution, const struct game *game, size_t count)
{
    solution->plan_weights = array_new(count, sizeof *solution->plan_weights);
    solution->plan_actions = array_new(count * (size_t)game->infoset_count, sizeof *solution->plan_actions);
    return solution->plan_weights && solution->plan_actions;
}

double tree_solution_price(const struct tree_solution *solution, const struct game *game)
{
    double sum = 0;
    for (int32_t player = 0; player < game->players; player++) {
        sum += solution->prices[player];
    }
    return sum;
}

bool tree_solution_is_allowed(const struct tree_solution *solution, const struct solve_problem *problem)
{
    return solution->policy != NULL &&
           solve_allows_price(&problem->terms, tree_solution_price(solution, problem->game));
}

bool tree_solution_is_better(const struct tree_solution *one, const struct tree_solution *other,
                             const struct solve_problem *problem)
{
    if (one->policy == NULL || other->policy == NULL) {
        return one->policy != NULL;
    }
    if (one->optimal || other->optimal) {
        return !other->optimal;
    }
    bool allowed = tree_solution_is_allowed(one, problem);
    if (allowed != tree_solution_is_allowed(other, problem)) {
        return allowed;
    }
    return allowed ? one->net_value > other->net_value
                   : tree_solution_price(one, problem->game) < tree_solution_price(other, problem->game);
}

void tree_solution_tighten(struct tree_solution *solution, double bound, const struct solve_problem *problem)
{
    if (solution->policy != NULL && !solution->optimal) {
        /* Advice at a price that is not allowed may well be worth more than the bound. */
        double floor = tree_solution_is_allowed(solution, problem) ? solution->net_value : -INFINITY;
        solution->upper_bound = fmax(fmin(solution->upper_bound, bound), floor);
    }
}

void tree_solution_keep_better(struct tree_solution *best, struct tree_solution *found,
                               const struct solve_problem *problem)
{
    if (tree_solution_is_better(found, best, problem)) {
        tree_solution_swap(best, found);
    }
    if (found->policy != NULL) {
        tree_solution_tighten(best, found->upper_bound, problem);
    }
}

enum status tree_solution_export(const struct tree_solution *solution, const struct game *game,
                                 struct solution *exported, struct error *error)
{
    TRY(solution_start(exported, game->players, error));
    exported->value = solution->value;
    exported->net_value = solution->net_value;
    exported->upper_bound = solution->upper_bound;
    exported->optimal = solution->optimal;
    memcpy(exported->method, solution->method, sizeof exported->method);
    memcpy(exported->deviation_gains, solution->deviation_gains, (size_t)game->players * sizeof(double));
    memcpy(exported->prices, solution->prices, (size_t)game->players * sizeof(double));

    size_t infosets = (size_t)game->infoset_count;
    buffer_put_u32(&exported->advice, (uint32_t)solution->plan_count);
    for (size_t plan = 0; plan < (size_t)solution->plan_count; plan++) {
        buffer_put_f64(&exported->advice, solution->plan_weights[plan]);
        buffer_append(&exported->advice, solution->plan_actions + plan * infosets,
                      infosets * sizeof(int32_t));
    }
    policy_save(solution->policy, game, &exported->advice);
    return buffer_status(&exported->advice, error);
}

static enum status load_plans(struct cursor *bytes, const struct game *game, struct tree_solution *solution,
                              struct error *error)
{
    size_t infosets = (size_t)game->infoset_count;
    size_t count = cursor_u32(bytes);
    if (count > INT32_MAX || count > bytes->left / (sizeof(double) + infosets * sizeof(int32_t))) {
        return solution_refuse(error);
    }
    solution->plan_count = (int32_t)count;
    TRY(memory_status(tree_solution_make_plans(solution, game, count), error));
    bool fits = true;
    for (size_t plan = 0; plan < count; plan++) {
        int32_t *actions = solution->plan_actions + plan * infosets;
        solution->plan_weights[plan] = cursor_f64(bytes);
        cursor_read(bytes, actions, infosets * sizeof *actions);
        fits = fits && solution->plan_weights[plan] >= 0 && solution->plan_weights[plan] <= 1 + 1e-9;
        for (size_t infoset = 0; infoset < infosets; infoset++) {
            fits = fits && actions[infoset] >= -1 && actions[infoset] < game->infosets[infoset].actions;
        }
    }
    return fits ? STATUS_OK : solution_refuse(error);
}

enum status tree_solution_import(const struct solution *exported, const struct game *game,
                                 struct tree_solution *solution, struct error *error)
{
    *solution = (struct tree_solution){0};
    struct cursor bytes = cursor_make(exported->advice.data, exported->advice.size);
    TRY(load_plans(&bytes, game, solution, error));
    TRY(policy_load(&bytes, game, &solution->policy, error));
    return bytes.left == 0 && !bytes.failed ? STATUS_OK : solution_refuse(error);
}
