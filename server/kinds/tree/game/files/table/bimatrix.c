/* Both players' payoffs, from one grid or two, under each layout of a two-player table. */
#include <inttypes.h>

#include "common/array.h"
#include "formats/cell.h"
#include "formats/error_text.h"
#include "kinds/tree/game/files/table/grid.h"
#include "kinds/tree/game/files/table/labels.h"

/* A matrix within a grid of single numbers: entry (i, j) is `sign` times start[i * down + j * across]. */
struct matrix_view {
    const double *start;
    int64_t down;
    int64_t across;
    double sign;
    const struct csv_cell *labels[2]; /* of its rows and of its columns, or NULL */
    const int32_t *places[2]; /* the i of each of the game's rows, and the j of each column; or NULL */
};

struct table_source {
    struct stream stream; /* from the start, for the line of a label */
    const struct read_options *options;
};

static struct matrix_view view_of(const struct grid *grid, int64_t first_row)
{
    const struct csv_cell *rows = grid->row_labels ? grid->row_labels + first_row : NULL;
    return (struct matrix_view){
        grid->values + first_row, 1, grid->rows, .sign = 1, {rows, grid->column_labels}};
}

static double view_at(const struct matrix_view *view, int64_t row, int64_t column)
{
    row = view->places[0] ? view->places[0][row] : row;
    column = view->places[1] ? view->places[1][column] : column;
    return view->sign * view->start[row * view->down + column * view->across];
}

/* Replaces the grid's numbers by pairs from two matrices. */
static enum status pair_up(struct grid *grid, int64_t rows, int64_t columns, struct matrix_view first,
                           struct matrix_view second, struct error *error)
{
    double *pairs = array_new((size_t)(rows * columns), 2 * sizeof *pairs);
    TRY(memory_status(pairs != NULL, error));
    for (int64_t column = 0; column < columns; column++) {
        for (int64_t row = 0; row < rows; row++) {
            double *pair = pairs + 2 * (column * rows + row);
            pair[0] = view_at(&first, row, column);
            pair[1] = view_at(&second, row, column);
        }
    }
    free(grid->values);
    grid->values = pairs;
    grid->rows = rows;
    grid->columns = columns;
    grid->width = 2;
    return STATUS_OK;
}

static enum status refuse_label(struct stream stream, enum table_kind kind, int side, struct span label,
                                struct error *error)
{
    stream_take(&stream, (size_t)(label.start - stream.rest.start));
    if (kind == TABLE_SYMMETRIC) {
        return error_line(error, stream.line,
                          "rows and columns have some labels in common, in other places, but %s does not "
                          "fit; a symmetric game needs the same labels on both, each once and in any order",
                          error_text_quote(label).text);
    }
    return error_line(error, stream.line,
                      "the second matrix's %s labels, such as %s, are not those of the first; give both the "
                      "same labels, each once and in any order, with player 1's actions as the rows of both",
                      side ? "column" : "row", error_text_quote(label).text);
}

/* As pair_up, with the second matrix's rows and columns taken in the order of the first one's labels. */
static enum status pair_by_label(const struct table_source *source, enum table_kind kind, struct grid *grid,
                                 int64_t rows, struct matrix_view second, struct error *error)
{
    struct matrix_view first = view_of(grid, 0);
    SCOPED_ARRAY(int32_t, places, rows + grid->columns);
    TRY(memory_status(places != NULL, error));
    /* The players of a symmetric game may have their own names for the actions, such as up and left. */
    enum label_fit worst = kind == TABLE_SYMMETRIC ? FIT_OTHER_NAMES : FIT_REORDERED;
    for (int side = 0; source->options->aligns_labels && side < 2; side++) {
        struct label_match match;
        int32_t *own = side ? places + rows : places;
        TRY(labels_match(first.labels[side], second.labels[side], side ? grid->columns : rows, own, &match,
                         error));
        if (match.fit > worst) {
            return refuse_label(source->stream, kind, side, match.odd, error);
        }
        second.places[side] = own;
        grid->reordered |= match.fit == FIT_REORDERED;
    }
    return pair_up(grid, rows, grid->columns, first, second, error);
}

static bool repeats_after(const struct csv_cell *labels, int64_t count, int64_t period)
{
    bool repeats = labels != NULL && count >= 4 && count % period == 0 && labels[0].text.size > 0;
    for (int64_t i = period; repeats && i < count; i++) {
        repeats = span_equal(labels[i].text, labels[i - period].text);
    }
    return repeats;
}

/* Each label spans two places, as merged cells are saved, or as pandas saves them again. */
static bool is_merged(const struct csv_cell *labels, int64_t count)
{
    bool merged = labels != NULL && count >= 4 && count % 2 == 0;
    for (int64_t i = 0; merged && i < count; i += 2) {
        struct span first = labels[i].text;
        struct span second = labels[i + 1].text;
        bool copied = second.size == first.size + 2 && span_is(span_after(second, first.size), ".1") &&
                      !cell_number(first, &(double){0}, &(unsigned){0});
        second.size -= copied ? 2 : 0;
        merged = first.size > 0 &&
                 (second.size == 0 || span_equal(first, second) || span_skip(&second, "Unnamed:"));
    }
    return merged;
}

/* Such as dare_u1, dare_u2, yield_u1, yield_u2. */
static bool names_players_in_turn(const struct csv_cell *labels, int64_t count)
{
    bool in_turn = labels != NULL && count >= 4 && count % 2 == 0;
    for (int64_t i = 0; in_turn && i < count; i++) {
        struct span text = labels[i].text;
        size_t stem = text.size;
        while (stem > 0 && strchr("_. :(", text.start[stem - 1]) == NULL) {
            stem--;
        }
        in_turn = stem > 0 &&
                  cell_is_one_of(span_after(text, stem), i % 2 ? "2 p2 u2 col column 2) p2) col) column)"
                                                               : "1 p1 u1 row 1) p1) row)");
    }
    return in_turn;
}

/* A second row of headings that numbers the players is read as payoffs. */
static bool starts_with_players(const struct grid *grid)
{
    bool numbered = grid->rows > 2 && grid->row_labels && grid->row_labels[0].text.size == 0 &&
                    grid->row_labels[1].text.size > 0;
    for (int64_t column = 0; numbered && column < grid->columns; column++) {
        numbered = grid_value(grid, 0, column, 0) == grid_value(grid, 0, 0, 0) + (double)(column % 2);
    }
    return numbered;
}

static enum status join_columns(struct grid *grid, const struct csv_cell *labels, struct error *error)
{
    int64_t columns = grid->columns / 2;
    if (grid->columns % 2 != 0) {
        return error_set(error, STATUS_INVALID,
                         "expected two payoffs in each cell, or two columns for each action; found %" PRId64
                         " columns of single numbers",
                         grid->columns);
    }
    bool packed = labels != NULL && labels[2 * columns - 2].text.size == 0;
    for (int64_t column = 0; labels != NULL && column < columns; column++) {
        grid->column_labels[column] = labels[packed ? column : 2 * column];
    }
    int64_t skipped = starts_with_players(grid);
    if (skipped > 0) {
        memmove(grid->row_labels, grid->row_labels + 1, (size_t)(grid->rows - 1) * sizeof *grid->row_labels);
    }
    struct matrix_view first = {grid->values + skipped, 1, 2 * grid->rows, .sign = 1};
    struct matrix_view second = first;
    second.start += grid->rows;
    return pair_up(grid, grid->rows - skipped, columns, first, second, error);
}

/* Leaves the grid as it is if its columns do not come in twos. */
static enum status join_columns_if_meant(struct grid *grid, bool asked, struct error *error)
{
    const struct csv_cell *labels = grid->column_labels;
    int64_t count = grid->columns;
    struct csv_cell *upper = repeats_after(labels, count, 2)
                                 ? grid_read_labels(grid->layout.upper, grid->layout.header_left, count)
                                 : NULL;
    enum status status = STATUS_OK;
    if (asked || is_merged(labels, count) || is_merged(upper, count)) {
        status = join_columns(grid, is_merged(upper, count) ? upper : labels, error);
    } else if (repeats_after(labels, count, 2) || repeats_after(labels, count, count / 2) ||
               names_players_in_turn(labels, count) || is_merged(grid->row_labels, grid->rows)) {
        status = error_set(
            error, STATUS_INVALID,
            "the labels come in twos, so the table may hold both players' payoffs. Give --table pairs if "
            "each action has two columns side by side, --table zero-sum if all numbers are player 1's, or "
            "put one matrix under the other");
    }
    free(upper);
    return status;
}

/* Whether the lower half of the rows has the labels of the upper half. */
static bool has_two_halves(const struct table_source *source, const struct grid *grid, struct error *error)
{
    struct label_match match = {0};
    int64_t half = grid->rows / 2;
    if (source->options->aligns_labels && grid->row_labels != NULL && grid->rows % 2 == 0) {
        SCOPED_ARRAY(int32_t, places, half);
        if (memory_status(places != NULL, error) == STATUS_OK) {
            labels_match(grid->row_labels, grid->row_labels + half, half, places, &match, error);
        }
    }
    return match.fit == FIT_REORDERED || repeats_after(grid->row_labels, grid->rows, half);
}

static enum status stack_halves(const struct table_source *source, struct grid *grid, struct error *error)
{
    if (grid->rows % 2 != 0) {
        return error_set(error, STATUS_INVALID,
                         "expected two matrices of one shape, one under the other; found %" PRId64
                         " rows in all",
                         grid->rows);
    }
    return pair_by_label(source, TABLE_MATRICES, grid, grid->rows / 2, view_of(grid, grid->rows / 2), error);
}

static bool holds_number(struct span line)
{
    for (size_t at = 0, size = 0; at < line.size; at += size + 1) {
        for (size = 0; at + size < line.size && strchr(",;\t| \"", line.start[at + size]) == NULL;) {
            size++;
        }
        if (size > 0 && cell_read((struct span){line.start + at, size}, DIALECT_UNITS).kind != CELL_TEXT) {
            return true;
        }
    }
    return false;
}

static bool is_blank(struct span line)
{
    for (size_t at = 0; at < line.size; at++) {
        if (strchr(",;\t| ", line.start[at]) == NULL) {
            return false;
        }
    }
    return true;
}

/* Takes the lines off `rest` up to the first that has no number and follows two that have, or repeats the
 * first. */
static struct stream take_block(struct stream *rest)
{
    struct stream block = *rest;
    struct span first = {0};
    int numbered = 0;
    for (struct span text = rest->rest, line; span_split(&text, '\n', &line);) {
        bool has_number = holds_number(line);
        if (numbered > 1 &&
            (!has_number || (numbered > 2 && line.start[0] == ',' && span_equal(line, first)))) {
            break;
        }
        first = numbered == 0 ? line : first;
        numbered = has_number || is_blank(line) ? numbered + has_number : 0;
        stream_take(rest, rest->rest.size - text.size);
    }
    block.rest.size -= rest->rest.size;
    return block;
}

/* True if the text is two matrices of one shape with something between them. */
static bool read_blocks(const struct table_source *source, struct grid *grid, struct error *error)
{
    const struct read_options *options = source->options;
    struct stream stream = source->stream;
    struct stream upper = take_block(&stream);
    SCOPED(grid_free) struct grid second = {0};
    const struct read_options single = {options->table == TABLE_MATRICES ? TABLE_MATRICES : TABLE_AUTO,
                                        .labels = options->labels};
    bool two = search_grid(stream, &single, &second, &(struct error){0}) == STATUS_OK &&
               search_grid(upper, &single, grid, &(struct error){0}) == STATUS_OK && grid->width == 1 &&
               second.width == 1 && grid->rows == second.rows && grid->columns == second.columns &&
               grid->rows > 1;
    if (two && (options->labels != LABELS_AUTO || edges_check_first(grid, &(struct error){0}) == STATUS_OK ||
                edges_check_first(&second, &(struct error){0}) == STATUS_OK ||
                edges_check_first(grid, error) == STATUS_OK)) {
        pair_by_label(source, TABLE_MATRICES, grid, grid->rows, view_of(&second, 0), error);
    } else if (!two) {
        grid_free(grid);
    }
    return two;
}

/* As lrsnash takes them: a line with the numbers of rows and columns, and then both matrices. */
static bool read_after_shape(const struct table_source *source, struct grid *grid, struct error *error)
{
    struct stream stream = source->stream;
    stream_skip_space(&stream);
    struct span rest = stream.rest;
    struct span line = {0};
    span_split(&rest, '\n', &line);
    size_t first = 0;
    while (first < line.size && line.start[first] >= '0' && line.start[first] <= '9') {
        first++;
    }
    while (line.size > first && is_blank(span_after(line, line.size - 1))) {
        line.size--;
    }
    double shape[2] = {0};
    if (first == line.size || !is_blank((struct span){line.start + first, 1}) ||
        !span_number((struct span){line.start, first}, &shape[0]) ||
        !span_number(span_trim(span_after(line, first + 1)), &shape[1])) {
        return false;
    }
    stream_take(&stream, stream.rest.size - rest.size);
    if (search_grid(stream, &(struct read_options){TABLE_MATRICES, .labels = LABELS_NONE}, grid,
                    &(struct error){0}) != STATUS_OK ||
        grid->width != 1 || (double)grid->rows != 2 * shape[0] || (double)grid->columns != shape[1]) {
        grid_free(grid);
        return false;
    }
    span_split(&rest, '\n', &line);
    if (source->options->table == TABLE_AUTO && grid->columns == 2 && !is_blank(line)) {
        if (grid->rows == 2) {
            grid_free(grid);
            return false;
        }
        error_set(error, STATUS_INVALID,
                  "the first row could be payoffs, or the shape of two matrices; say which with --table "
                  "zero-sum or --table matrices");
        return true;
    }
    stack_halves(source, grid, error);
    return true;
}

/* For a grid of single numbers. */
static enum status interpret(const struct table_source *source, struct grid *grid, enum table_kind *kind,
                             struct error *error)
{
    if (*kind == TABLE_AUTO && grid->slashed == grid->rows * grid->columns) {
        return error_set(error, STATUS_INVALID,
                         "every cell could be a fraction or a pair, as 7/2 could; say which with --table "
                         "zero-sum or --table pairs");
    }
    if (*kind == TABLE_AUTO || *kind == TABLE_PAIRS) {
        TRY(join_columns_if_meant(grid, *kind == TABLE_PAIRS, error));
        if (grid->width == 2) {
            *kind = TABLE_PAIRS;
            return STATUS_OK;
        }
    }
    if (*kind == TABLE_MATRICES || (*kind == TABLE_AUTO && has_two_halves(source, grid, error))) {
        *kind = TABLE_MATRICES;
        return stack_halves(source, grid, error);
    }
    if (*kind != TABLE_SYMMETRIC) {
        *kind = TABLE_ZERO_SUM;
        struct matrix_view negated = {grid->values, 1, grid->rows, .sign = -1};
        return pair_up(grid, grid->rows, grid->columns, view_of(grid, 0), negated, error);
    }
    if (grid->rows != grid->columns) {
        return error_set(error, STATUS_INVALID,
                         "a symmetric game needs a square matrix; found %" PRId64 " by %" PRId64, grid->rows,
                         grid->columns);
    }
    struct matrix_view transposed = {
        grid->values, grid->rows, 1, .sign = 1, {grid->column_labels, grid->row_labels}};
    return pair_by_label(source, TABLE_SYMMETRIC, grid, grid->rows, transposed, error);
}

enum status bimatrix_read(struct stream stream, const struct read_options *options, struct grid *grid,
                          enum table_kind *kind, struct error *error)
{
    *grid = (struct grid){0};
    *kind = options->table;
    const struct table_source source = {stream, options};
    bool checked = *kind != TABLE_VERSION_1;
    if ((*kind == TABLE_AUTO || *kind == TABLE_MATRICES) &&
        (read_after_shape(&source, grid, error) || read_blocks(&source, grid, error))) {
        *kind = TABLE_MATRICES;
        TRY(error->status);
        return edges_check_rest(grid, error);
    }
    TRY(search_grid(stream, options, grid, error));
    if (checked && options->labels == LABELS_AUTO && !is_merged(grid->column_labels, grid->columns)) {
        TRY(edges_check_first(grid, error));
    }
    if (grid->width == 2 && checked && *kind > TABLE_PAIRS) {
        return error_set(error, STATUS_INVALID,
                         "expected one number in each cell, as --table says; found pairs");
    }
    if (grid->width == 2) {
        *kind = TABLE_PAIRS;
    } else {
        TRY(interpret(&source, grid, kind, error));
    }
    TRY(error->status);
    return checked ? edges_check_rest(grid, error) : STATUS_OK;
}
