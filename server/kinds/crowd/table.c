/* A crowd as a table: the heading "others" and two actions, then a row for each count of others from 0. */
#include <string.h>

#include "formats/cell.h"
#include "formats/csv.h"
#include "formats/error_text.h"
#include "kinds/crowd/parts.h"

#define OTHER_READINGS "; if this is no crowd, --table gives other readings"

enum {
    COLUMNS = 3,
    MOST_TITLE_ROWS = 4,
};

/* A copy is a bookmark. */
struct count_rows {
    struct csv csv;
    int counted; /* the column of the counts */
};

/* Goes to the next row that has cells, and gives their number; 0 at the end. The count's cell is put first.
 */
static int64_t next_row(struct count_rows *rows, struct csv_cell cells[COLUMNS])
{
    int64_t count = 0;
    while (count == 0 && csv_next_row(&rows->csv)) {
        memset(cells, 0, COLUMNS * sizeof *cells);
        for (struct csv_cell cell; csv_next_cell(&rows->csv, &cell); count++) {
            cells[count == rows->counted || count >= COLUMNS ? 0 : count + (count < rows->counted)] = cell;
        }
        count = count == 1 && span_is(cells[rows->counted > 0].text, "```") ? 0 : count;
    }
    return count;
}

/* A payoff table may have a label "others" too. So except in the very first cell, the count 0 must lie below
 * it. */
static bool is_heading(struct count_rows *rows, struct csv_cell heading[COLUMNS], bool first)
{
    struct csv_cell below[COLUMNS];
    return next_row(rows, heading) == COLUMNS && span_is(heading[0].text, "others") &&
           cell_read(heading[1].text, 0).kind != CELL_PAIR &&
           (first ||
            (next_row((struct count_rows[]){*rows}, below) == COLUMNS && span_is(below[0].text, "0")));
}

static bool find_heading(struct stream stream, struct count_rows *rows, struct csv_cell heading[COLUMNS])
{
    /* Only a file that has the word near its start is worth the search. */
    char start[1024] = "";
    memcpy(start, stream.rest.start, stream.rest.size < sizeof start ? stream.rest.size : sizeof start - 1);
    for (const char *delimiter = ",;\t| "; strcasestr(start, "others") && *delimiter != '\0'; delimiter++) {
        for (int counted = 0; counted < COLUMNS; counted++) {
            *rows = (struct count_rows){csv_make(stream, *delimiter), counted};
            for (int row = 0; row <= MOST_TITLE_ROWS; row++) {
                if (is_heading(rows, heading, row == 0 && counted == 0)) {
                    return true;
                }
            }
        }
    }
    return false;
}

/* Checks every row, counts them, and adds up how their numbers are spelt. */
static enum status survey(struct count_rows table, int64_t *rows, unsigned *spelling, struct error *error)
{
    struct csv_cell cells[COLUMNS];
    for (int64_t count = 0; (count = next_row(&table, cells)) > 0; ++*rows) {
        if (count != COLUMNS) {
            return error_line(error, table.csv.line,
                              "expected a count and two payoffs, found %lld cell%s" OTHER_READINGS,
                              (long long)count, error_text_plural(count));
        }
        for (int column = 0; column < COLUMNS; column++) {
            double number = 0;
            if (!cell_number(cells[column].text, &number, spelling)) {
                return error_line(error, table.csv.line, "expected a number, found %s" OTHER_READINGS,
                                  error_text_quote(cells[column].text).text);
            }
            if (column == 0 && number != (double)*rows) {
                return error_line(error, table.csv.line,
                                  "expected the row for %lld others, found %s" OTHER_READINGS,
                                  (long long)*rows, error_text_quote(cells[0].text).text);
            }
        }
    }
    return *rows >= 2 ? STATUS_OK
                      : error_line(error, table.csv.line, "a crowd needs rows for 0 and 1 others at least");
}

static enum status read_payoffs(struct count_rows table, unsigned spelling, const struct crowd *crowd,
                                struct error *error)
{
    struct csv_cell cells[COLUMNS];
    for (int32_t others = 0; next_row(&table, cells) > 0; others++) {
        for (int action = 0; action < 2; action++) {
            unsigned own = 0;
            cell_number(cells[1 + action].text, &crowd->payoffs[others][action], &own);
            if (!cell_comma_is_safe(own, spelling)) {
                return error_line(error, table.csv.line, CELL_GROUPED_MESSAGE,
                                  error_text_quote(cells[1 + action].text).text);
            }
        }
    }
    return STATUS_OK;
}

bool crowd_table_recognises(struct stream text, const struct read_options *options)
{
    struct csv_cell heading[COLUMNS];
    return options->table == TABLE_AUTO && options->labels == LABELS_AUTO &&
           find_heading(text, &(struct count_rows){0}, heading);
}

enum status crowd_table_read(struct stream text, const struct read_options *options,
                             const struct game_limits *limits, struct game_outline *game, struct error *error)
{
    (void)options;
    struct count_rows table = {0};
    struct csv_cell heading[COLUMNS] = {0};
    find_heading(text, &table, heading);
    int64_t rows = 0;
    unsigned spelling = 0;
    TRY(survey(table, &rows, &spelling, error));
    SCOPED(buffer_free) struct buffer first = {0};
    SCOPED(buffer_free) struct buffer second = {0};
    csv_unescape(heading[1], &first);
    csv_unescape(heading[2], &second);
    TRY(memory_status(!first.failed && !second.failed, error));
    TRY(crowd_start(rows, buffer_text(&first), buffer_text(&second), limits, game, error));
    char note[160];
    snprintf(note, sizeof note,
             "the table is read as a crowd of %d players, with a row for each count of others who take the "
             "first action",
             game->players);
    game->layout = "crowd";
    TRY(outline_label(game, "", note, error));
    TRY(read_payoffs(table, spelling, game->own, error));
    return crowd_finish(game, error);
}
