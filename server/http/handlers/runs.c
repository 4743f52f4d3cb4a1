/* The operator's routes about runs. */
#include "common/text/number.h"
#include "http/handlers/handlers.h"
#include "service/play/stopping.h"
#include "service/requests/results.h"
#include "service/requests/takeover.h"
#include "service/state/status.h"
#include "service/storage/ending.h"

/* A reply with tokens also says where others reach the mediator, if that is set. */
static enum status add_public_url(const struct exchange *exchange, struct error *error)
{
    const char *url = exchange->server->config->public_url;
    return memory_status(url[0] == '\0' || json_object_set_new(exchange->current.document, "public_url",
                                                               json_string(url)) == 0,
                         error);
}

enum status handle_list(struct exchange *exchange, struct error *error)
{
    int64_t from = INT64_MAX;
    int64_t limit = 100;
    TRY(input_integer(exchange, "from", 1, INT64_MAX, &from, error));
    TRY(input_integer(exchange, "limit", 1, 1000, &limit, error));
    return service_list(exchange->server->service, from, limit, &exchange->current.document, error);
}

enum status handle_create(struct exchange *exchange, struct error *error)
{
    struct request_state *current = &exchange->current;
    struct creator_call call = input_creator_call(exchange);
    TRY(input_choice(exchange, "attended", "false", "true", &call.attended, error));
    TRY(service_create(exchange->server->service, &call, &current->document, error));
    TRY(memory_status(current->document, error));
    TRY(add_public_url(exchange, error));
    current->status = MHD_HTTP_CREATED;
    current->header_name = MHD_HTTP_HEADER_LOCATION;
    snprintf(current->header_value, sizeof current->header_value, "%s/v1/runs/%s", exchange->server->prefix,
             json_string_value(json_object_get(current->document, "id")));
    return STATUS_OK;
}

enum status handle_run(struct exchange *exchange, struct error *error)
{
    bool attended = false;
    TRY(input_wait(exchange, 0, error));
    TRY(input_choice(exchange, "attended", "false", "true", &attended, error));
    if (attended) {
        exchange->current.run->attended_at = clock_seconds();
    }
    return run_describe(exchange->current.run, exchange->current.wait.deadline, &exchange->current.document,
                        error);
}

enum status handle_delete(struct exchange *exchange, struct error *error)
{
    exchange->current.status = MHD_HTTP_NO_CONTENT;
    return run_delete(exchange->current.run, error);
}

enum status handle_learners(struct exchange *exchange, struct error *error)
{
    return run_host_learners(exchange->current.run, &exchange->body, &exchange->current.document, error);
}

enum status handle_seat_token(struct exchange *exchange, struct error *error)
{
    struct request_state *current = &exchange->current;
    int64_t player = 0;
    if (!number_parse_integer(current->segments[1], strlen(current->segments[1]), &player) || player < 1 ||
        player > current->run->seats) {
        return error_set(error, STATUS_NOT_FOUND, "run %s has %d seats, which count from 1",
                         current->run->key.id, current->run->seats);
    }
    TRY(run_replace_token(current->run, (int32_t)player - 1, &current->document, error));
    return add_public_url(exchange, error);
}

enum status handle_payer_token(struct exchange *exchange, struct error *error)
{
    struct run *run = exchange->current.run;
    return run->parties > run->seats
               ? run_replace_token(run, run->seats, &exchange->current.document, error)
               : error_set(error, STATUS_NOT_FOUND, "run %s has no external rule", run->key.id);
}

enum status handle_stop(struct exchange *exchange, struct error *error)
{
    struct request_state *current = &exchange->current;
    int64_t grace = 10;
    TRY(input_integer(exchange, "grace", 0, 86400, &grace, error));
    TRY(input_wait(exchange, exchange->server->config->wait_seconds, error));
    TRY(run_stop(current->run, (double)grace, &current->wait, error));
    return current->wait.expired ? STATUS_OK : run_describe(current->run, 0, &current->document, error);
}

enum status handle_extend(struct exchange *exchange, struct error *error)
{
    struct creator_call call = input_creator_call(exchange);
    TRY(run_extend(exchange->current.run, &call, &exchange->current.document, error));
    return add_public_url(exchange, error);
}
