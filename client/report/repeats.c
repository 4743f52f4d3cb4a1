/* Seeds that changed nothing. Their intervals have no width, which would otherwise read as great precision.
 */
#include "protocol/document.h"
#include "report/report.h"
#include "report/words.h"

static bool have_equal_results(const struct report_sweep_run *one, const struct report_sweep_run *other)
{
    static const char *const parts[] = {"average", "tail", "total_payment"};
    bool equal = json_equal(one->ledger, other->ledger) &&
                 (one->path == other->path || json_equal(one->path, other->path));
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        equal = equal && json_equal(json_object_get(one->summary, parts[i]),
                                    json_object_get(other->summary, parts[i]));
    }
    return equal;
}

json_t *report_sweep_repeats(const struct report_sweep *report)
{
    json_auto_t *firsts = json_object(); /* by the varied values but the seed */
    json_t *repeats = json_array();
    for (size_t i = 0; i < report->run_count; i++) {
        const struct report_sweep_run *run = &report->runs[i];
        SCOPED(buffer_free) struct buffer key = {0};
        json_auto_t *others = json_copy(run->varied);
        json_object_del(others, "seed");
        document_write(others, JSON_COMPACT, &key);
        const json_t *first = json_object_get(firsts, buffer_text(&key));
        if (first == NULL && run->error == NULL) {
            json_object_set_new(firsts, buffer_text(&key), json_integer((json_int_t)i));
        }
        document_append(&repeats, json_boolean(first && have_equal_results(
                                                            run, &report->runs[json_integer_value(first)])));
    }
    return repeats;
}

void report_sweep_tell_repeats(struct buffer *text, const struct report_sweep *report)
{
    json_auto_t *repeats = report_sweep_repeats(report);
    double count = 0;
    for (size_t i = 0; i < json_array_size(repeats); i++) {
        count += json_is_true(json_array_get(repeats, i));
    }
    if (count > 0) {
        buffer_printf(text,
                      " Seeds gave identical runs: %s only repeated that of another seed, and so the "
                      "intervals there say nothing of chance.",
                      words_count(count, "run").text);
    }
}
