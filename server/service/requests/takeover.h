/* The operator puts somebody else in a party's place. */
#ifndef SERVICE_REQUESTS_TAKEOVER_H
#define SERVICE_REQUESTS_TAKEOVER_H

#include "service/state/run.h"

/* Plays seats with built-in learners: those that the body names, or else each that is absent or silent. */
enum status run_host_learners(struct run *run, const struct buffer *body, json_t **document,
                              struct error *error);
/* Ends the party's tokens, and gives its new one. The party after the seats is the payer. */
enum status run_replace_token(struct run *run, int32_t party, json_t **document, struct error *error);

#endif
