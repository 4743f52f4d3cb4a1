/* Routes about the daemon itself. */
#include "http/handlers/handlers.h"
#include "service/requests/health.h"

extern const char http_contract[], dashboard_markup[], dashboard_style[], dashboard_script[], seat_markup[],
    seat_style[], seat_script[];

static enum status serve_page(struct exchange *exchange, const char *markup, const char *style,
                              const char *script, struct error *error)
{
    exchange->current.content_type = "text/html; charset=utf-8";
    buffer_printf(&exchange->reply, "%s<style>%s</style>\n<script type=\"module\">%s</script>\n", markup,
                  style, script);
    return buffer_status(&exchange->reply, error);
}

enum status handle_dashboard(struct exchange *exchange, struct error *error)
{
    return serve_page(exchange, dashboard_markup, dashboard_style, dashboard_script, error);
}

enum status handle_seat_page(struct exchange *exchange, struct error *error)
{
    return serve_page(exchange, seat_markup, seat_style, seat_script, error);
}

enum status handle_metrics(struct exchange *exchange, struct error *error)
{
    exchange->current.content_type = "text/plain; version=0.0.4; charset=utf-8";
    service_write_metrics(exchange->server->service, &exchange->reply);
    connections_write_metrics(exchange->server, &exchange->reply);
    return buffer_status(&exchange->reply, error);
}

enum status handle_health(struct exchange *exchange, struct error *error)
{
    json_t *problems = service_list_problems(exchange->server->service);
    const char *status = json_array_size(problems) > 0 ? "degraded" : "ok";
    return reply_with_document(
        exchange,
        json_pack("{s:s, s:s, s:o}", "status", status, "version", STEER_VERSION, "problems", problems),
        error);
}

enum status handle_contract(struct exchange *exchange, struct error *error)
{
    exchange->current.content_type = "application/yaml";
    buffer_append_text(&exchange->reply, http_contract);
    return buffer_status(&exchange->reply, error);
}
