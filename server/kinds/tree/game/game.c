#include "kinds/tree/game/game.h"

#include <inttypes.h>
#include <stdlib.h>

void game_free(struct game *game)
{
    if (game == NULL) {
        return;
    }
    free(game->player_names);
    free(game->nodes);
    free(game->children);
    free(game->infosets);
    free(game->action_labels);
    free(game->action_label_repeats);
    free(game->action_chance);
    free(game->payoffs);
    free(game->objective);
    free(game->joint);
    free(game->strings);
    free(game);
}

static void append_name(struct buffer *name, const char *label, const char *kind, int64_t number)
{
    if (label[0] != '\0') {
        buffer_append_text(name, label);
    } else {
        buffer_printf(name, "%s %" PRId64, kind, number);
    }
}

void game_name_player(const struct game *game, int32_t player, struct buffer *name)
{
    append_name(name, game->player_names[player], "Player", player + 1);
}

void game_name_infoset(const struct game *game, int32_t infoset, struct buffer *name)
{
    append_name(name, game->infosets[infoset].label, "information set", game->infosets[infoset].number);
}

const char *game_infoset_preposition(const struct game *game, int32_t infoset)
{
    return strncasecmp(game->infosets[infoset].label, "at ", strlen("at ")) == 0 ? "" : "at ";
}

void game_name_action(const struct game *game, int32_t infoset, int32_t action, struct buffer *name)
{
    int32_t entry = game->infosets[infoset].first_action + action;
    append_name(name, game->action_labels[entry], "action", action + 1);
    if (game->action_labels[entry][0] != '\0' && game->action_label_repeats[entry]) {
        buffer_printf(name, " (action %d)", action + 1);
    }
}

/* Nodes are in preorder, so the way is by the last child that does not come after `below`. */
int32_t game_action_towards(const struct game *game, int32_t node, int32_t below)
{
    int32_t action = 0;
    while (action + 1 < game_actions_at(game, node) && game_child(game, node, action + 1) <= below) {
        action++;
    }
    return action;
}

void game_find_parents(const struct game *game, int32_t *parent)
{
    for (int32_t at = 0; at < game->node_count; at++) {
        for (int32_t action = 0; action < game_actions_at(game, at); action++) {
            parent[game_child(game, at, action)] = at;
        }
    }
}
