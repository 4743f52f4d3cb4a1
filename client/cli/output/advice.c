/* An equilibrium for people: its value, its certificate and its advice in the game's own labels. */
#include "cli/output/print.h"
#include "cli/output/summary.h"
#include "cli/output/table.h"
#include "protocol/fields.h"
#include "protocol/verdict.h"
#include "report/sentence.h"

enum {
    CHANCE_DIGITS = 6
};

static void add_figure(struct text_table *table, const char *name, double value, int digits,
                       const char *meaning)
{
    table_text(table, name);
    table_number(table, value, digits);
    table_text(table, meaning);
}

static void describe_figures(struct buffer *text, const json_t *figures, bool priced, const char *bound)
{
    struct text_table table = table_make(3);
    add_figure(&table, "value", field_number(figures, "value"), PRINT_EXACT, "");
    if (priced || field_number(figures, "price") > 0) {
        bool is_free = field_number(figures, "price") > 0 &&
                       field_number(figures, "net_value") == field_number(figures, "value");
        add_figure(&table, "price", field_number(figures, "price"), PRINT_EXACT,
                   "the least payment per round that holds it");
        add_figure(&table, "net value", field_number(figures, "net_value"), PRINT_EXACT,
                   is_free ? "the value, as that is given no cost" : "the value less the cost of that");
    }
    if (field_get(figures, "upper_bound")) {
        add_figure(&table, "upper bound", field_number(figures, "upper_bound"), PRINT_EXACT, bound);
    }
    add_figure(&table, "deviation gain", field_number(figures, "max_deviation_gain"), PRINT_ROUGH,
               "the most that a player gains by not obeying");
    table_append_and_free(&table, text);
}

static void describe_certificate(struct buffer *text, const json_t *equilibrium, bool priced,
                                 const char *bound)
{
    if (field_get(equilibrium, "model")) {
        buffer_append_text(text, "By the mediator's model:\n");
        describe_figures(text, json_object_get(equilibrium, "model"), priced, bound);
        buffer_append_text(text, "In the true game:\n");
    }
    describe_figures(text, equilibrium, priced, bound);
}

/* The second release gave a selfish flow no price, converged or not. */
static void describe_obedience(struct buffer *text, const json_t *equilibrium)
{
    const json_t *roads = field_get(equilibrium, "roads");
    if (roads != NULL && (field_number(equilibrium, "price") > 0 || verdict_of_roads(roads).cause_unknown)) {
        return;
    }
    buffer_printf(text, "\n%s is an equilibrium: nobody gains by leaving.\n",
                  field_get(equilibrium, "model") ? "In the true game this" : "This");
}

static void describe_deviations(struct buffer *text, const json_t *equilibrium)
{
    const json_t *deviations = json_object_get(equilibrium, "deviations");
    if (json_array_size(deviations) == 0) {
        describe_obedience(text, equilibrium);
        return;
    }
    struct text_table table = table_make(5);
    table_heading(&table, "player|price|gains|above all by playing|at");
    for (size_t i = 0; i < json_array_size(deviations); i++) {
        const json_t *deviation = json_array_get(deviations, i);
        size_t player = (size_t)field_integer(deviation, "player") - 1;
        table_text(&table, field_text(deviation, "name"));
        table_number(&table,
                     json_number_value(json_array_get(json_object_get(equilibrium, "prices"), player)),
                     PRINT_BRIEF);
        table_number(&table, field_number(deviation, "gain"), PRINT_BRIEF);
        table_text(&table, field_text(deviation, "action"));
        table_text(&table, field_text(deviation, "infoset"));
    }
    buffer_printf(
        text, "\n%s\n",
        field_get(equilibrium, "model")
            ? "In the true game this is no equilibrium. These players gain by leaving:"
            : "This is no equilibrium. --rule top-up holds it by paying those who gain by leaving:");
    table_append_and_free(&table, text);
    const json_t *prices = json_object_get(equilibrium, "prices");
    size_t priced = 0;
    for (size_t player = 0; player < json_array_size(prices); player++) {
        priced += json_number_value(json_array_get(prices, player)) > 0;
    }
    if (priced > json_array_size(deviations)) {
        buffer_printf(text, "In all, %zu seats have a price; --json gives each.\n", priced);
    }
}

/* Of one of the mediator's decisions, as in "Fold 0.25, Call 0.75". */
static void add_actions(struct text_table *table, const json_t *actions)
{
    SCOPED(buffer_free) struct buffer text = {0};
    for (size_t i = 0; i < json_array_size(actions); i++) {
        const json_t *action = json_array_get(actions, i);
        buffer_printf(&text, "%s%s", i ? ", " : "", field_text(action, "action"));
        if (json_array_size(actions) > 1) {
            buffer_printf(&text, " (%s)",
                          print_number(field_number(action, "probability"), CHANCE_DIGITS).text);
        }
    }
    table_text(table, buffer_text(&text));
}

/* Those that obedient play reaches come first. */
static void describe_decisions(struct buffer *text, const json_t *equilibrium, bool unreached)
{
    const json_t *decisions = json_object_get(equilibrium, "advice");
    struct text_table table = table_make(5);
    size_t shown = 0;
    for (; shown < json_array_size(decisions); shown++) {
        const json_t *decision = json_array_get(decisions, shown);
        if (field_number(decision, "reach") == 0 && !unreached) {
            break;
        }
        if (shown == 0) {
            bool has_states = field_get(equilibrium, "states") != NULL;
            buffer_append_text(text, has_states
                                         ? "\nThe advice, with the visits in a play if all obey:\n"
                                         : "\nThe advice, with the chance that obedient play reaches it:\n");
            table_heading(&table, has_states ? "visits|player|state|advice|"
                                             : "reach|player|information set|advice|after");
        }
        table_number(&table, field_number(decision, "reach"), PRINT_ROUGH);
        table_text(&table, field_text(decision, "name"));
        table_text(&table, field_text(decision, "infoset"));
        add_actions(&table, json_object_get(decision, "actions"));
        table_text(&table, field_text(decision, "given"));
    }
    table_append_and_free(&table, text);
    if (shown < json_array_size(decisions)) {
        buffer_append_text(text, "Other advice follows only if somebody disobeys; --advice all lists it.\n");
    } else if (json_is_false(json_object_get(equilibrium, "advice_complete"))) {
        buffer_append_text(text, "There is more advice; --advice all lists it.\n");
    }
}

/* The label of the plan's action at one information set; NULL if it needs none. */
static const char *planned_action(const json_t *plan, const json_t *infosets, size_t infoset)
{
    const json_t *position = json_array_get(json_object_get(plan, "actions"), infoset);
    const json_t *labels = json_object_get(json_array_get(infosets, infoset), "actions");
    return json_is_integer(position)
               ? json_string_value(json_array_get(labels, (size_t)json_integer_value(position)))
               : NULL;
}

static const char *owner(const json_t *game, const json_t *infoset)
{
    size_t player = (size_t)field_integer(infoset, "player") - 1;
    return field_text(json_array_get(json_object_get(game, "players"), player), "name");
}

/* A plan of a strategic game is a joint action. */
static void describe_joint_actions(struct buffer *text, const json_t *game, const json_t *equilibrium,
                                   size_t count)
{
    const json_t *infosets = json_object_get(equilibrium, "infosets");
    struct text_table table = table_make(1 + json_array_size(infosets));
    table_text(&table, "chance");
    for (size_t j = 0; j < json_array_size(infosets); j++) {
        table_text(&table, owner(game, json_array_get(infosets, j)));
    }
    for (size_t i = 0; i < count; i++) {
        const json_t *plan = json_array_get(json_object_get(equilibrium, "plans"), i);
        table_number(&table, field_number(plan, "weight"), CHANCE_DIGITS);
        for (size_t j = 0; j < json_array_size(infosets); j++) {
            const char *action = planned_action(plan, infosets, j);
            table_text(&table, action ? action : "-");
        }
    }
    buffer_append_text(text, "\nThe mediator draws a joint action, and tells each player its own part:\n");
    table_append_and_free(&table, text);
}

static void describe_plan(struct buffer *text, const json_t *game, const json_t *infosets, const json_t *plan)
{
    struct text_table table = table_make(3);
    for (size_t j = 0; j < json_array_size(infosets); j++) {
        const json_t *infoset = json_array_get(infosets, j);
        const char *action = planned_action(plan, infosets, j);
        if (action) {
            table_text(&table, owner(game, infoset));
            table_text(&table, field_text(infoset, "label"));
            table_text(&table, action);
        }
    }
    table_append_and_free(&table, text);
}

static void describe_counts(struct buffer *text, const json_t *game, const json_t *counts)
{
    struct text_table table = table_make(2);
    table_heading(&table, "chance|count");
    for (size_t i = 0; i < json_array_size(counts); i++) {
        table_number(&table, field_number(json_array_get(counts, i), "probability"), CHANCE_DIGITS);
        table_printf(&table, "%lld", field_integer(json_array_get(counts, i), "count"));
    }
    buffer_append_text(text, "\n");
    print_line(text, "The mediator draws a count, and advises %s to that many players, drawn evenly:",
               json_string_value(json_array_get(json_object_get(game, "actions"), 0)));
    table_append_and_free(&table, text);
}

/* On roads, and where a crowd's target is fragile. */
static void describe_population(struct buffer *text, const json_t *equilibrium)
{
    const json_t *roads = field_get(equilibrium, "roads");
    const json_t *fragile = field_get(equilibrium, "fragile");
    SCOPED(buffer_free) struct buffer sentence = {0};
    if (roads != NULL) {
        sentence_of_roads(&sentence, roads);
        sentence_of_policy(&sentence, roads);
        buffer_printf(&sentence,
                      " The flows that were computed are within a relative gap of %.1e of shortest paths.",
                      field_number(roads, "relative_gap"));
    } else if (fragile != NULL) {
        sentence_of_fragility(&sentence, fragile);
    } else {
        return;
    }
    buffer_append_text(text, "\n");
    text_append_wrapped(text, 0, buffer_text(&sentence));
}

void advice_describe(struct buffer *text, const json_t *run, const json_t *equilibrium, size_t most,
                     bool unreached)
{
    const json_t *game = json_object_get(run, "game");
    summary_title(text, run);
    const json_t *settings = json_object_get(run, "settings");
    struct verdict verdict = verdict_of(json_object_get(run, "summary"));
    bool priced = field_get(settings, "payment_cost") || field_number(equilibrium, "price") > 0 ||
                  field_get(equilibrium, "states") || verdict.goal == GOAL_OUTCOME;
    describe_certificate(text, equilibrium, priced, verdict.bound);
    describe_population(text, equilibrium);
    if (priced || field_get(settings, "target")) {
        describe_deviations(text, equilibrium);
    }
    if (field_number(equilibrium, "largest_price") > 0 && field_number(equilibrium, "price") == 0) {
        buffer_printf(text, "Off the path it is none: from the dearest state on, its price is %s.\n",
                      print_number(field_number(equilibrium, "largest_price"), PRINT_BRIEF).text);
    }
    const json_t *plans = json_object_get(equilibrium, "plans");
    size_t count = json_array_size(plans) < most ? json_array_size(plans) : most;
    if (field_get(equilibrium, "counts")) {
        describe_counts(text, game, json_object_get(equilibrium, "counts"));
    } else if (json_array_size(plans) == 0) {
        describe_decisions(text, equilibrium, unreached);
    } else if (count > 0 && json_is_true(json_object_get(game, "strategic"))) {
        describe_joint_actions(text, game, equilibrium, count);
    } else {
        for (size_t i = 0; i < count; i++) {
            const json_t *plan = json_array_get(plans, i);
            buffer_printf(text, "\nPlan %zu, drawn with chance %s:\n", i + 1,
                          print_number(field_number(plan, "weight"), CHANCE_DIGITS).text);
            describe_plan(text, game, json_object_get(equilibrium, "infosets"), plan);
        }
    }
    if (count < json_array_size(plans)) {
        buffer_printf(text, "There are %zu in all; --advice all lists them.\n", json_array_size(plans));
    }
}
