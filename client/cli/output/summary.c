#include "cli/output/summary.h"

#include "cli/output/print.h"
#include "cli/output/table.h"
#include "common/round.h"
#include "protocol/fields.h"
#include "protocol/verdict.h"
#include "report/sentence.h"

#define NOT_PROVED ", which is not proved optimal"

const char *summary_game(const json_t *run)
{
    const json_t *settings = json_object_get(run, "settings");
    if (field_get(settings, "label") || field_get(settings, "game")) {
        return field_text(settings, field_get(settings, "label") ? "label" : "game");
    }
    const char *title = field_text(json_object_get(run, "game"), "title");
    return *title ? title : "a game without a title";
}

static void append_flow(struct buffer *text, const json_t *settings, const json_t *summary)
{
    bool unproved = json_is_true(json_object_get(summary, "unproved"));
    double cost = field_number(settings, "payment_cost");
    if (verdict_of(summary).goal == GOAL_SELFISH) {
        print_inert(text, "the selfish flow%s", unproved ? ", which has not converged" : "");
    } else if (cost > 0 || field_get(settings, "max_price") || field_number(settings, "uptake") < 1) {
        print_inert(text, "the best flow%s for total time", unproved ? " found" : "");
        if (cost > 0) {
            print_inert(text, " plus %s times its price", print_number(cost, PRINT_BRIEF).text);
        }
        if (field_number(settings, "uptake") < 1) {
            print_inert(text, " at this uptake");
        }
        if (field_get(settings, "max_price")) {
            print_inert(text, ", at a price of at most %s",
                        print_number(field_number(settings, "max_price"), PRINT_BRIEF).text);
        }
        print_inert(text, "%s", unproved ? NOT_PROVED : "");
    } else if (unproved) {
        print_inert(text, "a flow that is not proved to have the least total time");
    } else {
        print_inert(text, "the flow of least total time, at its price");
    }
}

static void append_terms(struct buffer *text, const json_t *settings, const json_t *summary)
{
    double cap = field_number(settings, "max_price");
    if (field_get(settings, "payment_cost")) {
        print_inert(text, " less %s times its price",
                    print_number(field_number(settings, "payment_cost"), PRINT_BRIEF).text);
    }
    if (field_get(settings, "max_price")) {
        bool misses =
            verdict_of(summary).goal == GOAL_UNPROVED && field_number(summary, "price") > cap * (1 + 1e-9);
        print_inert(text, ", %s %s", misses ? "though its price is over" : "at a price of at most",
                    print_number(cap, PRINT_BRIEF).text);
    }
}

static void append_aim(struct buffer *text, const json_t *settings, const json_t *summary)
{
    const char *concept_name = field_text(settings, "concept");
    const char *objective =
        field_get(settings, "objective") ? field_text(settings, "objective") : "a number per terminal";
    bool unproved = json_is_true(json_object_get(summary, "unproved"));
    const char *doubt = unproved ? NOT_PROVED : "";
    enum goal goal = verdict_of(summary).goal;
    if (goal == GOAL_PROFILE) {
        print_inert(text, "the target %s, measured by %s", field_text(settings, "target"), objective);
    } else if (goal == GOAL_NONE) {
        print_inert(text, "learning without advice, measured by %s", objective);
    } else if (field_get(summary, "roads")) {
        append_flow(text, settings, summary);
    } else if (goal == GOAL_PRICED && !field_get(settings, "payment_cost") &&
               !field_get(settings, "max_price") && field_get(summary, "discount")) {
        print_inert(text, "the advice with the most %s, at its price",
                    strcmp(objective, "welfare") == 0 ? objective : "objective");
    } else if (goal == GOAL_OUTCOME && !unproved) {
        print_inert(text, "the cheapest %s advice for the given outcome, measured by %s", concept_name,
                    objective);
    } else if (goal != GOAL_OUTCOME &&
               (field_get(settings, "payment_cost") || field_get(settings, "max_price"))) {
        print_inert(text, "the %s %s advice%s for %s", unproved ? "best" : "optimal", concept_name,
                    unproved ? " found" : "", objective);
        append_terms(text, settings, summary);
        print_inert(text, "%s", doubt);
    } else if (unproved) {
        bool has_price = goal != GOAL_OUTCOME && goal != GOAL_MODEL && field_number(summary, "price") > 0;
        print_inert(text, "the best %s advice found for %s%s", concept_name,
                    goal == GOAL_OUTCOME ? "the given outcome" : objective,
                    has_price ? ", which has a price and so is no equilibrium" : doubt);
    } else {
        print_inert(text, "the optimal %s for %s", concept_name, objective);
    }
}

void summary_title(struct buffer *text, const json_t *run)
{
    const json_t *settings = json_object_get(run, "settings");
    const json_t *summary = json_object_get(run, "summary");
    bool believed = field_get(json_object_get(summary, "model"), "optimum") && !field_get(settings, "target");
    print_inert(text, "%s: ", summary_game(run));
    append_aim(text, settings, summary);
    print_line(text, "%s", believed ? ", by the payoffs of the mediator's model" : "");
    if (field_get(summary, "discount")) {
        print_line(text, "All amounts are sums over the steps of a play.");
    }
    if (field_number(settings, "uptake") < 1) {
        print_line(text,
                   "A share of %s of each trip's drivers takes advice. The others take their fastest routes.",
                   print_number(field_number(settings, "uptake"), PRINT_BRIEF).text);
    }
    if (field_number(settings, "slip") > 0) {
        print_line(text, "Each player takes the other action than it meant to with chance %s.",
                   print_number(field_number(settings, "slip"), PRINT_BRIEF).text);
    }
    if (field_number(settings, "strict") > 0) {
        print_line(text, "Leaving is to cost the leaver at least %s reward ranges.",
                   print_number(field_number(settings, "strict"), PRINT_BRIEF).text);
    }
}

static void describe_outcome(struct buffer *text, const json_t *run, const json_t *unpaid)
{
    const json_t *summary = json_object_get(run, "summary");
    if (!field_is(run, "state", "finished")) {
        print_line(text, "The run is %s after %lld of %lld rounds%s%s.", field_text(run, "state"),
                   field_integer(summary, "rounds"),
                   field_integer(json_object_get(run, "settings"), "rounds"),
                   field_get(run, "paused_because") ? ": " : "", field_text(run, "paused_because"));
    }
    SCOPED(buffer_free) struct buffer verdict = {0};
    sentence_of_summary(&verdict, summary, unpaid);
    print_paragraph(text, 0, "%s", buffer_text(&verdict));
    text->failed |= verdict.failed;
}

static void add_measures(struct text_table *table, const json_t *measures, double payment_cost)
{
    double objective = field_number(measures, "objective");
    double paid = field_number(measures, "paid");
    table_number(table, objective, PRINT_EXACT);
    table_number(table, field_number(measures, "directness_gap"), PRINT_ROUGH);
    table_number(table, paid, PRINT_ROUGH);
    table_number(table, objective - payment_cost * paid, PRINT_BRIEF);
}

static void add_tail(struct text_table *table, const json_t *summary, const char *remark)
{
    struct verdict verdict = verdict_of(summary);
    if (!verdict.has_tail) {
        return;
    }
    if (verdict.span_is_tenth) {
        table_printf(table, "last tenth%s", remark);
    } else {
        table_printf(table, "last %.0f%s", verdict.span, remark);
    }
    add_measures(table, json_object_get(summary, "tail"), verdict.payment_cost);
}

static void describe_measures(struct buffer *text, const json_t *summary, const json_t *unpaid)
{
    struct verdict verdict = verdict_of(summary);
    struct text_table table = table_make(5);
    table_heading(&table, "|objective|directness gap|paid per round");
    if (verdict.payment_cost == 1) {
        table_text(&table, "net");
    } else {
        table_printf(&table, "net, at a cost of %s", print_number(verdict.payment_cost, PRINT_BRIEF).text);
    }
    if (field_get(summary, "optimum")) {
        table_text(&table, verdict.goal == GOAL_OPTIMUM ? "optimum" : "target");
        table_number(&table, field_number(summary, "optimum"), PRINT_EXACT);
        table_heading(&table, "||");
    }
    add_tail(&table, summary, "");
    table_text(&table, "all rounds");
    add_measures(&table, json_object_get(summary, "average"), verdict.payment_cost);
    add_tail(&table, unpaid, ", unpaid");
    buffer_append_text(text, "\n");
    table_append_and_free(&table, text);
}

static double regret_of(const json_t *summary, size_t player)
{
    const json_t *regret = json_array_get(json_object_get(summary, "regret"), player);
    return json_is_number(regret) ? json_number_value(regret) : NAN;
}

static void describe_players(struct buffer *text, const json_t *summary)
{
    const json_t *players = json_object_get(summary, "players");
    if (json_array_size(players) > FEW_SEATS) {
        buffer_printf(text, "\nThere are %zu seats; --json gives each one's means.\n",
                      json_array_size(players));
        return;
    }
    struct text_table table = table_make(5);
    bool is_exact = field_get(json_array_get(players, 0), "best_response_gain") != NULL;
    const char *gain_key = is_exact ? "best_response_gain" : "estimated_response_gain";
    const char *gain_heading =
        is_exact ? "best response gains (last round)" : "best response gains (estimate, unpaid)";
    bool has_gain = field_get(json_array_get(players, 0), gain_key) != NULL;
    table_heading(&table, "player|played by|payment per round");
    table_heading(&table, field_get(summary, "regret") ? "regret" : "");
    table_heading(&table, has_gain ? gain_heading : "");
    for (size_t i = 0; i < json_array_size(players); i++) {
        const char *learner = json_string_value(json_array_get(json_object_get(summary, "played_by"), i));
        table_text(&table, field_text(json_array_get(players, i), "name"));
        table_text(&table, learner ? learner : "unknown");
        table_number(&table, field_number(json_array_get(players, i), "payment"), PRINT_ROUGH);
        table_text(&table,
                   field_get(summary, "regret") ? print_number(regret_of(summary, i), PRINT_ROUGH).text : "");
        double gain = field_number(json_array_get(players, i), gain_key);
        table_text(&table, has_gain ? print_number(gain, PRINT_ROUGH).text : "");
    }
    buffer_append_text(text, "\n");
    table_append_and_free(&table, text);
}

static void add_promise(struct text_table *table, const char *name, double promised, double measured)
{
    if (!isnan(promised)) {
        table_text(table, name);
        table_number(table, promised, PRINT_ROUGH);
        table_number(table, measured, PRINT_ROUGH);
        table_text(table, measured > promised ? "beyond it" : "");
    }
}

static void describe_guarantee(struct buffer *text, const json_t *summary)
{
    const json_t *guarantee = json_object_get(summary, "guarantee");
    const json_t *average = json_object_get(summary, "average");
    buffer_append_text(text, "\n");
    print_inert(text, "The guarantee of %s, with", field_text(guarantee, "theorem"));
    const char *separator = "";
    for (const char *const *key = (const char *const[]){"alpha", "p_mult", "lambda", NULL}; *key; key++) {
        if (field_get(guarantee, *key)) {
            buffer_printf(text, "%s %s %s", separator, *key,
                          print_number(field_number(guarantee, *key), PRINT_ROUGH).text);
            separator = ",";
        }
    }
    buffer_append_text(text, ":\n");
    double regret = NAN;
    for (size_t i = 0; i < json_array_size(json_object_get(summary, "regret")); i++) {
        regret = fmax(regret, regret_of(summary, i));
    }
    struct text_table table = table_make(4);
    table_heading(&table, "|at most|measured|");
    add_promise(&table, "regret (assumed)", field_number(guarantee, "regret_bound"), regret);
    add_promise(&table, "directness gap", field_number(guarantee, "directness_gap"),
                field_number(average, "directness_gap"));
    add_promise(&table, "payment per round", field_number(guarantee, "payment"),
                field_number(average, "payment"));
    add_promise(&table, "optimality gap", field_number(guarantee, "optimality_gap"),
                field_number(summary, "optimality_gap"));
    table_append_and_free(&table, text);
    if (*field_text(guarantee, "caveat")) {
        print_paragraph(text, 0, "%s.", field_text(guarantee, "caveat"));
    }
}

/* The theorems assume a regret of at most C sqrt(T). */
static void warn_of_regret(struct buffer *text, const json_t *summary)
{
    const json_t *players = json_object_get(summary, "players");
    double constant = field_number(json_object_get(summary, "settings"), "regret_constant");
    double bound = constant * sqrt(field_number(summary, "rounds"));
    const char *gap = "\n";
    for (size_t i = 0, named = 0; i < json_array_size(players); i++) {
        if (regret_of(summary, i) > bound && named++ < FEW_SEATS) {
            buffer_append_text(text, gap);
            gap = "";
            print_line(text,
                       "The regret of %s is above the %s that the theorems assume: it may not be vanishing.",
                       field_text(json_array_get(players, i), "name"), print_number(bound, PRINT_ROUGH).text);
        }
    }
}

void summary_describe(struct buffer *text, const json_t *run, const json_t *unpaid)
{
    const json_t *summary = json_object_get(run, "summary");
    summary_title(text, run);
    describe_outcome(text, run, unpaid);
    describe_measures(text, summary, unpaid);
    describe_players(text, summary);
    if (field_get(summary, "guarantee")) {
        describe_guarantee(text, summary);
    }
    warn_of_regret(text, summary);
}
