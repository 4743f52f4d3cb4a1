/* Moves in a row that are hidden from each other, and so may be made at once.
 *
 * A *joint move* starts at a player's node. It takes in the next level of the tree for as long as all nodes
 * there are one information set, of a player who is not yet in it. Earlier nodes start theirs first. */
#ifndef KINDS_TREE_GAME_JOINT_MOVES_H
#define KINDS_TREE_GAME_JOINT_MOVES_H

#include "kinds/tree/game/game.h"

/* Makes `*joint` as a game's member of that name, for free(). It is NULL if there is no joint move, and in a
 * strategic game, which has rules of its own. False when memory is out. */
bool joint_moves_find(const struct game *game, int32_t **joint);

/* The first node of the next mover in the same joint move, or -1. */
static inline int32_t joint_next_mover(const struct game *game, const int32_t *joint, int32_t node)
{
    int32_t child = game_child(game, node, 0);
    return joint[child] == joint[node] ? child : -1;
}

#endif
