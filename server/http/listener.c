#include "http/listener.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <string.h>
#include <unistd.h>

#include "common/text/number.h"

bool address_is_loopback(const struct sockaddr *address)
{
    if (address->sa_family == AF_INET) {
        return ntohl(((const struct sockaddr_in *)(const void *)address)->sin_addr.s_addr) >> 24 ==
               IN_LOOPBACKNET;
    }
    const struct in6_addr *ip = &((const struct sockaddr_in6 *)(const void *)address)->sin6_addr;
    return address->sa_family == AF_INET6 &&
           (IN6_IS_ADDR_LOOPBACK(ip) || (IN6_IS_ADDR_V4MAPPED(ip) && ip->s6_addr[12] == IN_LOOPBACKNET));
}

static enum status resolve(const char *text, struct addrinfo **found, struct error *error)
{
    const char *colon = strrchr(text, ':');
    int64_t port = 0;
    char host[256];
    size_t size = colon ? (size_t)(colon - text) : 0;
    if (size == 0 || size >= sizeof host || !number_parse_integer(colon + 1, strlen(colon + 1), &port) ||
        port < 0 || port > UINT16_MAX) {
        return error_field(error, "listen", "listen is \"%.80s\"; expected HOST:PORT, such as 127.0.0.1:8750",
                           text);
    }
    size_t bracket = size > 2 && text[0] == '[' && text[size - 1] == ']';
    snprintf(host, sizeof host, "%.*s", (int)(size - 2 * bracket), text + bracket);
    /* "localhost" has both kinds of address, and every client tries the IPv4 one. */
    struct addrinfo wanted = {.ai_family = strcmp(host, "localhost") == 0 ? AF_INET : AF_UNSPEC,
                              .ai_socktype = SOCK_STREAM};
    int failure = getaddrinfo(host, colon + 1, &wanted, found);
    return failure ? error_field(error, "listen", "cannot listen on %s: %s", text, gai_strerror(failure))
                   : STATUS_OK;
}

/* The port of a daemon that was killed stays taken for a moment, if it was just starting a solver. */
static bool bind_patiently(int socket, const struct addrinfo *address)
{
    for (int tries = 20; bind(socket, address->ai_addr, address->ai_addrlen) != 0; tries--) {
        if (errno != EADDRINUSE || tries == 0) {
            return false;
        }
        usleep(50000);
    }
    return true;
}

static enum status bind_to(const struct config *config, const struct addrinfo *address,
                           struct listener *listener, struct error *error)
{
    listener->loopback = address_is_loopback(address->ai_addr);
    if (!listener->loopback && config->operator_token[0] == '\0') {
        return error_field(error, "listen",
                           "%s can be reached from other machines, so it needs an operator token: set "
                           "MEDIATORD_OPERATOR_TOKEN, or give --operator-token-file",
                           config->listen);
    }
    struct sockaddr_storage bound;
    socklen_t size = sizeof bound;
    char port[8];
    listener->socket = socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (listener->socket < 0 ||
        setsockopt(listener->socket, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) != 0 ||
        !bind_patiently(listener->socket, address) || listen(listener->socket, SOMAXCONN) != 0 ||
        getsockname(listener->socket, (struct sockaddr *)&bound, &size) != 0 ||
        getnameinfo((struct sockaddr *)&bound, size, NULL, 0, port, sizeof port, NI_NUMERICSERV) != 0) {
        return error_set(error, STATUS_FAILED, "cannot listen on %s: %s", config->listen, strerror(errno));
    }
    snprintf(listener->url, sizeof listener->url, "%s://%.*s:%s", config->tls_cert[0] ? "https" : "http",
             (int)(strrchr(config->listen, ':') - config->listen), config->listen, port);
    return STATUS_OK;
}

enum status listener_open(const struct config *config, struct listener *listener, struct error *error)
{
    *listener = (struct listener){.socket = -1};
    struct addrinfo *address = NULL;
    TRY(resolve(config->listen, &address, error));
    enum status status = bind_to(config, address, listener, error);
    freeaddrinfo(address);
    return status;
}

void listener_close(struct listener *listener)
{
    if (listener->socket >= 0) {
        close(listener->socket);
    }
    listener->socket = -1;
}
