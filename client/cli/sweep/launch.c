/* Starts a sweep's tasks, as processes here or as a Slurm job array, and shows how far they have come. */
#include <inttypes.h>
#include <poll.h>

#include "cli/output/print.h"
#include "cli/output/progress.h"
#include "cli/processes/child.h"
#include "cli/processes/interrupt.h"
#include "cli/sweep/sweep.h"
#include "common/array.h"

/* Nothing from the sweep file or a game is ever in the script: it only passes its arguments on. */
#define SLURM_SCRIPT "#!/bin/sh\nexec \"$@\" --task \"${SLURM_ARRAY_TASK_ID:-1}\"\n"

enum {
    SLURM_LOOK_MILLISECONDS = 500,
    SLURM_USUAL_TASKS = 1000, /* what the default MaxArraySize allows */
    FIXED_WORDS = 32
};

/* A command line, with room for FIXED_WORDS and for any options of sbatch. */
struct words {
    const char **list;
    size_t count;
    char program[PATH_MAX];
    struct flag_spelling flags[OPTION_COUNT];
};

static void add(struct words *words, const char *word)
{
    words->list[words->count++] = word;
}

/* Adds `steer task DIR` and the options that it shares with the sweep. */
static enum status add_task(const struct sweep *sweep, struct words *words, struct error *error)
{
    static const enum option_id shared[] = {OPTION_URL, OPTION_OPERATOR_TOKEN_FILE, OPTION_CA_FILE,
                                            OPTION_PATIENCE};
    add(words, words->program);
    add(words, "task");
    add(words, sweep->out);
    for (size_t i = 0; i < ARRAY_LENGTH(shared); i++) {
        if (sweep->arguments->value[shared[i]]) {
            words->flags[i] = flag_spell(option_at(shared[i]));
            add(words, words->flags[i].text);
            add(words, sweep->arguments->value[shared[i]]);
        }
    }
    return child_own_path(words->program, error);
}

static void show_progress(const struct sweep *sweep, size_t done, const char *where)
{
    progress_show((long long)(sweep->grid.count - sweep->pending_count) + (long long)done,
                  (long long)sweep->grid.count, "runs%s", where);
}

static enum status run_tasks_here(const struct sweep *sweep, struct child_process *slots, struct error *error)
{
    char number[24];
    struct words words = {.list = (const char *[FIXED_WORDS]){NULL}};
    TRY(add_task(sweep, &words, error));
    add(&words, "--task");
    add(&words, number);
    size_t started = 0;
    size_t ended = 0;
    enum status status = STATUS_OK;
    while (!status && ended < sweep->tasks) {
        for (int64_t i = 0; !status && i < sweep->jobs && started < sweep->tasks; i++) {
            if (!slots[i].pid) {
                snprintf(number, sizeof number, "%zu", ++started);
                status = child_start(&(struct child_plan){.words = words.list}, &slots[i], error);
            }
        }
        show_progress(sweep, ended, "");
        if (!status) {
            child_wait_for_any();
            status = interrupt_status(error);
        }
        for (int64_t i = 0; i < sweep->jobs; i++) {
            if (child_has_ended(&slots[i])) {
                child_stop(&slots[i]);
                ended++;
            }
        }
    }
    progress_clear();
    return status;
}

enum status sweep_launch_here(const struct sweep *sweep, struct error *error)
{
    SCOPED_ARRAY(struct child_process, slots, sweep->jobs);
    TRY(memory_status(slots, error));
    enum status status = run_tasks_here(sweep, slots, error);
    /* A task that is asked to end first takes its run off a shared mediator. */
    for (int64_t i = 0; i < sweep->jobs; i++) {
        child_ask_to_end(&slots[i]);
    }
    for (int64_t i = 0; i < sweep->jobs; i++) {
        child_let_end(&slots[i]);
    }
    return status;
}

/* Lowers `*most` to the number that the line gives `key`, less `spare`. */
static void apply_limit(const char *line, const char *key, int64_t spare, int64_t *most)
{
    const char *at = strcasestr(line, key);
    int64_t limit = 0;
    if (at) {
        at += strlen(key) + strspn(at + strlen(key), " =");
        if (number_parse_integer(at, strspn(at, "0123456789"), &limit) && limit - spare < *most) {
            *most = limit > spare ? limit - spare : 1;
        }
    }
}

int64_t sweep_slurm_capacity(void)
{
    const char *words[] = {"scontrol", "show", "config", NULL};
    SCOPED(child_stop) struct child_process scontrol = {0};
    struct error ignored = {0};
    int64_t most = SLURM_USUAL_TASKS;
    if (!child_start(&(struct child_plan){words, .read_output = true, .keep_errors = true}, &scontrol,
                     &ignored)) {
        for (char line[4096]; child_read_line(&scontrol, line, sizeof line);) {
            apply_limit(line, "MaxArraySize", 1, &most); /* indices stay under it, and ours start at 1 */
            apply_limit(line, "max_array_tasks", 0, &most);
        }
    }
    return most;
}

static enum status submit(const struct sweep *sweep, struct child_process *sbatch, struct error *error)
{
    char script[PATH_MAX];
    TRY(file_path(script, error, "%s/task.sh", sweep->records));
    SCOPED(buffer_free) struct buffer text = {0};
    buffer_append_text(&text, SLURM_SCRIPT);
    TRY(file_write(NULL, script, &text, error));

    char array[64];
    snprintf(array, sizeof array, "--array=1-%zu%%%" PRId64, sweep->tasks,
             sweep->jobs ? sweep->jobs : (int64_t)sweep->tasks);
    buffer_clear(&text);
    buffer_append_text(&text, "--output=");
    for (const char *c = sweep->records; *c; c++) {
        buffer_append(&text, *c == '%' ? "%%" : c, *c == '%' ? 2 : 1);
    }
    buffer_append_text(&text, sweep->tasks > 1 ? "/slurm-%A_%a.log" : "/slurm-%j.log");
    SCOPED_ARRAY(const char *, list, FIXED_WORDS + sweep->arguments->count);
    TRY(memory_status(list, error));
    struct words words = {.list = list};
    add(&words, "sbatch");
    add(&words, "--job-name=steer");
    add(&words, buffer_text(&text));
    for (size_t i = 0; i < sweep->arguments->count; i++) {
        if (sweep->arguments->given[i].id == OPTION_SBATCH) {
            add(&words, sweep->arguments->given[i].value);
        }
    }
    if (sweep->tasks > 1) { /* a cluster may have no arrays at all */
        add(&words, array);
    }
    add(&words, "--parsable");
    add(&words, "--wait");
    add(&words, script);
    TRY(add_task(sweep, &words, error));
    TRY(buffer_status(&text, error));
    const struct child_plan plan = {list, .read_output = true, .keep_errors = true};
    return child_start(&plan, sbatch, error);
}

/* `job` is as sbatch prints it: "ID" or "ID;CLUSTER". */
static void cancel(char *job)
{
    const char *id = strsep(&job, ";");
    const char *words[] = {"scancel", id, job ? "--clusters" : NULL, job, NULL};
    struct child_process scancel = {0};
    struct error ignored = {0};
    child_start(&(struct child_plan){.words = words}, &scancel, &ignored);
    child_let_end(&scancel);
}

/* The records tell sooner than sbatch, which asks Slurm seldom; but only sbatch knows of tasks that died. */
static enum status await_array(const struct sweep *sweep, struct child_process *sbatch, struct error *error)
{
    char job[128];
    if (!child_read_line(sbatch, job, sizeof job)) {
        child_wait(sbatch);
        enum status status = child_blame(sbatch, "sbatch", error);
        if (strstr(error->message, "job array") || strstr(error->message, "Submit") ||
            strstr(error->message, "submit limit")) {
            print_amend(error, "%s. --max-tasks N shares the runs among fewer tasks than these %zu",
                        error->message, sweep->tasks);
        }
        return status;
    }
    char where[sizeof job + 32];
    snprintf(where, sizeof where, ", as Slurm job %s", job);
    size_t done = 0;
    while (!*interrupt_flag() && done < sweep->pending_count && !child_has_ended(sbatch)) {
        show_progress(sweep, done, where);
        poll(NULL, 0, SLURM_LOOK_MILLISECONDS);
        done = 0;
        for (size_t i = 0; i < sweep->pending_count; i++) {
            done += record_exists(sweep->records, sweep->names[sweep->pending[i]].text);
        }
    }
    progress_clear();
    if (*interrupt_flag()) {
        cancel(job);
    }
    return interrupt_status(error);
}

enum status sweep_launch_on_slurm(const struct sweep *sweep, struct error *error)
{
    SCOPED(child_stop) struct child_process sbatch = {0};
    TRY(submit(sweep, &sbatch, error));
    return await_array(sweep, &sbatch, error);
}
