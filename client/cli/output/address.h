/* How others reach a mediator, for commands and links that are printed. */
#ifndef CLI_OUTPUT_ADDRESS_H
#define CLI_OUTPUT_ADDRESS_H

#include <jansson.h>

#include "link/options.h"

/* Appends --url, and --ca-file if there is one. */
void address_append_options(struct buffer *text, const struct link_options *link);
/* Appends a line with the link to a seat's page. `reply` is the one that had the token. */
void address_append_seat_link(struct buffer *text, const struct link_options *link, const json_t *reply,
                              const char *run, int64_t player, const char *token);

#endif
