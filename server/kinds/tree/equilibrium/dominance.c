/* A *switch* is a deviation: on some advice at an information set, or before hearing any, take another
 * action. If it loses on no play that can still be reached, an equilibrium never reaches the plays on which
 * it gains. Each such finding may let further switches through, but only those that it was in the way of. */
#include "kinds/tree/equilibrium/dominance.h"

#include <math.h>

#include "common/containers/arena.h"
#include "common/containers/groups.h"
#include "common/containers/int_list.h"
#include "kinds/tree/game/joint_moves.h"

/* Games with more switches than this for each node keep no obstacle for the rest. */
#define OBSTACLES_PER_NODE 4
#define NO_OBSTACLE (-1)

struct dominance {
    struct arena arena;
    const struct game *game;
    bool planned;         /* the advice is drawn before play, so a switch does not change it */
    const int32_t *joint; /* or NULL: nor does a switch change the advice within one of these joint moves */
    int32_t *safest;      /* [infoset_count] or NULL: the action of a player who has switched */
    bool *unreached;
    int64_t steps;
    struct groups nodes; /* by the players' information sets */
    int32_t *parent;     /* [node_count] */
    int32_t *action;     /* [node_count] the one that leads there */
    int32_t *end;        /* [node_count] one past the node's subtree */
    int32_t *known;      /* [infoset_count] the advice there, or -1 */
    /* By switch: 0 before its first try, then 1 plus a terminal on whose play it may lose, or NO_OBSTACLE. */
    int32_t *obstacles;
    size_t obstacle_count;
    struct int_list stack;
    struct int_list gains; /* terminals */
};

struct switching {
    int32_t infoset;
    int32_t first; /* the actions that it replaces */
    int32_t last;
    int32_t taken;
};

/* Sets or clears the advice that the play from `top` down to `terminal` gives away: that which a switch at
 * `top` comes too late to change. */
static void know_advice(struct dominance *search, int32_t top, int32_t terminal, bool known)
{
    const int32_t *joint = search->joint;
    bool joined = joint != NULL && joint[top] >= 0;
    for (int32_t node = terminal; (search->planned || joined) && search->parent[node] != top;
         node = search->parent[node]) {
        const struct game_node *above = &search->game->nodes[search->parent[node]];
        if (search->planned ? above->player != GAME_CHANCE : joint[search->parent[node]] == joint[top]) {
            search->known[above->index] = known ? search->action[node] : -1;
        }
        search->steps--;
    }
}

/* The player's least payoff below `start` if the others follow the known advice; or just one that is under
 * `goal`. The player itself has left, and hears none. */
static double least_payoff(struct dominance *search, int32_t start, int32_t player, double goal)
{
    const struct game *game = search->game;
    double least = INFINITY;
    search->stack.count = 0;
    int_list_push(&search->stack, start);
    for (; search->stack.count > 0 && least >= goal; search->steps--) {
        int32_t at = int_list_pop(&search->stack);
        const struct game_node *node = &game->nodes[at];
        if (node->player == GAME_TERMINAL) {
            least = fmin(least, game_payoff(game, node->index, player));
        } else if (node->player == player && search->safest != NULL) {
            int_list_push(&search->stack, game_child(game, at, search->safest[node->index]));
        } else if (node->player != player && search->known[node->index] >= 0) {
            int_list_push(&search->stack, game_child(game, at, search->known[node->index]));
        } else {
            int_list_append(&search->stack, game->children + node->first_child,
                            (size_t)game->infosets[node->index].actions);
        }
    }
    return least;
}

enum verdict {
    UNUSED, /* no play that it would change can be reached */
    NEVER_LOSES,
    MAY_LOSE
};

/* Collects in `gains` the terminals on whose plays the switch surely gains. */
static enum verdict try_switch(struct dominance *search, struct switching switching, int32_t *obstacle)
{
    const struct game *game = search->game;
    int32_t player = game->infosets[switching.infoset].player;
    enum verdict verdict = UNUSED;
    search->gains.count = 0;
    for (int32_t member = search->nodes.first[switching.infoset];
         member < search->nodes.first[switching.infoset + 1]; member++) {
        int32_t top = search->nodes.members[member];
        int32_t end = search->end[game_child(game, top, switching.last)];
        for (int32_t at = game_child(game, top, switching.first); at < end; at++, search->steps--) {
            const struct game_node *node = &game->nodes[at];
            if (node->player != GAME_TERMINAL || search->unreached[node->index]) {
                continue;
            }
            double obedient = game_payoff(game, node->index, player);
            know_advice(search, top, at, true);
            double least = least_payoff(search, game_child(game, top, switching.taken), player, obedient);
            know_advice(search, top, at, false);
            if (least < obedient || search->steps <= 0) {
                *obstacle = node->index + 1;
                return MAY_LOSE;
            }
            if (least > obedient) {
                int_list_push(&search->gains, node->index);
            }
            verdict = NEVER_LOSES;
        }
    }
    *obstacle = NO_OBSTACLE;
    return verdict;
}

/* Tries every action in place of those that `switching` replaces. `number` is that of the first such switch.
 * True if that rules out a terminal. */
static bool try_switches(struct dominance *search, struct switching switching, size_t number)
{
    bool found = false;
    enum verdict verdict = MAY_LOSE;
    int32_t actions = search->game->infosets[switching.infoset].actions;
    for (; switching.taken < actions && verdict != UNUSED && search->steps > 0; switching.taken++, number++) {
        int32_t forgotten = 0;
        int32_t *obstacle = number < search->obstacle_count ? &search->obstacles[number] : &forgotten;
        search->steps--;
        if (*obstacle == NO_OBSTACLE || (*obstacle > 0 && !search->unreached[*obstacle - 1]) ||
            (switching.taken == switching.first && switching.taken == switching.last)) {
            continue;
        }
        verdict = try_switch(search, switching, obstacle);
        for (size_t i = 0; verdict == NEVER_LOSES && i < search->gains.count; i++) {
            found = search->unreached[search->gains.items[i]] = true;
        }
    }
    return found;
}

/* Goes backwards, since in a tree that is how chains run. */
static bool sweep(struct dominance *search, enum concept_exit exit)
{
    bool found = false;
    size_t number = 0;
    for (int32_t infoset = search->game->infoset_count - 1; infoset >= 0; infoset--) {
        const struct game_infoset *set = &search->game->infosets[infoset];
        int32_t width = exit == LEAVE_AFTER_ADVICE ? 1 : set->actions;
        for (int32_t first = 0; set->player != GAME_CHANCE && first < set->actions; first += width) {
            found |= try_switches(search, (struct switching){infoset, first, first + width - 1, 0}, number);
            number += (size_t)set->actions;
        }
    }
    return found;
}

static bool index_tree(struct dominance *search)
{
    const struct game *game = search->game;
    int32_t *owner = NULL;
    arena_fill(&search->arena, owner, game->node_count);
    arena_fill(&search->arena, search->parent, game->node_count);
    arena_fill(&search->arena, search->action, game->node_count);
    arena_fill(&search->arena, search->end, game->node_count);
    arena_fill(&search->arena, search->known, game->infoset_count);
    arena_fill(&search->arena, search->obstacles, search->obstacle_count);
    if (search->arena.failed) {
        return false;
    }
    game_find_parents(game, search->parent);
    for (int32_t at = game->node_count - 1; at >= 0; at--) {
        const struct game_node *node = &game->nodes[at];
        int32_t actions = game_actions_at(game, at);
        owner[at] = node->player >= 0 ? node->index : -1;
        search->end[at] = actions > 0 ? search->end[game_child(game, at, actions - 1)] : at + 1;
        for (int32_t action = 0; action < actions; action++) {
            search->action[game_child(game, at, action)] = action;
        }
    }
    for (int32_t infoset = 0; infoset < game->infoset_count; infoset++) {
        search->known[infoset] = -1;
    }
    return groups_make(&search->nodes, owner, game->node_count, game->infoset_count);
}

/* Lowers `sure`, for each player's last action on the way to each terminal, to its payoff there. */
static bool find_sure_payoffs(struct dominance *search, double *sure)
{
    const struct game *game = search->game;
    SCOPED_ARRAY(int32_t, last, game->node_count);
    for (int32_t player = 0; last != NULL && player < game->players; player++) {
        last[0] = -1;
        for (int32_t at = 1; at < game->node_count; at++) {
            const struct game_node *above = &game->nodes[search->parent[at]];
            last[at] = above->player == player
                           ? game->infosets[above->index].first_action + search->action[at]
                           : last[search->parent[at]];
            if (game->nodes[at].player == GAME_TERMINAL && last[at] >= 0) {
                sure[last[at]] = fmin(sure[last[at]], game_payoff(game, game->nodes[at].index, player));
            }
        }
    }
    return last != NULL;
}

/* Each set's action after which its player is sure of the most, whatever chance and the others do. */
static bool find_safest(struct dominance *search)
{
    const struct game *game = search->game;
    SCOPED_ARRAY(double, sure, game->action_count);
    if (sure == NULL || !arena_fill(&search->arena, search->safest, game->infoset_count)) {
        return false;
    }
    for (int32_t action = 0; action < game->action_count; action++) {
        sure[action] = INFINITY;
    }
    bool room = find_sure_payoffs(search, sure);
    for (int32_t infoset = game->infoset_count - 1; infoset >= 0; infoset--) {
        const struct game_infoset *set = &game->infosets[infoset];
        int32_t best = search->safest[infoset] = array_largest(sure + set->first_action, 0, set->actions);
        if (set->parent_action >= 0) {
            sure[set->parent_action] = fmin(sure[set->parent_action], sure[set->first_action + best]);
        }
    }
    return room;
}

bool dominance_find(const struct game *game, const struct concept_info *concept_info, int64_t steps,
                    bool deeply, bool *unreached)
{
    concept_info = concept_in_game(concept_info, game->strategic);
    if (concept_info->exit == LEAVE_AT_START) {
        return true;
    }
    struct dominance search = {.game = game,
                               .planned = concept_info->knowledge == KNOWS_NOTHING,
                               .joint = game->joint,
                               .steps = steps,
                               .obstacle_count = OBSTACLES_PER_NODE * (size_t)game->node_count};
    search.unreached = unreached;
    bool room = index_tree(&search) && (!deeply || find_safest(&search));
    int32_t *hidden = NULL;
    if (room && deeply && game->joint == NULL && !search.planned &&
        concept_info->exit == LEAVE_AFTER_ADVICE && concept_info->knowledge != KNOWS_HISTORY) {
        room = joint_moves_find(game, &hidden);
        search.joint = hidden;
    }
    for (bool found = true; room && found;) {
        found = sweep(&search, concept_info->exit);
        room = !search.stack.failed && !search.gains.failed;
    }
    groups_free(&search.nodes);
    arena_free(&search.arena);
    free(search.stack.items);
    free(search.gains.items);
    free(hidden);
    return room;
}
