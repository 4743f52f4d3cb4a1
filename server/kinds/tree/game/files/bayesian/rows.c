#include "kinds/tree/game/files/bayesian/rows.h"

#include <inttypes.h>
#include <math.h>

#include "common/array.h"
#include "common/containers/arena.h"
#include "formats/cell.h"
#include "formats/error_text.h"

/* What the rows so far show of a column. Each line is the first such, or 0. */
struct column_survey {
    int empty_line;
    int filled_line;
    unsigned spelling;
};

struct row_reader {
    const struct bayesian_heading *heading;
    struct bayesian_rows *rows;
    struct csv csv;
    struct arena arena;
    struct buffer label;
    struct column_survey *surveys; /* [column_count] */
    unsigned spelling;             /* of all numbers */
    struct span first_comma;       /* the first number with one */
    int comma_line;

    /* Of the row in hand. The last three are [players + 1]. */
    struct csv_cell *cells; /* [column_count] */
    struct bayesian_draw prior;
    int32_t *draw;
    int32_t *play;
    double *numbers;
};

/* Sets the cells, and counts those that are not empty. */
static enum status read_cells(struct row_reader *reader, int32_t *filled, struct error *error)
{
    const struct bayesian_heading *heading = reader->heading;
    memset(reader->cells, 0, (size_t)heading->column_count * sizeof *reader->cells);
    *filled = 0;
    for (struct csv_cell cell; csv_next_cell(&reader->csv, &cell); ++*filled) {
        int64_t at = reader->csv.column - 1;
        if (at >= heading->column_count || heading->columns[at].role == ROLE_ABSENT) {
            return error_line(error, reader->csv.line,
                              "column %" PRId64 " has %s, but no name in the heading", at + 1,
                              error_text_quote(cell.text).text);
        }
        reader->cells[at] = cell;
    }
    return STATUS_OK;
}

static enum status read_number(struct row_reader *reader, int32_t at, double *number, unsigned *spelling,
                               struct error *error)
{
    struct span text = reader->cells[at].text;
    struct cell cell = text.size > 0 ? cell_read(text, DIALECT_UNITS) : (struct cell){.kind = CELL_TEXT};
    if (cell.kind != CELL_SINGLE && cell.kind != CELL_EITHER) {
        return error_line(error, reader->csv.line, "expected a number under %s, found %s",
                          error_text_quote(reader->heading->columns[at].name).text,
                          text.size > 0 ? error_text_quote(text).text : "an empty cell");
    }
    if (reader->comma_line == 0 && (cell.spelling & (SPELT_COMMA | SPELT_LIKE_GROUPED))) {
        reader->first_comma = text;
        reader->comma_line = reader->csv.line;
    }
    reader->spelling |= *spelling = cell.spelling;
    *number = cell.single;
    return STATUS_OK;
}

static enum status read_amount(struct row_reader *reader, int32_t at, double *amount, struct error *error)
{
    unsigned spelling = 0;
    TRY(read_number(reader, at, amount, &spelling, error));
    spelling = reader->surveys[at].spelling |= spelling;
    if ((spelling & SPELT_PERCENT) && (spelling & SPELT_BARE)) {
        return error_line(error, reader->csv.line,
                          "under %s some numbers have a percent sign and some have none; write all alike",
                          error_text_quote(reader->heading->columns[at].name).text);
    }
    return STATUS_OK;
}

/* It may be left out where another row of the draw has it. */
static enum status read_prior(struct row_reader *reader, int32_t at, struct error *error)
{
    struct span text = reader->cells[at].text;
    struct bayesian_draw *prior = &reader->prior;
    unsigned spelling = 0;
    *prior = (struct bayesian_draw){NAN, .line = reader->csv.line};
    if (text.size == 0) {
        return STATUS_OK;
    }
    TRY(read_number(reader, at, &prior->prior, &spelling, error));
    if (prior->prior < 0) {
        return error_line(error, prior->line, "the prior %s is negative", error_text_quote(text).text);
    }
    int shift = spelling & SPELT_PERCENT ? 2 : 0;
    prior->prior /= pow(10, shift);
    prior->rounding = cell_rounding(text, shift);
    return STATUS_OK;
}

static enum status read_label(struct row_reader *reader, int32_t at, int32_t *label, struct error *error)
{
    struct column_survey *survey = &reader->surveys[at];
    int *line = reader->cells[at].text.size > 0 ? &survey->filled_line : &survey->empty_line;
    *line = *line > 0 ? *line : reader->csv.line;
    if (survey->filled_line > 0 && survey->empty_line > 0) {
        return error_line(error, survey->empty_line, "expected a label under %s, found an empty cell",
                          error_text_quote(reader->heading->columns[at].name).text);
    }
    csv_unescape(reader->cells[at], &reader->label);
    *label = intern_add(&reader->rows->labels, buffer_text(&reader->label), reader->label.size + 1, NULL);
    return memory_status(*label >= 0 && !reader->label.failed, error);
}

static enum status read_column(struct row_reader *reader, int32_t at, struct error *error)
{
    const struct bayesian_column *column = &reader->heading->columns[at];
    int32_t players = reader->heading->player_count;
    switch (column->role) {
    case ROLE_PRIOR:
        return read_prior(reader, at, error);
    case ROLE_WORLD:
        return read_label(reader, at, &reader->draw[players], error);
    case ROLE_TYPE:
        return read_label(reader, at, &reader->draw[column->player], error);
    case ROLE_ACTION:
        return read_label(reader, at, &reader->play[column->player], error);
    case ROLE_PAYOFF:
        return read_amount(reader, at, &reader->numbers[column->player], error);
    case ROLE_OBJECTIVE:
        return read_amount(reader, at, &reader->numbers[players], error);
    default:
        return STATUS_OK;
    }
}

static enum status add_draw(struct row_reader *reader, int32_t *draw, struct error *error)
{
    struct bayesian_rows *rows = reader->rows;
    bool added = false;
    *draw = intern_add(&rows->draws, reader->draw,
                       ((size_t)reader->heading->player_count + 1) * sizeof *reader->draw, &added);
    TRY(memory_status(*draw >= 0 && array_reserve(rows->draw_facts, rows->draw_capacity, *draw + 1), error));
    struct bayesian_draw *known = &rows->draw_facts[*draw];
    if (added || (isnan(known->prior) && !isnan(reader->prior.prior))) {
        *known = reader->prior;
    }
    if (fabs(known->prior - reader->prior.prior) > 1e-9 * known->prior) {
        return error_line(
            error, reader->csv.line, "the prior is %.10g, but %.10g on line %d, which has the same types%s",
            reader->prior.prior, known->prior, known->line,
            reader->heading->roles & 1U << ROLE_WORLD ? " and world"
                                                      : "; a column world tells such draws apart");
    }
    return STATUS_OK;
}

/* Turns the labels in hand into types and actions, and keeps the row. */
static enum status add_row(struct row_reader *reader, struct error *error)
{
    struct bayesian_rows *rows = reader->rows;
    int32_t players = reader->heading->player_count;
    size_t width = (size_t)players + 1;
    for (int32_t player = 0; player < players; player++) {
        int32_t *type = &reader->draw[player];
        int32_t *action = &reader->play[player];
        *type = intern_add(&rows->types, (int32_t[]){player, *type}, 2 * sizeof *type, NULL);
        *action = intern_add(&rows->actions, (int32_t[]){*type, *action}, 2 * sizeof *action, NULL);
        TRY(memory_status(*type >= 0 && *action >= 0, error));
    }
    TRY(add_draw(reader, &reader->play[players], error));
    bool added = false;
    int32_t row = intern_add(&rows->plays, reader->play, width * sizeof *reader->play, &added);
    if (row >= 0 && !added) {
        return error_line(error, reader->csv.line,
                          "these types and actions have had a row before, on line %d",
                          rows->lines.items[row]);
    }
    int_list_push(&rows->lines, reader->csv.line);
    TRY(memory_status(row >= 0 && !rows->lines.failed &&
                          array_reserve(rows->numbers, rows->number_capacity, ((size_t)row + 1) * width),
                      error));
    memcpy(rows->numbers + (size_t)row * width, reader->numbers, width * sizeof *rows->numbers);
    return STATUS_OK;
}

/* A lone text is a note, or the fence of a code block. Were it a broken row, its draw would lack that row. */
static bool is_note(const struct row_reader *reader, int32_t filled)
{
    for (int32_t at = 0; filled == 1 && at < reader->heading->column_count; at++) {
        struct span text = reader->cells[at].text;
        if (text.size > 0) {
            return cell_read(text, DIALECT_UNITS).kind == CELL_TEXT;
        }
    }
    return filled == 0;
}

static enum status read_all(struct row_reader *reader, int64_t most_rows, struct error *error)
{
    const struct bayesian_heading *heading = reader->heading;
    size_t size = ((size_t)heading->player_count + 1) * sizeof(int32_t);
    while (reader->rows->plays.count <= most_rows && csv_next_row(&reader->csv)) {
        int32_t filled = 0;
        TRY(read_cells(reader, &filled, error));
        if (is_note(reader, filled)) {
            continue;
        }
        memset(reader->draw, 0, size); /* label 0 is the empty one */
        memset(reader->play, 0, size);
        for (int32_t at = 0; at < heading->column_count; at++) {
            TRY(read_column(reader, at, error));
        }
        TRY(add_row(reader, error));
    }
    if (reader->comma_line > 0 && !cell_comma_is_safe(SPELT_COMMA, reader->spelling)) {
        return error_line(error, reader->comma_line, CELL_GROUPED_MESSAGE,
                          error_text_quote(reader->first_comma).text);
    }
    return reader->rows->plays.count > 0
               ? STATUS_OK
               : error_line(error, heading->body.line, "no rows follow the heading");
}

enum status bayesian_rows_read(const struct bayesian_heading *heading, int64_t most_rows,
                               struct bayesian_rows *rows, struct error *error)
{
    struct row_reader reader = {heading, rows, .csv = heading->body};
    arena_fill(&reader.arena, reader.surveys, heading->column_count);
    arena_fill(&reader.arena, reader.cells, heading->column_count);
    arena_fill(&reader.arena, reader.draw, heading->player_count + 1);
    arena_fill(&reader.arena, reader.play, heading->player_count + 1);
    arena_fill(&reader.arena, reader.numbers, heading->player_count + 1);
    bool room = !reader.arena.failed && intern_add(&rows->labels, "", 1, NULL) == 0;
    enum status status = room ? read_all(&reader, most_rows, error) : error_no_memory(error);
    arena_free(&reader.arena);
    buffer_free(&reader.label);
    return status;
}

void bayesian_rows_free(struct bayesian_rows *rows)
{
    struct intern *tables[] = {&rows->labels, &rows->types, &rows->actions, &rows->draws, &rows->plays};
    for (size_t at = 0; at < ARRAY_LENGTH(tables); at++) {
        intern_free(tables[at]);
    }
    free(rows->draw_facts);
    free(rows->lines.items);
    free(rows->numbers);
}
