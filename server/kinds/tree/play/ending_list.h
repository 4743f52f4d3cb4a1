/* A game's payoffs in words. */
#ifndef KINDS_TREE_PLAY_ENDING_LIST_H
#define KINDS_TREE_PLAY_ENDING_LIST_H

#include "kinds/tree/game/game.h"

/* Appends a line for each terminal, with its moves and payoffs; or says that there are too many. */
void game_list_endings(const struct game *game, struct buffer *text);

#endif
