/* When in a round each information set is prompted. */
#ifndef KINDS_TREE_PLAY_PROMPT_ORDER_H
#define KINDS_TREE_PLAY_PROMPT_ORDER_H

#include "kinds/tree/mediated/mediated.h"

/* The sets of all seats are numbered together: the player's set j is first_set[player] + j, and
 * first_set[players] is their count. Gives each set a time, which along any play rises from set to set,
 * except among sets that follow one another in a cycle: those share a time. False when memory is
 * out. */
bool prompt_order_make(const struct mediated_game *mediated, const int32_t *first_set, int32_t *times);

#endif
