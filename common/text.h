/* UTF-8: checking it, copying it, and making it from the encodings that editors save. */
#ifndef COMMON_TEXT_H
#define COMMON_TEXT_H

#include <stddef.h>

#include "common/buffer.h"

/* The length of the valid UTF-8 character that starts `text`, of which `size` bytes may be read; else 0. */
size_t text_character_size(const char *text, size_t size);

/* Copies as much of `text` as fits, with '?' for each byte that is not UTF-8. `capacity` is at least 1. */
void text_copy(char *copy, size_t capacity, const char *text);

/* Appends `text` with each control character spelt out, so that it is inert on a terminal or in a log. */
void text_append_printable(struct buffer *buffer, const char *text);

/* Appends a file's bytes as UTF-8 with "\n" line ends and no byte-order mark. Takes UTF-8, UTF-16 and UTF-32
 * with or without a mark, and otherwise Windows-1252. Refuses binary data. */
enum status text_decode(const void *bytes, size_t size, struct buffer *text, struct error *error);

/* Whether text_decode would give these very bytes, so that a reader can do without the copy. */
bool text_is_decoded(const void *bytes, size_t size);

#endif
