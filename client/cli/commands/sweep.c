/* `steer sweep`: the steps of sweep.h in order. */
#include "cli/sweep/sweep.h"

#include <errno.h>
#include <libgen.h>
#include <unistd.h>

#include "cli/output/print.h"
#include "common/thread_pool.h"
#include "protocol/document.h"

enum {
    MOST_SWEEP_FILE_BYTES = 256 << 20,
    MOST_JOBS = 10000,
    FAILURES_SHOWN = 5,
};

static enum status read_file(struct sweep *sweep, struct error *error)
{
    const char *path = sweep->arguments->operand;
    char copy[PATH_MAX];
    TRY(file_path(copy, error, "%s", path));
    SCOPED(buffer_free) struct buffer text = {0};
    TRY(file_read_text(path, MOST_SWEEP_FILE_BYTES, &text, error));
    if (!realpath(dirname(copy), sweep->folder)) {
        error_set(error, STATUS_INVALID, "cannot find the folder of %s: %s", path, strerror(errno));
    } else if (typed_json_read(buffer_text(&text), &sweep->file, error) ||
               grid_make(sweep->file, sweep->folder, &sweep->grid, error)) {
        print_amend(error, "%s: %s", path, error->message);
    }
    return error->status;
}

static enum status read_options(struct sweep *sweep, struct error *error)
{
    const struct arguments *arguments = sweep->arguments;
    enum option_id given = arguments->value[OPTION_SBATCH] ? OPTION_SBATCH : OPTION_MAX_TASKS;
    if (arguments->value[given] && !arguments->value[OPTION_SLURM]) {
        return error_set(error, STATUS_INVALID, "%s needs --slurm", flag_spell(option_at(given)).text);
    }
    if (!arguments->value[OPTION_SLURM]) {
        sweep->jobs = thread_pool_cores();
    }
    const char *out = arguments->value[OPTION_OUT];
    char here[PATH_MAX] = "";
    if (out[0] != '/' && !getcwd(here, sizeof here)) {
        return error_set(error, STATUS_FAILED, "cannot find the current folder: %s", strerror(errno));
    }
    TRY(file_path(sweep->out, error, "%s%s%s", here, here[0] ? "/" : "", out));
    TRY(file_path(sweep->records, error, "%s/" RECORD_FOLDER, sweep->out));
    TRY(arguments_integer(arguments, OPTION_MAX_TASKS, 1, INT32_MAX, &sweep->most_tasks, error));
    return arguments_integer(arguments, OPTION_JOBS, 1, MOST_JOBS, &sweep->jobs, error);
}

/* Also forgets the pending runs' old records, which are failures or lack a twin. */
static enum status write_plan(const struct sweep *sweep, struct error *error)
{
    json_t *pending = json_array();
    for (size_t i = 0; i < sweep->pending_count; i++) {
        record_remove(sweep->records, sweep->names[sweep->pending[i]].text);
        document_append(&pending, json_integer((json_int_t)sweep->pending[i]));
    }
    json_auto_t *plan =
        json_pack("{s:O, s:O, s:s, s:b, s:o, s:I}", "sweep", sweep->grid.document, "sources", sweep->sources,
                  "folder", sweep->grid.folder, "baseline", !sweep->arguments->value[OPTION_NO_BASELINE],
                  "pending", pending, "tasks", (json_int_t)sweep->tasks);
    return record_save(sweep->records, SWEEP_PLAN, plan, error);
}

static enum status play_pending(struct sweep *sweep, struct error *error)
{
    bool slurm = sweep->arguments->value[OPTION_SLURM] != NULL;
    sweep->tasks = sweep->pending_count;
    if (slurm && sweep->tasks > 1) {
        size_t most = (size_t)(sweep->most_tasks ? sweep->most_tasks : sweep_slurm_capacity());
        sweep->tasks = sweep->tasks > most ? most : sweep->tasks;
    }
    TRY(write_plan(sweep, error));
    if (sweep->tasks == 0) {
        return STATUS_OK;
    }
    return slurm ? sweep_launch_on_slurm(sweep, error) : sweep_launch_here(sweep, error);
}

static enum status print_outcome(const struct sweep *sweep, size_t failed, size_t settled,
                                 struct error *error)
{
    size_t count = sweep->grid.count;
    size_t skipped = count - sweep->pending_count;
    SCOPED(buffer_free) struct buffer text = {0};
    if (sweep->arguments->value[OPTION_JSON]) {
        buffer_printf(
            &text,
            "{\"runs\": %zu, \"finished\": %zu, \"failed\": %zu, \"skipped\": %zu, \"settled\": %zu}\n",
            count, count - failed, failed, skipped, settled);
        return print_out(&text, error);
    }
    buffer_printf(&text, "%zu of %zu runs finished, and %zu settled.", count - failed, count, settled);
    if (skipped) {
        buffer_printf(&text, " %zu had finished before, and were not played again.", skipped);
    }
    buffer_append_text(&text, "\n");
    print_line(&text, "Wrote sweep.csv and report.html in %s.", sweep->arguments->value[OPTION_OUT]);
    return print_out(&text, error);
}

static enum status play_and_conclude(struct sweep *sweep, struct error *error)
{
    json_auto_t *failures = json_array();
    size_t settled = 0;
    TRY(play_pending(sweep, error));
    TRY(sweep_gather(sweep, failures, &settled, error));
    size_t failed = json_array_size(failures);
    TRY(print_outcome(sweep, failed, settled, error));
    for (size_t i = 0; i < failed && i < FAILURES_SHOWN; i++) {
        print_notice("%s", json_string_value(json_array_get(failures, i)));
    }
    if (failed > 0) {
        return error_set(error, STATUS_FAILED,
                         "%zu of %zu runs failed; sweep.csv says why, and the same command tries them again",
                         failed, sweep->grid.count);
    }
    return STATUS_OK;
}

static void free_sweep(struct sweep *sweep)
{
    json_decref(sweep->file);
    json_decref(sweep->sources);
    arena_free(&sweep->arrays);
}

enum status command_sweep(const struct arguments *arguments, struct error *error)
{
    SCOPED(free_sweep) struct sweep sweep = {.arguments = arguments, .sources = json_object()};
    TRY(read_options(&sweep, error));
    TRY(read_file(&sweep, error));
    TRY(sweep_survey(&sweep, error));
    TRY(file_make_folder(sweep.records, error));
    int lock = record_lock(sweep.records, SWEEP_PLAN);
    if (lock < 0) {
        return error_set(error, STATUS_CONFLICT, "another sweep is at work in %s",
                         arguments->value[OPTION_OUT]);
    }
    enum status status = play_and_conclude(&sweep, error);
    close(lock);
    return status;
}
