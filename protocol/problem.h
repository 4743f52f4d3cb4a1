/* Errors as RFC 9457 problem documents. */
#ifndef PROTOCOL_PROBLEM_H
#define PROTOCOL_PROBLEM_H

#include <jansson.h>

#include "common/error.h"

#define MEDIA_PROBLEM "application/problem+json"

/* The HTTP status that usually goes with a result. */
int problem_http_status(enum status status);

/* A new reference, or NULL when memory is out. */
json_t *problem_to_json(const struct error *error, int http_status);

/* Records the document's error and returns its status. `document` may be NULL or not a problem document, as
 * from a proxy; then `http_status` is all that is known. */
enum status problem_from_json(const json_t *document, int http_status, struct error *error);

#endif
