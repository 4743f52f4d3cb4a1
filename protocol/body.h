/* JSON bodies from strangers, read in memory that is a small multiple of their size.
 *
 * jansson takes up to 80 times a value's text to hold it. So the number of values is bounded, and a long list
 * of numbers is kept as a string of its text, from "[" to "]", which a `body_list` reads like an array. */
#ifndef PROTOCOL_BODY_H
#define PROTOCOL_BODY_H

#include <jansson.h>

#include "common/error.h"
#include "common/text/span.h"

/* Reads an object, and refuses repeated keys. Errors name the field "body". `detail` may be NULL. */
enum status body_read(const char *text, size_t size, size_t flags, json_t **document, json_error_t *detail,
                      struct error *error);

struct body_list {
    const json_t *array; /* NULL for a list that is kept as text */
    struct span rest;
    size_t count; /* of the entries that have been read */
};

/* False if the value is no list. */
bool body_list_open(const json_t *value, struct body_list *list);
/* False at the end. An entry that is no finite number gives NAN. */
bool body_list_next(struct body_list *list, double *number);

#endif
