/* `steer run` and `steer report`: a run's summary, and its files. */
#include "cli/baseline.h"
#include "cli/files.h"
#include "cli/ledger.h"
#include "cli/output/print.h"
#include "cli/output/summary.h"
#include "cli/play.h"
#include "cli/session.h"
#include "common/learners/spec.h"
#include "protocol/fields.h"
#include "report/report.h"

/* The run has no such result, or the mediator is of a release without its route. */
static bool is_absent(enum status status)
{
    return status == STATUS_CONFLICT || status == STATUS_NOT_FOUND;
}

static enum status ignore_absence(enum status status, struct error *error)
{
    if (is_absent(status)) {
        *error = (struct error){0};
    }
    return error->status;
}

static enum status write_report(struct command_session *session, json_t *run, const json_t *unpaid,
                                struct error *error)
{
    SCOPED(buffer_free) struct buffer command = {0};
    if (request_has_command(&session->request) && !field_is(session->request.typed, "rule", EXTERNAL)) {
        request_command(&session->request, &command);
        request_command_files(session->arguments, &command);
    }
    const char *id = field_text(run, "id");
    json_auto_t *equilibrium = NULL;
    json_auto_t *play = NULL;
    json_auto_t *ledger = NULL;
    TRY(ignore_absence(mediator_get(&session->mediator, &equilibrium, error,
                                    "/v1/runs/%s/equilibrium?advice=%d", id, REPORT_ADVICE),
                       error));
    TRY(ignore_absence(
        mediator_get(&session->mediator, &play, error, "/v1/runs/%s/play?nodes=%d", id, REPORT_NODES),
        error));
    TRY(ledger_thin(&session->mediator, run, REPORT_RUN_THIN, &ledger, error));
    struct report_run report = {run,
                                equilibrium,
                                play,
                                ledger,
                                .unpaid_summary = json_object_get(unpaid, "summary"),
                                .unpaid_ledger = json_object_get(unpaid, "ledger"),
                                .command = command.size > 0 ? buffer_text(&command) : NULL};
    SCOPED(buffer_free) struct buffer page = {0};
    report_run_page(&page, &report);
    return file_write(session->arguments->value[OPTION_OUT], "report.html", &page, error);
}

static enum status write_analysis(struct command_session *session, const json_t *run, struct error *error)
{
    const char *folder = session->arguments->value[OPTION_OUT];
    if (json_is_true(json_object_get(json_object_get(run, "settings"), "solve_only"))) {
        return STATUS_OK;
    }
    struct error absence = {0};
    if (field_is(json_object_get(run, "settings"), "ledger", "totals") ||
        ledger_save(&session->mediator, run, "players", folder, "players.csv", &absence) == STATUS_OK) {
        ledger_save_outcomes(&session->mediator, run, folder, &absence);
    }
    if (!is_absent(absence.status)) {
        *error = absence;
        return error->status;
    }
    print_notice("there is no players.csv or outcomes.csv: %s", absence.message);
    return STATUS_OK;
}

static enum status write_tables(struct command_session *session, json_t *run, struct error *error)
{
    const char *folder = session->arguments->value[OPTION_OUT];
    TRY(ledger_save(&session->mediator, run, "rounds", folder, "rounds.csv", error));
    TRY(write_analysis(session, run, error));
    if (field_get(json_object_get(run, "summary"), "recorded") != NULL) {
        TRY(ledger_save(&session->mediator, run, "plays", folder, "plays.csv", error));
    }
    SCOPED(buffer_free) struct buffer text = {0};
    print_append_json(&text, json_object_get(run, "summary"));
    return file_write(folder, "summary.json", &text, error);
}

/* The caller owns `*unpaid`. The run's own files come first, so that an interrupt does not cost them. */
static enum status write_files(struct command_session *session, json_t *run, json_t **unpaid,
                               struct error *error)
{
    if (session->arguments->value[OPTION_OUT] == NULL) {
        return session->arguments->value[OPTION_BASELINE] ? baseline_get(session, run, unpaid, error)
                                                          : STATUS_OK;
    }
    TRY(write_tables(session, run, error));
    TRY(baseline_get(session, run, unpaid, error));
    return write_report(session, run, *unpaid, error);
}

static enum status present(struct command_session *session, json_t *run, struct error *error)
{
    const char *folder = session->arguments->value[OPTION_OUT];
    json_auto_t *unpaid = NULL;
    enum status status = write_files(session, run, &unpaid, error);
    struct buffer *text = &session->output;
    if (session->json) {
        print_append_json(text, json_object_get(run, "summary"));
    } else {
        summary_describe(text, run, json_object_get(unpaid, "summary"));
        buffer_append_text(text, folder || !mediator_is_private(&session->mediator) ? "\n" : "");
        if (folder) {
            print_line(text, "Wrote report.html, summary.json and the CSV files in %s.", folder);
        }
        if (!mediator_is_private(&session->mediator)) {
            print_line(text, "The mediator keeps this run as %s.", field_text(run, "id"));
        }
    }
    return status;
}

static enum status prepare_folder(const struct command_session *session, struct error *error)
{
    const char *folder = session->arguments->value[OPTION_OUT];
    return folder ? file_make_folder(folder, error) : STATUS_OK;
}

enum status command_run(struct command_session *session, struct error *error)
{
    json_auto_t *run = NULL;
    TRY(prepare_folder(session, error));
    TRY(play_run(&session->mediator, session->request.body,
                 &(struct local_run_options){"rounds", .tells = true}, &run, error));
    return present(session, run, error);
}

enum status command_stop(struct command_session *session, struct error *error)
{
    int64_t grace = 10;
    char path[128];
    TRY(arguments_integer(session->arguments, OPTION_GRACE, 0, 86400, &grace, error));
    snprintf(path, sizeof path, "/v1/runs/%s/stop?grace=%lld", session->arguments->operand, (long long)grace);
    json_auto_t *run = NULL;
    TRY(link_json(session->mediator.link, "POST", path, &run, error));
    return command_report(session, error);
}

enum status command_report(struct command_session *session, struct error *error)
{
    if (session->arguments->value[OPTION_BASELINE] && session->arguments->value[OPTION_NO_BASELINE]) {
        return error_set(error, STATUS_INVALID, "give --baseline or --no-baseline, not both");
    }
    json_auto_t *run = NULL;
    TRY(mediator_get(&session->mediator, &run, error, "/v1/runs/%s", session->arguments->operand));
    play_tell_notices(run, session->has_told_notices ? SIZE_MAX : 0);
    TRY(play_failure(run, error));
    if (!field_get(run, "summary")) {
        return error_set(error, STATUS_FAILED, "run %s has no rounds to report; its state is %s",
                         field_text(run, "id"), field_text(run, "state"));
    }
    json_auto_t *learners = baseline_learners(run, &(struct error){0});
    if (learners != NULL) {
        TRY(request_from_settings(json_object_get(run, "settings"), learners, &session->request, error));
    }
    TRY(prepare_folder(session, error));
    return present(session, run, error);
}
