/* The operator's routes about what a run found and did. */
#include <inttypes.h>

#include "http/handlers/handlers.h"
#include "service/requests/results.h"

enum status handle_equilibrium(struct exchange *exchange, struct error *error)
{
    struct request_state *current = &exchange->current;
    struct equilibrium_detail detail = {.most_advice = 1000};
    TRY(input_integer(exchange, "advice", 0, INT64_MAX, &detail.most_advice, error));
    TRY(input_choice(exchange, "plans", "false", "true", &detail.plans, error));
    TRY(input_choice(exchange, "links", "false", "true", &detail.links, error));
    TRY(input_wait(exchange, exchange->server->config->wait_seconds, error));
    return run_read_equilibrium(current->run, &detail, &current->wait, &current->document, error);
}

static enum status choose_format(struct exchange *exchange, bool *csv, struct error *error)
{
    *csv = input_header_has(exchange, MHD_HTTP_HEADER_ACCEPT, "text/csv");
    enum status status = input_choice(exchange, "format", "json", "csv", csv, error);
    exchange->current.content_type = *csv ? "text/csv; charset=utf-8" : MEDIA_JSON;
    return status;
}

static void link_next_page(struct exchange *exchange, const char *route, int64_t next, int64_t limit,
                           bool csv)
{
    struct request_state *current = &exchange->current;
    if (next > 0) {
        current->header_name = MHD_HTTP_HEADER_LINK;
        snprintf(current->header_value, sizeof current->header_value,
                 "<%s/v1/runs/%s/%s?from=%" PRId64 "&limit=%" PRId64 "&format=%s>; rel=\"next\"",
                 exchange->server->prefix, current->segments[0], route, next, limit, csv ? "csv" : "json");
    }
}

static enum status serve_rounds(struct exchange *exchange, struct ledger_query *query, struct error *error)
{
    struct request_state *current = &exchange->current;
    TRY(input_integer(exchange, "from", 1, INT64_MAX, &query->from, error));
    TRY(input_integer(exchange, "limit", 1, 100000, &query->limit, error));
    TRY(choose_format(exchange, &query->csv, error));
    int64_t next = 0;
    TRY(run_read_ledger(current->run, query, &exchange->reply, &next, error));
    link_next_page(exchange, query->players ? "players" : "rounds", next, query->limit, query->csv);
    return STATUS_OK;
}

enum status handle_ledger(struct exchange *exchange, struct error *error)
{
    struct ledger_query query = {.from = 1, .limit = 10000};
    TRY(input_integer(exchange, "thin", 1, 10000, &query.thin, error));
    TRY(input_choice(exchange, "smooth", "false", "true", &query.smooth, error));
    return serve_rounds(exchange, &query, error);
}

enum status handle_players(struct exchange *exchange, struct error *error)
{
    return serve_rounds(exchange, &(struct ledger_query){.from = 1, .limit = 10000, .players = true}, error);
}

enum status handle_plays(struct exchange *exchange, struct error *error)
{
    int64_t from = 1;
    int64_t limit = 10000;
    int64_t next = 0;
    TRY(input_integer(exchange, "from", 1, INT64_MAX / 2, &from, error));
    TRY(input_integer(exchange, "limit", 1, 100000, &limit, error));
    TRY(input_wait(exchange, exchange->server->config->wait_seconds, error));
    exchange->current.content_type = "text/csv; charset=utf-8";
    TRY(run_read_plays(exchange->current.run, from, limit, &exchange->current.wait, &exchange->reply, &next,
                       error));
    link_next_page(exchange, "plays", next, limit, true);
    return STATUS_OK;
}

enum status handle_outcomes(struct exchange *exchange, struct error *error)
{
    bool csv = false;
    TRY(choose_format(exchange, &csv, error));
    TRY(input_wait(exchange, exchange->server->config->wait_seconds, error));
    return run_read_outcomes(exchange->current.run, csv, &exchange->current.wait, &exchange->reply, error);
}

enum status handle_play(struct exchange *exchange, struct error *error)
{
    int64_t nodes = 2000;
    TRY(input_integer(exchange, "nodes", 1, 100000, &nodes, error));
    TRY(input_wait(exchange, exchange->server->config->wait_seconds, error));
    exchange->current.content_type = MEDIA_JSON;
    return run_read_play(exchange->current.run, nodes, &exchange->current.wait, &exchange->reply, error);
}
