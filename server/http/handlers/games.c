/* Routes about games, which make no run. */
#include "http/handlers/handlers.h"
#include "run/describe.h"

#define MEDIA_TEXT "text/plain; charset=utf-8"

enum status handle_games(struct exchange *exchange, struct error *error)
{
    return reply_with_document(exchange, describe_builtins(), error);
}

enum status handle_choices(struct exchange *exchange, struct error *error)
{
    return reply_with_document(exchange, describe_choices(), error);
}

static enum status parse(struct exchange *exchange, struct request **request, struct error *error)
{
    const struct creator_call call = input_creator_call(exchange);
    return service_parse(exchange->server->service, &call, false, request, NULL, error);
}

enum status handle_show(struct exchange *exchange, struct error *error)
{
    SCOPED(request_end_scope) struct request *request = NULL;
    TRY(parse(exchange, &request, error));
    return reply_with_document(exchange, outline_describe(&request->problem.game), error);
}

enum status handle_efg(struct exchange *exchange, struct error *error)
{
    SCOPED(request_end_scope) struct request *request = NULL;
    TRY(parse(exchange, &request, error));
    exchange->current.content_type = MEDIA_TEXT;
    return request_write_efg(request, &exchange->reply, error);
}

enum status handle_lp(struct exchange *exchange, struct error *error)
{
    exchange->current.content_type = MEDIA_TEXT;
    const struct creator_call call = input_creator_call(exchange);
    return service_write_lp(exchange->server->service, &call, &exchange->reply, error);
}
