/* The outer rows and columns of a grid, which may hold numbers that are no payoffs: a data frame's index,
 * labels that are numbers, or totals. */
#include <math.h>

#include "formats/cell.h"
#include "formats/error_text.h"
#include "kinds/tree/game/files/table/grid.h"

/* The grid seen by rows, or by columns. */
struct grid_side {
    const struct grid *grid;
    bool columns;
    const char *name;
    int64_t lines;
    int64_t length; /* of a line */
    const struct csv_cell *labels;
};

static struct grid_side side_of(const struct grid *grid, bool columns)
{
    return columns ? (struct grid_side){grid, true, "column", grid->columns, grid->rows, grid->column_labels}
                   : (struct grid_side){grid, false, "row", grid->rows, grid->columns, grid->row_labels};
}

static double value_at(const struct grid_side *side, int64_t line, int64_t place)
{
    return side->columns ? grid_value(side->grid, place, line, 0) : grid_value(side->grid, line, place, 0);
}

/* The constant rise along a line, or 0. */
static double step_of(const struct grid_side *side, int64_t line)
{
    double step = side->length > 1 ? value_at(side, line, 1) - value_at(side, line, 0) : 0;
    for (int64_t place = 1; step > 0 && place < side->length; place++) {
        step = fabs(value_at(side, line, place) - value_at(side, line, place - 1) - step) < 1e-9 * step ? step
                                                                                                        : 0;
    }
    return step > 0 ? step : 0;
}

static bool names_index(struct span label)
{
    return cell_is_one_of(
               label,
               "id idx index row rows rowname name action actions strategy strategies player no no. #") ||
           span_skip(&label, "Unnamed:") || (label.size > 0 && memchr(label.start, '\\', label.size));
}

enum table_labels edges_find_labels(const struct grid *grid)
{
    if (grid->width != 1 || grid->rows < 2 || grid->columns < 2) {
        return LABELS_AUTO;
    }
    bool telling = grid->quoted_elsewhere == 0;
    bool rows = !grid->row_labels &&
                ((telling && grid->quoted_in_first_column == grid->rows - 1) ||
                 (grid->column_labels && grid->columns > 2 && names_index(grid->column_labels[0].text)));
    bool columns = !grid->column_labels && telling && grid->quoted_in_first_row == grid->columns - 1;
    if (!rows && !columns) {
        return LABELS_AUTO;
    }
    if (!rows && !grid->row_labels) {
        return LABELS_COLUMNS;
    }
    return columns || grid->column_labels ? LABELS_BOTH : LABELS_ROWS;
}

enum label_order {
    ORDER_NONE,
    ORDER_SORTED,
    ORDER_COUNTED, /* from 0 or 1, or in quotes */
    ORDER_WORDS,
};

static enum label_order order_of(const struct csv_cell *labels, int64_t count, unsigned dialect)
{
    int64_t words = 0;
    int64_t rising = 0;
    int64_t falling = 0;
    int64_t counted = 0;
    double before = NAN;
    for (int64_t i = 0; labels != NULL && i < count; i++) {
        struct cell cell =
            labels[i].text.size ? cell_read(labels[i].text, dialect) : (struct cell){CELL_TEXT};
        double number = cell.kind == CELL_TEXT ? NAN : cell.single;
        words += cell.kind == CELL_TEXT && labels[i].text.size > 0 && !cell_is_missing(labels[i].text);
        rising += number > before;
        falling += number < before;
        counted += labels[i].quoted || (i == 0 ? number == 0 || number == 1 : number == before + 1);
        before = number;
    }
    if (words == count || counted == count) {
        return words == count ? ORDER_WORDS : ORDER_COUNTED;
    }
    return rising == count - 1 || falling == count - 1 ? ORDER_SORTED : ORDER_NONE;
}

bool edges_are_labels(const struct grid *grid)
{
    unsigned dialect = grid->layout.body.dialect;
    enum label_order rows = order_of(grid->row_labels, grid->rows, dialect);
    enum label_order columns = order_of(grid->column_labels, grid->columns, dialect);
    struct span corner = grid->corner.text;
    if (grid->rows < 2 || grid->columns < 2 || rows == ORDER_NONE || columns == ORDER_NONE) {
        return false;
    }
    if (corner.size == 0) {
        return columns >= ORDER_COUNTED && (rows >= ORDER_COUNTED || grid->layout.body.delimiter == ' ');
    }
    return strchr("0123456789+-.(", corner.start[0]) == NULL && !cell_is_missing(corner) &&
           columns != ORDER_WORDS && cell_read(corner, dialect).kind == CELL_TEXT;
}

/* A data frame counts from 0. Other steps are suspect only beside labels, and where the next line differs. */
static bool may_be_labels(const struct grid_side *side, const struct grid_side *across)
{
    double step = side->lines > 2 && across->labels == NULL ? step_of(side, 0) : 0;
    if (step == 0) {
        return false;
    }
    bool beside_labels = side->labels != NULL && (names_index(side->labels[0].text) ||
                                                  (side->length > 2 && step_of(side, 1) != step));
    return (step == 1 && value_at(side, 0, 0) == 0) || (beside_labels && value_at(side, 0, 0) >= 0);
}

enum status edges_check_first(const struct grid *grid, struct error *error)
{
    for (int columns = 0; grid->width == 1 && columns < 2; columns++) {
        struct grid_side side = side_of(grid, columns);
        struct grid_side across = side_of(grid, !columns);
        if (may_be_labels(&side, &across)) {
            const char *own = columns ? "rows" : "columns";
            const char *other = columns ? "columns" : "rows";
            return error_set(
                error, STATUS_INVALID,
                "the first %s counts up from %g, so it could be labels or payoffs; say which with "
                "--labels %s or --labels %s",
                side.name, value_at(&side, 0, 0), side.labels ? "both" : own, side.labels ? other : "none");
        }
    }
    return STATUS_OK;
}

/* What the line is of those before it, in all places up to `length`; or NULL. */
static const char *summary_kind(const struct grid_side *side, int64_t line, int64_t length)
{
    static const char *const kinds[] = {"totals", "minima", "maxima", "means"};
    bool fits[] = {true, true, true, true};
    for (int64_t place = 0; place < length; place++) {
        double summary[] = {0, INFINITY, -INFINITY, 0};
        double magnitude = 0;
        for (int64_t before = 0; before < line; before++) {
            double value = value_at(side, before, place);
            summary[0] += value;
            summary[1] = fmin(summary[1], value);
            summary[2] = fmax(summary[2], value);
            magnitude += fabs(value);
        }
        summary[3] = summary[0] / (double)line;
        for (int kind = 0; kind < 4; kind++) {
            double rounding = kind == 3 ? 0.01 / (double)line : 1e-6;
            fits[kind] =
                fits[kind] && fabs(value_at(side, line, place) - summary[kind]) <= rounding * magnitude;
        }
    }
    for (int kind = 0; kind < 4; kind++) {
        if (fits[kind]) {
            return kinds[kind];
        }
    }
    return NULL;
}

static bool may_be_summary(const struct grid_side *side, int64_t line)
{
    return side->labels != NULL && line > 1 &&
           (side->labels[line].text.size == 0 ? side->labels[line - 1].text.size > 0
                                              : cell_names_summary(side->labels[line].text));
}

/* The lines before any whose labels may name a summary. */
static int64_t count_plain(const struct grid_side *side)
{
    int64_t count = side->lines;
    while (count > side->lines - 4 && may_be_summary(side, count - 1)) {
        count--;
    }
    return count;
}

static bool are_all_missing(const struct grid_side *side)
{
    for (int64_t line = 0; side->labels != NULL && line < side->lines; line++) {
        if (!cell_is_missing(side->labels[line].text)) {
            return false;
        }
    }
    return side->labels != NULL && side->lines > 1;
}

enum status edges_check_rest(const struct grid *grid, struct error *error)
{
    for (int columns = 0; columns < 2; columns++) {
        struct grid_side side = side_of(grid, columns);
        struct grid_side across = side_of(grid, !columns);
        if (are_all_missing(&side)) {
            return error_set(error, STATUS_INVALID,
                             "the first %s holds no payoffs, but marks such as %s; fill it in, or delete it",
                             across.name, error_text_quote(side.labels[0].text).text);
        }
        for (int64_t line = count_plain(&side); line < side.lines; line++) {
            const char *kind = summary_kind(&side, line, count_plain(&across));
            if (kind != NULL) {
                return error_set(
                    error, STATUS_INVALID,
                    "the %s %s holds the %s of those before it, and is no action; delete it, or rename it",
                    side.name,
                    side.labels[line].text.size ? error_text_quote(side.labels[line].text).text
                                                : "without a label",
                    kind);
            }
        }
    }
    return STATUS_OK;
}
