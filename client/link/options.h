/* What a link is opened with, and what it sends. */
#ifndef LINK_OPTIONS_H
#define LINK_OPTIONS_H

#include <signal.h>

#include "common/buffer.h"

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
    void (*on_away)(const char *reason);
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
    const char *idempotency_key; /* may be NULL, as may the next */
    const char *played_by;
};

#endif
