/* `steer solve`: the certified optimal equilibrium. */
#include <inttypes.h>
#include <strings.h>

#include "cli/files.h"
#include "cli/output/print.h"
#include "cli/output/summary.h"
#include "cli/output/target_files.h"
#include "cli/play.h"
#include "cli/session.h"
#include "protocol/fields.h"

enum {
    ADVICE_FOR_PEOPLE = 40,
    ADVICE_FOR_SCRIPTS = 1000
};

static enum status write_lp(struct command_session *session, const char *path, struct error *error)
{
    struct draft draft;
    TRY(draft_open(NULL, path, &draft, error));
    SCOPED(buffer_free) struct buffer mps = {0};
    enum status status =
        session->arguments->value[OPTION_NO_SOLVE]
            ? session_convert(session, "/v1/lp", &mps, error)
            : mediator_post(&session->mediator, "/v1/lp", session->request.body, NULL, &mps, error);
    if (!status) {
        fwrite(buffer_text(&mps), 1, mps.size, draft.stream);
    }
    return draft_close(&draft, status, error);
}

static enum status print_equilibrium(struct command_session *session, const json_t *run, int64_t most,
                                     struct error *error)
{
    bool strategic = json_is_true(json_object_get(json_object_get(run, "game"), "strategic"));
    bool solved = field_get(json_object_get(run, "settings"), "concept") != NULL;
    bool plans = session->arguments->value[OPTION_PLANS] || (strategic && solved);
    json_auto_t *equilibrium = NULL;
    TRY(mediator_get(&session->mediator, &equilibrium, error,
                     "/v1/runs/%s/equilibrium?advice=%" PRId64 "&plans=%s", field_text(run, "id"), most,
                     plans ? "true" : "false"));
    if (session->json) {
        print_append_json(&session->output, equilibrium);
    } else {
        advice_describe(&session->output, run, equilibrium, (size_t)most,
                        session->arguments->value[OPTION_ADVICE] != NULL);
    }
    if (session->arguments->value[OPTION_PLANS] && !field_get(equilibrium, "plans")) {
        print_notice(
            "there are no plans to give: only the optimum of a correlated concept is a mixture of them, "
            "and it is listed only up to ten million entries");
    }
    return STATUS_OK;
}

static enum status write_files(struct command_session *session, const json_t *run, const char *folder,
                               struct error *error)
{
    json_auto_t *equilibrium = NULL;
    TRY(mediator_get(&session->mediator, &equilibrium, error, "/v1/runs/%s/equilibrium?advice=%d&links=true",
                     field_text(run, "id"), INT32_MAX));
    return target_files_write(folder, equilibrium, error);
}

enum status command_solve(struct command_session *session, struct error *error)
{
    const struct arguments *arguments = session->arguments;
    if (arguments->value[OPTION_NO_SOLVE] && !arguments->value[OPTION_WRITE_LP]) {
        return error_set(error, STATUS_INVALID, "--no-solve leaves nothing to do without --write-lp FILE");
    }
    int64_t most = session->json ? ADVICE_FOR_SCRIPTS : ADVICE_FOR_PEOPLE;
    if (arguments->value[OPTION_ADVICE] && strcasecmp(arguments->value[OPTION_ADVICE], "all") == 0) {
        most = INT32_MAX;
    } else {
        TRY(arguments_integer(arguments, OPTION_ADVICE, 0, INT32_MAX, &most, error));
    }
    if (json_object_set_new(session->request.body, "solve_only", json_true())) {
        return error_no_memory(error);
    }
    TRY(memory_status(json_object_set_new(session->request.body, "brief", json_true()) == 0, error));
    const char *folder = arguments->value[OPTION_OUT];
    if (folder != NULL && arguments->value[OPTION_NO_SOLVE]) {
        return error_set(error, STATUS_INVALID, "--no-solve leaves nothing for --out to write");
    }
    if (folder != NULL) {
        TRY(file_make_folder(folder, error));
    }
    if (arguments->value[OPTION_WRITE_LP]) {
        TRY(write_lp(session, arguments->value[OPTION_WRITE_LP], error));
    }
    if (arguments->value[OPTION_NO_SOLVE]) {
        buffer_append_text(&session->output, session->json ? "{}\n" : "");
        return STATUS_OK;
    }
    json_auto_t *run = NULL;
    TRY(play_run(&session->mediator, session->request.body,
                 &(struct local_run_options){"solving", .tells = true}, &run, error));
    enum status status = print_equilibrium(session, run, most, error);
    if (status == STATUS_OK && folder != NULL) {
        status = write_files(session, run, folder, error);
    }
    mediator_discard(&session->mediator, run);
    return status;
}
