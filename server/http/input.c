/* A request's headers and query. */
#include <inttypes.h>
#include <poll.h>
#include <string.h>

#include "common/clock.h"
#include "common/text/number.h"
#include "http/exchange.h"

const char *input_header(const struct exchange *exchange, const char *name)
{
    return MHD_lookup_connection_value(exchange->connection, MHD_HEADER_KIND, name);
}

bool input_header_has(const struct exchange *exchange, const char *name, const char *media_type)
{
    const char *value = input_header(exchange, name);
    return value != NULL && strcasestr(value, media_type) != NULL;
}

static bool is_unwanted(void *context)
{
    const struct exchange *exchange = context;
    return exchange->server->service->stopping ||
           poll(&(struct pollfd){.fd = exchange->socket, .events = POLLRDHUP}, 1, 0) > 0;
}

struct creator_call input_creator_call(struct exchange *exchange)
{
    return (struct creator_call){.body = &exchange->body,
                                 .watcher = {.is_cancelled = is_unwanted, .context = exchange},
                                 .idempotency_key = input_header(exchange, "Idempotency-Key")};
}

/* NULL if it is absent. One without a value is empty. */
static const char *parameter(const struct exchange *exchange, const char *name, size_t *size)
{
    const char *text = NULL;
    *size = 0;
    if (MHD_lookup_connection_value_n(exchange->connection, MHD_GET_ARGUMENT_KIND, name, strlen(name), &text,
                                      size) != MHD_YES) {
        return NULL;
    }
    return text ? text : "";
}

enum status input_integer(const struct exchange *exchange, const char *name, int64_t least, int64_t most,
                          int64_t *value, struct error *error)
{
    size_t size = 0;
    const char *text = parameter(exchange, name, &size);
    if (text != NULL && (!number_parse_integer(text, size, value) || *value < least || *value > most)) {
        return error_field(error, name,
                           "%s is \"%.40s\"; expected a whole number from %" PRId64 " to %" PRId64, name,
                           text, least, most);
    }
    return STATUS_OK;
}

enum status input_choice(const struct exchange *exchange, const char *name, const char *no, const char *yes,
                         bool *value, struct error *error)
{
    size_t size = 0;
    const char *text = parameter(exchange, name, &size);
    if (text != NULL && (size != strlen(text) || (strcasecmp(text, no) != 0 && strcasecmp(text, yes) != 0))) {
        return error_field(error, name, "%s is \"%.40s\"; expected %s or %s", name, text, no, yes);
    }
    *value = text ? strcasecmp(text, yes) == 0 : *value;
    return STATUS_OK;
}

enum status input_wait(struct exchange *exchange, double fallback, struct error *error)
{
    size_t size = 0;
    const char *text = parameter(exchange, "wait", &size);
    double seconds = fallback;
    if (text != NULL &&
        (!number_parse_real(text, size, &seconds) || seconds < 0 || seconds > MOST_WAIT_SECONDS)) {
        return error_field(error, "wait", "wait is \"%.40s\"; expected 0 to %d seconds", text,
                           MOST_WAIT_SECONDS);
    }
    exchange->current.wait.deadline = clock_seconds() + seconds;
    return STATUS_OK;
}
