/* The part of a create body that holds the game, and the mediator's model of it. */
#ifndef RUN_REQUEST_REQUEST_GAME_H
#define RUN_REQUEST_REQUEST_GAME_H

#include "problem/reader.h"

/* Also refuses the settings that need more than the game's kind offers. */
enum status request_read_games(struct problem_reader *reader, struct error *error);

/* Those settings of a kind, as a new list. */
json_t *request_refused_settings(const struct kind *kind);

#endif
