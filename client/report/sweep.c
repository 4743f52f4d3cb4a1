#include <math.h>

#include "common/text/text.h"
#include "protocol/document.h"
#include "protocol/verdict.h"
#include "report/page.h"
#include "report/report.h"
#include "report/sentence.h"

/* The runs share SWEEP_SPANS, so the more there are, the coarser each. */
enum {
    SWEEP_SPANS = 30000,
    MOST_SPANS = 200,
    LEAST_SPANS = 20,
    SWEEP_DIGITS = 5,
    LONGEST_TEXT = 2048
};

/* The position of `value` among a key's values, where it is added if it is new. NULL if memory ran out. */
static json_t *position_of(json_t *values_by_key, const char *key, json_t *value)
{
    if (!json_object_get(values_by_key, key)) {
        json_object_set_new(values_by_key, key, json_array());
    }
    json_t *values = json_object_get(values_by_key, key);
    size_t position = 0;
    while (position < json_array_size(values) && !json_equal(json_array_get(values, position), value)) {
        position++;
    }
    if (position == json_array_size(values) && json_array_append(values, value) != 0) {
        return NULL;
    }
    return json_integer((json_int_t)position);
}

/* A varied value may be a whole game file, so each is stored once, and runs give positions. */
static json_t *positions_of(json_t *values_by_key, json_t *varied)
{
    json_t *positions = json_object();
    for (void *entry = json_object_iter(varied); entry; entry = json_object_iter_next(varied, entry)) {
        const char *key = json_object_iter_key(entry);
        json_t *position = position_of(values_by_key, key, json_object_iter_value(entry));
        positions = document_join(positions, json_pack("{s:o}", key, position));
    }
    return positions;
}

/* Messages and names may come from file names, which need not be UTF-8. */
static json_t *text_or_null(const char *text)
{
    if (!text) {
        return json_null();
    }
    char valid[LONGEST_TEXT];
    text_copy(valid, sizeof valid, text);
    return json_string(valid);
}

static json_t *run_data(json_t *values_by_key, const struct report_sweep_run *run, json_t *repeats, int spans)
{
    struct curves_detail steered = {spans, SWEEP_DIGITS, .gap = true, .payments = true};
    struct curves_detail unpaid = {spans, SWEEP_DIGITS, .payments = false};
    return json_pack("{s:o, s:O?, s:o, s:o, s:o, s:o, s:O}", "varied",
                     positions_of(values_by_key, run->varied), "summary", run->error ? NULL : run->summary,
                     "error", text_or_null(run->error), "curves", curves_of_ledger(run->ledger, steered),
                     "unpaid", curves_of_ledger(run->unpaid_ledger, unpaid), "path",
                     curves_of_path(run->path, spans), "repeats", repeats);
}

static json_t *sweep_data(const struct report_sweep *report)
{
    int spans = (int)fmax(LEAST_SPANS, fmin(MOST_SPANS, SWEEP_SPANS / ((double)report->run_count + 1)));
    json_t *values_by_key = json_object();
    json_auto_t *repeats = report_sweep_repeats(report);
    json_t *runs = json_array();
    for (size_t i = 0; runs && i < report->run_count; i++) {
        const struct report_sweep_run *run = &report->runs[i];
        document_append(&runs, verdict_attach(run->summary)
                                   ? run_data(values_by_key, run, json_array_get(repeats, i), spans)
                                   : NULL);
    }
    return json_pack("{s:o, s:o, s:[o, o]}", "values", values_by_key, "runs", runs, "path_axes",
                     text_or_null(report->path_axes[0]), text_or_null(report->path_axes[1]));
}

void report_sweep_page(struct buffer *page, const struct report_sweep *report)
{
    struct page content = {"sweep", report->title, .command = report->command, .data = sweep_data(report)};
    sentence_of_sweep(&content.sentence, report);
    report_sweep_tell_repeats(&content.sentence, report);
    page_write_and_free(page, &content);
}
