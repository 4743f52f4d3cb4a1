/* JSON documents: the few things that every message needs beyond jansson. */
#ifndef PROTOCOL_DOCUMENT_H
#define PROTOCOL_DOCUMENT_H

#include <jansson.h>

#include "common/buffer.h"

/* New references. A number that is not finite gives JSON's null. */
json_t *document_number(double value);
json_t *document_numbers(const double *values, size_t count);
/* The buffer's text as a new reference, or NULL if it has failed. Frees the buffer. */
json_t *document_take_string(struct buffer *text);

/* Appends `item` to `*list` and takes its reference. On failure it frees the list and sets it to NULL, so
 * that a list is never silently short. */
void document_append(json_t **list, json_t *item);

/* The first object with the members of the second, which replace its own. Takes both references, and gives
 * NULL if either is. */
json_t *document_join(json_t *document, json_t *more);

/* The bytes that it takes when written compactly, or somewhat more. This is far quicker than writing it. */
size_t document_size(json_t *document);

/* Appends the document, with each number in its shortest exact form. `flags` are jansson's. A NULL document
 * fails the buffer. */
void document_write(const json_t *document, size_t flags, struct buffer *text);
/* Appends a quoted string. */
void document_write_string(const char *string, struct buffer *text);
/* Appends a list of numbers, with null for any that is not finite. */
void document_write_numbers(const double *values, size_t count, struct buffer *text);

#endif
