/* The operator's routes about runs. */
#include "common/number.h"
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
    enum status status =
        service_list(exchange->server->service, from, limit, &exchange->current.document, error);
    return expect_document(exchange, status, error);
}

enum status handle_create(struct exchange *exchange, struct error *error)
{
    struct request_state *current = &exchange->current;
    struct creator_call call = input_creator_call(exchange);
    TRY(input_choice(exchange, "attended", "false", "true", &call.attended, error));
    TRY(expect_document(exchange, service_create(exchange->server->service, &call, &current->document, error),
                        error));
    TRY(add_public_url(exchange, error));
    current->status = MHD_HTTP_CREATED;
    current->header_name = MHD_HTTP_HEADER_LOCATION;
    snprintf(current->header_value, sizeof current->header_value, "%s/v1/runs/%s", exchange->server->prefix,
             json_string_value(json_object_get(current->document, "id")));
    return STATUS_OK;
}

enum status handle_run(struct exchange *exchange, struct error *error)
{
    struct wait wait = {0};
    bool attended = false;
    TRY(input_wait(exchange, 0, &wait, error));
    TRY(input_choice(exchange, "attended", "false", "true", &attended, error));
    if (attended) {
        exchange->current.run->attended_at = clock_seconds();
    }
    enum status status =
        run_describe(exchange->current.run, wait.deadline, &exchange->current.document, error);
    return expect_document(exchange, status, error);
}

enum status handle_delete(struct exchange *exchange, struct error *error)
{
    exchange->current.status = MHD_HTTP_NO_CONTENT;
    return run_delete(exchange->current.run, error);
}

enum status handle_learners(struct exchange *exchange, struct error *error)
{
    return expect_document(
        exchange,
        run_host_learners(exchange->current.run, &exchange->body, &exchange->current.document, error), error);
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
    struct wait wait = {0};
    int64_t grace = 10;
    TRY(input_integer(exchange, "grace", 0, 86400, &grace, error));
    TRY(input_wait(exchange, exchange->server->config->wait_seconds, &wait, error));
    TRY(run_stop(exchange->current.run, (double)grace, &wait, error));
    if (wait.expired) {
        return reply_after_wait(exchange, &wait, STATUS_OK, error);
    }
    return expect_document(exchange,
                           run_describe(exchange->current.run, 0, &exchange->current.document, error), error);
}

enum status handle_extend(struct exchange *exchange, struct error *error)
{
    struct creator_call call = input_creator_call(exchange);
    return expect_document(
        exchange, run_extend(exchange->current.run, &call, &exchange->current.document, error), error);
}
