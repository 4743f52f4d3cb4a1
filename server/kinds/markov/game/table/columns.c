#include "kinds/markov/game/table/columns.h"

#include <strings.h>

#include "formats/cell.h"
#include "formats/error_text.h"

/* Rows that may stand above the heading. */
#define ROWS_ABOVE_HEADING 4
#define WIDEST_TABLE 1000000

static bool has_prefix(struct span text, const char *prefix)
{
    return text.size > strlen(prefix) && strncasecmp(text.start, prefix, strlen(prefix)) == 0;
}

/* A payoff table may have a player called "state", but then has a column of payoffs for it too. */
static bool is_heading(struct csv csv)
{
    int32_t states = 0;
    int32_t actions = 0;
    int32_t rewards = 0;
    bool leads_on = false;
    for (struct csv_cell cell; csv_next_cell(&csv, &cell);) {
        states += span_is(cell.text, "state");
        actions += has_prefix(cell.text, "a_");
        rewards += has_prefix(cell.text, "u_");
        leads_on = leads_on || span_is(cell.text, "to_state") || has_prefix(cell.text, "phi_");
    }
    return states > 0 && actions > 0 && (leads_on || actions == rewards);
}

static bool find_heading(struct stream text, struct csv *csv)
{
    for (const char *delimiter = ",;\t| "; *delimiter != '\0'; delimiter++) {
        *csv = csv_make(text, *delimiter);
        for (int row = 0; row <= ROWS_ABOVE_HEADING && csv_next_row(csv); row++) {
            if (is_heading(*csv)) {
                return true;
            }
        }
    }
    return false;
}

bool state_table_is_there(struct stream text)
{
    /* Only a file that has the word near its start is worth the search. */
    char start[4096] = "";
    memcpy(start, text.rest.start, text.rest.size < sizeof start ? text.rest.size : sizeof start - 1);
    return strcasestr(start, "state") != NULL && find_heading(text, &(struct csv){0});
}

struct csv_cell state_table_subject(const struct state_table *table, int32_t column)
{
    struct csv_cell name = table->heading[column];
    span_split(&name.text, '_', &(struct span){0});
    name.text = span_trim(name.text);
    return name;
}

static enum status refuse_column(const struct state_table *table, int32_t column, const char *fault)
{
    return error_line(table->error, table->heading_line, "the column %s %s",
                      error_text_quote(table->heading[column].text).text, fault);
}

static enum status classify(struct state_table *table, int32_t column)
{
    struct span name = table->heading[column].text;
    const struct {
        const char *name;
        int32_t *column;
        struct int_list *list;
    } roles[] = {
        {"state", &table->state, NULL},         {"to_state", &table->to_state, NULL},
        {"objective", &table->objective, NULL}, {"a_", NULL, &table->actions},
        {"u_", NULL, &table->rewards},          {"phi_", NULL, &table->chances},
    };
    for (size_t at = 0; at < ARRAY_LENGTH(roles); at++) {
        if (roles[at].list != NULL && has_prefix(name, roles[at].name)) {
            int_list_push(roles[at].list, column);
            return memory_status(!roles[at].list->failed, table->error);
        }
        if (roles[at].column != NULL && span_is(name, roles[at].name)) {
            bool is_repeated = *roles[at].column > 0;
            *roles[at].column = column;
            return is_repeated ? refuse_column(table, column, "stands twice") : STATUS_OK;
        }
    }
    if (table->unread == 0 && name.size > 0) {
        table->unread = column;
    }
    return STATUS_OK;
}

/* How many of the columns are for the same player as `column`; `*found` is the last. */
static int32_t count_alike(const struct state_table *table, const struct int_list *columns, int32_t column,
                           int32_t *found)
{
    int32_t count = 0;
    for (size_t at = 0; at < columns->count; at++) {
        if (span_equal(state_table_subject(table, columns->items[at]).text,
                       state_table_subject(table, column).text)) {
            *found = columns->items[at];
            count++;
        }
    }
    return count;
}

/* Puts the columns of the rewards in the order of the players. */
static enum status match_players(struct state_table *table)
{
    struct int_list *rewards = &table->rewards;
    SCOPED_ARRAY(int32_t, matched, table->actions.count);
    TRY(memory_status(matched, table->error));
    for (size_t at = 0; at < rewards->count; at++) {
        if (count_alike(table, &table->actions, rewards->items[at], &(int32_t){0}) != 1) {
            return refuse_column(table, rewards->items[at], "needs exactly one column a_ of the same player");
        }
    }
    for (size_t at = 0; at < table->actions.count; at++) {
        if (count_alike(table, rewards, table->actions.items[at], &matched[at]) != 1) {
            return refuse_column(table, table->actions.items[at],
                                 "needs exactly one column u_ of the same player");
        }
    }
    memcpy(rewards->items, matched, rewards->count * sizeof *matched);
    return STATUS_OK;
}

enum status state_table_open(struct state_table *table, struct stream text, struct error *error)
{
    *table = (struct state_table){.error = error};
    find_heading(text, &table->csv);
    table->heading_line = table->csv.line;
    struct csv_cell cell;
    for (struct csv ahead = table->csv; csv_next_cell(&ahead, &cell) && ahead.column <= WIDEST_TABLE;) {
        table->width = (int32_t)ahead.column;
    }
    table->heading = array_new(2 * ((size_t)table->width + 1), sizeof *table->heading);
    TRY(memory_status(table->heading, error));
    table->cells = table->heading + table->width + 1;
    while (csv_next_cell(&table->csv, &cell)) {
        if (table->csv.column > table->width || table->actions.count + table->rewards.count > 1000) {
            return error_line(error, table->heading_line, "the table has too many columns");
        }
        table->heading[table->csv.column] = cell;
        TRY(classify(table, (int32_t)table->csv.column));
    }
    if ((table->to_state > 0) == (table->chances.count > 0)) {
        return error_line(error, table->heading_line,
                          "a table of states needs either a column to_state, or columns phi_LABEL%s",
                          table->to_state > 0 ? ", and has both" : "");
    }
    return match_players(table);
}

void state_table_free(struct state_table *table)
{
    free(table->heading);
    free(table->actions.items);
    free(table->rewards.items);
    free(table->chances.items);
    buffer_free(&table->label);
}

bool state_table_next(struct state_table *table)
{
    int32_t count = 0;
    while (count == 0 && table->error->status == STATUS_OK && csv_next_row(&table->csv)) {
        for (int32_t column = 0; column <= table->width; column++) {
            table->cells[column] = (struct csv_cell){.text = span_of("")};
        }
        for (struct csv_cell cell; csv_next_cell(&table->csv, &cell); count += !span_is(cell.text, "```")) {
            if (table->csv.column > table->width) {
                state_table_refuse(table,
                                   "%s lies past the last column; a list of states needs quotes round it",
                                   error_text_quote(cell.text).text);
                return false;
            }
            table->cells[table->csv.column] = cell;
        }
    }
    return count > 0;
}

const char *state_table_label(struct state_table *table, struct csv_cell cell)
{
    csv_unescape(cell, &table->label);
    buffer_status(&table->label, table->error);
    return buffer_text(&table->label);
}

enum status state_table_number(const struct state_table *table, int32_t column, double *number)
{
    struct span text = table->cells[column].text;
    unsigned own = 0;
    if (!cell_number(text, number, &own)) {
        return state_table_refuse(table, "expected a number under %s, found %s",
                                  error_text_quote(table->heading[column].text).text,
                                  text.size > 0 ? error_text_quote(text).text : "an empty cell");
    }
    return cell_comma_is_safe(own, table->spelling)
               ? STATUS_OK
               : state_table_refuse(table, CELL_GROUPED_MESSAGE, error_text_quote(text).text);
}
