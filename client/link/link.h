/* A kept connection to a mediator, with its token, that asks again when the mediator says "not yet" and
 * reconnects with backoff when it is away. One thread uses it at a time. */
#ifndef LINK_LINK_H
#define LINK_LINK_H

#include <jansson.h>
#include <signal.h>

#include "common/buffer.h"

/* A mediator answers within 20 seconds, if only with "not yet". */
#define LINK_SILENCE 30.0
/* The usual patience. A wrong address should fail soon, but a mediator that has answered is worth a long
 * wait. */
#define LINK_FIRST_PATIENCE 10.0
#define LINK_LATER_PATIENCE 600.0

struct link_options {
    const char *url;     /* such as "http://127.0.0.1:8750" */
    const char *token;   /* sent as a bearer token; may be NULL */
    const char *ca_file; /* certificates to trust in place of the system's; may be NULL */
    double patience;     /* seconds to keep trying a mediator that is away */
    /* May be NULL. Once it is not 0, as set by a signal handler, calls give STATUS_CANCELLED promptly. */
    const volatile sig_atomic_t *stop;
    /* Seconds without a byte after which a request under /v1/runs/ is sent again; 0 for LINK_SILENCE. */
    double silence;
    /* May be NULL. Told why, whenever the mediator has been away for a second. */
    void (*on_away)(void *context, const char *reason);
    void *context;
    /* For a seat's many small requests: spend less on each. Any of them may then be sent twice. */
    bool is_lean;
};

struct link_request {
    const char *method;
    const char *path;         /* from "/v1" on, with any query */
    const char *content_type; /* NULL if there is no body */
    const void *body;
    size_t size;
    const char *accept;          /* NULL for JSON */
    const char *idempotency_key; /* may be NULL */
};

struct link;

/* Copies the options. It does not connect yet. */
enum status link_open(const struct link_options *options, struct link **link, struct error *error);
/* Also takes NULL. */
void link_close(struct link *link);

void link_set_patience(struct link *link, double patience);

/* Replaces `reply` with the body of a success. A problem document becomes the error. */
enum status link_send(struct link *link, const struct link_request *request, struct buffer *reply,
                      struct error *error);

/* The same for JSON. `body` and `reply` may be NULL; the caller owns `*reply`. */
enum status link_json(struct link *link, const char *method, const char *path, const json_t *body,
                      json_t **reply, struct error *error);

#endif
