#include "http/server.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "common/array.h"
#include "common/clock.h"
#include "config/load.h"
#include "http/exchange.h"
#include "service/state/log.h"

#define CONNECTION_STACK_BYTES ((size_t)1 << 20)
/* Holds a request's headers, and the piece of its body that is being read. libmicrohttpd wipes it after every
 * request, so a larger one slows small rounds. A smaller one has no room for a browser's cookies. */
#define CONNECTION_BYTES ((size_t)32 << 10)
/* Connections past the limit that may be open at once, to be told so. */
#define SURPLUS_CONNECTIONS 256
#define DRAIN_SECONDS 5.0
#define SHORTAGE_LINE_SECONDS 60.0

/* Without a free descriptor, new connections wait unanswered, so no reply can tell of it. */
static void check_descriptors(struct server *server)
{
    int spare = open("/", O_PATH | O_CLOEXEC);
    int cause = errno;
    struct rlimit files = {0};
    if (spare >= 0) {
        close(spare);
    } else if ((cause == EMFILE || cause == ENFILE) && clock_seconds() >= server->next_shortage_line) {
        server->next_shortage_line = clock_seconds() + SHORTAGE_LINE_SECONDS;
        getrlimit(RLIMIT_NOFILE, &files);
        log_line(
            server->config, LOG_ERROR, NULL,
            "out of file descriptors (%s; the limit is %ju): new connections wait, and solves and writes "
            "may fail; raise the limit with ulimit -n or systemd's LimitNOFILE",
            strerror(cause), (uintmax_t)files.rlim_cur);
    }
}

__attribute__((format(printf, 2, 0))) static void log_library(void *context, const char *format,
                                                              va_list arguments)
{
    struct server *server = context;
    check_descriptors(server);
    char message[256];
    vsnprintf(message, sizeof message, format, arguments);
    log_line(server->config, LOG_DEBUG, NULL, "http: %.*s", (int)strcspn(message, "\n"), message);
}

static enum status start_daemon(struct server *server, int socket, struct error *error)
{
    const struct config *config = server->config;
    TRY(site_read_prefix(config, server->prefix, error));
    bool tls = config->tls_cert[0] != '\0';
    if (tls) {
        TRY(config_read_file("tls_cert", config->tls_cert, &server->certificate, error));
        TRY(config_read_file("tls_key", config->tls_key, &server->key, error));
    }
    struct MHD_OptionItem tls_options[] = {
        {tls ? MHD_OPTION_HTTPS_MEM_CERT : MHD_OPTION_END, 0, (void *)buffer_text(&server->certificate)},
        {MHD_OPTION_HTTPS_MEM_KEY, 0, (void *)buffer_text(&server->key)},
        {MHD_OPTION_HTTPS_PRIORITIES, 0, "NORMAL:-VERS-TLS1.0:-VERS-TLS1.1"},
        {MHD_OPTION_END, 0, NULL},
    };
    unsigned flags = MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC |
                     MHD_USE_ERROR_LOG | (tls ? MHD_USE_TLS : 0);
    /* clang-format off */
    server->daemon = MHD_start_daemon(flags, 0, NULL, NULL, exchange_continue, server,
        MHD_OPTION_EXTERNAL_LOGGER, log_library, server,
        MHD_OPTION_LISTEN_SOCKET, socket,
        MHD_OPTION_NOTIFY_CONNECTION, connection_notify, server,
        MHD_OPTION_NOTIFY_COMPLETED, exchange_finish, server,
        MHD_OPTION_CONNECTION_LIMIT, (unsigned)(config->max_connections + SURPLUS_CONNECTIONS),
        MHD_OPTION_CONNECTION_MEMORY_LIMIT, CONNECTION_BYTES,
        MHD_OPTION_THREAD_STACK_SIZE, CONNECTION_STACK_BYTES,
        MHD_OPTION_SIGPIPE_HANDLED_BY_APP, 1,
        MHD_OPTION_ARRAY, tls_options,
        MHD_OPTION_END);
    /* clang-format on */
    if (server->daemon == NULL && tls) {
        return error_field(error, "tls_cert",
                           "cannot serve TLS: expected %s to be a PEM certificate, and %s its key",
                           config->tls_cert, config->tls_key);
    }
    return server->daemon ? STATUS_OK : error_set(error, STATUS_FAILED, "cannot start the HTTP server");
}

enum status server_start(const struct config *config, struct service *service, struct listener *listener,
                         struct server **server, struct error *error)
{
    struct server *made = array_new(1, sizeof *made);
    *server = NULL;
    TRY(memory_status(made != NULL, error));
    made->config = config;
    made->service = service;
    made->loopback = listener->loopback;
    made->operator_hash = token_hash_text(config->operator_token);
    pthread_mutex_init(&made->lock, NULL);
    enum status status = start_daemon(made, listener->socket, error);
    listener->socket = -1;
    if (status != STATUS_OK) {
        server_stop(made);
        return status;
    }
    *server = made;
    return STATUS_OK;
}

void server_tick(struct server *server)
{
    check_descriptors(server);
    connections_cut_slow(server);
}

void server_stop(struct server *server)
{
    if (server == NULL) {
        return;
    }
    if (server->daemon != NULL) {
        double deadline = clock_seconds() + DRAIN_SECONDS;
        while (connections_are_busy(server) && clock_seconds() < deadline) {
            usleep(1000);
        }
        MHD_stop_daemon(server->daemon);
    }
    buffer_free(&server->certificate);
    buffer_free(&server->key);
    pthread_mutex_destroy(&server->lock);
    free(server);
}
