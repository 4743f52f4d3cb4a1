#include "cli/session.h"

#include "cli/output/print.h"
#include "protocol/fields.h"

enum status session_run(const struct arguments *arguments, struct error *error)
{
    const struct command *command = arguments->command;
    if (command->needs_url && !arguments->value[OPTION_URL]) {
        return error_set(
            error, STATUS_INVALID,
            "`steer %s` needs a mediator that outlasts it: start mediatord, and give its address "
            "with --url or STEER_URL",
            command->name);
    }
    if (command->operand && strcmp(command->operand, "ID") == 0) {
        TRY(mediator_check_id(arguments->operand, error));
    }
    bool with_game = command->groups & GROUP_GAME;
    struct command_session session = {
        .arguments = arguments,
        .json = arguments->value[OPTION_JSON] != NULL,
    };
    enum status status = with_game ? request_from_arguments(arguments, &session.request, error) : STATUS_OK;
    if (!status) {
        status = mediator_open(arguments, NULL, &session.mediator, error);
    }
    if (!status) {
        status = command->work(&session, error);
    }
    if (status && with_game) {
        request_name_source(&session.request, error);
    }
    status = mediator_close(&session.mediator, status, error);
    if (!status) {
        status = print_out(&session.output, error);
    }
    request_free(&session.request);
    buffer_free(&session.output);
    return status;
}

enum status session_show_game(struct command_session *session, json_t **game, struct error *error)
{
    TRY(mediator_ask(&session->mediator, "/v1/show", session->request.body, NULL, game, error));
    if (field_get(*game, "note")) {
        print_notice("%s", field_text(*game, "note"));
    }
    return STATUS_OK;
}

enum status session_convert(struct command_session *session, const char *path, struct buffer *reply,
                            struct error *error)
{
    if (!field_get(session->request.body, "game")) {
        json_auto_t *game = NULL;
        TRY(session_show_game(session, &game, error));
    }
    return mediator_post(&session->mediator, path, session->request.body, NULL, reply, error);
}
