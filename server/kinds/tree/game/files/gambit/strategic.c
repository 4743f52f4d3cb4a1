#include "kinds/tree/game/files/gambit/strategic.h"

#include <string.h>

#include "common/array.h"

static bool moves_at_once(const struct game *game)
{
    if (game->infoset_count != game->players || game->nodes[0].player != 0) {
        return false;
    }
    for (const struct game_node *node = game->nodes; node < game->nodes + game->node_count; node++) {
        int32_t actions = node->player == GAME_TERMINAL ? 0 : game->infosets[node->index].actions;
        int32_t next = node->player + 1 < game->players ? node->player + 1 : GAME_TERMINAL;
        for (int32_t action = 0; action < actions; action++) {
            if (game->nodes[game->children[node->first_child + action]].player != next) {
                return false;
            }
        }
    }
    return true;
}

enum status strategic_from_tree(struct game *game, struct error *error)
{
    if (!moves_at_once(game)) {
        return STATUS_OK;
    }
    size_t players = (size_t)game->players;
    double *payoffs = array_new((size_t)game->terminal_count * players, sizeof *payoffs);
    TRY(memory_status(payoffs != NULL, error));
    for (struct game_node *node = game->nodes; node < game->nodes + game->node_count; node++) {
        if (node->player != GAME_TERMINAL) {
            continue;
        }
        /* The two numberings have the same digits, a player's action each, in opposite orders. */
        int32_t profile = 0;
        for (int32_t player = game->players - 1, rest = node->index; player >= 0; player--) {
            profile = profile * game->infosets[player].actions + rest % game->infosets[player].actions;
            rest /= game->infosets[player].actions;
        }
        memcpy(payoffs + (size_t)profile * players, game->payoffs + (size_t)node->index * players,
               players * sizeof *payoffs);
        node->index = profile;
    }
    free(game->payoffs);
    game->payoffs = payoffs;
    game->strategic = true;
    return STATUS_OK;
}
