#include "kinds/tree/game/size_counts.h"

#include "common/array.h"

/* A move of the play in hand, with the sums from the root down to its children. */
struct size_counts_step {
    int32_t node;
    int32_t action; /* the next to take */
    struct size_counts play;
};

static struct size_counts_step step_at(const struct game *game, int32_t at, struct size_counts play)
{
    const struct game_node *node = &game->nodes[at];
    if (node->player >= 0) {
        play.moves++;
        play.alternatives += game->infosets[node->index].actions - 1;
    }
    return (struct size_counts_step){at, 0, play};
}

bool size_counts_take(const struct game *game, struct size_counts *counts)
{
    SCOPED_ARRAY(struct size_counts_step, path, (size_t)game->depth + 1);
    if (path == NULL) {
        return false;
    }
    *counts = (struct size_counts){0};
    path[0] = step_at(game, 0, (struct size_counts){.plays = 1});
    for (int32_t depth = 0; depth >= 0;) {
        struct size_counts_step *step = &path[depth];
        const struct game_node *node = &game->nodes[step->node];
        if (node->player == GAME_TERMINAL) {
            size_counts_add(counts, 1, step->play);
        }
        if (node->player == GAME_TERMINAL || step->action == game->infosets[node->index].actions) {
            depth--;
            continue;
        }
        int32_t action = step->action++;
        if (node->player >= 0 || game->action_chance[game->infosets[node->index].first_action + action] > 0) {
            path[++depth] = step_at(game, game->children[node->first_child + action], step->play);
        }
    }
    return true;
}
