#include "kinds/roads/files/gmns/table.h"

#include <inttypes.h>
#include <stdio.h>

#include "common/text/number.h"
#include "formats/cell.h"
#include "formats/error_text.h"

#define DELIMITERS ",;\t|"
/* The heading is looked for in so many rows and bytes. */
#define MOST_TITLE_ROWS 8
#define MOST_HEADING_BYTES 16384

/* The column that the text names, or -1. */
static int find_column(const struct gmns_format *format, struct span text)
{
    char plain[40];
    size_t size = 0;
    for (const char *at = text.start; at < text.start + text.size && size < sizeof plain; at++) {
        if (strchr(" _-.", *at) == NULL) {
            plain[size++] = *at;
        }
    }
    for (int column = 0; size > 0 && column < format->count; column++) {
        if (cell_is_one_of((struct span){plain, size}, format->columns[column].spellings)) {
            return column;
        }
    }
    return -1;
}

struct heading_match {
    int required; /* columns that it names */
    int repeated; /* one that it names twice, or -1 */
};

static struct heading_match read_heading(struct gmns_table *table)
{
    struct heading_match match = {0, -1};
    memset(table->place, 0, sizeof table->place);
    for (struct csv_cell cell; csv_next_cell(&table->csv, &cell);) {
        int column = find_column(table->format, cell.text);
        table->named = table->csv.column;
        if (column >= 0 && table->place[column] > 0) {
            match.repeated = column;
        } else if (column >= 0) {
            table->place[column] = table->csv.column;
            match.required += column < table->format->required;
        }
    }
    return match;
}

/* Leaves the table after the row that names the most of the required columns. */
static struct heading_match find_heading(struct gmns_table *table, struct stream text)
{
    struct heading_match best = {-1, -1};
    const char *end = text.rest.start + text.rest.size;
    text.rest.size = text.rest.size < MOST_HEADING_BYTES ? text.rest.size : MOST_HEADING_BYTES;
    for (const char *delimiter = DELIMITERS; *delimiter != '\0'; delimiter++) {
        struct gmns_table tried = {table->format, csv_make(text, *delimiter), .error = table->error};
        for (int row = 0; row <= MOST_TITLE_ROWS && csv_next_row(&tried.csv); row++) {
            struct heading_match match = read_heading(&tried);
            if (match.required > best.required) {
                best = match;
                *table = tried;
                table->csv.stream.rest.size = (size_t)(end - tried.csv.stream.rest.start);
            }
        }
    }
    return best;
}

bool gmns_table_is(const struct gmns_format *format, struct stream text)
{
    return find_heading(&(struct gmns_table){.format = format}, text).required == format->required;
}

/* Gives the place of the row's last value, or 0 if it has none. */
static int64_t read_row(struct gmns_table *table)
{
    int64_t last = 0;
    for (int column = 0; column < table->format->count; column++) {
        table->values[column] = span_of("");
    }
    for (struct csv_cell cell; csv_next_cell(&table->csv, &cell);) {
        if (table->csv.column == 1 && span_is(cell.text, "```")) {
            continue;
        }
        last = table->csv.column;
        for (int column = 0; column < table->format->count; column++) {
            if (table->place[column] == last && !span_is(cell.text, "NaN")) {
                table->values[column] = cell.text;
            }
        }
    }
    return last;
}

/* A semicolon divides the cells where a point marks thousands, so there only a clear decimal point counts. */
static bool is_point_in_doubt(const struct gmns_table *table, struct span text)
{
    return table->csv.delimiter == ';' && cell_is_like_thousands(text);
}

static unsigned find_spelling(struct gmns_table table)
{
    unsigned spelling = 0;
    while (csv_next_row(&table.csv)) {
        read_row(&table);
        for (int column = 0; column < table.format->count; column++) {
            if (table.format->columns[column].is_number && gmns_has(&table, column) &&
                !is_point_in_doubt(&table, table.values[column])) {
                cell_number(table.values[column], &(double){0}, &spelling);
            }
        }
    }
    return spelling;
}

enum status gmns_table_open(struct gmns_table *table, const struct gmns_format *format, struct stream text,
                            struct error *error)
{
    *table = (struct gmns_table){format, csv_make(text, ','), .error = error};
    struct heading_match match = find_heading(table, text);
    for (int column = 0; column < format->required; column++) {
        if (table->place[column] == 0) {
            return error_line(error, table->csv.line > 0 ? table->csv.line : 1,
                              "the heading has no column %s, which %s needs", format->columns[column].name,
                              format->file);
        }
    }
    if (match.repeated >= 0) {
        return gmns_refuse(table, "the heading has two columns for %s", format->columns[match.repeated].name);
    }
    table->spelling = find_spelling(*table);
    return STATUS_OK;
}

/* A delimiter too many or too few would move the later values to other columns. */
static enum status check_width(struct gmns_table *table, int64_t last)
{
    int64_t cells = table->csv.column;
    table->width = table->width > 0 ? table->width : cells;
    if (last > table->named || cells < table->named) {
        return gmns_refuse(table,
                           "the row has %" PRId64 " cell%s, and the heading %" PRId64
                           "; give one for each column, and put a text with a delimiter in quotes",
                           cells, error_text_plural(cells), table->named);
    }
    return cells == table->width
               ? STATUS_OK
               : gmns_refuse(table, "the row has %" PRId64 " cells, and the first has %" PRId64, cells,
                             table->width);
}

bool gmns_table_next(struct gmns_table *table)
{
    int64_t last = 0;
    while (last == 0 && csv_next_row(&table->csv)) {
        last = read_row(table);
    }
    return last > 0 && check_width(table, last) == STATUS_OK;
}

static enum status check_filled(const struct gmns_table *table, int column)
{
    const char *name = table->format->columns[column].name;
    if (table->place[column] == 0) {
        return gmns_refuse(table, "the %s is needed, and the heading has no such column", name);
    }
    return gmns_has(table, column) ? STATUS_OK : gmns_refuse(table, "the %s is empty", name);
}

enum status gmns_number(const struct gmns_table *table, int column, double least, double *value)
{
    const char *name = table->format->columns[column].name;
    struct span text = table->values[column];
    unsigned own = 0;
    TRY(check_filled(table, column));
    if (!cell_number(text, value, &own)) {
        return gmns_refuse(table, "expected a number for the %s, found %s", name,
                           error_text_quote(text).text);
    }
    if (!cell_comma_is_safe(own, table->spelling)) {
        return gmns_refuse(table, CELL_GROUPED_MESSAGE, error_text_quote(text).text);
    }
    /* Coordinates and tolls, which have a sign, are in doubt only beside decimal commas. */
    if ((least >= 0 || (table->spelling & SPELT_COMMA)) && is_point_in_doubt(table, text) &&
        !(table->spelling & SPELT_POINT)) {
        return gmns_refuse(table,
                           "the point in %s could mark decimals or thousands; write it like 1500 or 1.5000",
                           error_text_quote(text).text);
    }
    return *value >= least ? STATUS_OK
                           : gmns_refuse(table, "the %s is %g; expected at least %g", name, *value, least);
}

enum status gmns_id(const struct gmns_table *table, int column, struct network_label *id)
{
    struct span text = table->values[column];
    TRY(check_filled(table, column));
    if (text.size >= sizeof id->text) {
        return gmns_refuse(table, "the %s is longer than %zu bytes", table->format->columns[column].name,
                           sizeof id->text - 1);
    }
    /* A column with empty cells comes from pandas with decimals. */
    bool has_decimal = text.size > 2 && span_is(span_after(text, text.size - 2), ".0");
    int64_t number = 0;
    *id = (struct network_label){0};
    if (number_parse_integer(text.start, text.size - 2 * (size_t)has_decimal, &number)) {
        snprintf(id->text, sizeof id->text, "%" PRId64, number);
    } else {
        memcpy(id->text, text.start, text.size);
    }
    return STATUS_OK;
}
