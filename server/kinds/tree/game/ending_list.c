/* A game's payoffs in words. */
#include "kinds/tree/game/game.h"

#define MOST_ENDINGS 256
#define MOST_DEPTH 64

static void write_move(const struct game *game, int32_t node, int32_t action, struct buffer *text)
{
    const struct game_node *from = &game->nodes[node];
    if (from->player == GAME_CHANCE) {
        buffer_append_text(text, "chance");
    } else {
        game_name_player(game, from->player, text);
    }
    buffer_append_text(text, " ");
    game_name_action(game, from->index, action, text);
    if (from->player == GAME_CHANCE) {
        buffer_printf(text, " (%.3g%%)",
                      100 * game->action_chance[game->infosets[from->index].first_action + action]);
    }
}

static void write_ending(const struct game *game, int32_t node, struct buffer *text)
{
    buffer_append_text(text, "- ");
    for (int32_t at = 0; at != node;) {
        int32_t action = game_action_towards(game, at, node);
        write_move(game, at, action, text);
        at = game_child(game, at, action);
        buffer_append_text(text, at != node ? ", " : ": ");
    }
    for (int32_t player = 0; player < game->players; player++) {
        game_name_player(game, player, text);
        buffer_printf(text, " gets %g%s", game_payoff(game, game->nodes[node].index, player),
                      player + 1 < game->players ? ", " : "\n");
    }
}

void game_list_endings(const struct game *game, struct buffer *text)
{
    if (game->terminal_count > MOST_ENDINGS || game->depth > MOST_DEPTH) {
        buffer_printf(text, "The game is too large to list. Its %d endings have payoffs from %g to %g.\n",
                      game->terminal_count, game->payoff_min, game->payoff_max);
        return;
    }
    buffer_append_text(text, "The payoffs of the game:\n");
    for (int32_t node = 0; node < game->node_count; node++) {
        if (game->nodes[node].player == GAME_TERMINAL) {
            write_ending(game, node, text);
        }
    }
}
