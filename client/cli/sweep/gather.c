/* From the runs' records to sweep.csv and report.html. Neither holds a time, an id or the folder's place. */
#include "cli/output/print.h"
#include "cli/sweep/sweep.h"
#include "common/array.h"
#include "common/text/text.h"
#include "protocol/document.h"
#include "protocol/fields.h"
#include "protocol/verdict.h"
#include "report/report.h"

#define NO_RECORD "its task ended without a result"
#define NOTICES_SHOWN 5

/* The members of a Summary that are columns, named GROUP_KEY or KEY. */
static const struct {
    const char *group;
    const char *key;
} measures[] = {
    {NULL, "optimum"},       {NULL, "rounds"},         {NULL, "settled_round"},
    {NULL, "total_payment"}, {"average", "objective"}, {"average", "directness_gap"},
    {"average", "payment"},  {"tail", "objective"},    {"tail", "directness_gap"},
    {"tail", "payment"},     {NULL, "optimality_gap"}, {NULL, "budget_out_round"},
};

/* A varied key has its column already. */
static bool is_column(const struct sweep_grid *grid, size_t measure)
{
    return measures[measure].group || !json_object_get(grid->vary, measures[measure].key);
}

static void append_header(struct buffer *csv, const struct sweep_grid *grid)
{
    for (void *at = json_object_iter(grid->vary); at; at = json_object_iter_next(grid->vary, at)) {
        text_append_cell(csv, json_object_iter_key(at));
        buffer_append_text(csv, ",");
    }
    buffer_append_text(csv, "state,");
    for (size_t i = 0; i < ARRAY_LENGTH(measures); i++) {
        if (is_column(grid, i)) {
            const char *group = measures[i].group;
            buffer_printf(csv, "%s%s%s,", group ? group : "", group ? "_" : "", measures[i].key);
        }
    }
    buffer_append_text(csv,
                       "ledger,error,tail_obeyed,tail_paid,tail_net,price,unpaid_objective,"
                       "tail_net_at_cost,course,target_saving,tail_saving,tail_steps,tail_profit_gain\n");
}

/* The columns after `error`, and the end of the line. */
static void append_verdict(struct buffer *csv, const struct report_sweep_run *run)
{
    struct verdict verdict = verdict_of(run->summary);
    const double figures[] = {
        verdict.counts_the_captive ? NAN : verdict.obeyed,
        verdict.paid,
        verdict.objective - verdict.paid,
        verdict.price,
        verdict_of(run->unpaid_summary).objective,
        verdict.net,
    };
    for (size_t i = 0; i < ARRAY_LENGTH(figures); i++) {
        json_auto_t *value = document_number(figures[i]);
        print_append_cell(csv, value);
    }
    buffer_printf(csv, "%s,", run->error ? "" : verdict_course_name(verdict.course));
    const json_t *roads = json_object_get(run->summary, "roads");
    double cost = fmax(field_number(json_object_get(run->summary, "settings"), "payment_cost"), 0);
    double saving = verdict_of_roads(roads).selfish_time + verdict.objective - cost * verdict.paid;
    print_append_cell(csv, json_object_get(roads, "net_saving"));
    buffer_printf(csv, "%s,", isnan(saving) ? "" : number_format(saving).text);
    const json_t *tail = json_object_get(run->summary, "tail");
    double gain = field_number(tail, "profit_gain");
    print_append_cell(csv, json_object_get(tail, "steps"));
    buffer_printf(csv, "%s\n", isnan(gain) ? "" : number_format(gain).text);
}

static void append_row(struct buffer *csv, const struct sweep_grid *grid, const struct report_sweep_run *run,
                       const char *name)
{
    for (void *at = json_object_iter(run->varied); at; at = json_object_iter_next(run->varied, at)) {
        print_append_cell(csv, json_object_iter_value(at));
    }
    buffer_append_text(csv, run->error ? "failed," : "finished,");
    for (size_t i = 0; i < ARRAY_LENGTH(measures); i++) {
        if (is_column(grid, i)) {
            const char *group = measures[i].group;
            print_append_cell(csv,
                              json_object_get(group ? json_object_get(run->summary, group) : run->summary,
                                              measures[i].key));
        }
    }
    if (run->error) {
        buffer_append_text(csv, ",");
        text_append_cell(csv, run->error);
    } else {
        buffer_printf(csv, RECORD_FOLDER "/%s.csv,", name);
    }
    buffer_append_text(csv, ",");
    append_verdict(csv, run);
}

/* `held` keeps each record by its name, since twins are shared. NULL if there is none. */
static json_t *load_once(const struct sweep *sweep, json_t *held, const char *name)
{
    if (!json_object_get(held, name)) {
        json_object_set_new(held, name, record_load(sweep->records, name));
    }
    return json_object_get(held, name);
}

static struct report_sweep_run load_run(const struct sweep *sweep, size_t index, json_t *held)
{
    const json_t *record = load_once(sweep, held, sweep->names[index].text);
    bool twinned = field_get(record, "unpaid") && !sweep->arguments->value[OPTION_NO_BASELINE];
    const json_t *twin = twinned ? load_once(sweep, held, field_text(record, "unpaid")) : NULL;
    struct report_sweep_run run = {
        .varied = grid_varied(&sweep->grid, index),
        .summary = field_get(record, "summary"),
        .ledger = field_get(record, "ledger"),
        .unpaid_summary = field_get(twin, "summary"),
        .unpaid_ledger = field_get(twin, "ledger"),
        .path = field_get(record, "path"),
    };
    if (!run.summary) {
        run.error = record ? field_text(record, "error") : NO_RECORD;
    }
    return run;
}

/* `told` holds the notices that an earlier run had too. */
static void tell_notices(const struct sweep *sweep, size_t index, const json_t *record, json_t *told)
{
    const json_t *notices = json_object_get(record, "notices");
    for (size_t i = 0; json_object_size(told) < NOTICES_SHOWN && json_is_string(json_array_get(notices, i));
         i++) {
        const char *text = json_string_value(json_array_get(notices, i));
        if (!json_object_get(told, text) && json_object_set_new(told, text, json_true()) == 0) {
            struct error notice = {0};
            error_set(&notice, STATUS_INVALID, "%s", text);
            grid_name_run(&sweep->grid, index, &notice);
            print_notice("%s", notice.message);
        }
    }
}

static enum status write_report(const struct sweep *sweep, const struct report_sweep_run *runs,
                                struct error *error)
{
    const struct arguments *arguments = sweep->arguments;
    SCOPED(buffer_free) struct buffer command = {0};
    buffer_append_text(&command, "steer sweep");
    print_append_word(&command, arguments->operand);
    request_command_files(arguments, &command);
    char title[NAME_MAX + 1];
    text_copy(title, sizeof title, basename(arguments->operand));
    const struct report_sweep report = {
        .title = title,
        .command = file_is_lasting(arguments->operand) ? buffer_text(&command) : NULL,
        .runs = runs,
        .run_count = sweep->grid.count,
        .path_axes = {sweep->grid.axes[0].label, sweep->grid.axes[1].label},
    };
    SCOPED(buffer_free) struct buffer page = {0};
    report_sweep_page(&page, &report);
    SCOPED(buffer_free) struct buffer repeats = {0};
    report_sweep_tell_repeats(&repeats, &report);
    if (repeats.size > 0) {
        print_notice("%s", buffer_text(&repeats) + 1);
    }
    return file_write(sweep->out, "report.html", &page, error);
}

enum status sweep_gather(const struct sweep *sweep, json_t *failures, size_t *settled, struct error *error)
{
    size_t count = sweep->grid.count;
    SCOPED_ARRAY(struct report_sweep_run, runs, count);
    json_auto_t *held = json_object();
    json_auto_t *told = json_object();
    json_auto_t *varied = json_array(); /* owns that of each run */
    TRY(memory_status(runs && held, error));
    SCOPED(buffer_free) struct buffer csv = {0};
    append_header(&csv, &sweep->grid);
    for (size_t i = 0; i < count; i++) {
        runs[i] = load_run(sweep, i, held);
        TRY(memory_status(json_array_append_new(varied, runs[i].varied) == 0, error));
        tell_notices(sweep, i, json_object_get(held, sweep->names[i].text), told);
        append_row(&csv, &sweep->grid, &runs[i], sweep->names[i].text);
        *settled += verdict_of(runs[i].summary).course == COURSE_SETTLED;
        if (runs[i].error) {
            struct error failure = {0};
            error_set(&failure, STATUS_FAILED, "%s", runs[i].error);
            grid_name_run(&sweep->grid, i, &failure);
            TRY(memory_status(json_array_append_new(failures, json_string(failure.message)) == 0, error));
        }
    }
    TRY(file_write(sweep->out, "sweep.csv", &csv, error));
    return write_report(sweep, runs, error);
}
