/* A kept connection to a mediator, with its token, that asks again when the mediator says "not yet" and
 * reconnects with backoff when it is away. One thread uses it at a time. */
#ifndef LINK_LINK_H
#define LINK_LINK_H

#include <jansson.h>

#include "link/options.h"

/* A mediator answers within 20 seconds, if only with "not yet". */
#define LINK_SILENCE 30.0
/* The usual patience. A wrong address should fail soon, but a mediator that has answered is worth a long
 * wait. */
#define LINK_FIRST_PATIENCE 10.0
#define LINK_LATER_PATIENCE 600.0

struct link;

/* Copies the options. It does not connect yet. */
enum status link_open(const struct link_options *options, struct link **link, struct error *error);
/* Also takes NULL. */
void link_close(struct link *link);

void link_set_patience(struct link *link, double patience);

/* Replaces `reply` with the body of a success. A problem document becomes the error. */
enum status link_send(struct link *link, const struct link_request *request, struct buffer *reply,
                      struct error *error);

/* The same for a request without a body, whose answer is JSON. The caller owns `*reply`, which may be NULL.
 */
enum status link_json(struct link *link, const char *method, const char *path, json_t **reply,
                      struct error *error);

#endif
