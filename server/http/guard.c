/* Who may ask what. All of it is decided from the headers, before a byte of the body is kept. */
#include <arpa/inet.h>
#include <inttypes.h>
#include <string.h>

#include "common/number.h"
#include "http/exchange.h"

static bool is_listed(const char *list, const char *name)
{
    for (list += strspn(list, ", "); *list != '\0'; list += strspn(list, ", ")) {
        size_t size = strcspn(list, ", ");
        if (size == strlen(name) && strncasecmp(list, name, size) == 0) {
            return true;
        }
        list += size;
    }
    return false;
}

/* A page from elsewhere can reach loopback through a name of its own that it points there, but not hide that
 * name. */
static bool is_our_host(const struct server *server, const char *host)
{
    const char *allowed = server->config->allowed_hosts;
    if (host == NULL || (!server->loopback && allowed[0] == '\0')) {
        return true;
    }
    char name[256] = "";
    size_t size = host[0] == '[' ? strcspn(host, "]") + (strchr(host, ']') != NULL) : strcspn(host, ":");
    if (size >= sizeof name) {
        return false;
    }
    memcpy(name, host, size);
    struct sockaddr_in address = {.sin_family = AF_INET};
    return (inet_pton(AF_INET, name, &address.sin_addr) == 1 &&
            address_is_loopback((const void *)&address)) ||
           is_listed("localhost,[::1]", name) || is_listed(allowed, name);
}

static enum status check_site(struct exchange *exchange, struct error *error)
{
    const char *host = input_header(exchange, MHD_HTTP_HEADER_HOST);
    const char *origin = input_header(exchange, MHD_HTTP_HEADER_ORIGIN);
    const char *origin_host = origin ? strstr(origin, "://") : NULL;
    if (!is_our_host(exchange->server, host)) {
        error_set(error, STATUS_DENIED,
                  "the Host \"%.100s\" is not this mediator's; allowed_hosts can add it", host);
    } else if (origin != NULL &&
               (origin_host == NULL || host == NULL || strcasecmp(origin_host + 3, host) != 0)) {
        error_set(error, STATUS_DENIED, "pages from the Origin \"%.100s\" may not use this mediator", origin);
    }
    exchange->current.status = error->status ? MHD_HTTP_FORBIDDEN : 0;
    return error->status;
}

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
    struct token_hash given = token_hash(token, strlen(token));
    return token_hashes_equal(&given, &exchange->server->operator_hash)
               ? STATUS_OK
               : error_set(error, STATUS_DENIED, "the token is not the operator token");
}

static enum status check_seat(struct exchange *exchange, struct error *error)
{
    const char *text = exchange->current.segments[1];
    int64_t player = 0;
    if (!number_parse_integer(text, strlen(text), &player) || player < 0) {
        player = 0;
    }
    enum status status = run_admit(exchange->current.run, player - 1, bearer_token(exchange), error);
    exchange->seat.player = status ? 0 : (int32_t)player - 1;
    return status;
}

enum status guard_request(struct exchange *exchange, const char *method, const char *path,
                          struct error *error)
{
    struct request_state *current = &exchange->current;
    const struct config *config = exchange->server->config;
    if (check_site(exchange, error) != STATUS_OK || route_find(exchange, method, path, error) != STATUS_OK) {
        return error->status;
    }
    enum access access = current->route->access;
    if (exchange->surplus != NULL && access != ACCESS_ANYONE) {
        current->status = MHD_HTTP_SERVICE_UNAVAILABLE;
        return error_limit(error, exchange->surplus, "this connection is past the limit %s, %" PRId64,
                           exchange->surplus,
                           strcmp(exchange->surplus, "max_connections") == 0 ? config->max_connections
                                                                             : config->max_peer_connections);
    }
    enum status status = access == ACCESS_OPERATOR ? check_operator(exchange, error) : STATUS_OK;
    if (status == STATUS_OK && current->segments[0][0] != '\0') {
        status = service_find(exchange->server->service, current->segments[0], &current->run, error);
    }
    return status == STATUS_OK && access == ACCESS_SEAT ? check_seat(exchange, error) : status;
}
