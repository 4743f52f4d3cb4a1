/* The open connections, and their limits.
 *
 * libmicrohttpd only times out silence, so a peer could hold a thread for ever by sending a byte now and
 * then. Here every connection has a deadline, which only bytes of a body push back. */
#include <inttypes.h>
#include <math.h>
#include <netinet/in.h>
#include <string.h>

#include "common/array.h"
#include "common/clock.h"
#include "http/exchange.h"
#include "service/requests/health.h"
#include "service/state/log.h"

#define LEAST_BYTES_PER_SECOND 65536.0
/* A connection past a limit lives only long enough to be told so. */
#define SURPLUS_SECONDS 1.0

static bool is_same_peer(const struct sockaddr_storage *a, const struct sockaddr_storage *b)
{
    if (a->ss_family == AF_INET && b->ss_family == AF_INET) {
        return ((const struct sockaddr_in *)a)->sin_addr.s_addr ==
               ((const struct sockaddr_in *)b)->sin_addr.s_addr;
    }
    return a->ss_family == AF_INET6 && b->ss_family == AF_INET6 &&
           IN6_ARE_ADDR_EQUAL(&((const struct sockaddr_in6 *)a)->sin6_addr,
                              &((const struct sockaddr_in6 *)b)->sin6_addr);
}

static const char *find_passed_limit(const struct server *server, const struct exchange *newcomer)
{
    int64_t all = 0;
    int64_t from_peer = 0;
    const struct exchange *other;
    LIST_FOREACH (other, &server->connections, neighbours) {
        all += other->passed_limit == NULL;
        from_peer += other->passed_limit == NULL && is_same_peer(&other->peer, &newcomer->peer);
    }
    if (from_peer >= server->config->max_peer_connections &&
        !address_is_loopback((const void *)&newcomer->peer)) {
        return "max_peer_connections";
    }
    return all >= server->config->max_connections ? "max_connections" : NULL;
}

static struct exchange *open_exchange(struct server *server, struct MHD_Connection *connection)
{
    struct exchange *exchange = array_new(1, sizeof *exchange);
    if (exchange == NULL) {
        return NULL;
    }
    const struct sockaddr *peer =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS)->client_addr;
    memcpy(&exchange->peer, peer,
           peer->sa_family == AF_INET ? sizeof(struct sockaddr_in) : sizeof(struct sockaddr_in6));
    exchange->server = server;
    exchange->connection = connection;
    exchange->socket = MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;

    SCOPED_LOCK(&server->lock);
    exchange->passed_limit = find_passed_limit(server, exchange);
    connection_allow(exchange, 0);
    LIST_INSERT_HEAD(&server->connections, exchange, neighbours);
    server->connection_count++;
    return exchange;
}

static void close_exchange(struct server *server, struct exchange *exchange)
{
    pthread_mutex_lock(&server->lock);
    LIST_REMOVE(exchange, neighbours);
    server->connection_count--;
    pthread_mutex_unlock(&server->lock);
    buffer_free(&exchange->body);
    buffer_free(&exchange->reply);
    buffer_free(&exchange->seat.scratch);
    buffer_free(&exchange->seat.tokens);
    post_free(&exchange->seat.post);
    free(exchange);
}

void connection_notify(void *context, struct MHD_Connection *connection, void **slot,
                       enum MHD_ConnectionNotificationCode event)
{
    if (event == MHD_CONNECTION_NOTIFY_STARTED) {
        *slot = open_exchange(context, connection);
    } else if (*slot != NULL) {
        close_exchange(context, *slot);
    }
}

void connection_allow(struct exchange *exchange, size_t bytes)
{
    double seconds = exchange->passed_limit ? SURPLUS_SECONDS : exchange->server->config->request_timeout;
    exchange->deadline = clock_seconds() + seconds + (double)bytes / LEAST_BYTES_PER_SECOND;
}

void connection_extend(struct exchange *exchange, size_t bytes)
{
    double latest = clock_seconds() + exchange->server->config->request_timeout;
    exchange->deadline = fmin(latest, exchange->deadline + (double)bytes / LEAST_BYTES_PER_SECOND);
}

/* The socket stays open until its exchange has left the list, so its number cannot be another's by now. */
void connections_cut_slow(struct server *server)
{
    double now = clock_seconds();
    SCOPED_LOCK(&server->lock);
    struct exchange *exchange;
    LIST_FOREACH (exchange, &server->connections, neighbours) {
        if (now > exchange->deadline) {
            exchange->deadline = INFINITY;
            shutdown(exchange->socket, SHUT_RDWR);
            server->connections_cut++;
            log_line(server->config, exchange->busy ? LOG_WARNING : LOG_DEBUG, NULL,
                     "closed a connection under %s",
                     exchange->passed_limit ? exchange->passed_limit : "request_timeout");
        }
    }
}

bool connections_are_busy(struct server *server)
{
    bool busy = false;
    SCOPED_LOCK(&server->lock);
    const struct exchange *exchange;
    LIST_FOREACH (exchange, &server->connections, neighbours) {
        busy |= exchange->busy;
    }
    return busy;
}

void connections_write_metrics(struct server *server, struct buffer *text)
{
    pthread_mutex_lock(&server->lock);
    metric_write(text, "mediatord_connections", "Open connections.", server->connection_count);
    pthread_mutex_unlock(&server->lock);
    metric_write(text, "mediatord_connections_cut_total", "Connections closed as idle, slow or past a limit.",
                 server->connections_cut);
    metric_open(text, "mediatord_requests_total", "Requests answered, by the class of their status.");
    for (int digit = 2; digit < HTTP_STATUS_CLASSES; digit++) {
        buffer_printf(text, "mediatord_requests_total{code=\"%dxx\"} %" PRId64 "\n", digit,
                      (int64_t)server->replies[digit]);
    }
}
