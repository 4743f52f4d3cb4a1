#include "protocol/problem.h"

#include <string.h>

#include "common/array.h"

static const struct {
    const char *code;
    const char *title;
    int http_status;
} kinds[] = {
    [STATUS_OK] = {"ok", "No error", 200},
    [STATUS_INVALID] = {"invalid", "Bad input", 422},
    [STATUS_LIMIT] = {"limit", "Past a limit", 422},
    [STATUS_NOT_FOUND] = {"not_found", "Not found", 404},
    [STATUS_CONFLICT] = {"conflict", "Not now, or not for this run", 409},
    [STATUS_DENIED] = {"denied", "Access denied", 401},
    [STATUS_UNAVAILABLE] = {"unavailable", "Unavailable for now", 503},
    [STATUS_NO_MEMORY] = {"no_memory", "Out of memory", 503},
    [STATUS_CANCELLED] = {"cancelled", "Cancelled", 409},
    [STATUS_FAILED] = {"failed", "Failed", 500},
};

int problem_http_status(enum status status)
{
    return kinds[status].http_status;
}

json_t *problem_to_json(const struct error *error, int http_status)
{
    char type[48];
    snprintf(type, sizeof type, "urn:steer:problem:%s", kinds[error->status].code);
    return json_pack("{s:s, s:s, s:i, s:s, s:s, s:s*, s:o*, s:s*}", "type", type, "title",
                     kinds[error->status].title, "status", http_status, "detail", error->message, "code",
                     kinds[error->status].code, "field", error->field[0] ? error->field : NULL, "line",
                     error->line > 0 ? json_integer(error->line) : NULL, "limit",
                     error->limit[0] ? error->limit : NULL);
}

static enum status find_status(const char *code, int http_status)
{
    for (size_t status = STATUS_INVALID; status < ARRAY_LENGTH(kinds); status++) {
        if (code ? strcmp(code, kinds[status].code) == 0 : http_status == kinds[status].http_status) {
            return (enum status)status;
        }
    }
    return http_status == 502 || http_status == 504 ? STATUS_UNAVAILABLE : STATUS_FAILED;
}

enum status problem_from_json(const json_t *document, int http_status, struct error *error)
{
    enum status status = find_status(json_string_value(json_object_get(document, "code")), http_status);
    const char *detail = json_string_value(json_object_get(document, "detail"));
    if (detail == NULL) {
        return error_set(error, status, "the server answered with HTTP status %d", http_status);
    }
    if (error_record(error, status, 0, json_string_value(json_object_get(document, "field")),
                     json_string_value(json_object_get(document, "limit")), "%s", detail)) {
        error->line = (int)json_integer_value(json_object_get(document, "line"));
    }
    return status;
}
