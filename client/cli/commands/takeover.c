/* `steer host` and `steer token`: somebody else in a seat. */
#include "cli/output/address.h"
#include "cli/output/print.h"
#include "cli/own/spec.h"
#include "cli/session.h"
#include "common/round.h"
#include "protocol/document.h"
#include "protocol/fields.h"

static enum status list_players(struct command_session *session, json_t **players, struct error *error)
{
    int64_t first = 0;
    int64_t last = 0;
    json_auto_t *run = NULL;
    TRY(arguments_players(session->arguments, &first, &last, error));
    TRY(mediator_get(&session->mediator, &run, error, "/v1/runs/%s", session->arguments->operand));
    size_t seats = json_array_size(json_object_get(run, "seats"));
    if ((size_t)last > seats) {
        return error_field(error, "player", "--player is %s, and the run has %zu seats",
                           session->arguments->value[OPTION_PLAYER], seats);
    }
    *players = json_array();
    for (int64_t player = first; player <= last; player++) {
        document_append(players, json_integer(player));
    }
    return memory_status(*players, error);
}

static void describe_started(struct buffer *text, const json_t *started)
{
    size_t count = json_array_size(started);
    if (count > FEW_SEATS) {
        buffer_printf(text, "The mediator now plays %zu more seats.\n", count);
        return;
    }
    buffer_printf(text, "The mediator now plays seat%s", count > 1 ? "s" : "");
    for (size_t at = 0; at < count; at++) {
        buffer_printf(text, " %lld%s", json_integer_value(json_array_get(started, at)),
                      at + 1 < count ? "," : ".\n");
    }
}

enum status command_host(struct command_session *session, struct error *error)
{
    const struct arguments *arguments = session->arguments;
    json_auto_t *players = NULL;
    json_auto_t *reply = NULL;
    if (own_is_spec(arguments->value[OPTION_LEARNER])) {
        return error_field(error, "learner",
                           "the mediator plays only built-in learners. For one of your own, get the seat a "
                           "token with steer token, and start it with steer learn");
    }
    TRY(arguments->value[OPTION_PLAYER] ? list_players(session, &players, error) : STATUS_OK);
    json_auto_t *body =
        json_pack("{s:O*, s:s*}", "players", players, "learner", arguments->value[OPTION_LEARNER]);
    TRY(memory_status(body, error));
    char path[128];
    snprintf(path, sizeof path, "/v1/runs/%s/learners", arguments->operand);
    TRY(mediator_ask(&session->mediator, path, body, NULL, &reply, error));
    if (session->json) {
        print_append_json(&session->output, reply);
    } else {
        describe_started(&session->output, json_object_get(reply, "started"));
    }
    return STATUS_OK;
}

static void describe_token(struct command_session *session, const json_t *run, int64_t player,
                           const json_t *reply)
{
    const struct link_options *link = &session->mediator.options;
    const char *id = session->arguments->operand;
    struct buffer *text = &session->output;
    buffer_append_text(text, "# The old token opens nothing now. The new one is not shown again.\n");
    print_inert(text, "STEER_TOKEN=%s", field_text(reply, "token"));
    if (player == 0) {
        buffer_append_text(text, "\n");
        return;
    }
    buffer_append_text(text, " steer learn");
    address_append_options(text, link);
    print_line(text, " --run %s --player %lld", id, (long long)player);
    if (field_is(json_object_get(run, "settings"), "feedback", "trajectory")) {
        buffer_append_text(text, "# For a person: ");
        address_append_seat_link(text, link, reply, id, player, field_text(reply, "token"));
    }
}

enum status command_token(struct command_session *session, struct error *error)
{
    const struct arguments *arguments = session->arguments;
    int64_t player = 0;
    char path[128];
    if (strcmp(arguments->value[OPTION_PLAYER], "rule") == 0) {
        snprintf(path, sizeof path, "/v1/runs/%s/rule/token", arguments->operand);
    } else {
        TRY(arguments_integer(arguments, OPTION_PLAYER, 1, INT32_MAX, &player, error));
        snprintf(path, sizeof path, "/v1/runs/%s/players/%lld/token", arguments->operand, (long long)player);
    }
    json_auto_t *body = json_object();
    json_auto_t *run = NULL;
    json_auto_t *reply = NULL;
    if (!session->json && player > 0) {
        /* First, so that nothing can fail between the change and its printing. */
        TRY(mediator_get(&session->mediator, &run, error, "/v1/runs/%s", arguments->operand));
    }
    TRY(mediator_ask(&session->mediator, path, body, NULL, &reply, error));
    if (session->json) {
        print_append_json(&session->output, reply);
    } else {
        describe_token(session, run, player, reply);
    }
    return STATUS_OK;
}
