/* The mediator's objective: a finite number per terminal, in an array that the caller provides. */
#ifndef GAME_OBJECTIVE_H
#define GAME_OBJECTIVE_H

#include "game/game.h"

/* `spec` is "welfare", "player:N" or "weights:1,0,-1". Errors name the field "objective". */
enum status objective_parse(const struct game *game, const char *spec, double *objective,
                            struct error *error);

/* Reads a file's bytes that hold a number per terminal. Errors name the field "objective" and the line. */
enum status objective_read(const struct game *game, const void *bytes, size_t size, double *objective,
                           struct error *error);

#endif
