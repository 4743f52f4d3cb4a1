/* Text on its way in, from the encodings that editors save, and on its way out to a terminal. */
#ifndef COMMON_TEXT_TEXT_H
#define COMMON_TEXT_TEXT_H

#include "common/buffer.h"
#include "common/text/utf8.h"

/* Appends `text` with each control character spelt out, so that it is inert on a terminal or in a log. */
void text_append_printable(struct buffer *buffer, const char *text);

/* The same as a cell of CSV. A spreadsheet takes one that starts with one of "=+-@" for a formula, unless it
 * is a number, so that gets an apostrophe. */
void text_append_cell(struct buffer *csv, const char *text);

/* Appends `words` and a line end, from `column` on and in lines that fit a terminal. */
void text_append_wrapped(struct buffer *text, size_t column, const char *words);

/* Appends a file's bytes as UTF-8 with "\n" line ends and no byte-order mark. Takes UTF-8, UTF-16 and UTF-32
 * with or without a mark, and otherwise Windows-1252. Refuses binary data. */
enum status text_decode(const void *bytes, size_t size, struct buffer *text, struct error *error);

/* Whether text_decode would give these very bytes, so that a reader can do without the copy. */
bool text_is_decoded(const void *bytes, size_t size);

#endif
