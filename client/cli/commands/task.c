/* `steer task`: plays a share of a sweep's plan, and leaves a record of each run. */
#include <unistd.h>

#include "cli/ledger.h"
#include "cli/own/spec.h"
#include "cli/play.h"
#include "cli/processes/interrupt.h"
#include "cli/sweep/sources.h"
#include "cli/sweep/sweep.h"
#include "protocol/fields.h"
#include "report/report.h"

struct task {
    const struct arguments *arguments;
    struct sweep_grid grid;
    char records[PATH_MAX];
    char solutions[PATH_MAX];
    const json_t *sources;
    bool baseline;
};

static enum status play_twin(const struct task *task, struct mediator_link *mediator, json_t *body,
                             const char *name, struct error *error)
{
    json_auto_t *record = NULL;
    struct error failure = {0};
    if (record_exists(task->records, name)) {
        return STATUS_OK;
    }
    const struct local_run_options options = {.folder = task->grid.folder};
    enum status outcome = ledger_play_unpaid(mediator, body, &options, REPORT_SWEEP_THIN, &record, &failure);
    TRY(sources_check(task->sources, body, error));
    if (outcome == STATUS_OK) {
        return record_save(task->records, name, record, error);
    }
    /* The paid run stands without a twin that was refused. Another failure may not recur. */
    if (own_has_learner(body) && !*interrupt_flag()) {
        return error_set(error, STATUS_FAILED, "its unpaid run failed: %s", failure.message);
    }
    if (outcome != STATUS_INVALID && outcome != STATUS_LIMIT) {
        return STATUS_OK;
    }
    json_auto_t *refusal = json_pack("{s:s}", "error", failure.message);
    return record_save(task->records, name, refusal, error);
}

/* Runs that differ only in their payments share one unpaid twin. Whoever holds its lock plays it. */
static enum status add_twin(const struct task *task, struct mediator_link *mediator, json_t *paid,
                            json_t *record, struct error *error)
{
    const json_t *settings = json_object_get(json_object_get(record, "summary"), "settings");
    if (!task->baseline || !request_is_paid(settings)) {
        return STATUS_OK;
    }
    json_auto_t *body = request_unpaid(paid, settings);
    struct record_name name;
    TRY(sources_name(task->sources, body, json_true(), &name, error));
    if (json_object_set_new(record, "unpaid", json_string(name.text)) != 0) {
        return error_no_memory(error);
    }
    int lock = record_lock(task->records, name.text);
    if (lock < 0) {
        return STATUS_OK;
    }
    enum status status = play_twin(task, mediator, body, name.text, error);
    close(lock);
    return status;
}

/* The caller owns `*record`, whatever the result. */
static enum status play_and_record(const struct task *task, struct mediator_link *mediator, json_t *body,
                                   const char *name, json_t **record, struct error *error)
{
    char stem[PATH_MAX];
    char rounds[PATH_MAX];
    json_auto_t *run = NULL;
    json_t *ledger = NULL;
    json_t *path = NULL;
    TRY(sources_check(task->sources, body, error));
    TRY(mediator_open(task->arguments, task->solutions, mediator, error));
    TRY(file_path(stem, error, "%s/%s", task->records, name));
    TRY(file_path(rounds, error, "%s.csv", stem));
    TRY(play_run(
        mediator, body,
        &(struct local_run_options){.traces = task->grid.paths ? stem : NULL, .folder = task->grid.folder},
        &run, error));
    bool failed = sources_check(task->sources, body, error) ||
                  ledger_save(mediator, run, "rounds", NULL, rounds, error) ||
                  ledger_thin(mediator, run, REPORT_SWEEP_THIN, &ledger, error) ||
                  (task->grid.paths && path_read(stem, task->grid.axes, &path, error));
    if (!failed && field_get(json_object_get(run, "summary"), "recorded") != NULL) {
        failed = file_path(rounds, error, "%s.plays.csv", stem) ||
                 ledger_save(mediator, run, "plays", NULL, rounds, error);
    }
    *record = json_pack("{s:O*, s:O*, s:o*, s:o*}", "summary", json_object_get(run, "summary"), "notices",
                        json_object_get(run, "notices"), "ledger", ledger, "path", path);
    mediator_discard(mediator, run);
    return failed ? error->status : add_twin(task, mediator, body, *record, error);
}

/* A run that fails is a result too. Only an interrupt, or a record that cannot be written, is an error. */
static enum status do_run(const struct task *task, const struct typed_request *request, const char *name,
                          struct error *error)
{
    struct mediator_link mediator = {0};
    struct error failure = {0};
    json_auto_t *record = NULL;
    enum status outcome = play_and_record(task, &mediator, request->body, name, &record, &failure);
    if (mediator_close(&mediator, outcome, &failure)) {
        json_decref(record);
        record = json_pack("{s:s}", "error", failure.message);
    }
    TRY(interrupt_status(error));
    return record_save(task->records, name, record, error);
}

static enum status do_unless_recorded(const struct task *task, size_t run, struct error *error)
{
    SCOPED(request_free) struct typed_request request = {0};
    struct record_name name;
    TRY(grid_request(&task->grid, run, &request, error));
    TRY(sources_name(task->sources, request.body, task->grid.paths, &name, error));
    return record_exists(task->records, name.text) ? STATUS_OK : do_run(task, &request, name.text, error);
}

static enum status do_share(struct task *task, const json_t *plan, struct error *error)
{
    const json_t *pending = json_object_get(plan, "pending");
    int64_t tasks = field_integer(plan, "tasks");
    int64_t number = 0;
    TRY(arguments_integer(task->arguments, OPTION_TASK, 1, tasks, &number, error));
    TRY(file_make_folder(task->solutions, error));
    TRY(grid_make(json_object_get(plan, "sweep"), field_text(plan, "folder"), &task->grid, error));
    for (size_t i = (size_t)number - 1; i < json_array_size(pending); i += (size_t)tasks) {
        TRY(do_unless_recorded(task, (size_t)json_integer_value(json_array_get(pending, i)), error));
    }
    return STATUS_OK;
}

enum status command_task(const struct arguments *arguments, struct error *error)
{
    struct task task = {.arguments = arguments};
    TRY(file_path(task.records, error, "%s/" RECORD_FOLDER, arguments->operand));
    TRY(file_path(task.solutions, error, "%s/solutions", arguments->operand));
    json_auto_t *plan = record_load(task.records, SWEEP_PLAN);
    if (!plan) {
        return error_set(error, STATUS_INVALID, "%s holds no plan; `steer sweep` writes one",
                         arguments->operand);
    }
    task.sources = json_object_get(plan, "sources");
    task.baseline = json_is_true(json_object_get(plan, "baseline"));
    return do_share(&task, plan, error);
}
