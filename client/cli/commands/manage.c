/* `steer create`, `steer extend`, `steer runs` and `steer delete`: the runs of a mediator that outlasts the
 * command. */
#include "cli/output/address.h"
#include "cli/output/print.h"
#include "cli/output/summary.h"
#include "cli/output/table.h"
#include "cli/own/spec.h"
#include "cli/play.h"
#include "cli/processes/crew.h"
#include "cli/session.h"
#include "common/round.h"
#include "protocol/fields.h"

#define MOST_PLAYS_BY_HAND 10

static void append_own(struct buffer *text, const char *flag, const char *spec)
{
    if (spec != NULL) {
        buffer_printf(text, " %s", flag);
        print_append_word(text, spec);
    }
    buffer_append_text(text, "\n");
}

static void describe_payer(struct command_session *session, const json_t *run)
{
    const struct link_options *link = &session->mediator.options;
    const char *token = field_text(json_object_get(run, "payer"), "token");
    struct buffer *text = &session->output;
    buffer_append_text(text, "\n# The payment rule\n");
    if (own_rule(session->request.body) == NULL) {
        print_line(text, "curl -H 'Authorization: Bearer %s' %s/v1/runs/%s/rule", token, link->url,
                   field_text(run, "id"));
        return;
    }
    print_inert(text, "STEER_TOKEN=%s steer pay", token);
    address_append_options(text, link);
    print_inert(text, " --run %s", field_text(run, "id"));
    append_own(text, "--rule", own_rule(session->request.body));
}

/* As comments, so that the whole output can still be given to a shell. */
static void describe_links(struct command_session *session, const json_t *run)
{
    const json_t *settings = json_object_get(run, "settings");
    const json_t *seats = json_object_get(run, "seats");
    if (!field_is(settings, "feedback", "trajectory") ||
        (json_array_size(seats) > FEW_SEATS && field_integer(settings, "playouts") > MOST_PLAYS_BY_HAND)) {
        return;
    }
    buffer_append_text(&session->output,
                       "\n# A person opens a seat's link, or has play in place of learn:\n");
    for (size_t seat = 0; seat < json_array_size(seats); seat++) {
        print_inert(&session->output, "# %s: ", field_text(json_array_get(seats, seat), "name"));
        address_append_seat_link(&session->output, &session->mediator.options, run, field_text(run, "id"),
                                 (int64_t)seat + 1, field_text(json_array_get(seats, seat), "token"));
    }
}

static void describe_seats(struct command_session *session, const char *done, const char *caveat,
                           const json_t *run)
{
    const struct link_options *link = &session->mediator.options;
    struct buffer *text = &session->output;
    const json_t *seats = json_object_get(run, "seats");
    print_inert(text, "%s run %s. ", done, field_text(run, "id"));
    bool hosted = json_is_true(json_object_get(json_object_get(run, "settings"), "hosted"));
    buffer_printf(text, "%s%s\n", caveat,
                  hosted ? "The mediator plays every seat; steer report shows how far it is."
                         : "Start a learner for each seat; its token is not shown again.");
    size_t processes = hosted ? 0 : crew_learners(session->request.body, json_array_size(seats));
    for (size_t i = 0; i < processes; i++) {
        SCOPED(buffer_free) struct buffer players = {0};
        SCOPED(buffer_free) struct buffer tokens = {0};
        crew_share(seats, i, processes, &players, &tokens);
        bool single = processes == json_array_size(seats);
        buffer_append_text(text, "\n");
        print_line(text, "# %s%s", single ? "" : "Seats ",
                   single ? field_text(json_array_get(seats, i), "name") : buffer_text(&players));
        print_inert(text, "STEER_TOKEN=%s steer learn", buffer_text(&tokens));
        address_append_options(text, link);
        print_inert(text, " --run %s --player %s", field_text(run, "id"), buffer_text(&players));
        append_own(text, "--learner", own_learner(session->request.body, i));
    }
    if (!hosted) {
        describe_links(session, run);
    }
    if (field_get(run, "payer")) {
        describe_payer(session, run);
    }
}

enum status command_create(struct command_session *session, struct error *error)
{
    json_auto_t *run = NULL;
    enum status status = mediator_create(&session->mediator, session->request.body, false, &run, error);
    play_tell_notices(run, 0);
    if (!status && session->json) {
        print_append_json(&session->output, run);
    } else if (!status) {
        describe_seats(session, "Created", "", run);
    }
    return status;
}

static void tell_command(const struct command_session *session, const char *purpose, const char *command)
{
    const char *token_file = session->arguments->value[OPTION_OPERATOR_TOKEN_FILE];
    SCOPED(buffer_free) struct buffer text = {0};
    buffer_printf(&text, "%s: steer %s %s", purpose, command, session->arguments->operand);
    address_append_options(&text, &session->mediator.options);
    if (token_file != NULL) {
        buffer_append_text(&text, " --operator-token-file");
        print_append_word(&text, token_file);
    }
    print_notice("%s", buffer_text(&text));
}

/* For a command that ends before its run does. */
static void tell_left(const struct command_session *session, enum status status, const char *what_follows)
{
    if (status == STATUS_CANCELLED || status == STATUS_UNAVAILABLE) {
        print_notice("%s", what_follows);
        tell_command(session, "to see how far it is", "report");
        tell_command(session, "to end it, and delete all its rounds", "delete");
    }
}

/* The key lets the link ask again after a restart. */
static enum status ask_to_extend(struct command_session *session, json_t **run, struct error *error)
{
    char path[128];
    snprintf(path, sizeof path, "/v1/runs/%s/extend", session->arguments->operand);
    json_auto_t *body = json_pack("{s:s}", "rounds", session->arguments->value[OPTION_ROUNDS]);
    if (body == NULL) {
        return error_field(error, "rounds", "--rounds needs a whole number");
    }
    enum status status = mediator_ask(&session->mediator, path, body, mediator_secret().text, run, error);
    if (status == STATUS_CANCELLED) {
        tell_left(
            session, status,
            "interrupted before the mediator answered: the run is as it was, unless the mediator had just "
            "opened it, and then plays on");
    }
    return status;
}

static enum status follow_extension(struct command_session *session, json_t *run, struct error *error)
{
    enum status status = play_follow(&session->mediator, run, error);
    tell_left(session, status,
              status == STATUS_CANCELLED ? "interrupted, but the mediator plays the run on"
                                         : "a mediator with --data plays the run on once it is back");
    TRY(status);
    session->has_told_notices = true;
    return command_report(session, error);
}

enum status command_extend(struct command_session *session, struct error *error)
{
    json_auto_t *run = NULL;
    TRY(ask_to_extend(session, &run, error));
    if (json_is_true(json_object_get(run, "hosted"))) {
        return follow_extension(session, run, error);
    }
    if (session->arguments->value[OPTION_OUT] != NULL) {
        tell_command(
            session,
            "--out is not written, since the run waits for learners. Once they have played, add it to",
            "report");
    }
    if (session->json) {
        print_append_json(&session->output, run);
    } else {
        describe_seats(
            session, "Reopened",
            "The mediator cannot bring back the learners that played it.\nAs they stand, these commands "
            "start fresh built-in learners, which have learnt nothing.\n",
            run);
    }
    return STATUS_OK;
}

static void describe_runs(struct buffer *text, const json_t *runs)
{
    if (json_array_size(runs) == 0) {
        buffer_append_text(text, "The mediator holds no runs.\n");
        return;
    }
    struct text_table table = table_make(6);
    table_heading(&table, "id|created|state|round|target|game");
    for (size_t i = 0; i < json_array_size(runs); i++) {
        const json_t *run = json_array_get(runs, i);
        const json_t *settings = json_object_get(run, "settings");
        table_text(&table, field_text(run, "id"));
        table_text(&table, field_text(run, "created"));
        table_text(&table, field_text(run, "state"));
        table_printf(&table, "%lld/%lld", field_integer(run, "round"), field_integer(settings, "rounds"));
        table_text(&table, field_get(settings, "concept") ? field_text(settings, "concept") : "given");
        table_text(&table, summary_game(run));
    }
    table_append_and_free(&table, text);
}

static void describe_losses(struct buffer *text, const json_t *all)
{
    const json_t *runs = json_object_get(all, "runs");
    for (size_t i = 0; i < json_array_size(runs); i++) {
        const json_t *run = json_array_get(runs, i);
        const json_t *rollbacks = json_object_get(run, "rollbacks");
        for (size_t k = 0; k < json_array_size(rollbacks); k++) {
            print_line(text, "Run %s was %s.", field_text(run, "id"),
                       field_text(json_array_get(rollbacks, k), "detail"));
        }
    }
    const json_t *unreadable = json_object_get(all, "unreadable");
    for (size_t i = 0; i < json_array_size(unreadable); i++) {
        print_line(text, "Not listed: %s.", field_text(json_array_get(unreadable, i), "detail"));
    }
}

enum status command_runs(struct command_session *session, struct error *error)
{
    json_auto_t *all = json_pack("{s:[], s:[]}", "runs", "unreadable");
    char from[32] = "";
    do {
        json_auto_t *page = NULL;
        TRY(mediator_get(&session->mediator, &page, error, "/v1/runs?limit=1000%s", from));
        TRY(memory_status(!json_array_extend(json_object_get(all, "runs"), json_object_get(page, "runs")),
                          error));
        json_array_extend(json_object_get(all, "unreadable"), json_object_get(page, "unreadable"));
        from[0] = '\0';
        if (field_get(page, "next")) {
            snprintf(from, sizeof from, "&from=%lld", field_integer(page, "next"));
        }
    } while (from[0]);
    if (session->json) {
        print_append_json(&session->output, all);
    } else {
        describe_runs(&session->output, json_object_get(all, "runs"));
        describe_losses(&session->output, all);
    }
    return STATUS_OK;
}

enum status command_delete(struct command_session *session, struct error *error)
{
    const char *id = session->arguments->operand;
    buffer_printf(&session->output, session->json ? "{\"deleted\": \"%s\"}\n" : "Deleted run %s.\n", id);
    return mediator_delete(&session->mediator, id, error);
}
