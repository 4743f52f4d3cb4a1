#include "cli/advice.h"

#include "cli/fields.h"
#include "cli/print.h"
#include "cli/summary.h"
#include "cli/table.h"

enum {
    CHANCE_DIGITS = 6
};

static void describe_certificate(struct buffer *text, const json_t *equilibrium)
{
    struct table table = table_make(3);
    table_text(&table, "value");
    table_number(&table, field_number(equilibrium, "value"), PRINT_EXACT);
    table_text(&table, "");
    if (field_get(equilibrium, "upper_bound")) {
        table_text(&table, "upper bound");
        table_number(&table, field_number(equilibrium, "upper_bound"), PRINT_EXACT);
        table_text(&table, "no equilibrium of this concept does better");
    }
    table_text(&table, "deviation gain");
    table_number(&table, field_number(equilibrium, "max_deviation_gain"), PRINT_ROUGH);
    table_text(&table, "the most that a player gains by not obeying");
    table_append_and_free(&table, text);
}

/* Of one of the mediator's decisions, as in "Fold 0.25, Call 0.75". */
static void add_actions(struct table *table, const json_t *actions)
{
    struct buffer text = buffer_make(BUFFER_LARGE);
    for (size_t i = 0; i < json_array_size(actions); i++) {
        const json_t *action = json_array_get(actions, i);
        buffer_printf(&text, "%s%s", i ? ", " : "", field_text(action, "action"));
        if (json_array_size(actions) > 1) {
            buffer_printf(&text, " (%s)",
                          print_number(field_number(action, "probability"), CHANCE_DIGITS).text);
        }
    }
    table_text(table, buffer_text(&text));
    buffer_free(&text);
}

static void describe_decisions(struct buffer *text, const json_t *equilibrium)
{
    const json_t *decisions = json_object_get(equilibrium, "advice");
    if (json_array_size(decisions) > 0) {
        buffer_append_text(text, "\nThe advice, with the chance that obedient play reaches it:\n");
        struct table table = table_make(5);
        table_heading(&table, "reach|player|information set|advice|after");
        for (size_t i = 0; i < json_array_size(decisions); i++) {
            const json_t *decision = json_array_get(decisions, i);
            table_number(&table, field_number(decision, "reach"), PRINT_ROUGH);
            table_text(&table, summary_player(decision).text);
            table_text(&table, field_text(decision, "infoset"));
            add_actions(&table, json_object_get(decision, "actions"));
            table_text(&table, field_text(decision, "given"));
        }
        table_append_and_free(&table, text);
    }
    if (json_is_false(json_object_get(equilibrium, "advice_complete"))) {
        buffer_append_text(text, "There is more advice; --advice all lists it.\n");
    }
}

/* The label of the plan's action at one information set; NULL if it needs none. */
static const char *planned_action(const json_t *plan, const json_t *infosets, size_t infoset, char spare[32])
{
    const json_t *position = json_array_get(json_object_get(plan, "actions"), infoset);
    if (!json_is_integer(position)) {
        return NULL;
    }
    const json_t *labels = json_object_get(json_array_get(infosets, infoset), "actions");
    const char *label = json_string_value(json_array_get(labels, (size_t)json_integer_value(position)));
    snprintf(spare, 32, "action %lld", json_integer_value(position) + 1);
    return label && *label ? label : spare;
}

static struct player_name owner(const json_t *game, const json_t *infoset)
{
    size_t player = (size_t)field_integer(infoset, "player") - 1;
    return summary_player(json_array_get(json_object_get(game, "players"), player));
}

/* A plan of a strategic game is a joint action. */
static void describe_joint_actions(struct buffer *text, const json_t *game, const json_t *equilibrium,
                                   size_t count)
{
    const json_t *infosets = json_object_get(equilibrium, "infosets");
    struct table table = table_make(1 + json_array_size(infosets));
    table_text(&table, "chance");
    for (size_t j = 0; j < json_array_size(infosets); j++) {
        table_text(&table, owner(game, json_array_get(infosets, j)).text);
    }
    for (size_t i = 0; i < count; i++) {
        const json_t *plan = json_array_get(json_object_get(equilibrium, "plans"), i);
        table_number(&table, field_number(plan, "weight"), CHANCE_DIGITS);
        for (size_t j = 0; j < json_array_size(infosets); j++) {
            char spare[32];
            const char *action = planned_action(plan, infosets, j, spare);
            table_text(&table, action ? action : "-");
        }
    }
    buffer_append_text(text, "\nThe mediator draws a joint action, and tells each player its own part:\n");
    table_append_and_free(&table, text);
}

static void describe_plan(struct buffer *text, const json_t *game, const json_t *infosets, const json_t *plan)
{
    struct table table = table_make(3);
    for (size_t j = 0; j < json_array_size(infosets); j++) {
        const json_t *infoset = json_array_get(infosets, j);
        char spare[32];
        const char *action = planned_action(plan, infosets, j, spare);
        if (!action) {
            continue;
        }
        table_text(&table, owner(game, infoset).text);
        if (*field_text(infoset, "label")) {
            table_text(&table, field_text(infoset, "label"));
        } else {
            table_printf(&table, "set %lld", field_integer(infoset, "number"));
        }
        table_text(&table, action);
    }
    table_append_and_free(&table, text);
}

void advice_describe(struct buffer *text, const json_t *run, const json_t *equilibrium, size_t most)
{
    const json_t *game = json_object_get(run, "game");
    summary_title(text, run);
    describe_certificate(text, equilibrium);
    const json_t *plans = json_object_get(equilibrium, "plans");
    size_t count = json_array_size(plans) < most ? json_array_size(plans) : most;
    if (json_array_size(plans) == 0) {
        describe_decisions(text, equilibrium);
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
