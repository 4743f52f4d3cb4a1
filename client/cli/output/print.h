/* Text for people and JSON for scripts. Output is gathered in a buffer, so that a failure prints none of it.
 */
#ifndef CLI_OUTPUT_PRINT_H
#define CLI_OUTPUT_PRINT_H

#include <jansson.h>

#include "common/text/number.h"
#include "common/text/text.h"

#define PRINT_PREFIX "steer: "

enum {
    EXIT_BAD_INPUT = 2
};

/* Significant digits. */
enum {
    PRINT_ROUGH = 3,
    PRINT_BRIEF = 7,
    PRINT_EXACT = 10
};

/* "-" for NaN. */
struct number_text print_number(double value, int digits);

/* Both append formatted text with its control characters spelt out. The second then ends the line. */
__attribute__((format(printf, 2, 3))) void print_inert(struct buffer *text, const char *format, ...);
#define print_line(text, ...) (print_inert(text, __VA_ARGS__), buffer_append_text(text, "\n"))

/* The same, from `column` on and in lines that fit a terminal. */
__attribute__((format(printf, 3, 4))) void print_paragraph(struct buffer *text, size_t column,
                                                           const char *format, ...);
/* Appends the value as indented JSON with a line end. */
void print_append_json(struct buffer *text, const json_t *value);

/* Appends a string as it is, and anything else as JSON on one line. */
void print_append_value(struct buffer *text, const json_t *value);
/* Appends a space and the word, quoted for a shell if it needs that. */
void print_append_word(struct buffer *text, const char *word);

/* Writes to standard output. */
enum status print_out(const struct buffer *text, struct error *error);

/* Writes "steer: MESSAGE" to standard error, inert. */
__attribute__((format(printf, 1, 2))) void print_notice(const char *format, ...);

/* Replaces the message of a recorded error, which may be among the values. */
__attribute__((format(printf, 2, 3))) void print_amend(struct error *error, const char *format, ...);

/* Appends a cell of a CSV file, and the comma that follows it. Null is an empty cell. */
void print_append_cell(struct buffer *csv, const json_t *value);

#endif
