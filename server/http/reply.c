/* Sending a reply, or an error as a problem document. */
#include <string.h>

#include "http/exchange.h"
#include "protocol/document.h"
#include "protocol/problem.h"
#include "service/state/status.h"

#define PAGE_POLICY                                                                                          \
    "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:; "       \
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

enum status reply_with_document(struct exchange *exchange, json_t *document, struct error *error)
{
    json_decref(exchange->current.document);
    exchange->current.document = document;
    return document ? STATUS_OK : error_no_memory(error);
}

static unsigned status_of(const struct error *error)
{
    if (error->status == STATUS_INVALID &&
        (strcmp(error->field, "body") == 0 || strcmp(error->field, "played_by") == 0)) {
        return MHD_HTTP_BAD_REQUEST;
    }
    if (strcmp(error->limit, "max_game_bytes") == 0) {
        return MHD_HTTP_CONTENT_TOO_LARGE;
    }
    return strcmp(error->limit, "max_runs") == 0 ? MHD_HTTP_TOO_MANY_REQUESTS
                                                 : (unsigned)problem_http_status(error->status);
}

static void write_document(struct exchange *exchange, const char *content_type)
{
    buffer_clear(&exchange->reply);
    document_write(exchange->current.document, JSON_INDENT(2), &exchange->reply);
    buffer_append_text(&exchange->reply, "\n");
    exchange->current.content_type = content_type;
}

static void write_error(struct exchange *exchange)
{
    struct request_state *current = &exchange->current;
    current->status = current->status >= MHD_HTTP_BAD_REQUEST ? current->status : status_of(&current->error);
    if (current->status == MHD_HTTP_UNAUTHORIZED) {
        current->header_name = MHD_HTTP_HEADER_WWW_AUTHENTICATE;
        snprintf(current->header_value, sizeof current->header_value, "Bearer");
    }
    /* A browser cannot send a token to a page's address. The page holds no data, and asks for the token. */
    if (current->status == MHD_HTTP_UNAUTHORIZED && strcmp(current->route->pattern, "/") == 0) {
        current->route->handle(exchange, &current->error);
        return;
    }
    reply_with_document(exchange, problem_to_json(&current->error, (int)current->status), &current->error);
    write_document(exchange, MEDIA_PROBLEM);
}

static void add_headers(const struct exchange *exchange, struct MHD_Response *response)
{
    const struct request_state *current = &exchange->current;
    if (current->content_type != NULL) {
        MHD_add_response_header(response, MHD_HTTP_HEADER_CONTENT_TYPE, current->content_type);
    }
    if (current->header_name != NULL) {
        MHD_add_response_header(response, current->header_name, current->header_value);
    }
    if (exchange->passed_limit != NULL) {
        MHD_add_response_header(response, MHD_HTTP_HEADER_CONNECTION, "close");
    }
    /* No browser or cache keeps a seat's reply, so the rounds are spared these. */
    if (current->route == NULL || current->route->access != ACCESS_SEAT) {
        MHD_add_response_header(response, MHD_HTTP_HEADER_CACHE_CONTROL, "no-store");
        MHD_add_response_header(response, "X-Content-Type-Options", "nosniff");
        MHD_add_response_header(response, "Content-Security-Policy", PAGE_POLICY);
    }
}

enum MHD_Result reply_send(struct exchange *exchange)
{
    struct request_state *current = &exchange->current;
    if (current->error.status == STATUS_OK && current->wait.expired) {
        current->status = MHD_HTTP_ACCEPTED;
        reply_with_document(exchange, run_describe_wait(current->run), &current->error);
    }
    if (current->error.status == STATUS_OK && current->document != NULL) {
        write_document(exchange, MEDIA_JSON);
    } else if (current->content_type == NULL && current->status == 0) {
        error_no_memory(&current->error);
    }
    buffer_status(&exchange->reply, &current->error);
    if (current->error.status != STATUS_OK) {
        write_error(exchange);
    }
    current->status = current->status ? current->status : MHD_HTTP_OK;
    exchange->server->replies[current->status / 100]++;
    connection_allow(exchange, exchange->reply.size);
    struct MHD_Response *response =
        MHD_create_response_from_buffer(exchange->reply.size, exchange->reply.data, MHD_RESPMEM_PERSISTENT);
    if (response == NULL) {
        return MHD_NO;
    }
    add_headers(exchange, response);
    enum MHD_Result result = MHD_queue_response(exchange->connection, current->status, response);
    MHD_destroy_response(response);
    return result;
}
