#include "kinds/tree/game/joint_moves.h"

#include "common/array.h"
#include "common/containers/int_list.h"

struct joint_finder {
    const struct game *game;
    int32_t *joint;
    int32_t *last_joined; /* [players] 1 plus the start of the last joint move that each was in */
    bool *is_joined;      /* [infoset_count] at some node */
    struct int_list nodes;
};

/* Appends the children of the nodes from `level` on, if those are one set of a player who may still join. */
static bool add_level(struct joint_finder *finder, size_t level)
{
    const struct game *game = finder->game;
    struct int_list *nodes = &finder->nodes;
    const struct game_node *first = &game->nodes[nodes->items[level]];
    const struct game_node *next = &game->nodes[game->children[first->first_child]];
    finder->last_joined[first->player] = nodes->items[0] + 1;
    if (next->player < 0 || finder->last_joined[next->player] == nodes->items[0] + 1) {
        return false;
    }
    size_t end = nodes->count;
    for (size_t at = level; at < end; at++) {
        int_list_append(nodes, game->children + game->nodes[nodes->items[at]].first_child,
                        (size_t)game->infosets[first->index].actions);
    }
    bool hidden = !nodes->failed;
    for (size_t at = end; hidden && at < nodes->count; at++) {
        const struct game_node *node = &game->nodes[nodes->items[at]];
        hidden = node->player == next->player && node->index == next->index;
    }
    nodes->count = hidden ? nodes->count : end;
    return hidden;
}

static bool join_from(struct joint_finder *finder, int32_t start)
{
    struct int_list *nodes = &finder->nodes;
    nodes->count = 0;
    int_list_push(nodes, start);
    for (size_t level = 0, end = 1; !nodes->failed && add_level(finder, level); end = nodes->count) {
        level = end;
    }
    for (size_t at = 0; nodes->count > 1 && at < nodes->count; at++) {
        finder->joint[nodes->items[at]] = start;
        finder->is_joined[finder->game->nodes[nodes->items[at]].index] = true;
    }
    return nodes->count > 1;
}

/* False if there is no joint move. */
static bool join_all(struct joint_finder *finder)
{
    const struct game *game = finder->game;
    bool found = false;
    memset(finder->joint, 0xFF, (size_t)game->node_count * sizeof *finder->joint);
    for (int32_t at = 0; at < game->node_count; at++) {
        if (game->nodes[at].player >= 0 && finder->joint[at] < 0) {
            found |= join_from(finder, at);
        }
    }
    /* A set has the same rules at all of its nodes, or they would tell its player where it is. */
    for (int32_t at = 0; found && at < game->node_count; at++) {
        if (game->nodes[at].player >= 0 && finder->joint[at] < 0 &&
            finder->is_joined[game->nodes[at].index]) {
            finder->joint[at] = at;
        }
    }
    return found;
}

bool joint_moves_find(const struct game *game, int32_t **joint)
{
    *joint = NULL;
    if (game->strategic) {
        return true;
    }
    SCOPED_ARRAY(int32_t, last_joined, game->players);
    SCOPED_ARRAY(bool, is_joined, game->infoset_count);
    struct joint_finder finder = {
        game, array_new((size_t)game->node_count, sizeof *finder.joint), last_joined, is_joined, {0}};
    bool room = finder.joint && finder.last_joined && finder.is_joined;
    if (room && join_all(&finder) && !finder.nodes.failed) {
        *joint = finder.joint;
    } else {
        free(finder.joint);
    }
    free(finder.nodes.items);
    return room && !finder.nodes.failed;
}
