/* Who may ask what. All of it is decided from the headers, before a byte of the body is kept. */
#include <inttypes.h>
#include <string.h>

#include "common/text/number.h"
#include "http/exchange.h"
#include "service/storage/restore.h"

static const char *bearer_token(const struct exchange *exchange)
{
    const char *header = input_header(exchange, MHD_HTTP_HEADER_AUTHORIZATION);
    const size_t size = strlen("Bearer ");
    return header && strncasecmp(header, "Bearer ", size) == 0 ? header + size + strspn(header + size, " ")
                                                               : NULL;
}

static enum status check_operator(const struct exchange *exchange, struct error *error)
{
    const char *token = bearer_token(exchange);
    if (exchange->server->config->operator_token[0] == '\0') {
        return STATUS_OK;
    }
    if (token == NULL) {
        return error_set(error, STATUS_DENIED,
                         "this route needs the operator token, as \"Authorization: Bearer TOKEN\"");
    }
    struct token_hash given = token_hash_text(token);
    return token_hashes_equal(&given, &exchange->server->operator_hash)
               ? STATUS_OK
               : error_set(error, STATUS_DENIED, "the token is not the operator token");
}

/* The call keeps the hash, for the checks after its waits. NULL without a token. */
static const struct token_hash *hash_bearer_token(struct exchange *exchange)
{
    const char *token = bearer_token(exchange);
    if (token == NULL) {
        return NULL;
    }
    exchange->seat.token = token_hash_text(token);
    return &exchange->seat.token;
}

static enum status check_seat(struct exchange *exchange, struct error *error)
{
    const char *text = exchange->current.segments[1];
    int64_t player = 0;
    if (!number_parse_integer(text, strlen(text), &player) || player < 0) {
        player = 0;
    }
    TRY(run_admit(exchange->current.run, player - 1, hash_bearer_token(exchange), error));
    exchange->seat.player = (int32_t)player - 1;
    return STATUS_OK;
}

enum status guard_request(struct exchange *exchange, const char *method, const char *target,
                          struct error *error)
{
    struct request_state *current = &exchange->current;
    const struct config *config = exchange->server->config;
    const char *path = NULL;
    TRY(site_check(exchange, target, &path, error));
    TRY(route_find(exchange, method, path, error));
    enum access access = current->route->access;
    if (exchange->passed_limit != NULL && access != ACCESS_ANYONE) {
        current->status = MHD_HTTP_SERVICE_UNAVAILABLE;
        return error_limit(error, exchange->passed_limit, "this connection is past the limit %s, %" PRId64,
                           exchange->passed_limit,
                           strcmp(exchange->passed_limit, "max_connections") == 0
                               ? config->max_connections
                               : config->max_peer_connections);
    }
    if (access == ACCESS_OPERATOR) {
        TRY(check_operator(exchange, error));
    }
    if (current->segments[0][0] != '\0') {
        TRY(service_find(exchange->server->service, current->segments[0], &current->run, error));
    }
    if (access == ACCESS_PAYER) {
        exchange->seat.player = current->run->seats;
        return run_admit_payer(current->run, hash_bearer_token(exchange), error);
    }
    return access == ACCESS_SEAT ? check_seat(exchange, error) : STATUS_OK;
}
