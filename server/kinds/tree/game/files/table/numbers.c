/* Rows with no number at the top are titles. The rest is one of:
 *   - columns under a heading, or beside labels: the numbers are under "objective" or "value", else in the
 * last;
 *   - one number in each row, with decimal commas;
 *   - numbers in reading order, divided by white space and by tabs, semicolons or commas. */
#include "kinds/tree/game/files/table/numbers.h"

#include <string.h>

#include "formats/cell.h"
#include "formats/csv.h"
#include "formats/error_text.h"

struct outline {
    struct csv body; /* just before the first row with a number */
    size_t heading_cells;
    int64_t named_column; /* whose heading says that it holds the numbers; 0 if none */
    size_t rows;
    size_t fewest_cells;
    size_t most_cells;
    bool labelled; /* no row starts with a number */
};

static bool holds_numbers(struct span text)
{
    double value = 0;
    unsigned spelling = 0;
    bool numbers = true;
    for (struct span word; numbers && span_next_word(&text, &word);) {
        numbers = cell_number(word, &value, &spelling);
    }
    return numbers;
}

static struct outline outline_of(struct stream stream, char delimiter)
{
    struct csv csv = csv_make(stream, delimiter);
    struct outline outline = {.body = csv, .fewest_cells = SIZE_MAX, .labelled = true};
    while (csv_next_row(&csv)) {
        size_t cells = 0;
        size_t columns = 0;
        int64_t named = 0;
        bool numbers = false;
        for (struct csv_cell cell; csv_next_cell(&csv, &cell); cells++) {
            numbers = numbers || holds_numbers(cell.text);
            outline.labelled = outline.labelled && !(numbers && cells == 0);
            columns = (size_t)csv.column;
            named = span_is(cell.text, "objective") || span_is(cell.text, "value") ? csv.column : named;
        }
        if (cells > 0 && outline.rows == 0 && !numbers) {
            outline.heading_cells = columns;
            outline.named_column = columns > 1 ? named : 0;
            outline.body = csv;
        } else if (cells > 0) {
            outline.rows++;
            outline.fewest_cells = columns < outline.fewest_cells ? columns : outline.fewest_cells;
            outline.most_cells = columns > outline.most_cells ? columns : outline.most_cells;
        }
    }
    return outline;
}

/* The first delimiter that divides a row of numbers. */
static struct outline find_outline(struct stream stream)
{
    for (const char *delimiter = "\t;"; *delimiter != '\0'; delimiter++) {
        if (memchr(stream.rest.start, *delimiter, stream.rest.size) != NULL) {
            struct outline outline = outline_of(stream, *delimiter);
            if (outline.most_cells > 1) {
                return outline;
            }
        }
    }
    return outline_of(stream, ',');
}

struct number_list {
    double *values;
    size_t room;
    size_t count;
    unsigned spelling;
    struct span with_comma; /* the first such number */
    int comma_line;
};

static enum status add_numbers(struct number_list *list, struct span text, int line, struct error *error)
{
    for (struct span word; span_next_word(&text, &word); list->count++) {
        double value = 0;
        if (!cell_number(word, &value, &list->spelling)) {
            return error_line(error, line, "expected a number, found %s", error_text_quote(word).text);
        }
        if (list->comma_line == 0 && (list->spelling & (SPELT_COMMA | SPELT_LIKE_GROUPED))) {
            list->with_comma = word;
            list->comma_line = line;
        }
        if (list->count < list->room) {
            list->values[list->count] = value;
        }
    }
    return STATUS_OK;
}

/* Reads one column, or with 0 all of them. */
static enum status read_rows(struct csv csv, int64_t column, struct number_list *list, struct error *error)
{
    while (csv_next_row(&csv)) {
        for (struct csv_cell cell; csv_next_cell(&csv, &cell);) {
            if (column == 0 || csv.column == column) {
                TRY(add_numbers(list, cell.text, csv.line, error));
            }
        }
    }
    if (!cell_comma_is_safe(list->spelling, list->spelling)) {
        return error_line(error, list->comma_line, CELL_GROUPED_MESSAGE,
                          error_text_quote(list->with_comma).text);
    }
    return STATUS_OK;
}

/* Drops the brackets round a list as Python or JSON prints it. */
static void unwrap(struct stream *stream)
{
    struct span text = span_trim(stream->rest);
    if (text.size >= 2 && text.start[0] == '[' && text.start[text.size - 1] == ']') {
        stream_skip_space(stream);
        stream->rest = (struct span){text.start + 1, text.size - 2};
    }
}

/* A title that is a missing number, or a row of totals, would shift or pad the list without changing its
 * length. */
static enum status refuse_strays(struct csv csv, int64_t column, const struct outline *outline,
                                 struct error *error)
{
    while (csv_next_row(&csv)) {
        bool filled = false;
        bool has_column = false;
        bool is_title = csv.row <= outline->body.row;
        for (struct csv_cell cell; csv_next_cell(&csv, &cell); filled = true) {
            has_column = has_column || csv.column == column;
            if (is_title && (column == 0 || csv.column == column) && cell_is_missing(cell.text)) {
                return error_line(error, csv.line, "expected a number, found %s",
                                  error_text_quote(cell.text).text);
            }
            if (!is_title && !filled &&
                (cell_is_one_of(cell.text, "total totals total: sum sum: mean average") ||
                 span_is(cell.text, "grand total"))) {
                return error_line(error, csv.line, "the row %s is no terminal; delete it, or rename it",
                                  error_text_quote(cell.text).text);
            }
        }
        if (filled && !is_title && column > 0 && !has_column) {
            return error_line(error, csv.line, "expected a number in column %d, found an empty cell",
                              (int)column);
        }
    }
    return STATUS_OK;
}

enum status numbers_read(struct stream stream, bool checked, size_t expected, double *values, size_t *found,
                         struct error *error)
{
    unwrap(&stream);
    struct outline outline = find_outline(stream);
    struct csv body = outline.body;
    bool headed =
        outline.heading_cells > 1 && outline.heading_cells == outline.most_cells && outline.rows > 1;
    int64_t column = outline.named_column;
    if (column == 0 && (headed || outline.labelled)) {
        column = (int64_t)outline.most_cells;
    }
    if (column == 0 && body.delimiter == ',' && outline.most_cells == 2 && outline.rows == expected) {
        if (outline.fewest_cells == 2 && outline.heading_cells != 1) {
            return error_line(
                error, body.stream.line,
                "the commas could mark decimals or divide two columns; write decimals as 7.2, or put "
                "a heading over each column");
        }
        body.delimiter = ';';
    }
    struct number_list list = {.values = values, .room = expected};
    struct csv whole = csv_make(stream, body.delimiter);
    if (checked) {
        TRY(refuse_strays(whole, column, &outline, error));
    }
    TRY(read_rows(outline.rows > 0 ? body : whole, column, &list, error));
    *found = list.count;
    /* Columns that would be a matrix of the right size, but for a cell: name that cell. */
    bool matrix = checked && column > 0 && outline.rows * (outline.most_cells - outline.labelled) == expected;
    for (int64_t other = 1 + outline.labelled; matrix && *found != expected && other < column; other++) {
        TRY(refuse_strays(whole, other, &outline, error));
        TRY(read_rows(body, other, &list, error));
    }
    return STATUS_OK;
}
