/* The plainest reading comes first, and another is tried only where that one fails. So a label such as $5
 * stays a label in a table that can be read without taking it for a payoff. */
#include "formats/cell.h"
#include "kinds/tree/game/files/table/grid.h"

/* The grid with the labels that are given, or else those that show. */
static enum status read_labelled(struct csv sheet, const struct read_options *options, struct grid *grid,
                                 struct error *error)
{
    enum status status = grid_read(sheet, options, grid, error);
    if (options->labels != LABELS_AUTO || (status != STATUS_OK && status != STATUS_INVALID)) {
        return status;
    }
    struct read_options other = {options->table, .labels = status ? LABELS_BOTH : edges_find_labels(grid)};
    struct grid second = {0};
    if (other.labels != LABELS_AUTO && grid_read(sheet, &other, &second, &(struct error){0}) == STATUS_OK &&
        (status == STATUS_OK || edges_are_labels(&second))) {
        grid_free(grid);
        *grid = second;
        *error = (struct error){0};
        return STATUS_OK;
    }
    grid_free(&second);
    return status;
}

/* A cell such as 7/0 can only be a pair. */
static bool has_sure_slash(struct csv sheet)
{
    while (csv_next_row(&sheet)) {
        for (struct csv_cell cell; csv_next_cell(&sheet, &cell);) {
            if (memchr(cell.text.start, '/', cell.text.size) && cell_read(cell.text, 0).kind == CELL_TEXT &&
                cell_read(cell.text, DIALECT_SLASHES).kind == CELL_PAIR) {
                return true;
            }
        }
    }
    return false;
}

/* True if the search is over. `error` keeps the first failure of a reading that found payoffs. */
static bool attempt(struct csv sheet, const struct read_options *options, struct grid *grid,
                    struct error *error)
{
    bool slashes =
        options->table == TABLE_PAIRS ||
        (options->table == TABLE_AUTO && (sheet.dialect & DIALECT_SLASHES) && has_sure_slash(sheet));
    if (sheet.delimiter == '\0' || ((sheet.dialect & DIALECT_SLASHES) && !slashes)) {
        return false;
    }
    struct error result = {0};
    grid_free(grid);
    enum status status = read_labelled(sheet, options, grid, &result);
    /* An unusual reading that finds next to nothing has found a title, or a faulty cell. */
    bool slight = sheet.dialect != 0 ? grid->rows < 2 || grid->columns < 2
                                     : sheet.delimiter == ' ' && grid->rows * grid->columns < 2;
    if (status == STATUS_OK && slight) {
        return false;
    }
    if (status != STATUS_NOT_FOUND && (status != STATUS_INVALID || error->status == STATUS_NOT_FOUND)) {
        *error = result;
    }
    return status != STATUS_NOT_FOUND && status != STATUS_INVALID;
}

static bool attempt_dialect(struct stream stream, unsigned dialect, const struct read_options *options,
                            struct grid *grid, struct error *error)
{
    struct csv spaces;
    return attempt(layout_divide(stream, dialect, options->table, &spaces), options, grid, error) ||
           attempt(spaces, options, grid, error);
}

enum status search_grid(struct stream stream, const struct read_options *options, struct grid *grid,
                        struct error *error)
{
    *grid = (struct grid){0};
    if (options->table == TABLE_VERSION_1) {
        return grid_read(layout_divide(stream, 0, options->table, NULL), options, grid, error);
    }
    error_set(error, STATUS_NOT_FOUND, "no cell holds a payoff");
    bool has_slash = memchr(stream.rest.start, '/', stream.rest.size) != NULL;
    if (!(has_slash && attempt_dialect(stream, DIALECT_SLASHES | DIALECT_UNITS, options, grid, error)) &&
        !attempt_dialect(stream, 0, options, grid, error)) {
        attempt_dialect(stream, DIALECT_UNITS, options, grid, error);
    }
    return error->status;
}
