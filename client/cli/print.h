/* Text for people and JSON for scripts. Output is gathered in a buffer, so that a failure prints none of it.
 */
#ifndef CLI_PRINT_H
#define CLI_PRINT_H

#include <jansson.h>

#include "common/buffer.h"

/* Appends `words` and a line end, from `column` on and in lines that fit a terminal. */
void print_wrapped(struct buffer *text, size_t column, const char *words);

/* Appends the value as indented JSON with a line end. */
void print_append_json(struct buffer *text, const json_t *value);

/* Both write to standard output. */
enum status print_and_free(struct buffer *text, struct error *error);
enum status print_json(const json_t *value, struct error *error);

/* Writes "steer: MESSAGE" to standard error, inert. */
void print_notice(const char *message);

#endif
