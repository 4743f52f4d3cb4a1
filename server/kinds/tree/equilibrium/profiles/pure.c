#include <math.h>

#include "common/array.h"
#include "kinds/tree/equilibrium/certificate/nash.h"
#include "kinds/tree/equilibrium/profiles/finders.h"

#define MOST_RESPONSE_ROUNDS 12

static void choose(const struct game *game, int32_t infoset, int32_t chosen, double *profile)
{
    const struct game_infoset *set = &game->infosets[infoset];
    for (int32_t action = 0; action < set->actions; action++) {
        profile[set->first_action + action] = action == chosen;
    }
}

/* In a strategic game: can nobody gain at this terminal? */
static bool is_stable(const struct game *game, int32_t terminal)
{
    for (int32_t player = 0, stride = 1; player < game->players; stride *= game->infosets[player++].actions) {
        int32_t first = terminal - terminal / stride % game->infosets[player].actions * stride;
        for (int32_t action = 0; action < game->infosets[player].actions; action++) {
            if (game_payoff(game, first + action * stride, player) > game_payoff(game, terminal, player)) {
                return false;
            }
        }
    }
    return true;
}

static enum status scan_table(const struct solve_problem *problem, double *profile, struct error *error)
{
    const struct game *game = problem->game;
    int32_t best = -1;
    for (int32_t terminal = 0; terminal < game->terminal_count; terminal++) {
        if ((best < 0 || problem->objective[terminal] > problem->objective[best]) &&
            is_stable(game, terminal)) {
            best = terminal;
        }
    }
    if (best < 0) {
        return error_set(error, STATUS_FAILED, "the game has no pure equilibrium");
    }
    for (int32_t player = 0; player < game->players; best /= game->infosets[player++].actions) {
        choose(game, player, best % game->infosets[player].actions, profile);
    }
    return STATUS_OK;
}

/* Each set takes the action that is best for the objective at its first node that the best play reaches. */
static bool start_from_best_play(const struct solve_problem *problem, double *profile)
{
    const struct game *game = problem->game;
    double *best = nash_best_possible(game, problem->objective);
    SCOPED_ARRAY(bool, reached, game->node_count);
    SCOPED_ARRAY(int32_t, chosen, game->infoset_count);
    bool room = best && reached && chosen;
    for (int32_t at = 0; room && at < game->node_count; at++) {
        const struct game_node *node = &game->nodes[at];
        if (node->player == GAME_TERMINAL || (at > 0 && !reached[at])) {
            continue;
        }
        const int32_t *children = game->children + node->first_child;
        for (int32_t action = 0; action < game->infosets[node->index].actions; action++) {
            if (node->player >= 0 && chosen[node->index] == 0 && best[children[action]] == best[at]) {
                chosen[node->index] = action + 1;
                choose(game, node->index, action, profile);
            }
            reached[children[action]] = node->player == GAME_CHANCE || chosen[node->index] == action + 1;
        }
    }
    free(best);
    return room;
}

/* Changes the player's actions only where that gains. `value` has its payoffs, and is spoilt. */
static bool answer(const struct game *game, const struct mediated_seat *seat, double *value, double *profile)
{
    const struct treeplex *tree = &seat->treeplex;
    bool changed = false;
    treeplex_best_value(tree, value);
    for (int32_t infoset = 0; infoset < tree->infosets; infoset++) {
        const double *own = value + tree->first[infoset];
        const double *odds = profile + game->infosets[seat->prompts[infoset].infoset].first_action;
        int32_t best = 0;
        double now = 0;
        for (int32_t action = 0; action < treeplex_actions(tree, infoset); action++) {
            best = own[action] > own[best] ? action : best;
            now += odds[action] * own[action];
        }
        if (own[best] - now > 1e-12 * fabs(now)) {
            choose(game, seat->prompts[infoset].infoset, best, profile);
            changed = true;
        }
    }
    return changed;
}

enum status find_pure(const struct solve_problem *problem, const struct mediated_game *plain, double *profile,
                      double *weights,
                      struct error *error) /* NOLINT(readability-non-const-parameter): a finder */
{
    (void)weights;
    const struct game *game = problem->game;
    if (game->strategic) {
        return scan_table(problem, profile, error);
    }
    SCOPED_ARRAY(double, value, (size_t)mediated_most_sequences(plain));
    bool room = value && start_from_best_play(problem, profile);
    bool changed = true;
    for (int round = 0; room && changed && round < MOST_RESPONSE_ROUNDS; round++) {
        changed = false;
        for (int32_t player = 0; room && player < game->players; player++) {
            room = nash_payoffs(game, plain, profile, player, player, value);
            changed |= room && answer(game, &plain->seats[player], value, profile);
        }
    }
    return room ? STATUS_OK : error_no_memory(error);
}
