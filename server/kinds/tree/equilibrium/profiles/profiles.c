#include "kinds/tree/equilibrium/profiles/profiles.h"

#include <math.h>

#include "common/array.h"
#include "common/containers/int_list.h"
#include "common/text/text.h"
#include "kinds/tree/equilibrium/certificate/nash.h"
#include "kinds/tree/mediated/policy.h"

/* A smaller weight is a rounding error of the decomposition into plans. */
#define NO_WEIGHT 1e-14

static enum status find_and_certify(struct profile_search search, profile_finder *find,
                                    struct tree_solution *solution, struct error *error)
{
    const struct game *game = search.problem->game;
    SCOPED_ARRAY(double, weights, game->players);
    TRY(memory_status(weights != NULL, error));
    TRY(policy_make_profile(game, &solution->policy, error));
    search.profile = solution->policy->profile;
    search.weights = weights;
    for (int32_t infoset = 0; infoset < game->infoset_count; infoset++) {
        search.profile[game->infosets[infoset].first_action] = 1;
    }
    TRY(find(&search, error));
    return nash_certify(search.problem, search.plain, weights, search.seeks_chains, solution, error);
}

enum status profiles_try(struct profile_search search, const char *name, profile_finder *find,
                         struct tree_solution *solution, struct error *error)
{
    struct error failure = {0};
    *solution = (struct tree_solution){0};
    text_copy(solution->method, sizeof solution->method, name);
    if (find_and_certify(search, find, solution, &failure) != STATUS_OK) {
        tree_solution_free(solution);
    }
    return memory_status(failure.status != STATUS_NO_MEMORY, error);
}

enum status profiles_solve(const struct solve_problem *problem, const struct mediated_game *plain,
                           struct tree_solution *solution, struct error *error)
{
    static const struct {
        const char *name;
        profile_finder *find;
    } finders[] = {{"minimax", find_minimax}, {"pure equilibrium", find_pure}};
    *solution = (struct tree_solution){0};
    if (problem->terms.strict > 0 || problem->terms.worst_off || problem->terms.outcome ||
        problem->terms.repertoire) {
        return STATUS_OK;
    }
    struct profile_search search = {.problem = problem, .plain = plain};
    for (size_t i = 0; solution->policy == NULL && i < ARRAY_LENGTH(finders); i++) {
        TRY(profiles_try(search, finders[i].name, finders[i].find, solution, error));
        if (solution->policy != NULL && tree_solution_price(solution, problem->game) > 0) {
            tree_solution_free(solution);
        }
    }
    return STATUS_OK;
}

/* Follows the player's heaviest actions in `left`, which is in sequence form, and takes off as much as they
 * all have. Sets that those do not reach get -1. */
static double peel(const struct game *game, int32_t player, double *left, int32_t *actions, bool *taken)
{
    double weight = INFINITY;
    for (int32_t infoset = 0; infoset < game->infoset_count; infoset++) {
        const struct game_infoset *set = &game->infosets[infoset];
        if (set->player != player) {
            continue;
        }
        const double *own = left + set->first_action;
        bool reached = set->parent_action < 0 || taken[set->parent_action];
        int32_t best = reached ? array_largest(own, 0, set->actions) : -1;
        for (int32_t action = 0; action < set->actions; action++) {
            taken[set->first_action + action] = action == best;
        }
        actions[infoset] = best;
        weight = best >= 0 && own[best] > NO_WEIGHT ? fmin(weight, own[best]) : weight;
    }
    return weight;
}

/* Replaces each plan by one for each of the player's pure strategies. It gives up, with no plans, past the
 * limit. */
static bool multiply(const struct game *game, int32_t player, double *left, bool *taken,
                     struct tree_solution *solution)
{
    size_t infosets = (size_t)game->infoset_count;
    size_t before = (size_t)solution->plan_count;
    struct int_list actions = {0};
    double *weights = NULL;
    size_t capacity = 0;
    size_t count = 0;
    bool room = true;
    for (double rest = 1; room && before > 0 && rest > 100 * NO_WEIGHT; count += before) {
        if ((count + before) * (infosets + 1) > SOLUTION_PLAN_ENTRIES) {
            count = 0;
            break;
        }
        double weight = 0;
        room = array_reserve(weights, capacity, count + before);
        for (size_t plan = 0; room && plan < before; plan++) {
            int32_t *entries = solution->plan_actions + plan * infosets;
            weight = fmin(rest, peel(game, player, left, entries, taken));
            int_list_append(&actions, entries, infosets);
            weights[count + plan] = solution->plan_weights[plan] * weight;
        }
        for (int32_t action = 0; action < game->action_count; action++) {
            left[action] -= taken[action] ? weight : 0;
            taken[action] = false;
        }
        rest -= weight;
    }
    free(solution->plan_actions);
    free(solution->plan_weights);
    solution->plan_actions = actions.items;
    solution->plan_weights = weights;
    solution->plan_count = (int32_t)count;
    return room && !actions.failed;
}

bool profiles_list_plans(const struct solve_problem *problem, struct tree_solution *solution)
{
    const struct game *game = problem->game;
    if (concept_in_game(problem->concept_info, game->strategic)->knowledge != KNOWS_NOTHING) {
        return true;
    }
    SCOPED_ARRAY(double, left, game->action_count);
    SCOPED_ARRAY(bool, taken, game->action_count);
    bool room = left && taken && tree_solution_make_plans(solution, game, 1);
    for (int32_t infoset = 0; room && infoset < game->infoset_count; infoset++) {
        const struct game_infoset *set = &game->infosets[infoset];
        solution->plan_actions[infoset] = -1;
        for (int32_t at = set->first_action; at < set->first_action + set->actions; at++) {
            left[at] =
                solution->policy->profile[at] * (set->parent_action < 0 ? 1 : left[set->parent_action]);
        }
    }
    if (room) {
        solution->plan_weights[0] = solution->plan_count = 1;
    }
    for (int32_t player = 0; room && player < game->players; player++) {
        room = multiply(game, player, left, taken, solution);
    }
    return room;
}
