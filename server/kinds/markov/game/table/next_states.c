#include "kinds/markov/game/table/next_states.h"

#include "formats/error_text.h"

/* Chances that pass 1 by at most this are taken as rounded, and scaled to 1. So are those of the start that
 * lack it. Elsewhere what they lack ends the play, unless it is no more than a computer's rounding. */
#define ROUNDED_CHANCES 2e-5
#define COMPUTED_CHANCES 1e-9

static int32_t find_state(struct next_states *next, struct csv_cell cell)
{
    const char *label = state_table_label(next->table, cell);
    return intern_find(next->states, label, strlen(label) + 1);
}

static enum status add_ticket(struct next_states *next, struct csv_cell label, double chance, int line)
{
    int32_t state = find_state(next, label);
    if (state < 0) {
        return error_line(next->table->error, line,
                          "unknown state %s: it has no rows. To end a play, leave the next state empty",
                          error_text_quote(label.text).text);
    }
    if (chance < 0 || next->listed_on[state] == next->table->csv.line) {
        return state_table_refuse(next->table, "the state %s has %s", error_text_quote(label.text).text,
                                  chance < 0 ? "a negative chance" : "two chances");
    }
    next->listed_on[state] = next->table->csv.line;
    buffer_append(&next->tickets, &(struct ticket){chance, state}, sizeof(struct ticket));
    return STATUS_OK;
}

/* Takes "label: chance" off a list. A label may hold commas and colons, so a chance ends an entry only after
 * a label that is known. If none is, the first chance does. */
static bool take_entry(struct next_states *next, struct csv_cell *list, struct csv_cell *label,
                       double *chance)
{
    struct span after = {0};
    bool found = false;
    for (struct span rest = list->text, part; span_split(&rest, ':', &part) && rest.start != NULL;) {
        struct csv_cell before = {
            span_trim((struct span){list->text.start, (size_t)(rest.start - 1 - list->text.start)}),
            list->quoted};
        struct span beyond = rest;
        double number = 0;
        if (!span_split(&beyond, ',', &part) || !span_number(part, &number)) {
            continue;
        }
        bool is_known = find_state(next, before) >= 0;
        if (is_known || !found) {
            *label = before;
            *chance = number;
            after = beyond;
            found = true;
        }
        if (is_known) {
            break;
        }
    }
    list->text = found ? span_trim(after) : list->text;
    return found;
}

static enum status read_list(struct next_states *next, struct csv_cell list)
{
    if (list.text.size == 0) {
        return STATUS_OK;
    }
    if (find_state(next, list) >= 0 || memchr(list.text.start, ':', list.text.size) == NULL) {
        return add_ticket(next, list, 1, next->table->csv.line);
    }
    while (list.text.size > 0) {
        struct csv_cell label = list;
        double chance = 0;
        if (!take_entry(next, &list, &label, &chance)) {
            return state_table_refuse(
                next->table, "expected a state, or a list such as \"rich: 0.5, poor: 0.5\", found %s",
                error_text_quote(list.text).text);
        }
        TRY(add_ticket(next, label, chance, next->table->csv.line));
    }
    return STATUS_OK;
}

enum status next_states_read(struct next_states *next, bool is_start, struct assembly *assembly)
{
    const struct state_table *table = next->table;
    buffer_clear(&next->tickets);
    TRY(read_list(next, table->cells[table->to_state]));
    for (size_t at = 0; at < table->chances.count; at++) {
        int32_t column = table->chances.items[at];
        double chance = 0;
        if (table->cells[column].text.size > 0) {
            TRY(state_table_number(table, column, &chance));
        }
        TRY(add_ticket(next, state_table_subject(table, column), chance, table->heading_line));
    }
    TRY(buffer_status(&next->tickets, table->error));
    const struct ticket *tickets = (const void *)next->tickets.data;
    size_t count = next->tickets.size / sizeof *tickets;
    double sum = 0;
    for (size_t at = 0; at < count; at++) {
        sum += tickets[at].chance;
    }
    if (sum > 1 + ROUNDED_CHANCES) {
        return state_table_refuse(table, "the chances sum to %.9g; expected at most 1", sum);
    }
    double whole = sum >= 1 - (is_start ? ROUNDED_CHANCES : COMPUTED_CHANCES) ? sum : 1;
    if (next->rounded_line == 0 && whole == 1 && sum < 1 && sum >= 0.985) {
        next->rounded_line = table->csv.line;
    }
    for (size_t at = 0; at < count; at++) {
        assembly_add_chance(assembly, (int32_t)tickets[at].state, tickets[at].chance / whole);
    }
    return is_start && sum != whole
               ? state_table_refuse(table, "the chances of the start sum to %.9g; expected 1", sum)
               : STATUS_OK;
}
