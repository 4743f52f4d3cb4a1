#include "protocol/verdict.h"
#include "report/page.h"
#include "report/report.h"
#include "report/sentence.h"

enum {
    RUN_DIGITS = 7,
    ADVICE_BYTES = 1500000
};

/* The first name that the run has. */
static const char *name_of(const json_t *run)
{
    const json_t *settings = json_object_get(run, "settings");
    const json_t *names[] = {json_object_get(settings, "label"), json_object_get(settings, "game"),
                             json_object_get(json_object_get(run, "game"), "title")};
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++) {
        if (json_string_length(names[i]) > 0) {
            return json_string_value(names[i]);
        }
    }
    return "Untitled game";
}

/* A report gets passed around, so it takes only these parts of a run: not its seats, which may hold tokens.
 */
static json_t *public_part(json_t *run)
{
    return json_pack("{s:O?, s:O?, s:O?, s:O?, s:O?}", "game", json_object_get(run, "game"), "settings",
                     json_object_get(run, "settings"), "summary", json_object_get(run, "summary"), "progress",
                     json_object_get(run, "progress"), "notices", json_object_get(run, "notices"));
}

/* Labels may be of any length, so the advice is cut off where it passes ADVICE_BYTES. */
static json_t *with_bounded_advice(json_t *equilibrium)
{
    if (!json_is_object(equilibrium)) {
        return json_null();
    }
    const json_t *advice = json_object_get(equilibrium, "advice");
    json_t *kept = json_array();
    size_t count = 0;
    for (size_t size = 0; count < json_array_size(advice); count++) {
        size += page_data_size(json_array_get(advice, count));
        if (size > ADVICE_BYTES || json_array_append(kept, json_array_get(advice, count)) != 0) {
            break;
        }
    }
    bool complete =
        count == json_array_size(advice) && json_is_true(json_object_get(equilibrium, "advice_complete"));
    json_t *bounded = json_pack("{s:o, s:b}", "advice", kept, "advice_complete", complete);
    if (json_object_update_missing(bounded, equilibrium) != 0) {
        json_decref(bounded);
        return NULL;
    }
    return bounded;
}

void report_run_page(struct buffer *page, const struct report_run *report)
{
    struct curves_detail steered = {REPORT_RUN_THIN, RUN_DIGITS, .gap = true, .payments = true};
    struct curves_detail unpaid = {REPORT_RUN_THIN, RUN_DIGITS, .gap = true, .payments = false};
    struct page content = {"run", name_of(report->run), .command = report->command};
    sentence_of_run(&content.sentence, report);
    page->failed |=
        !verdict_attach(json_object_get(report->run, "summary")) || !verdict_attach(report->unpaid_summary);
    content.data =
        json_pack("{s:o, s:O?, s:o, s:o, s:O?, s:o}", "run", public_part(report->run), "play", report->play,
                  "equilibrium", with_bounded_advice(report->equilibrium), "curves",
                  curves_of_ledger(report->ledger, steered), "unpaid_summary", report->unpaid_summary,
                  "unpaid", curves_of_ledger(report->unpaid_ledger, unpaid));
    page_write_and_free(page, &content);
}
