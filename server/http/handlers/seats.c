/* The routes of a seat, and of the payer. */
#include <string.h>

#include "common/text/number.h"
#include "http/handlers/handlers.h"
#include "protocol/batch.h"
#include "protocol/fields.h"
#include "protocol/played_by.h"

static enum encoding encoding_in(const struct exchange *exchange, const char *header)
{
    return input_header_has(exchange, header, MEDIA_BINARY) ? ENCODING_BINARY : ENCODING_JSON;
}

static enum status open_call(struct exchange *exchange, enum encoding encoding, struct error *error)
{
    exchange->seat.encoding = encoding;
    exchange->seat.reply = &exchange->reply;
    exchange->seat.wait = &exchange->current.wait;
    exchange->current.content_type = encoding_media_type(encoding);
    exchange->seat.hears_steps = encoding == ENCODING_JSON;
    TRY(input_choice(exchange, "steps", "false", "true", &exchange->seat.hears_steps, error));
    return input_wait(exchange, exchange->server->config->wait_seconds, error);
}

static enum status close_call(struct exchange *exchange)
{
    if (exchange->reply.size == 0) {
        exchange->current.status = MHD_HTTP_NO_CONTENT;
        exchange->current.content_type = NULL;
    } else if (exchange->seat.encoding == ENCODING_JSON) {
        buffer_append_text(&exchange->reply, "\n");
    }
    return STATUS_OK;
}

static enum status serve_read(struct exchange *exchange, enum encoding encoding, struct error *error)
{
    TRY(open_call(exchange, encoding, error));
    TRY(exchange->current.route->read(exchange->current.run, &exchange->seat, error));
    return close_call(exchange);
}

enum status handle_read(struct exchange *exchange, struct error *error)
{
    return serve_read(exchange, encoding_in(exchange, MHD_HTTP_HEADER_ACCEPT), error);
}

enum status handle_read_json(struct exchange *exchange, struct error *error)
{
    return serve_read(exchange, ENCODING_JSON, error);
}

static enum status open_post(struct exchange *exchange, const char *text, int64_t *round, struct error *error)
{
    if (!number_parse_integer(text, strlen(text), round) || *round < 1) {
        return error_set(error, STATUS_NOT_FOUND, "there is no round \"%s\"; rounds count from 1", text);
    }
    return open_call(exchange, encoding_in(exchange, MHD_HTTP_HEADER_ACCEPT), error);
}

static enum status read_played_by(struct exchange *exchange, struct error *error)
{
    const char *name = input_header(exchange, PLAYED_BY_HEADER);
    exchange->seat.played_by = cursor_make(name, name ? strlen(name) : 0);
    return played_by_check("the header " PLAYED_BY_HEADER, exchange->seat.played_by, error);
}

static enum status serve_post(struct exchange *exchange, enum feedback feedback, struct error *error)
{
    TRY(read_played_by(exchange, error));
    int64_t round = 0;
    TRY(open_post(exchange, exchange->current.segments[2], &round, error));
    TRY(run_post(exchange->current.run, &exchange->seat, round, feedback,
                 encoding_in(exchange, MHD_HTTP_HEADER_CONTENT_TYPE), &exchange->body, error));
    return close_call(exchange);
}

enum status handle_strategy(struct exchange *exchange, struct error *error)
{
    return serve_post(exchange, FEEDBACK_FULL, error);
}

enum status handle_moves(struct exchange *exchange, struct error *error)
{
    return serve_post(exchange, FEEDBACK_TRAJECTORY, error);
}

/* The service takes and gives binary. The two buffers are for a batch in JSON, and for answers that will be.
 */
enum status handle_batch(struct exchange *exchange, struct error *error)
{
    TRY(read_played_by(exchange, error));
    TRY(open_call(exchange, encoding_in(exchange, MHD_HTTP_HEADER_ACCEPT), error));
    SCOPED(buffer_free) struct buffer converted = {0};
    SCOPED(buffer_free) struct buffer answers = {0};
    struct run *run = exchange->current.run;
    const struct buffer *batch = &exchange->body;
    if (encoding_in(exchange, MHD_HTTP_HEADER_CONTENT_TYPE) == ENCODING_JSON) {
        TRY(batch_from_json(run->feedback, batch, &converted, error));
        batch = &converted;
    }
    struct buffer *binary = exchange->seat.encoding == ENCODING_JSON ? &answers : &exchange->reply;
    TRY(run_batch(run, &exchange->seat, batch, binary, error));
    TRY(answers.size > 0 ? batch_answers_to_json(&answers, &exchange->reply, error) : STATUS_OK);
    return close_call(exchange);
}

enum status handle_turn(struct exchange *exchange, struct error *error)
{
    struct request_state *current = &exchange->current;
    bool posts = strcmp(current->route->method, "POST") == 0;
    bool as_text = input_header_has(exchange, MHD_HTTP_HEADER_ACCEPT, "text/plain") &&
                   !input_header_has(exchange, MHD_HTTP_HEADER_ACCEPT, MEDIA_JSON);
    bool peeks = false;
    TRY(input_choice(exchange, "format", "json", "text", &as_text, error));
    TRY(input_choice(exchange, "peek", "false", "true", &peeks, error));
    TRY(read_played_by(exchange, error));
    TRY(open_call(exchange, ENCODING_JSON, error));
    TRY(posts ? run_post_words(current->run, &exchange->seat, &exchange->body, &current->document, error)
              : run_read_words(current->run, &exchange->seat, peeks, &current->document, error));
    if (current->document == NULL) {
        return STATUS_OK; /* the wait for the solver has expired */
    }
    current->status = field_is(current->document, "state", "waiting") ? MHD_HTTP_ACCEPTED : MHD_HTTP_OK;
    if (as_text) {
        json_auto_t *turn = current->document;
        current->document = NULL;
        current->content_type = "text/plain; charset=utf-8";
        buffer_append_text(&exchange->reply, field_text(turn, "text"));
    }
    return STATUS_OK;
}

enum status handle_pay(struct exchange *exchange, struct error *error)
{
    int64_t round = 0;
    enum status status = open_post(exchange, exchange->current.segments[1], &round, error);
    if (status == STATUS_OK) {
        status = run_pay(exchange->current.run, &exchange->seat, round,
                         encoding_in(exchange, MHD_HTTP_HEADER_CONTENT_TYPE), &exchange->body, error);
    }
    if (status == STATUS_INVALID) {
        exchange->current.status = MHD_HTTP_BAD_REQUEST;
    }
    TRY(status);
    return close_call(exchange);
}
