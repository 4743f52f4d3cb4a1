/* The words for a sweep, which count its runs by their verdicts. */
#include "protocol/fields.h"
#include "protocol/verdict.h"
#include "report/sentence.h"
#include "report/words.h"

enum {
    FAILED = COURSE_COUNT,
    ENDINGS
};

struct range {
    double least;
    double most;
};

struct sweep_counts {
    double runs[ENDINGS];
    struct range settled_round;
    struct range obeyed; /* in the runs that had advice and did not settle */
    struct range cost;
};

/* NaN changes nothing. */
static void widen(struct range *range, double value)
{
    *range = (struct range){fmin(range->least, value), fmax(range->most, value)};
}

static void append_range(struct buffer *text, struct range range, struct number_text (*write)(double))
{
    if (strcmp(write(range.least).text, write(range.most).text) == 0) {
        buffer_append_text(text, write(range.most).text);
    } else {
        buffer_printf(text, "between %s and %s", write(range.least).text, write(range.most).text);
    }
}

static struct sweep_counts count_runs(const struct report_sweep *report)
{
    struct sweep_counts counts = {{0}, {NAN, NAN}, {NAN, NAN}, {NAN, NAN}};
    for (const struct report_sweep_run *run = report->runs; run < report->runs + report->run_count; run++) {
        if (run->error || !json_is_object(run->summary)) {
            counts.runs[FAILED]++;
            continue;
        }
        struct verdict verdict = verdict_of(run->summary);
        counts.runs[verdict.course]++;
        widen(&counts.settled_round, verdict.settled_round);
        widen(&counts.cost, field_number(run->summary, "total_payment"));
        if (verdict.course != COURSE_SETTLED && !verdict.counts_the_captive) {
            widen(&counts.obeyed, verdict.obeyed);
        }
    }
    return counts;
}

static void append_endings(struct buffer *text, const struct sweep_counts *counts, double all)
{
    static const char *const verbs[ENDINGS] = {
        [COURSE_SETTLED] = "settled",
        [COURSE_TOO_LATE] = "obeyed too briefly to tell",
        [COURSE_UNSETTLED] = "did not settle",
        [COURSE_SAMPLING] = "went on sampling",
        [COURSE_UNADVISED] = "played with no advice",
        [COURSE_UNPLAYED] = "only solved",
        [FAILED] = "failed",
    };
    buffer_printf(text, "Of %s", words_count(all, "run").text);
    double left = all;
    for (int ending = 0; ending < ENDINGS; ending++) {
        double count = counts->runs[ending];
        if (count > 0) {
            buffer_printf(text, "%s %s %s", count == left && left < all ? " and" : ",",
                          words_figure(count).text, verbs[ending]);
            left -= count;
        }
    }
    buffer_append_text(text, ".");
}

void sentence_of_sweep(struct buffer *text, const struct report_sweep *report)
{
    struct sweep_counts counts = count_runs(report);
    append_endings(text, &counts, (double)report->run_count);
    if (counts.runs[COURSE_SETTLED] > 0) {
        buffer_append_text(text, " Settling took ");
        append_range(text, counts.settled_round, words_figure);
        buffer_append_text(text, counts.settled_round.most == 1 ? " round." : " rounds.");
    }
    if (!isnan(counts.obeyed.most)) {
        buffer_append_text(text, " Where play had not settled, ");
        append_range(text, counts.obeyed, words_share);
        buffer_append_text(text, " obeyed at the end.");
    }
    if (counts.cost.most > 0) {
        buffer_printf(text, " A %srun cost ", counts.runs[FAILED] > 0 ? "finished " : "");
        append_range(text, counts.cost, words_figure);
        buffer_append_text(text, " in payments.");
    } else if (counts.cost.most == 0) {
        buffer_append_text(text, counts.runs[FAILED] > 0 ? " Those that finished paid nothing."
                                                         : " Nothing was paid.");
    }
}
