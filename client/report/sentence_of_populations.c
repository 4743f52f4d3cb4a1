/* The words for what a target on roads or in a crowd comes to. */
#include "protocol/fields.h"
#include "protocol/verdict.h"
#include "report/sentence.h"
#include "report/words.h"

/* Of the selfish time. */
#define UNNOTABLE_TIME 1e-9

static double notable(double amount, double time)
{
    return amount > UNNOTABLE_TIME * time ? amount : 0;
}

void sentence_of_roads(struct buffer *text, const json_t *roads)
{
    struct roads_verdict flows = verdict_of_roads(roads);
    if (flows.cause_unknown) {
        buffer_append_text(text, "Not all flows have converged, so no saving is given.");
        return;
    }
    double selfish = flows.selfish_time;
    double best = flows.best_time;
    if (isnan(selfish)) {
        buffer_append_text(text, "The selfish flow has not converged, so no saving is given.");
    } else {
        buffer_printf(text, "Selfish drivers take %s in all", words_figure(selfish).text);
    }
    if (isnan(best) && !isnan(selfish) && json_is_null(json_object_get(roads, "best_gap"))) {
        buffer_append_text(text, ".");
        return;
    }
    if (isnan(best)) {
        buffer_printf(text, "%s The best routing has not converged", isnan(selfish) ? "" : ".");
        if (field_get(roads, "least_time_bound")) {
            buffer_printf(text, "; none takes less than %s",
                          words_figure(field_number(roads, "least_time_bound")).text);
        }
        buffer_append_text(text, ".");
        return;
    }
    if (isnan(selfish)) {
        buffer_append_text(text, " The best routing");
    } else {
        buffer_printf(text, ", and so lose %s against the best routing, which",
                      words_figure(notable(selfish - best, selfish)).text);
    }
    buffer_printf(text, " takes %s and costs %s a round to hold.", words_figure(best).text,
                  words_figure(notable(flows.best_price, best)).text);
}

static void append_losers(struct buffer *text, const json_t *roads, double selfish)
{
    double saved = notable(field_number(roads, "time_saved"), selfish);
    double net = field_number(roads, "net_saving");
    if (saved == 0) {
        return;
    }
    buffer_printf(text, " The target cuts the total time by %s", words_figure(saved).text);
    if (notable(saved - net, selfish) > 0) {
        buffer_printf(text, ", which leaves %s after the cost of its price", words_figure(net).text);
    }
    buffer_printf(text,
                  ". Under it %s of the drivers take longer than in the selfish flow, and %s are worse off "
                  "even after their payments.",
                  words_share(field_number(roads, "slower")).text,
                  words_share(field_number(roads, "worse_off")).text);
    if (field_number(roads, "longest_detour") > 0) {
        buffer_printf(text, " The longest detour advised adds %s to a trip of %s.",
                      words_figure(field_number(roads, "longest_detour")).text,
                      words_figure(field_number(roads, "detoured_time")).text);
    }
}

void sentence_of_policy(struct buffer *text, const json_t *roads)
{
    struct roads_verdict flows = verdict_of_roads(roads);
    append_losers(text, roads, flows.selfish_time);
    if (field_get(roads, "toll_revenue") &&
        notable(flows.selfish_time - flows.best_time, flows.selfish_time) > 0) {
        buffer_printf(
            text,
            " Marginal-cost tolls of up to %s a link would give the best routing without advice. They "
            "would collect %s a round, and leave %s of the drivers worse off.",
            words_figure(field_number(roads, "largest_toll")).text,
            words_figure(field_number(roads, "toll_revenue")).text,
            words_share(field_number(roads, "worse_off_under_tolls")).text);
    }
}

void sentence_of_fragility(struct buffer *text, const json_t *fragile)
{
    buffer_printf(text,
                  "The target is fragile: if %s of the players slip into the other action, as learners that "
                  "explore do, its value is %s. --slip %g finds a target that allows for that, and "
                  "--payment-cost 0.1 lets payments hold it.",
                  words_share(field_number(fragile, "slip")).text,
                  words_figure(field_number(fragile, "value")).text, field_number(fragile, "slip"));
}
