/* One request, from its headers to its reply. libmicrohttpd calls once with the headers, once for each piece
 * of the body, and once more at its end. */
#include <math.h>
#include <string.h>

#include "common/text/number.h"
#include "http/handlers/handlers.h"
#include "protocol/played_by.h"
#include "service/state/log.h"

/* A seat may always send this much, so that a strategy of the wrong length is told so. */
#define SEAT_BODY_BYTES ((size_t)1 << 20)
#define BATCH_ENTRY_BYTES 256 /* beside its post */
/* A client that is still sending may never see a refusal. So a refused body up to this size is read, and
 * dropped. */
#define MOST_DROPPED_BYTES ((size_t)16 << 20)

static size_t most_body(const struct exchange *exchange, size_t size)
{
    const struct request_state *current = &exchange->current;
    size_t most = (size_t)exchange->server->config->max_body_bytes;
    size_t needed = SEAT_BODY_BYTES;
    if (current->route->access >= ACCESS_SEAT && size > needed) {
        bool batch = current->route->handle == handle_batch;
        needed += batch ? 0 : run_largest_post(current->run, exchange->seat.player);
        for (int32_t player = 0; batch && player < current->run->seats; player++) {
            needed += BATCH_ENTRY_BYTES + PLAYED_BY_LIMIT + run_largest_post(current->run, player);
        }
    }
    bool takes_games =
        current->route->access == ACCESS_OPERATOR && strcmp(current->route->method, "POST") == 0;
    return takes_games || most < needed ? most : needed;
}

static void check_size(struct exchange *exchange, size_t size)
{
    struct request_state *current = &exchange->current;
    if (current->error.status != STATUS_OK || size <= current->most_body ||
        size <= (current->most_body = most_body(exchange, size))) {
        return;
    }
    current->status = MHD_HTTP_CONTENT_TOO_LARGE;
    error_limit(&current->error, "max_body_bytes",
                (int64_t)current->most_body == exchange->server->config->max_body_bytes
                    ? "the body is past the limit max_body_bytes, %zu"
                    : "the body is past this route's share of max_body_bytes, %zu",
                current->most_body);
}

static enum MHD_Result begin(struct exchange *exchange, const char *method, const char *path)
{
    struct request_state *current = &exchange->current;
    exchange->busy = true;
    buffer_clear(&exchange->body);
    buffer_clear(&exchange->reply);
    guard_request(exchange, method, path, &current->error);

    const char *length = input_header(exchange, MHD_HTTP_HEADER_CONTENT_LENGTH);
    int64_t size = 0;
    if (length != NULL && (!number_parse_integer(length, strlen(length), &size) || size < 0)) {
        size = INT64_MAX;
    }
    check_size(exchange, (size_t)size);
    bool at_once =
        current->error.status != STATUS_OK &&
        ((size_t)size > MOST_DROPPED_BYTES || input_header(exchange, MHD_HTTP_HEADER_EXPECT) != NULL);
    return at_once ? reply_send(exchange) : MHD_YES;
}

static enum MHD_Result receive(struct exchange *exchange, const char *bytes, size_t size)
{
    struct request_state *current = &exchange->current;
    current->received += size;
    check_size(exchange, current->received);
    if (current->error.status != STATUS_OK) {
        buffer_free(&exchange->body);
        return current->received > current->most_body + MOST_DROPPED_BYTES ? MHD_NO : MHD_YES;
    }
    connection_extend(exchange, size);
    buffer_append(&exchange->body, bytes, size);
    buffer_status(&exchange->body, &current->error);
    return MHD_YES;
}

enum MHD_Result exchange_continue(void *context, struct MHD_Connection *connection, const char *path,
                                  const char *method, const char *version, const char *upload,
                                  size_t *upload_size, void **slot)
{
    const struct server *server = context;
    struct exchange *exchange = *slot;
    if (exchange == NULL) {
        *slot = MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
        return *slot ? begin(*slot, method, path) : MHD_NO;
    }
    if (*upload_size > 0) {
        size_t size = *upload_size;
        *upload_size = 0;
        return receive(exchange, upload, size);
    }
    struct request_state *current = &exchange->current;
    if (current->error.status == STATUS_OK) {
        exchange->deadline = INFINITY;
        current->route->handle(exchange, &current->error);
    }
    enum MHD_Result result = reply_send(exchange);
    /* The pattern and not the path, in which a careless client may have put a token. */
    log_line(server->config, current->status == MHD_HTTP_INTERNAL_SERVER_ERROR ? LOG_ERROR : LOG_DEBUG,
             current->run ? current->segments[0] : NULL, "%.8s %s %s: %u %s", method,
             current->route ? current->route->pattern : "?", version, current->status,
             current->status == MHD_HTTP_INTERNAL_SERVER_ERROR ? current->error.message : "");
    return result;
}

void exchange_finish(void *context, struct MHD_Connection *connection, void **slot,
                     enum MHD_RequestTerminationCode how)
{
    (void)context;
    (void)connection;
    (void)how;
    struct exchange *exchange = *slot;
    if (exchange == NULL) {
        return;
    }
    struct request_state *current = &exchange->current;
    if (current->route == NULL || current->route->access != ACCESS_SEAT) {
        buffer_free(&exchange->body);
        buffer_free(&exchange->reply);
    }
    run_release(current->run);
    json_decref(current->document);
    memset(current, 0, sizeof *current);
    connection_allow(exchange, 0);
    exchange->busy = false;
    *slot = NULL;
}
