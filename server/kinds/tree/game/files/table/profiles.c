/* Such a table is known by its first columns, which list each combination of their entries once. If those are
 * all numbers a matrix could do so by chance, and only the headings can tell. */
#include "kinds/tree/game/files/table/profiles.h"

#include <inttypes.h>
#include <math.h>

#include "common/array.h"
#include "formats/cell.h"
#include "formats/error_text.h"
#include "kinds/tree/game/files/table/layout.h"

#define MOST_CELLS (2 * PROFILES_MOST_PLAYERS + 1)

struct profile_row {
    struct csv_cell cells[MOST_CELLS];
    int32_t count; /* MOST_CELLS + 1 if there are more, or if one between them is empty */
};

struct profile_reader {
    struct profile_table *table;
    struct csv body; /* just before the first profile */
    struct profile_row header;
    int32_t skipped; /* 1 if the rows start with an index */
    bool has_words[PROFILES_MOST_PLAYERS];
    bool has_negatives;
    int64_t rows;
    unsigned spelling;
    struct buffer label;
};

static bool next_row(struct csv *csv, struct profile_row *row)
{
    row->count = 0;
    while (row->count == 0 && csv_next_row(csv)) {
        int64_t last = 0;
        for (struct csv_cell cell; row->count <= MOST_CELLS && csv_next_cell(csv, &cell);
             last = csv->column) {
            if (row->count == MOST_CELLS || (last > 0 && csv->column > last + 1)) {
                row->count = MOST_CELLS + 1;
            } else {
                row->cells[row->count++] = cell;
            }
        }
    }
    return row->count > 0;
}

static bool is_number(struct csv_cell cell, double *value)
{
    return cell_number(cell.text, value, &(unsigned){0});
}

/* A data frame's columns have the names 0, 1, 2 unless it is told others. */
static bool is_header(const struct profile_row *row)
{
    bool counts = row->count > 2;
    double value = 0;
    int32_t first = counts && row->count > 4 && !is_number(row->cells[0], &value);
    for (int32_t i = first; counts && i < row->count && row->count <= MOST_CELLS; i++) {
        counts = is_number(row->cells[i], &value) && value == i - first;
    }
    return row->count > MOST_CELLS || row->count < 3 || counts ||
           !is_number(row->cells[row->count - 1], &value);
}

/* False if no row could be a profile. */
static bool find_shape(struct profile_reader *reader, struct csv csv, int32_t players)
{
    struct profile_row row;
    for (reader->body = csv; next_row(&csv, &row) && is_header(&row); reader->body = csv) {
        reader->header = row;
    }
    struct profile_row second;
    double index[2] = {0};
    bool counted = row.count > 3 && next_row(&csv, &second) && is_number(row.cells[0], &index[0]) &&
                   is_number(second.cells[0], &index[1]) && index[1] != index[0];
    reader->skipped = counted && (players ? row.count == players + 2 : row.count % 2 == 1);
    int32_t count = row.count - reader->skipped;
    reader->table->players = players ? players : count / 2 + (count == 3);
    reader->table->width = count - reader->table->players;
    return row.count > 0 && players <= PROFILES_MOST_PLAYERS &&
           (reader->table->width == 1 || (players == 0 && reader->table->width == reader->table->players));
}

static bool names_payoff(struct span name)
{
    static const char *const stems[] = {"payoff", "pay_",  "util",      "reward", "profit",
                                        "score",  "value", "objective", "prob"};
    for (size_t i = 0; i < ARRAY_LENGTH(stems); i++) {
        for (size_t at = 0, size = strlen(stems[i]); at + size <= name.size; at++) {
            if (strncasecmp(name.start + at, stems[i], size) == 0) {
                return true;
            }
        }
    }
    return name.size >= 2 && (name.start[0] == 'u' || name.start[0] == 'U') &&
           strchr("_0123456789", name.start[1]);
}

static bool has_telling_header(const struct profile_reader *reader)
{
    const struct profile_row *header = &reader->header;
    int32_t first = header->count - reader->table->width - reader->table->players;
    bool telling = first >= 0 && first <= reader->skipped;
    for (int32_t i = first; telling && i < header->count; i++) {
        telling = names_payoff(header->cells[i].text) == (i - first >= reader->table->players);
    }
    return telling;
}

/* Adds the row's actions, and gives its place among the profiles of the actions so far. */
static enum status read_actions(struct profile_reader *reader, const struct profile_row *row, double *place,
                                struct error *error)
{
    struct profile_table *table = reader->table;
    *place = 0;
    for (int32_t player = table->players - 1; player >= 0; player--) {
        struct csv_cell cell = row->cells[reader->skipped + player];
        double value = 0;
        reader->has_words[player] |= !is_number(cell, &value);
        reader->has_negatives |= value < 0;
        csv_unescape(cell, &reader->label);
        int32_t action =
            intern_add(&table->actions[player], buffer_text(&reader->label), reader->label.size + 1, NULL);
        if (action < 0 || reader->label.failed) {
            return error_no_memory(error);
        }
        *place = *place * table->actions[player].count + action;
    }
    return STATUS_OK;
}

static enum status read_numbers(struct profile_reader *reader, const struct profile_row *row, int line,
                                double *values, struct error *error)
{
    int32_t width = reader->table->width;
    if (values != NULL && !isnan(values[0])) {
        return error_line(error, line, "this profile has had a row before");
    }
    for (int32_t i = 0; i < width; i++) {
        struct span text = row->cells[row->count - width + i].text;
        struct cell cell = cell_read(text, DIALECT_UNITS);
        reader->spelling |= cell.spelling;
        if (cell.kind != CELL_SINGLE && (cell.kind != CELL_EITHER || reader->body.delimiter == ',')) {
            return error_line(error, line, "expected a number, found %s", error_text_quote(text).text);
        }
        if (values != NULL && !cell_comma_is_safe(cell.spelling, reader->spelling)) {
            return error_line(error, line, CELL_GROUPED_MESSAGE, error_text_quote(text).text);
        }
        if (values != NULL) {
            values[i] = cell.single;
        }
    }
    return STATUS_OK;
}

/* The first pass finds the actions, and the second, once there are `values`, fills those. */
static enum status read_rows(struct profile_reader *reader, struct error *error)
{
    struct profile_table *table = reader->table;
    int32_t cells = reader->skipped + table->players + table->width;
    struct csv csv = reader->body;
    struct profile_row row;
    for (reader->rows = 0; next_row(&csv, &row); reader->rows++) {
        if (row.count != cells) {
            return error_line(error, csv.line, "expected %d cells, as in the first profile's row", cells);
        }
        double place = 0;
        TRY(read_actions(reader, &row, &place, error));
        double *values = table->values ? table->values + (int64_t)place * table->width : NULL;
        TRY(read_numbers(reader, &row, csv.line, values, error));
    }
    return STATUS_OK;
}

static enum status read_all(struct profile_reader *reader, struct error *error)
{
    struct profile_table *table = reader->table;
    TRY(read_rows(reader, error));
    double profiles = 1;
    for (int32_t player = 0; player < table->players; player++) {
        profiles *= table->actions[player].count;
    }
    if (profiles > (double)reader->rows) {
        return error_set(error, STATUS_INVALID,
                         "the actions make %.0f profiles, and the table has rows for %" PRId64
                         ": add the rest",
                         profiles, reader->rows);
    }
    table->profiles = (int64_t)profiles;
    table->values = array_new((size_t)(table->profiles * table->width), sizeof *table->values);
    for (int64_t i = 0; table->values != NULL && i < table->profiles * table->width; i++) {
        table->values[i] = NAN;
    }
    return table->values ? read_rows(reader, error) : error_no_memory(error);
}

/* Decides from what was read, with `result`, whether the sheet is such a table. */
static enum status judge(const struct profile_reader *reader, const struct error *result, bool of_game,
                         struct error *error)
{
    const struct profile_table *table = reader->table;
    int32_t worded = 0;
    bool all_choose = true;
    bool repeats = true;
    for (int32_t player = 0; player < table->players; player++) {
        worded += reader->has_words[player];
        repeats = repeats && table->actions[player].count < reader->rows;
        all_choose = all_choose && table->actions[player].count > 1;
    }
    bool whole = result->status == STATUS_OK && all_choose;
    if (has_telling_header(reader) || result->status == STATUS_NO_MEMORY ||
        (whole && (worded > 0 || !of_game)) || (worded > 1 && all_choose && repeats && result->line == 0)) {
        *error = *result;
        return result->status;
    }
    return whole && !reader->has_negatives
               ? error_set(error, STATUS_INVALID,
                           "the first %d columns list each combination of their numbers once, so they could "
                           "be actions or payoffs; say which with --table profiles or --table zero-sum",
                           table->players)
               : STATUS_NOT_FOUND;
}

enum status profiles_read(struct stream stream, const struct read_options *options, int32_t players,
                          struct profile_table *table, struct error *error)
{
    *table = (struct profile_table){0};
    bool asked = players == 0 && options->table == TABLE_PROFILES;
    struct csv spaces;
    struct csv sheet = layout_divide(stream, DIALECT_UNITS, options->table, &spaces);
    struct profile_reader reader = {.table = table};
    if (!find_shape(&reader, sheet, players) && !(spaces.delimiter && find_shape(&reader, spaces, players))) {
        return asked ? error_set(error, STATUS_INVALID,
                                 "expected a row per profile, with each player's action and then each "
                                 "player's payoff")
                     : STATUS_NOT_FOUND;
    }
    struct error result = {0};
    read_all(&reader, asked ? error : &result);
    buffer_free(&reader.label);
    return asked ? error->status : judge(&reader, &result, players == 0, error);
}

void profiles_free(struct profile_table *table)
{
    for (int32_t player = 0; player < PROFILES_MOST_PLAYERS; player++) {
        intern_free(&table->actions[player]);
    }
    free(table->values);
}
