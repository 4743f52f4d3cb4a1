/* A Turn as sentences, for a person or a language model. */
#ifndef RUN_WORDS_TURN_TEXT_H
#define RUN_WORDS_TURN_TEXT_H

#include <jansson.h>
#include <stdbool.h>

/* Adds `text` and `short_text`, which say nothing that the other members do not. False when memory is out. */
bool turn_add_text(json_t *turn);

#endif
