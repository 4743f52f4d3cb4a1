/* What is worked out once of a Markov game: the order of its destinations, and how long a play can last. */
#ifndef KINDS_MARKOV_GAME_SURVEY_H
#define KINDS_MARKOV_GAME_SURVEY_H

#include "kinds/markov/game/markov.h"

/* Refuses a discount of 1 in a game that need not end, and then sets `*endless` to a state that shows it. */
enum status markov_survey(struct markov *game, int32_t *endless, struct error *error);

#endif
