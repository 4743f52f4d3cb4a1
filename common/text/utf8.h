/* Checking and copying UTF-8. */
#ifndef COMMON_TEXT_UTF8_H
#define COMMON_TEXT_UTF8_H

#include <stddef.h>

/* The length of the valid UTF-8 character that starts `text`, of which `size` bytes may be read; else 0. */
size_t text_character_size(const char *text, size_t size);

/* Copies as much of `text` as fits, with '?' for each byte that is not UTF-8. `capacity` is at least 1. */
void text_copy(char *copy, size_t capacity, const char *text);

#endif
