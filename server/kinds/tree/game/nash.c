/* The Nash check: a best response for each player, over its own tree of information sets.
 *
 * Let V(a) be what a player gets by taking action a and playing best from there on, weighted by the chance
 * that the others lead there. A set's regret is max V less the profile's mean of V. The whole gain is the sum
 * of the regrets, each times the chance that the player's own moves lead to the set; the largest term names
 * the better move.
 *
 * What counts as no gain has no unit. It is a rounding error of the payoffs that were compared, plus, for a
 * mixed profile, the share of the player's own payoff range that printing it to six decimals can account for.
 */
#include <math.h>
#include <string.h>

#include "common/array.h"
#include "formats/error_text.h"
#include "kinds/tree/game/profile.h"

#define ARITHMETIC_TOLERANCE 1e-13
#define PRINTING_TOLERANCE 1e-6 /* for each probability strictly between 0 and 1 */
#define MOST_PRINTING_TOLERANCE 1e-4
/* A gain under this share of the range may come from too few decimals. */
#define NEAR_MISS 1e-2

struct node_state {
    double others_reach;
    int32_t latest_action; /* the player's; -1 if none */
};

struct action_state {
    double value;     /* V(a) */
    double magnitude; /* the same sum, of absolute values */
    double own_reach;
};

struct check {
    const struct game *game;
    const double *profile;
    struct node_state *nodes;
    struct action_state *actions; /* entry 0 is the player's start, and entry a + 1 is action a */
};

struct response {
    double gain;
    double magnitude; /* of the payoffs behind the gain */
    double range;     /* of the player's payoffs */
    int32_t infoset;  /* the better move */
    int32_t action;
};

/* Credits each terminal to the player's last action before it. Returns the range of the player's payoffs. */
static double collect_payoffs(struct check *check, int32_t player)
{
    const struct game *game = check->game;
    double least = INFINITY;
    double most = -INFINITY;
    memset(check->actions, 0, ((size_t)game->action_count + 1) * sizeof *check->actions);
    check->actions[0].own_reach = 1;
    check->nodes[0] = (struct node_state){1, -1};
    for (int32_t index = 0; index < game->node_count; index++) {
        const struct game_node *node = &game->nodes[index];
        struct node_state state = check->nodes[index];
        struct action_state *latest = &check->actions[state.latest_action + 1];
        if (node->player == GAME_TERMINAL) {
            double payoff = game_payoff(game, node->index, player);
            latest->value += state.others_reach * payoff;
            latest->magnitude += state.others_reach * fabs(payoff);
            least = fmin(least, payoff);
            most = fmax(most, payoff);
            continue;
        }
        const struct game_infoset *infoset = &game->infosets[node->index];
        for (int32_t action = 0; action < infoset->actions; action++) {
            int32_t entry = infoset->first_action + action;
            struct node_state *child = &check->nodes[game->children[node->first_child + action]];
            *child = state;
            if (node->player == player) {
                child->latest_action = entry;
                check->actions[entry + 1].own_reach = latest->own_reach * check->profile[entry];
            } else {
                child->others_reach *= check->profile[entry];
            }
        }
    }
    return most - least;
}

static struct response respond(struct check *check, int32_t player)
{
    const struct game *game = check->game;
    struct response response = {.range = collect_payoffs(check, player)};
    double largest_term = 0;
    for (int32_t index = game->infoset_count - 1; index >= 0; index--) {
        const struct game_infoset *infoset = &game->infosets[index];
        if (infoset->player != player) {
            continue;
        }
        const struct action_state *actions = &check->actions[infoset->first_action + 1];
        int32_t best = 0;
        for (int32_t action = 1; action < infoset->actions; action++) {
            best = actions[action].value > actions[best].value ? action : best;
        }
        double term = 0;
        for (int32_t action = 0; action < infoset->actions; action++) {
            double regret = actions[best].value - actions[action].value;
            if (regret > 0) {
                term += actions[action].own_reach * regret;
                response.magnitude +=
                    actions[action].own_reach * fmax(actions[best].magnitude, actions[action].magnitude);
            }
        }
        response.gain += term;
        if (term >= largest_term) {
            largest_term = term;
            response.infoset = index;
            response.action = best;
        }
        check->actions[infoset->parent_action + 1].value += actions[best].value;
        check->actions[infoset->parent_action + 1].magnitude += actions[best].magnitude;
    }
    return response;
}

static enum status refuse(const struct game *game, const struct response *response, bool mixed,
                          struct error *error)
{
    const struct game_infoset *infoset = &game->infosets[response->infoset];
    const char *action = game->action_labels[infoset->first_action + response->action];
    bool near = mixed && response->gain < NEAR_MISS * response->range;
    return error_field(
        error, "target",
        "the target is not a Nash equilibrium: %s gains %.6g by playing %s (at %s)%s. To hold it with "
        "payments, give --payment-cost 1 (payment_cost in a request)",
        error_text_player(infoset->player, game->player_names[infoset->player]).text, response->gain,
        error_text_numbered("action", response->action + 1, action).text,
        error_text_numbered("information set", infoset->number, infoset->label).text,
        near ? "; if it was rounded, give fractions or six decimals" : "");
}

enum status profile_check_nash(const struct game *game, const double *profile, bool priced, double *gains,
                               struct error *error)
{
    SCOPED_ARRAY(struct node_state, nodes, game->node_count);
    SCOPED_ARRAY(struct action_state, actions, game->action_count + 1L);
    TRY(memory_status(nodes && actions, error));
    struct check check = {game, profile, nodes, actions};
    double printing =
        fmin(PRINTING_TOLERANCE * profile_mixed_actions(game, profile), MOST_PRINTING_TOLERANCE);
    struct response worst = {0};
    for (int32_t player = 0; player < game->players; player++) {
        struct response response = respond(&check, player);
        gains[player] = response.gain;
        if (response.gain > ARITHMETIC_TOLERANCE * response.magnitude + printing * response.range &&
            response.gain > worst.gain) {
            worst = response;
        }
    }
    return worst.gain > 0 && !priced ? refuse(game, &worst, printing > 0, error) : STATUS_OK;
}
