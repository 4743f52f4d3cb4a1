/* Reads a Markov game's table. The first pass numbers the states and their actions; the second reads each
 * state's rows in the order of their joint actions. */
#include <math.h>

#include "common/containers/arena.h"
#include "common/containers/groups.h"
#include "formats/cell.h"
#include "formats/error_text.h"
#include "kinds/markov/game/sources.h"
#include "kinds/markov/game/table/next_states.h"

struct table_reading {
    struct state_table table;
    struct next_states next;
    struct assembly assembly;
    struct error *error;
    struct arena arena;
    int32_t players;
    struct intern states; /* labels with their NULs */
    struct buffer marks;  /* [rows] struct csv, before each */
    struct int_list row_states;
    struct csv delta; /* before those two rows; zeros for one that is absent */
    struct csv start;
    /* Of the state being read: */
    struct intern *actions; /* [players] */
    struct int_list joints; /* [its rows][players] their actions */
    struct int_list places; /* [joint actions] the row that has each, plus 1 */
    double *rewards;        /* [players] */
};

static void go_back(struct table_reading *reading, struct csv mark)
{
    reading->table.csv = mark;
    state_table_next(&reading->table);
}

static void go_to_row(struct table_reading *reading, int32_t row)
{
    go_back(reading, ((const struct csv *)(const void *)reading->marks.data)[row]);
}

static void note_spelling(struct table_reading *reading, const struct int_list *columns)
{
    for (size_t at = 0; at < columns->count; at++) {
        cell_number(reading->table.cells[columns->items[at]].text, &(double){0}, &reading->table.spelling);
    }
}

static bool has_actions(const struct table_reading *reading)
{
    bool has = false;
    for (int32_t player = 0; player < reading->players; player++) {
        struct span text = reading->table.cells[reading->table.actions.items[player]].text;
        has = has || (text.size > 0 && !cell_is_missing(text));
    }
    return has;
}

static enum status list_row(struct table_reading *reading, struct csv mark)
{
    struct state_table *table = &reading->table;
    struct span state = table->cells[table->state].text;
    note_spelling(reading, &table->rewards);
    note_spelling(reading, &table->chances);
    cell_number(table->cells[table->objective].text, &(double){0}, &reading->table.spelling);
    if ((span_is(state, "delta") || span_is(state, "start")) && !has_actions(reading)) {
        struct csv *kept = span_is(state, "delta") ? &reading->delta : &reading->start;
        if (kept->delimiter != '\0') {
            return state_table_refuse(&reading->table, "there is a second row %s",
                                      error_text_quote(state).text);
        }
        *kept = mark;
        return STATUS_OK;
    }
    if (state.size == 0) {
        return state_table_refuse(&reading->table, "expected a state, found an empty cell");
    }
    const char *label = state_table_label(table, table->cells[table->state]);
    int32_t id = intern_add(&reading->states, label, strlen(label) + 1, NULL);
    int_list_push(&reading->row_states, id);
    buffer_append(&reading->marks, &mark, sizeof mark);
    return memory_status(id >= 0 && !reading->row_states.failed && !reading->marks.failed, reading->error);
}

static enum status list_rows(struct table_reading *reading)
{
    for (struct csv mark = reading->table.csv; state_table_next(&reading->table); mark = reading->table.csv) {
        TRY(list_row(reading, mark));
        if (reading->row_states.count % GUARD_PERIOD == 0) {
            TRY(assembly_check_size(&reading->assembly, (double)reading->row_states.count, reading->players));
        }
    }
    TRY(reading->error->status);
    if (reading->row_states.count == 0) {
        return error_line(reading->error, reading->table.heading_line,
                          "expected a row for each state and joint action below this heading");
    }
    return assembly_check_size(&reading->assembly, (double)reading->row_states.count, reading->players);
}

static enum status read_start(struct table_reading *reading)
{
    if (reading->start.delimiter == '\0') {
        assembly_add_chance(&reading->assembly, 0, 1);
    } else {
        go_back(reading, reading->start);
        TRY(next_states_read(&reading->next, true, &reading->assembly));
    }
    assembly_set_start(&reading->assembly);
    return STATUS_OK;
}

static enum status read_discount(struct table_reading *reading)
{
    if (reading->delta.delimiter == '\0') {
        return STATUS_OK;
    }
    go_back(reading, reading->delta);
    double *discount = &reading->assembly.game->discount;
    for (int32_t player = 0; player < reading->players; player++) {
        double own = 0;
        TRY(state_table_number(&reading->table, reading->table.rewards.items[player], &own));
        if (own < 0 || own > 1) {
            return state_table_refuse(&reading->table, "the discount is %g; expected 0 to 1", own);
        }
        if (player > 0 && own != *discount) {
            return state_table_refuse(&reading->table,
                                      "the discounts %.15g and %.15g differ; all players must have the same",
                                      *discount, own);
        }
        *discount = own;
    }
    return STATUS_OK;
}

/* Numbers the actions that the state's rows have. */
static enum status list_actions(struct table_reading *reading, const int32_t *rows, int32_t count)
{
    reading->joints.count = 0;
    for (int32_t player = 0; player < reading->players; player++) {
        intern_free(&reading->actions[player]);
    }
    for (const int32_t *row = rows; row < rows + count; row++) {
        go_to_row(reading, *row);
        for (int32_t player = 0; player < reading->players; player++) {
            struct csv_cell cell = reading->table.cells[reading->table.actions.items[player]];
            const char *label = state_table_label(&reading->table, cell);
            int32_t action = intern_add(&reading->actions[player], label, strlen(label) + 1, NULL);
            int_list_push(&reading->joints, action);
            TRY(memory_status(action >= 0 && !reading->joints.failed, reading->error));
            if (reading->actions[player].count > 1 && intern_find(&reading->actions[player], "", 1) >= 0) {
                return state_table_refuse(&reading->table,
                                          "%s has an action in some rows of this state, and none in another",
                                          markov_player_name(reading->assembly.game, player));
            }
        }
    }
    return STATUS_OK;
}

static enum status refuse_missing(struct table_reading *reading, int32_t state, int32_t first_row,
                                  int32_t joint)
{
    SCOPED(buffer_free) struct buffer actions = {0};
    for (int32_t player = 0; player < reading->players; player++) {
        const struct intern *own = &reading->actions[player];
        const char *label = intern_key(own, joint % own->count, &(size_t){0});
        buffer_printf(&actions, "%s%s", player > 0 ? ", " : "", error_text_quote(span_of(label)).text);
        joint /= own->count;
    }
    go_to_row(reading, first_row);
    return state_table_refuse(
        &reading->table, "the state %s has no row for the actions %.400s",
        error_text_quote(span_of(markov_state_label(reading->assembly.game, state))).text,
        buffer_text(&actions));
}

/* Finds the row of each joint action. If any is missing, one of the first `count` + 1 is. */
static enum status place_rows(struct table_reading *reading, int32_t state, const int32_t *rows,
                              int32_t count)
{
    TRY(memory_status(int_list_resize(&reading->places, (size_t)count + 1), reading->error));
    int32_t *places = memset(reading->places.items, 0, ((size_t)count + 1) * sizeof *places);
    double size = 1;
    for (int32_t at = 0; at < count; at++) {
        double joint = 0;
        size = 1;
        for (int32_t player = 0; player < reading->players; player++) {
            joint += size * reading->joints.items[(size_t)at * (size_t)reading->players + (size_t)player];
            size = fmin(size * reading->actions[player].count, 1e18);
        }
        if (joint <= count && places[(int32_t)joint] > 0) {
            go_to_row(reading, places[(int32_t)joint] - 1);
            int earlier = reading->table.csv.line;
            go_to_row(reading, rows[at]);
            return state_table_refuse(&reading->table, "this state and these actions are on line %d too",
                                      earlier);
        }
        if (joint <= count) {
            places[(int32_t)joint] = rows[at] + 1;
        }
    }
    for (int32_t joint = 0; joint <= count && joint < size; joint++) {
        if (places[joint] == 0) {
            return refuse_missing(reading, state, rows[0], joint);
        }
    }
    return STATUS_OK;
}

static enum status read_state(struct table_reading *reading, int32_t state, const int32_t *rows,
                              int32_t count)
{
    struct assembly *assembly = &reading->assembly;
    assembly_add_state(assembly, intern_key(&reading->states, state, &(size_t){0}));
    TRY(reading->error->status);
    TRY(list_actions(reading, rows, count));
    TRY(place_rows(reading, state, rows, count));
    for (int32_t player = 0; player < reading->players; player++) {
        for (int32_t action = 0; action < reading->actions[player].count; action++) {
            const char *label = intern_key(&reading->actions[player], action, &(size_t){0});
            assembly_add_action(assembly, label[0] != '\0' ? label : "wait");
        }
        assembly_end_actions(assembly);
    }
    for (int32_t joint = 0; joint < count; joint++) {
        double objective = 0;
        go_to_row(reading, reading->places.items[joint] - 1);
        for (int32_t player = 0; player < reading->players; player++) {
            TRY(state_table_number(&reading->table, reading->table.rewards.items[player],
                                   &reading->rewards[player]));
        }
        if (reading->table.objective > 0) {
            TRY(state_table_number(&reading->table, reading->table.objective, &objective));
        }
        TRY(next_states_read(&reading->next, false, assembly));
        assembly_add_row(assembly, reading->rewards, objective);
    }
    return reading->error->status;
}

static enum status write_note(struct table_reading *reading, struct game_outline *game)
{
    SCOPED(buffer_free) struct buffer note = {0};
    buffer_printf(&note, "the table is read as a Markov game of %d state%s", reading->states.count,
                  error_text_plural(reading->states.count));
    size_t plain_size = note.size;
    bool has_start = reading->start.delimiter != '\0';
    if (!has_start && reading->states.count > 1) {
        buffer_printf(&note, ", which starts in %s",
                      error_text_quote(span_of(intern_key(&reading->states, 0, &(size_t){0}))).text);
    }
    if (reading->table.unread > 0) {
        buffer_printf(&note, "; the column %s is not read",
                      error_text_quote(reading->table.heading[reading->table.unread].text).text);
    }
    if (reading->next.rounded_line > 0) {
        buffer_printf(&note, "; on line %d the chances sum to just under 1, and the rest ends the play",
                      reading->next.rounded_line);
    }
    TRY(buffer_status(&note, reading->error));
    game->layout = "states";
    bool says_nothing_new = has_start && note.size == plain_size;
    return outline_label(game, "", says_nothing_new ? "" : buffer_text(&note), reading->error);
}

static void reading_free(struct table_reading *reading)
{
    for (int32_t player = 0; reading->actions != NULL && player < reading->players; player++) {
        intern_free(&reading->actions[player]);
    }
    free(reading->row_states.items);
    free(reading->joints.items);
    free(reading->places.items);
    arena_free(&reading->arena);
    buffer_free(&reading->marks);
    buffer_free(&reading->next.tickets);
    intern_free(&reading->states);
    assembly_free(&reading->assembly);
    state_table_free(&reading->table);
}

bool markov_table_recognises(struct stream text, const struct read_options *options)
{
    return options->table == TABLE_AUTO && options->labels == LABELS_AUTO && state_table_is_there(text);
}

enum status markov_table_read(struct stream text, const struct read_options *options,
                              const struct game_limits *limits, struct game_outline *game,
                              struct error *error)
{
    SCOPED(reading_free) struct table_reading reading = {.error = error};
    SCOPED(groups_free) struct groups rows = {0};
    TRY(state_table_open(&reading.table, text, error));
    TRY(assembly_start(&reading.assembly, limits, error));
    reading.players = (int32_t)reading.table.actions.count;
    TRY(list_rows(&reading));
    int32_t states = reading.states.count;
    arena_fill(&reading.arena, reading.actions, reading.players);
    arena_fill(&reading.arena, reading.rewards, reading.players);
    reading.next = (struct next_states){.table = &reading.table, .states = &reading.states};
    arena_fill(&reading.arena, reading.next.listed_on, states);
    TRY(memory_status(
        groups_make(&rows, reading.row_states.items, (int32_t)reading.row_states.count, states) &&
            !reading.arena.failed,
        error));
    for (int32_t player = 0; player < reading.players; player++) {
        struct csv_cell name = state_table_subject(&reading.table, reading.table.actions.items[player]);
        assembly_add_player(&reading.assembly, state_table_label(&reading.table, name));
    }
    TRY(read_discount(&reading));
    TRY(read_start(&reading));
    for (int32_t state = 0; state < states; state++) {
        TRY(read_state(&reading, state, rows.members + rows.first[state], groups_size(&rows, state)));
    }
    reading.assembly.game->own_objective = reading.table.objective > 0 ? "column" : NULL;
    TRY(assembly_finish(&reading.assembly, (struct markov **)&game->own));
    TRY(write_note(&reading, game));
    int32_t endless = -1;
    struct error refusal = {0};
    if (markov_complete(options, limits, game, &endless, &refusal) != STATUS_OK && endless >= 0) {
        go_to_row(&reading, rows.members[rows.first[endless]]);
        return state_table_refuse(&reading.table, "%s", refusal.message);
    }
    *error = refusal;
    return error->status;
}
