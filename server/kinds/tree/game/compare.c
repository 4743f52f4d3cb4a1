/* Whether two games differ in more than their payoffs and labels. */
#include <math.h>
#include <string.h>

#include "kinds/tree/game/game.h"

static void describe_node(const struct game *game, const struct game_node *node, struct buffer *text)
{
    if (node->player == GAME_TERMINAL) {
        buffer_append_text(text, "play ends");
        return;
    }
    const struct game_infoset *set = &game->infosets[node->index];
    if (node->player == GAME_CHANCE) {
        buffer_append_text(text, "chance moves with the probabilities");
        for (int32_t action = 0; action < set->actions && action < 6; action++) {
            buffer_printf(text, " %.6g", game->action_chance[set->first_action + action]);
        }
        return;
    }
    buffer_printf(text, "player %d has %d actions at its information set %lld", node->player + 1,
                  set->actions, (long long)set->number);
}

static bool is_same_node(const struct game *game, const struct game *model, int32_t at)
{
    const struct game_node *ours = &game->nodes[at];
    if (ours->player != model->nodes[at].player || ours->index != model->nodes[at].index) {
        return false;
    }
    if (ours->player == GAME_TERMINAL) {
        return true;
    }
    const struct game_infoset *set = &game->infosets[ours->index];
    bool same = set->actions == model->infosets[ours->index].actions;
    for (int32_t action = set->first_action; same && action < set->first_action + set->actions; action++) {
        same = fabs(game->action_chance[action] - model->action_chance[action]) <=
               1e-9 * game->action_chance[action];
    }
    return same;
}

/* The same labels in another order show that the model means other actions. */
static enum status check_order(const struct game *game, const struct game *model,
                               const struct game_infoset *set, struct error *error)
{
    const char **ours = game->action_labels + set->first_action;
    const char **theirs = model->action_labels + set->first_action;
    for (int32_t action = 0; action < set->actions; action++) {
        bool differs = ours[action][0] != '\0' && strcmp(ours[action], theirs[action]) != 0;
        for (int32_t other = 0; differs && other < set->actions; other++) {
            if (strcmp(ours[action], theirs[other]) == 0 && strcmp(ours[other], theirs[other]) != 0) {
                return error_set(error, STATUS_INVALID,
                                 "\"%.60s\" is action %d in the game, but action %d in the model",
                                 ours[action], action + 1, other + 1);
            }
        }
    }
    return STATUS_OK;
}

enum status game_compare_trees(const struct game *game, const struct game *model, struct error *error)
{
    if (game->players != model->players) {
        return error_set(error, STATUS_INVALID, "the game has %d players, but the model %d", game->players,
                         model->players);
    }
    if (game->strategic != model->strategic) {
        return error_set(error, STATUS_INVALID, "the %s is in strategic form, but the %s is a tree",
                         game->strategic ? "game" : "model", game->strategic ? "model" : "game");
    }
    /* Two trees differ before either ends. */
    for (int32_t at = 0; at < game->node_count; at++) {
        if (!is_same_node(game, model, at)) {
            SCOPED(buffer_free) struct buffer text = {0};
            describe_node(game, &game->nodes[at], &text);
            buffer_append_text(&text, ", but in the model ");
            describe_node(model, &model->nodes[at], &text);
            return error_set(
                error, STATUS_INVALID,
                "the model has another tree: at node %d, in the order of an .efg file, in the game %s",
                at + 1, buffer_text(&text));
        }
    }
    for (int32_t infoset = 0; infoset < game->infoset_count; infoset++) {
        TRY(check_order(game, model, &game->infosets[infoset], error));
    }
    return STATUS_OK;
}
