/* The mediator's objective: a finite number per terminal, in an array that the caller provides. */
#ifndef KINDS_TREE_GAME_OBJECTIVE_H
#define KINDS_TREE_GAME_OBJECTIVE_H

#include "kinds/tree/game/game.h"

/* The objective that came with the game's file. */
#define OBJECTIVE_COLUMN "column"

/* The least of the players' expected payoffs is no expectation of a number per terminal. For it, the next
 * function gives each terminal's least payoff. */
bool objective_is_worst_off(const char *spec);

/* `spec` is "welfare", "player:N", "weights:1,0,-1", "worst-off" or OBJECTIVE_COLUMN. Errors name the field
 * "objective". */
enum status objective_parse(const struct game *game, const char *spec, double *objective,
                            struct error *error);

/* For any but "worst-off": the weight of each player's payoff. They are zeros at first. */
enum status objective_weights(int32_t players, const char *spec, double *weights, struct error *error);

/* For numbers from elsewhere: refuses a range that overflows. */
enum status objective_check(const struct game *game, const double *objective, struct error *error);

#endif
