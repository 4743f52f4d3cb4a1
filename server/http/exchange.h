/* A connection and its current request. Private to http/. */
#ifndef HTTP_EXCHANGE_H
#define HTTP_EXCHANGE_H

#include <microhttpd.h>
#include <pthread.h>
#include <stdatomic.h>
#include <sys/queue.h>

#include "http/listener.h"
#include "service/requests/create.h"
#include "service/requests/seat.h"
#include "service/service.h"

#define HTTP_STATUS_CLASSES 6
#define HTTP_PREFIX_SIZE 200

struct server {
    const struct config *config;
    struct service *service;
    struct MHD_Daemon *daemon;
    bool loopback;
    char prefix[HTTP_PREFIX_SIZE]; /* under which a proxy serves the routes; may be empty */
    struct token_hash operator_hash;
    struct buffer certificate;
    struct buffer key;

    pthread_mutex_t lock; /* guards the next two */
    LIST_HEAD(, exchange) connections;
    int64_t connection_count;
    atomic_int_fast64_t replies[HTTP_STATUS_CLASSES]; /* by the status's first digit */
    atomic_int_fast64_t connections_cut;
    _Atomic double next_shortage_line; /* when a lack of descriptors may be logged again */
};

enum access {
    ACCESS_ANYONE,
    ACCESS_OPERATOR,
    ACCESS_SEAT,
    ACCESS_PAYER,
};

/* In a pattern, each * is one segment: first the run, then the player, then the round. */
struct route {
    const char *method;
    const char *pattern;
    enum access access;
    /* Fills the exchange's reply, or gives an error. */
    enum status (*handle)(struct exchange *exchange, struct error *error);
    /* What handle_read and handle_read_json call. */
    enum status (*read)(struct run *run, struct seat_call *call, struct error *error);
};

/* It lasts as long as its connection, so the buffers serve one round after another. */
struct exchange {
    struct server *server;
    struct MHD_Connection *connection;
    LIST_ENTRY(exchange) neighbours;
    int socket;
    struct sockaddr_storage peer;
    const char *passed_limit; /* the limit on connections that this one is past, or NULL */
    _Atomic double deadline;  /* when it is cut as too slow; infinite while the daemon is the one at work */
    atomic_bool busy;         /* from a request's headers until its reply is sent */

    struct buffer body;
    struct buffer reply;
    struct seat_call seat;

    /* Set afresh for each request. */
    struct request_state {
        const struct route *route;
        char segments[3][32];
        struct run *run;
        size_t most_body;
        size_t received;
        struct wait wait; /* if it expires, the reply is a 202 */
        struct error error;
        unsigned status;          /* 0 for the usual one */
        json_t *document;         /* the reply, if not NULL */
        const char *content_type; /* of `reply` otherwise */
        const char *header_name;  /* one more header, if not NULL */
        char header_value[HTTP_PREFIX_SIZE + 192];
    } current;
};

/* connection.c */

/* libmicrohttpd's callbacks; the context is the server. */
void connection_notify(void *context, struct MHD_Connection *connection, void **slot,
                       enum MHD_ConnectionNotificationCode event);
/* Gives the peer the time in which to send or take `bytes`. */
void connection_allow(struct exchange *exchange, size_t bytes);
void connection_extend(struct exchange *exchange, size_t bytes);
void connections_cut_slow(struct server *server);
bool connections_are_busy(struct server *server);
void connections_write_metrics(struct server *server, struct buffer *text);

/* dispatch.c */

enum MHD_Result exchange_continue(void *context, struct MHD_Connection *connection, const char *path,
                                  const char *method, const char *version, const char *upload,
                                  size_t *upload_size, void **slot);
void exchange_finish(void *context, struct MHD_Connection *connection, void **slot,
                     enum MHD_RequestTerminationCode how);

/* guard.c */

/* Checks all that the headers can show, and finds the route and its run. */
enum status guard_request(struct exchange *exchange, const char *method, const char *target,
                          struct error *error);

/* input.c */

/* NULL if it is absent. */
const char *input_header(const struct exchange *exchange, const char *name);
bool input_header_has(const struct exchange *exchange, const char *name, const char *media_type);
struct creator_call input_creator_call(struct exchange *exchange);
/* Query parameters. Each leaves `*value` as it is if the parameter is absent. */
enum status input_integer(const struct exchange *exchange, const char *name, int64_t least, int64_t most,
                          int64_t *value, struct error *error);
/* The value is one of two words, and true for the second. */
enum status input_choice(const struct exchange *exchange, const char *name, const char *no, const char *yes,
                         bool *value, struct error *error);
/* Starts the request's wait, of the parameter `wait` or else `fallback` seconds. */
enum status input_wait(struct exchange *exchange, double fallback, struct error *error);

/* routes.c */

/* Sets the route and its segments, or refuses with 404 or 405. */
enum status route_find(struct exchange *exchange, const char *method, const char *path, struct error *error);

/* site.c */

/* Checks the setting public_url, and gives its path without a final slash. */
enum status site_read_prefix(const struct config *config, char prefix[HTTP_PREFIX_SIZE], struct error *error);
/* Refuses, with 403, a request for another host or from another site's page. Gives the route's path. */
enum status site_check(struct exchange *exchange, const char *target, const char **path, struct error *error);

/* reply.c */

/* Takes the reference to `document`. NULL means that memory ran out. */
enum status reply_with_document(struct exchange *exchange, json_t *document, struct error *error);
/* Sends the reply, or the error if there is one. A handler that left no document, no content type and no
 * status has run out of memory. */
enum MHD_Result reply_send(struct exchange *exchange);

#endif
