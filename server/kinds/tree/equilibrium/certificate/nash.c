/* The bound: a player who can ignore the mediator in secret gets, in any equilibrium, at least what its part
 * of the profile guarantees it. So the objective, plus any weight times that player's lead over the
 * guarantee, is at least the objective; and it is at most what one who sees all could get. Where two players
 * are opposed, that bound is met. */
#include "kinds/tree/equilibrium/certificate/nash.h"

#include <float.h>
#include <math.h>

#include "common/array.h"
#include "kinds/tree/equilibrium/certificate/response.h"
#include "kinds/tree/equilibrium/dominance.h"
#include "kinds/tree/game/joint_moves.h"
#include "kinds/tree/mediated/policy.h"

#define CHAIN_STEPS_PER_NODE 1000

/* Per player, its part of the profile in sequence form. They are the arena's; NULL when memory is out. */
static double **strategies_of(const struct game *game, const struct mediated_game *plain,
                              const double *profile, struct arena *arena)
{
    double **strategies = arena_array(arena, (size_t)game->players, sizeof *strategies);
    for (int32_t player = 0; !arena->failed && player < game->players; player++) {
        const struct mediated_seat *seat = &plain->seats[player];
        const struct treeplex *tree = &seat->treeplex;
        double *strategy = arena_fill(arena, strategies[player], tree->sequences);
        for (int32_t infoset = 0; strategy != NULL && infoset < tree->infosets; infoset++) {
            memcpy(strategy + tree->first[infoset],
                   profile + game->infosets[seat->prompts[infoset].infoset].first_action,
                   (size_t)treeplex_actions(tree, infoset) * sizeof *strategy);
        }
        if (strategy != NULL) {
            strategy[0] = 1;
            treeplex_strategy(tree, strategy, strategy);
        }
    }
    return arena->failed ? NULL : strategies;
}

/* A play's chance if all but `player` follow their strategies. */
static inline double reach_without(const struct mediated_game *plain, double *const *strategies, size_t play,
                                   int32_t player)
{
    double reach = plain->chance[play];
    for (int32_t other = 0; other < plain->players && reach != 0; other++) {
        reach *= other == player ? 1 : strategies[other][plain->seats[other].last[play]];
    }
    return reach;
}

/* The most that `player` can get for `payee` when the others follow their strategies, or with a sign of -1
 * the least. NAN when memory is out. */
static double extreme(const struct game *game, const struct mediated_game *plain, double *const *strategies,
                      int32_t player, int32_t payee, double sign)
{
    const struct mediated_seat *seat = &plain->seats[player];
    SCOPED_ARRAY(double, vector, seat->treeplex.sequences);
    if (vector == NULL) {
        return NAN;
    }
    for (size_t play = 0; play < plain->terminals; play++) {
        double reach = reach_without(plain, strategies, play, player);
        if (reach != 0) {
            vector[seat->last[play]] += sign * reach * game_payoff(game, plain->outcome[play], payee);
        }
    }
    return sign * treeplex_best_value(&seat->treeplex, vector);
}

double nash_best_of_children(const struct game *game, int32_t node, const double *best)
{
    const struct game_infoset *set = &game->infosets[game->nodes[node].index];
    const int32_t *children = game->children + game->nodes[node].first_child;
    double most = set->player == GAME_CHANCE ? 0 : -INFINITY;
    for (int32_t action = 0; action < set->actions; action++) {
        double chance = game->action_chance[set->first_action + action];
        if (set->player != GAME_CHANCE) {
            most = best[children[action]] > most ? best[children[action]] : most;
        } else if (chance > 0) {
            most += chance * best[children[action]];
        }
    }
    return most;
}

double *nash_best_possible(const struct game *game, const double *amounts)
{
    double *best = array_new((size_t)game->node_count, sizeof *best);
    for (int32_t at = game->node_count - 1; best != NULL && at >= 0; at--) {
        const struct game_node *node = &game->nodes[at];
        best[at] =
            node->player == GAME_TERMINAL ? amounts[node->index] : nash_best_of_children(game, at, best);
    }
    return best;
}

/* Among two players: 0 if the node's player moves alone, and else 1 or 2 as it reports first or second. */
static int32_t place_in_joint_move(const struct game *game, int32_t node)
{
    if (game->joint == NULL || game->joint[node] < 0) {
        return 0;
    }
    return game->joint[node] == node ? joint_next_mover(game, game->joint, node) >= 0 : 2;
}

/* A mediator that takes reports can count a silent player's turns. That tells the other nothing, if it knows
 * the count at each of its own sets. */
static bool turns_are_known(const struct game *game, int32_t player)
{
    SCOPED_ARRAY(int32_t, turns, game->node_count);
    SCOPED_ARRAY(int64_t, at_set, game->infoset_count); /* 0 until the set is met */
    bool known = turns && at_set;
    for (int32_t at = 0; known && at < game->node_count; at++) {
        const struct game_node *node = &game->nodes[at];
        if (node->player >= 0 && node->player != player) {
            int64_t heard = 1 + 3 * (int64_t)turns[at] + place_in_joint_move(game, at);
            known = at_set[node->index] == 0 || at_set[node->index] == heard;
            at_set[node->index] = heard;
        }
        for (int32_t action = 0; action < game_actions_at(game, at); action++) {
            turns[game_child(game, at, action)] = turns[at] + (node->player == player);
        }
    }
    return known;
}

static bool has_guarantee(const struct solve_problem *problem, int32_t player)
{
    enum concept_knowledge knowledge =
        concept_in_game(problem->concept_info, problem->game->strategic)->knowledge;
    return problem->game->players == 2 && !problem->terms.priced && knowledge != KNOWS_HISTORY &&
           (knowledge == KNOWS_NOTHING || turns_are_known(problem->game, player));
}

/* NAN when memory is out. */
static double best_at_root(const struct game *game, const double *amounts)
{
    double *best = nash_best_possible(game, amounts);
    double most = best ? best[0] : NAN;
    free(best);
    return most;
}

/* `amounts` is room for one per terminal, here and in the next two. */
static double find_bound(const struct solve_problem *problem, const struct mediated_game *plain,
                         double *const *strategies, const double *weights, double *amounts)
{
    const struct game *game = problem->game;
    memcpy(amounts, problem->objective, (size_t)game->terminal_count * sizeof *amounts);
    bool finite = true;
    for (int32_t player = 0; player < game->players; player++) {
        if (weights[player] > 0 && has_guarantee(problem, player)) {
            double guarantee = extreme(game, plain, strategies, 1 - player, player, -1);
            for (int32_t terminal = 0; terminal < game->terminal_count; terminal++) {
                amounts[terminal] += weights[player] * (game_payoff(game, terminal, player) - guarantee);
                finite = finite && isfinite(amounts[terminal]);
            }
        }
    }
    return finite ? best_at_root(game, amounts) : NAN;
}

/* The worst off gets no more than any one player can, nor than the mean of all. */
static double bound_worst_off(const struct game *game, double *amounts)
{
    double bound = INFINITY;
    for (int32_t payee = 0; payee <= game->players; payee++) {
        for (int32_t terminal = 0; terminal < game->terminal_count; terminal++) {
            amounts[terminal] = payee < game->players ? game_payoff(game, terminal, payee) : 0;
            for (int32_t player = 0; payee == game->players && player < game->players; player++) {
                amounts[terminal] += game_payoff(game, terminal, player) / game->players;
            }
        }
        bound = fmin(bound, best_at_root(game, amounts));
    }
    return bound;
}

static double bound_by_dominance(const struct solve_problem *problem, double *amounts)
{
    const struct game *game = problem->game;
    SCOPED_ARRAY(bool, unreached, game->terminal_count);
    if (unreached == NULL ||
        !dominance_find(game, problem->concept_info, (int64_t)CHAIN_STEPS_PER_NODE * game->node_count, true,
                        unreached)) {
        return NAN;
    }
    for (int32_t terminal = 0; terminal < game->terminal_count; terminal++) {
        amounts[terminal] = unreached[terminal] ? -INFINITY : problem->objective[terminal];
    }
    return best_at_root(game, amounts);
}

struct expected_amount {
    double mean;
    double tolerance;
};

/* The tolerance follows the spread of the amounts that are reached, so that neither a shift nor a far penalty
 * hides an error. Amounts lie `stride` apart. */
static struct expected_amount expect(const struct game *game, const double *outcome, const double *amounts,
                                     size_t stride)
{
    long double mean = 0;
    for (int32_t terminal = 0; terminal < game->terminal_count; terminal++) {
        mean += (long double)outcome[terminal] * amounts[(size_t)terminal * stride];
    }
    double spread = 0;
    double nearest = INFINITY;
    for (int32_t terminal = 0; terminal < game->terminal_count; terminal++) {
        double distance = (double)fabsl(amounts[(size_t)terminal * stride] - mean);
        spread += outcome[terminal] * distance;
        nearest = outcome[terminal] == 0 && distance > 0 && distance < nearest ? distance : nearest;
    }
    double unit = fmax(spread, isinf(nearest) ? 0 : nearest / 100);
    return (struct expected_amount){(double)mean, 1e-7 * unit + 16 * DBL_EPSILON * fabs((double)mean)};
}

/* What leaving brings besides depends on when a player may leave, so this needs the game that is steered. */
static enum status price_strictness(const struct solve_problem *problem, struct tree_solution *solution,
                                    struct error *error)
{
    const struct game *game = problem->game;
    struct target target = {TARGET_POLICY, NULL, problem->concept_info, solution->policy};
    SCOPED(mediated_end_scope) struct mediated_game *steered = NULL;
    double bonus = problem->terms.strict * game_reward_range(game);
    TRY(mediated_build_unilateral(game, &target, &problem->limits, &steered, error));
    for (int32_t player = 0; player < game->players; player++) {
        struct best_response response;
        TRY(memory_status(response_find(game, steered, player, (struct scale){0, 1}, bonus, &response),
                          error));
        solution->prices[player] = response.gain > 1e-9 * bonus ? response.gain : 0;
    }
    return STATUS_OK;
}

/* Sets the gains and the prices, and gives the least of the players' expected payoffs. */
static enum status price_players(const struct solve_problem *problem, const struct mediated_game *plain,
                                 double *const *strategies, struct tree_solution *solution,
                                 struct expected_amount *least, struct error *error)
{
    const struct game *game = problem->game;
    for (int32_t player = 0; player < game->players; player++) {
        struct expected_amount payoff =
            expect(game, solution->outcome, game->payoffs + player, (size_t)game->players);
        double gain = extreme(game, plain, strategies, player, player, 1) - payoff.mean;
        if (!isfinite(gain)) {
            return error_set(error, STATUS_FAILED, "player %d's gain by leaving is unknown", player + 1);
        }
        solution->deviation_gains[player] = fmax(gain, 0);
        solution->prices[player] = gain > payoff.tolerance ? gain : 0;
        *least = player == 0 || payoff.mean < least->mean ? payoff : *least;
    }
    return problem->terms.strict > 0 ? price_strictness(problem, solution, error) : STATUS_OK;
}

enum status nash_certify(const struct solve_problem *problem, const struct mediated_game *plain,
                         const double *weights, bool seeks_chains, struct tree_solution *solution,
                         struct error *error)
{
    const struct game *game = problem->game;
    const struct solve_terms *terms = &problem->terms;
    SCOPED_ARRAY(double, amounts, game->terminal_count);
    struct expected_amount objective = {0};
    SCOPED(arena_free) struct arena arena = {0};
    double **strategies = strategies_of(game, plain, solution->policy->profile, &arena);
    TRY(memory_status(amounts && strategies && tree_solution_make_figures(solution, game), error));
    for (size_t play = 0; play < plain->terminals; play++) {
        solution->outcome[plain->outcome[play]] = reach_without(plain, strategies, play, -1);
    }
    TRY(price_players(problem, plain, strategies, solution, &objective, error));
    double price = tree_solution_price(solution, game);
    double bound = NAN;
    if (terms->worst_off) {
        bound = bound_worst_off(game, amounts);
    } else {
        objective = expect(game, solution->outcome, problem->objective, 1);
        bound = find_bound(problem, plain, strategies, weights, amounts);
    }
    if (seeks_chains && price == 0 && !terms->priced && !terms->worst_off &&
        bound - objective.mean > objective.tolerance) {
        bound = fmin(bound, bound_by_dominance(problem, amounts));
    }
    if (!isfinite(bound) || bound < objective.mean - objective.tolerance) {
        return error_set(error, STATUS_FAILED, "the bound %g is under the value %g", bound, objective.mean);
    }
    solution->value = objective.mean;
    solution->net_value = objective.mean - (terms->priced ? terms->payment_cost : 1) * price;
    solution->upper_bound = fmax(bound, objective.mean);
    solution->optimal = price == 0 && bound - objective.mean <= objective.tolerance;
    return STATUS_OK;
}
