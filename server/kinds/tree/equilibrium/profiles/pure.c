#include <math.h>

#include "common/array.h"
#include "kinds/tree/equilibrium/certificate/nash.h"
#include "kinds/tree/equilibrium/profiles/finders.h"

#define MOST_RESPONSE_ROUNDS 12
#define GREEDY_RESPONSE_ROUNDS 4
#define MOST_HEEDING_PASSES 32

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
        profile_choose(game, player, best % game->infosets[player].actions, profile);
    }
    return STATUS_OK;
}

/* Works out `best` again from `top` down, with the actions that are chosen, and counts those nodes. */
static int32_t heed_choices(const struct game *game, const int32_t *chosen, int32_t top, double *best)
{
    int32_t last = top;
    while (game->nodes[last].player != GAME_TERMINAL) {
        last = game_child(game, last, game_actions_at(game, last) - 1);
    }
    for (int32_t at = last; at >= top; at--) {
        const struct game_node *node = &game->nodes[at];
        if (node->player != GAME_TERMINAL) {
            best[at] = chosen[node->index] > 0 ? best[game_child(game, at, chosen[node->index] - 1)]
                                               : nash_best_of_children(game, at, best);
        }
    }
    return last - top + 1;
}

/* Each set takes the action that is best for the objective at its first node that the best play reaches. If
 * it `heeds` the sets before it, then as far as a few passes over the tree allow. */
static bool start_from_best_play(const struct solve_problem *problem, double *profile, bool heeds)
{
    const struct game *game = problem->game;
    double *best = nash_best_possible(game, problem->objective);
    SCOPED_ARRAY(bool, reached, game->node_count);
    SCOPED_ARRAY(int32_t, chosen, game->infoset_count); /* plus 1 */
    bool room = best && reached && chosen;
    int64_t steps = heeds ? (int64_t)MOST_HEEDING_PASSES * game->node_count : 0;
    for (int32_t at = 0; room && at < game->node_count; at++) {
        const struct game_node *node = &game->nodes[at];
        if (node->player == GAME_TERMINAL || (at > 0 && !reached[at])) {
            continue;
        }
        if (steps > 0 && node->player >= 0 && chosen[node->index] == 0) {
            steps -= heed_choices(game, chosen, at, best);
        }
        const int32_t *children = game->children + node->first_child;
        for (int32_t action = 0; action < game->infosets[node->index].actions; action++) {
            if (node->player >= 0 && chosen[node->index] == 0 && best[children[action]] == best[at]) {
                chosen[node->index] = action + 1;
                profile_choose(game, node->index, action, profile);
            }
            reached[children[action]] = node->player == GAME_CHANCE || chosen[node->index] == action + 1;
        }
    }
    free(best);
    return room;
}

struct answer_visit {
    int32_t node;
    int32_t last; /* the answering player's last action, as an entry of the game's, or -1 */
    double chance;
};

/* Adds the payoff of each play that the others' actions allow to the player's last action on it. `stack` has
 * room for a visit per node. */
static void gather_payoffs(const struct game *game, const double *profile, int32_t player,
                           struct answer_visit *stack, double *value)
{
    stack[0] = (struct answer_visit){0, -1, 1};
    for (size_t depth = 1; depth > 0;) {
        struct answer_visit here = stack[--depth];
        const struct game_node *node = &game->nodes[here.node];
        if (node->player == GAME_TERMINAL) {
            if (here.last >= 0) {
                value[here.last] += here.chance * game_payoff(game, node->index, player);
            }
            continue;
        }
        const struct game_infoset *set = &game->infosets[node->index];
        const double *odds =
            (node->player == GAME_CHANCE ? game->action_chance : profile) + set->first_action;
        for (int32_t action = set->actions - 1; action >= 0; action--) {
            int32_t child = game->children[node->first_child + action];
            if (node->player == player) {
                stack[depth++] = (struct answer_visit){child, set->first_action + action, here.chance};
            } else if (odds[action] > 0) {
                stack[depth++] = (struct answer_visit){child, here.last, here.chance * odds[action]};
            }
        }
    }
}

/* Changes the player's actions only where that gains. `value` has its payoffs, and is spoilt. */
static bool answer(const struct game *game, int32_t player, double *value, double *profile)
{
    bool changed = false;
    for (int32_t infoset = game->infoset_count - 1; infoset >= 0; infoset--) {
        const struct game_infoset *set = &game->infosets[infoset];
        if (set->player != player) {
            continue;
        }
        const double *own = value + set->first_action;
        int32_t best = array_largest(own, 0, set->actions);
        double now = own[array_largest(profile + set->first_action, 0, set->actions)];
        if (own[best] - now > 1e-12 * fabs(now)) {
            profile_choose(game, infoset, best, profile);
            changed = true;
        }
        if (set->parent_action >= 0) {
            value[set->parent_action] += own[best];
        }
    }
    return changed;
}

static enum status answer_each_other(const struct profile_search *search, int rounds, struct error *error)
{
    const struct game *game = search->problem->game;
    SCOPED_ARRAY(double, value, game->action_count);
    SCOPED_ARRAY(struct answer_visit, stack, game->node_count);
    TRY(memory_status(value && stack, error));
    bool changed = true;
    for (int round = 0; changed && round < rounds; round++) {
        changed = false;
        for (int32_t player = 0; player < game->players; player++) {
            memset(value, 0, (size_t)game->action_count * sizeof *value);
            gather_payoffs(game, search->profile, player, stack, value);
            changed |= answer(game, player, value, search->profile);
        }
    }
    return STATUS_OK;
}

enum status find_pure(struct profile_search *search, struct error *error)
{
    if (search->problem->game->strategic) {
        return scan_table(search->problem, search->profile, error);
    }
    TRY(memory_status(start_from_best_play(search->problem, search->profile, false), error));
    return answer_each_other(search, MOST_RESPONSE_ROUNDS, error);
}

enum status find_greedily(struct profile_search *search, struct error *error)
{
    if (search->problem->game->strategic) {
        return error_set(error, STATUS_FAILED, "a table has no code to agree on");
    }
    TRY(memory_status(start_from_best_play(search->problem, search->profile, true), error));
    return answer_each_other(search, GREEDY_RESPONSE_ROUNDS, error);
}
