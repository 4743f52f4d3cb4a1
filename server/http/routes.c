/* The table of routes. */
#include <string.h>

#include "common/array.h"
#include "http/handlers/handlers.h"

/* Those of every round come first. */
static const struct route routes[] = {
    {"POST", "/v1/runs/*/players/*/rounds/*/strategy", ACCESS_SEAT, .handle = handle_strategy},
    {"POST", "/v1/runs/*/players/*/rounds/*/moves", ACCESS_SEAT, .handle = handle_moves},
    {"POST", "/v1/runs/*/players/*/batch", ACCESS_SEAT, .handle = handle_batch},
    {"GET", "/v1/runs/*/players/*", ACCESS_SEAT, .handle = handle_read_json, .read = run_read_seat},
    {"GET", "/v1/runs/*/players/*/offer", ACCESS_SEAT, .handle = handle_read, .read = run_read_offer},
    {"GET", "/v1/runs/*/players/*/latest", ACCESS_SEAT, .handle = handle_read, .read = run_read_latest},
    {"GET", "/v1/runs/*/players/*/payments", ACCESS_SEAT, .handle = handle_read, .read = run_read_payments},
    {"GET", "/v1/runs/*/players/*/turn", ACCESS_SEAT, .handle = handle_turn},
    {"POST", "/v1/runs/*/players/*/turn", ACCESS_SEAT, .handle = handle_turn},
    {"POST", "/v1/runs/*/rule/rounds/*/payments", ACCESS_PAYER, .handle = handle_pay},
    {"GET", "/v1/runs/*/rule", ACCESS_PAYER, .handle = handle_read_json, .read = run_read_rule},
    {"GET", "/v1/runs/*/rule/turn", ACCESS_PAYER, .handle = handle_read, .read = run_read_turn},
    {"GET", "/v1/health", ACCESS_ANYONE, .handle = handle_health},
    {"GET", "/seat", ACCESS_ANYONE, .handle = handle_seat_page},
    {"GET", "/", ACCESS_OPERATOR, .handle = handle_dashboard},
    {"GET", "/metrics", ACCESS_OPERATOR, .handle = handle_metrics},
    {"GET", "/v1/openapi.yaml", ACCESS_OPERATOR, .handle = handle_contract},
    {"GET", "/openapi.yaml", ACCESS_OPERATOR, .handle = handle_contract},
    {"GET", "/v1/games", ACCESS_OPERATOR, .handle = handle_games},
    {"GET", "/v1/choices", ACCESS_OPERATOR, .handle = handle_choices},
    {"POST", "/v1/show", ACCESS_OPERATOR, .handle = handle_show},
    {"POST", "/v1/efg", ACCESS_OPERATOR, .handle = handle_efg},
    {"POST", "/v1/lp", ACCESS_OPERATOR, .handle = handle_lp},
    {"GET", "/v1/runs", ACCESS_OPERATOR, .handle = handle_list},
    {"POST", "/v1/runs", ACCESS_OPERATOR, .handle = handle_create},
    {"GET", "/v1/runs/*", ACCESS_OPERATOR, .handle = handle_run},
    {"DELETE", "/v1/runs/*", ACCESS_OPERATOR, .handle = handle_delete},
    {"GET", "/v1/runs/*/equilibrium", ACCESS_OPERATOR, .handle = handle_equilibrium},
    {"GET", "/v1/runs/*/rounds", ACCESS_OPERATOR, .handle = handle_ledger},
    {"GET", "/v1/runs/*/players", ACCESS_OPERATOR, .handle = handle_players},
    {"GET", "/v1/runs/*/outcomes", ACCESS_OPERATOR, .handle = handle_outcomes},
    {"GET", "/v1/runs/*/plays", ACCESS_OPERATOR, .handle = handle_plays},
    {"GET", "/v1/runs/*/play", ACCESS_OPERATOR, .handle = handle_play},
    {"POST", "/v1/runs/*/learners", ACCESS_OPERATOR, .handle = handle_learners},
    {"POST", "/v1/runs/*/players/*/token", ACCESS_OPERATOR, .handle = handle_seat_token},
    {"POST", "/v1/runs/*/rule/token", ACCESS_OPERATOR, .handle = handle_payer_token},
    {"POST", "/v1/runs/*/stop", ACCESS_OPERATOR, .handle = handle_stop},
    {"POST", "/v1/runs/*/extend", ACCESS_OPERATOR, .handle = handle_extend},
};

static bool match(const char *pattern, const char *path, struct request_state *current)
{
    size_t count = 0;
    memset(current->segments, 0, sizeof current->segments);
    for (; *pattern != '\0'; pattern++) {
        size_t size = *pattern == '*' ? strcspn(path, "/") : (size_t)(*pattern == *path);
        if (size == 0 || size >= sizeof current->segments[0]) {
            return false;
        }
        if (*pattern == '*') {
            memcpy(current->segments[count++], path, size);
        }
        path += size;
    }
    return *path == '\0';
}

enum status route_find(struct exchange *exchange, const char *method, const char *path, struct error *error)
{
    struct request_state *current = &exchange->current;
    const char *wanted = strcmp(method, MHD_HTTP_METHOD_HEAD) == 0 ? MHD_HTTP_METHOD_GET : method;
    size_t used = 0;
    for (const struct route *route = routes; route < routes + ARRAY_LENGTH(routes); route++) {
        if (!match(route->pattern, path, current)) {
            continue;
        }
        if (strcmp(route->method, wanted) == 0) {
            current->route = route;
            return STATUS_OK;
        }
        used += (size_t)snprintf(current->header_value + used, sizeof current->header_value - used, "%s%s",
                                 used > 0 ? ", " : "", route->method);
    }
    if (used == 0) {
        return error_set(error, STATUS_NOT_FOUND, "there is no such route; /v1/openapi.yaml lists them");
    }
    current->status = MHD_HTTP_METHOD_NOT_ALLOWED;
    current->header_name = MHD_HTTP_HEADER_ALLOW;
    return error_set(error, STATUS_INVALID, "this route takes %s, not %.16s", current->header_value, method);
}
