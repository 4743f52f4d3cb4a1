#include "cli/baseline.h"

#include "cli/ledger.h"
#include "cli/output/print.h"
#include "cli/processes/interrupt.h"
#include "common/learners/spec.h"
#include "protocol/fields.h"
#include "report/report.h"

static json_t *played_by(const json_t *run)
{
    return json_object_get(json_object_get(run, "summary"), "played_by");
}

static enum status check_known(const json_t *run, struct error *error)
{
    for (size_t seat = 0; seat < json_array_size(json_object_get(run, "seats")); seat++) {
        if (!json_is_string(json_array_get(played_by(run), seat))) {
            return error_set(error, STATUS_INVALID, "player %zu did not say what played it", seat + 1);
        }
    }
    return STATUS_OK;
}

json_t *baseline_learners(const json_t *run, struct error *why_not)
{
    if (check_known(run, why_not) != STATUS_OK) {
        return NULL;
    }
    json_t *names = played_by(run);
    bool alike = true;
    for (size_t seat = 0; seat < json_array_size(names); seat++) {
        const char *name = json_string_value(json_array_get(names, seat));
        struct learner_spec spec;
        if (learner_spec_parse(name, &spec, &(struct error){0}) != STATUS_OK) {
            error_set(
                why_not, STATUS_INVALID,
                "player %zu was played by %s, which steer cannot start; play the same learners under rule "
                "none, and name that run with --baseline",
                seat + 1, name);
            return NULL;
        }
        alike = alike && json_equal(json_array_get(names, seat), json_array_get(names, 0));
    }
    return alike ? json_pack("[O]", json_array_get(names, 0)) : json_incref(names);
}

static enum status check_settings(const json_t *paid, const json_t *unpaid, struct error *error)
{
    if (request_is_paid(unpaid) || json_is_true(json_object_get(unpaid, "solve_only"))) {
        return error_set(error, STATUS_INVALID, "it did not play under rule none");
    }
    for (const struct run_setting *row = run_settings; row < run_settings + RUN_SETTING_COUNT; row++) {
        const json_t *own = field_get(paid, row->flag.name);
        const json_t *other = field_get(unpaid, row->flag.name);
        bool may_differ = row->group == GROUP_PAYMENTS || row == &run_settings[RUN_SETTING_learner] ||
                          row == &run_settings[RUN_SETTING_hosted] ||
                          row == &run_settings[RUN_SETTING_label] || row == &run_settings[RUN_SETTING_ledger];
        if (!may_differ && own != other && !json_equal(own, other)) {
            return error_set(error, STATUS_INVALID, "its %s differs", row->flag.name);
        }
    }
    return STATUS_OK;
}

static enum status check_match(const json_t *run, const json_t *unpaid, struct error *error)
{
    if (!field_is(run, "state", "finished") || !field_is(unpaid, "state", "finished")) {
        return error_set(error, STATUS_INVALID, "both runs must have finished");
    }
    TRY(check_settings(json_object_get(run, "settings"), json_object_get(unpaid, "settings"), error));
    if (!field_is(unpaid, "inputs", field_text(run, "inputs")) ||
        !json_equal(json_object_get(run, "game"), json_object_get(unpaid, "game"))) {
        return error_set(error, STATUS_INVALID, "its game, model, objective or outcome differs");
    }
    TRY(check_known(run, error));
    if (!json_equal(played_by(run), played_by(unpaid))) {
        return error_set(error, STATUS_INVALID, "other learners played it");
    }
    return STATUS_OK;
}

static enum status read_named(struct mediator_link *mediator, const json_t *run, const char *id,
                              json_t **result, struct error *error)
{
    json_auto_t *unpaid = NULL;
    if (mediator_get(mediator, &unpaid, error, "/v1/runs/%s", id) || check_match(run, unpaid, error)) {
        print_amend(error, "--baseline: run %s is not the unpaid twin of this run: %s", id, error->message);
        return error->status;
    }
    return ledger_with_summary(mediator, unpaid, REPORT_RUN_THIN, result, error);
}

static enum status play_unpaid(struct command_session *session, const json_t *run, json_t **result,
                               struct error *error)
{
    if (!field_is(run, "state", "finished")) {
        return error_set(error, STATUS_CONFLICT, "the run has not finished");
    }
    if (session->request.body == NULL) {
        json_decref(baseline_learners(run, error));
        return error_set(error, STATUS_FAILED, "it needs the files that the run was made from");
    }
    json_auto_t *body = request_unpaid(session->request.body, json_object_get(run, "settings"));
    TRY(memory_status(body != NULL, error));
    return ledger_play_unpaid(&session->mediator, body, &(struct local_run_options){.title = "unpaid rounds"},
                              REPORT_RUN_THIN, result, error);
}

enum status baseline_get(struct command_session *session, const json_t *run, json_t **unpaid,
                         struct error *error)
{
    const char *named = session->arguments->value[OPTION_BASELINE];
    if (named != NULL) {
        return read_named(&session->mediator, run, named, unpaid, error);
    }
    if (session->arguments->value[OPTION_NO_BASELINE] || !request_is_paid(json_object_get(run, "settings"))) {
        return STATUS_OK;
    }
    struct error absence = {0};
    if (play_unpaid(session, run, unpaid, &absence) != STATUS_OK && !*interrupt_flag()) {
        print_notice("the report has no unpaid run: %s", absence.message);
    }
    return STATUS_OK;
}
