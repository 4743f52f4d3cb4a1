/* A lean path for requests that come by the million. Private to link/.
 *
 * libcurl makes the connection, with its name lookup, proxy and TLS, and carries the bytes. This code writes
 * the request and reads the plain kind of answer that a mediator gives, which takes no allocation and three
 * system calls. At anything else it gives up, and the caller sends the request again through libcurl proper.
 */
#ifndef LINK_FAST_HTTP_H
#define LINK_FAST_HTTP_H

#include <curl/curl.h>

#include "link/options.h"

struct fast_http {
    /* Set by the caller. */
    const char *origin;        /* such as "https://host:8750/prefix" */
    const char *authorization; /* the header's value, or NULL */
    const volatile sig_atomic_t *stop;
    struct buffer request;

    CURL *curl; /* NULL while there is no connection */
    curl_socket_t socket;
    double silence;
};

/* Connects with the options of `model` if it has no connection. False, with the connection dropped, unless a
 * whole answer is in `reply`. */
bool fast_http_run(struct fast_http *fast, CURL *model, const struct link_request *request, double silence,
                   int *http_status, struct buffer *reply);

/* Also takes one that never ran. */
void fast_http_close(struct fast_http *fast);

#endif
