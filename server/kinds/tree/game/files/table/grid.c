/* The body is read twice: first to check its shape and to learn, from all cells together, what one such as
 * 7,2 means; then for the numbers. */
#include "kinds/tree/game/files/table/grid.h"

#include <inttypes.h>
#include <stdarg.h>

#include "common/array.h"
#include "formats/cell.h"
#include "formats/error_text.h"

struct grid_reader {
    struct grid *grid;
    enum table_kind kind;
    struct error *error;
    struct csv csv;
    int64_t row; /* of the body, from 0 */

    /* What the first pass learns. */
    bool has_labels;
    bool has_singles;
    unsigned spelling;
};

__attribute__((format(printf, 3, 4))) static void refuse(struct grid_reader *reader, int64_t column,
                                                         const char *format, ...)
{
    struct error *error = reader->error;
    if (error->status != STATUS_OK) {
        return;
    }
    char reason[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    error_set(error, STATUS_INVALID, "row %" PRId64 ", column %" PRId64 ": %s", reader->csv.row, column,
              reason);
    error->line = reader->csv.line;
}

static const char *expected_payoff(const struct grid_reader *reader)
{
    return reader->grid->layout.has_pairs ? "two payoffs such as (7, 2)" : "a payoff";
}

static void check_cell(struct grid_reader *reader, struct csv_cell written)
{
    struct grid *grid = reader->grid;
    struct cell cell = cell_read(written.text, reader->csv.dialect);
    if (cell.kind == CELL_TEXT || (cell.kind == CELL_SINGLE && grid->layout.has_pairs)) {
        refuse(reader, reader->csv.column, "expected %s, found %s", expected_payoff(reader),
               error_text_quote(written.text).text);
    }
    reader->has_singles = reader->has_singles || cell.kind == CELL_SINGLE;
    if (cell.kind != CELL_EITHER || !grid->layout.has_pairs) {
        reader->spelling |= cell.spelling;
    }
    if ((reader->spelling & SPELT_PERCENT) && (reader->spelling & SPELT_BARE)) {
        refuse(reader, reader->csv.column,
               "some payoffs have a percent sign and some have none; write all alike");
    }
    bool first_column = reader->csv.column == grid->layout.left;
    grid->slashed += memchr(written.text.start, '/', written.text.size) != NULL;
    grid->quoted_in_first_row += written.quoted && reader->row == 0 && !first_column;
    grid->quoted_in_first_column += written.quoted && reader->row > 0 && first_column;
    grid->quoted_elsewhere += written.quoted && reader->row > 0 && !first_column;
}

/* Whether cells such as 7,2 are pairs, where none is surely one. */
static bool has_bare_pairs(const struct grid_reader *reader)
{
    bool unasked = reader->kind == TABLE_AUTO && reader->csv.delimiter == ',' &&
                   !(reader->spelling & SPELT_LIKE_GROUPED);
    return !reader->has_singles && (reader->kind == TABLE_PAIRS || unasked);
}

/* Unless one number a cell was asked for, they are decimals only in what a spreadsheet with decimal commas
 * saves: it has another delimiter, and shows them beside whole numbers such as 6, so with no zeros at the
 * end. */
static bool has_decimal_commas(const struct grid_reader *reader)
{
    return (reader->kind >= TABLE_ZERO_SUM && reader->kind <= TABLE_MATRICES) ||
           (reader->has_singles && reader->csv.delimiter != ',' &&
            !(reader->spelling & (SPELT_POINT | SPELT_TRAILING_ZERO)));
}

static void store_cell(struct grid_reader *reader, struct csv_cell written)
{
    struct grid *grid = reader->grid;
    struct cell cell = cell_read(written.text, reader->csv.dialect);
    bool pair = grid->width == 2;
    if (cell.kind == CELL_EITHER && !pair && !has_decimal_commas(reader)) {
        refuse(reader, reader->csv.column,
               "%s could be a pair or a decimal; say which with --table pairs or --table zero-sum",
               error_text_quote(written.text).text);
    } else if (!(cell.kind == CELL_EITHER && pair) && !cell_comma_is_safe(cell.spelling, reader->spelling)) {
        refuse(reader, reader->csv.column, CELL_GROUPED_MESSAGE, error_text_quote(written.text).text);
    }
    double *values =
        grid->values + grid->width * ((reader->csv.column - grid->layout.left) * grid->rows + reader->row);
    memcpy(values, pair ? cell.pair : &cell.single, (size_t)grid->width * sizeof *values);
}

static void refuse_extra_cell(struct grid_reader *reader, struct span text)
{
    const struct grid *grid = reader->grid;
    bool split_pairs = reader->csv.delimiter == ',' && !grid->layout.has_pairs && reader->row == 0 &&
                       cell_read(text, reader->csv.dialect).kind != CELL_TEXT;
    refuse(reader, reader->csv.column,
           "expected the row to end, as the table has %" PRId64 " column%s of payoffs; found %s%s",
           grid->columns, error_text_plural(grid->columns), error_text_quote(text).text,
           split_pairs ? " (a pair needs quotes, parentheses or --table pairs)" : "");
}

static void read_row(struct grid_reader *reader)
{
    struct grid *grid = reader->grid;
    const struct layout *layout = &grid->layout;
    int64_t next = layout->left;
    bool empty = true;
    for (struct csv_cell cell; !reader->error->status && csv_next_cell(&reader->csv, &cell); empty = false) {
        int64_t column = reader->csv.column;
        if (column == layout->left - 1) {
            reader->has_labels = true;
            if (grid->row_labels != NULL) {
                grid->row_labels[reader->row] = cell;
            }
        } else if (column >= layout->left && next > layout->right) {
            refuse_extra_cell(reader, cell.text);
        } else if (column == next) {
            (grid->values ? store_cell : check_cell)(reader, cell);
            next++;
        }
    }
    if (!empty && next <= layout->right) {
        refuse(reader, next, "expected %s, found an empty cell", expected_payoff(reader));
    }
    reader->row += !empty;
}

static enum status read_body(struct grid_reader *reader)
{
    reader->csv = reader->grid->layout.body;
    reader->row = 0;
    while (!reader->error->status && csv_next_row(&reader->csv) &&
           reader->csv.row <= reader->grid->layout.last_row) {
        read_row(reader);
    }
    return reader->error->status;
}

struct csv_cell *grid_read_labels(struct csv csv, int64_t left, int64_t count)
{
    struct csv_cell *labels = array_new((size_t)count, sizeof *labels);
    for (bool found = false; labels != NULL && !found && csv_next_row(&csv);) {
        for (struct csv_cell cell; csv_next_cell(&csv, &cell); found = true) {
            if (csv.column >= left && csv.column - left < count) {
                labels[csv.column - left] = cell;
            }
        }
    }
    return labels;
}

static enum status read_header(struct grid *grid, struct error *error)
{
    if (grid->layout.header_left == 0) {
        return STATUS_OK;
    }
    grid->column_labels =
        grid_read_labels(grid->layout.header, grid->layout.header_left - 1, grid->columns + 1);
    TRY(memory_status(grid->column_labels != NULL, error));
    grid->corner = grid->column_labels[0];
    memmove(grid->column_labels, grid->column_labels + 1,
            (size_t)grid->columns * sizeof *grid->column_labels);
    return STATUS_OK;
}

enum status grid_read(struct csv sheet, const struct read_options *options, struct grid *grid,
                      struct error *error)
{
    *grid = (struct grid){0};
    struct layout *layout = &grid->layout;
    if (!layout_find(sheet, options, layout)) {
        return error_set(error, STATUS_NOT_FOUND, "no cell holds a payoff");
    }
    /* A first row that ends before the payoffs begin is short of at least one. */
    layout->right = layout->right < layout->left ? layout->left : layout->right;
    grid->columns = layout->right - layout->left + 1;
    struct grid_reader reader = {.grid = grid, .kind = options->table, .error = error};
    TRY(read_body(&reader));
    grid->rows = reader.row;
    grid->width = layout->has_pairs || has_bare_pairs(&reader) ? 2 : 1;
    grid->values = array_new((size_t)(grid->rows * grid->columns * grid->width), sizeof *grid->values);
    grid->row_labels = reader.has_labels ? array_new((size_t)grid->rows, sizeof *grid->row_labels) : NULL;
    if (grid->values == NULL || (reader.has_labels && grid->row_labels == NULL)) {
        return error_no_memory(error);
    }
    TRY(read_body(&reader));
    return read_header(grid, error);
}

void grid_free(struct grid *grid)
{
    free(grid->values);
    free(grid->row_labels);
    free(grid->column_labels);
    *grid = (struct grid){0};
}
