/* `steer games` and `steer choices`: what the mediator offers by name. */
#include "cli/output/print.h"
#include "cli/session.h"
#include "protocol/fields.h"

enum {
    SUMMARY_COLUMN = 22
};

static void append_choice(struct buffer *text, const json_t *choice)
{
    print_inert(text, "  %s", field_text(choice, "name"));
    print_paragraph(text, SUMMARY_COLUMN, "%s", field_text(choice, "summary"));
    const json_t *parameters = json_object_get(choice, "parameters");
    for (size_t i = 0; i < json_array_size(parameters); i++) {
        const json_t *parameter = json_array_get(parameters, i);
        print_inert(text, "    %s=%s", field_text(parameter, "name"), field_text(parameter, "default"));
        print_paragraph(text, SUMMARY_COLUMN, "%s", field_text(parameter, "summary"));
    }
}

/* `lists` maps each kind to its choices. */
static void append_lists(struct command_session *session, json_t *lists)
{
    struct buffer *text = &session->output;
    if (session->json) {
        print_append_json(text, lists);
        return;
    }
    bool names = session->arguments->value[OPTION_NAMES] != NULL;
    for (void *at = json_object_iter(lists); at; at = json_object_iter_next(lists, at)) {
        const json_t *choices = json_object_iter_value(at);
        if (!names) {
            print_line(text, "The %s:", json_object_iter_key(at));
        }
        for (size_t i = 0; i < json_array_size(choices); i++) {
            if (names) {
                print_line(text, "%s", field_text(json_array_get(choices, i), "name"));
            } else {
                append_choice(text, json_array_get(choices, i));
            }
        }
        buffer_append_text(text, !names && json_object_iter_next(lists, at) ? "\n" : "");
    }
}

enum status command_games(struct command_session *session, struct error *error)
{
    json_auto_t *lists = NULL;
    TRY(mediator_get(&session->mediator, &lists, error, "/v1/games"));
    append_lists(session, lists);
    return STATUS_OK;
}

enum status command_choices(struct command_session *session, struct error *error)
{
    const char *kind = session->arguments->operand;
    json_auto_t *lists = NULL;
    TRY(mediator_get(&session->mediator, &lists, error, "/v1/choices"));
    if (!kind) {
        json_object_del(lists, "settings"); /* `steer run --help` has them */
        append_lists(session, lists);
    } else if (json_object_get(lists, kind)) {
        json_auto_t *wanted = json_pack("{s:O}", kind, json_object_get(lists, kind));
        append_lists(session, wanted);
    } else {
        return error_set(error, STATUS_INVALID,
                         "KIND must be concepts, rules, learners or settings, not '%s'", kind);
    }
    return STATUS_OK;
}
