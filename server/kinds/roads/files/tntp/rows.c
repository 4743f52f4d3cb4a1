#include "kinds/roads/files/tntp/rows.h"

#include "formats/error_text.h"

/* A line, cut at its tabs or semicolons, or into words. */
struct cells {
    int count; /* past TNTP_MOST_CELLS, only counted */
    int first; /* the first that is not empty, and the one after the last */
    int end;
    bool closed; /* by a semicolon */
    struct span at[TNTP_MOST_CELLS];
};

static void add_cell(struct cells *cells, struct span cell)
{
    if (cells->count < TNTP_MOST_CELLS) {
        cells->at[cells->count] = cell;
    }
    if (cell.size > 0) {
        cells->first = cells->end > 0 ? cells->first : cells->count;
        cells->end = cells->count + 1;
    }
    cells->count++;
}

static void cut_words(struct span text, struct cells *cells)
{
    cells->count = cells->first = cells->end = 0;
    for (struct span word; (word = tntp_take_field(&text)).size > 0;) {
        add_cell(cells, word);
    }
}

static void cut_cells(struct span text, struct cells *cells)
{
    struct span trimmed = span_trim(text);
    cells->count = cells->first = cells->end = 0;
    cells->closed = trimmed.size > 0 && trimmed.start[trimmed.size - 1] == ';';
    text.size = cells->closed ? (size_t)(trimmed.start - text.start) + trimmed.size - 1 : text.size;
    char separator = memchr(text.start, ';', text.size) ? ';' : '\t';
    for (struct span cell; span_split(&text, separator, &cell);) {
        add_cell(cells, cell);
    }
}

static int count_words(struct span text)
{
    struct cells words;
    cut_words(text, &words);
    return words.count;
}

static void set_usual_heading(struct tntp_rows *rows)
{
    rows->heading = (struct tntp_heading){.names = rows->format->usual, .repeated = -1};
    for (int column = 0; column < rows->format->count; column++) {
        rows->heading.place[column] = column < rows->format->usual ? column : -1;
    }
}

/* Whether each column that it names is in its usual place, and the others need no guess: they are the first
 * two, a single one, or follow the last that is required. */
static bool is_as_usual(const struct tntp_format *format, const struct tntp_heading *heading)
{
    int last = 0;
    for (int column = 0; column < format->count; column++) {
        if (heading->place[column] >= 0 && heading->place[column] != column) {
            return false;
        }
        last = format->columns[column].required ? column : last;
    }
    int unknown = 0;
    for (int column = 0; column <= last; column++) {
        unknown += heading->place[column] < 0;
    }
    return heading->names > last &&
           (unknown <= 1 || (unknown == 2 && heading->place[0] < 0 && heading->place[1] < 0));
}

static enum status adopt(struct tntp_rows *rows, struct tntp_heading heading, int width)
{
    const struct tntp_format *format = rows->format;
    struct error *error = rows->lines->error;
    if (heading.repeated >= 0) {
        return error_line(error, heading.line, "the heading names the %s twice",
                          format->columns[heading.repeated].name);
    }
    if (heading.names > TNTP_MOST_CELLS / 2) {
        return error_line(error, heading.line, "the heading has over %d names", TNTP_MOST_CELLS / 2);
    }
    bool usual = !rows->started && is_as_usual(format, &heading);
    for (int column = 0; column < format->count; column++) {
        const struct tntp_column *wanted = &format->columns[column];
        if (wanted->required && heading.place[column] < 0 && !usual) {
            return error_line(error, heading.line,
                              "the heading has no column for the %s; the usual one is \"%s\"", wanted->name,
                              format->heading);
        }
        if (wanted->required && heading.place[column] < 0) {
            heading.place[column] = column;
            reader_note(rows->lines->note, "column %d of the %ss is taken for the %s, as usual", column + 1,
                        format->row_name, wanted->name);
        }
    }
    if (rows->frame.cells > 0 && heading.names != rows->heading.names) {
        rows->frame.cells = -1;
    }
    rows->heading = heading;
    if (usual && heading.names < width && width == format->usual) {
        set_usual_heading(rows);
    }
    return STATUS_OK;
}

static void note_unknown_heading(const struct tntp_rows *rows, int line)
{
    reader_note(rows->lines->note,
                "line %d is no heading that is known, so the columns of the %ss are taken to be \"%s\"", line,
                rows->format->row_name, rows->format->heading);
}

/* The likeliest heading among the comments since the last row. Of two that are as likely, the later. */
static struct tntp_heading find_heading(struct tntp_rows *rows, int width)
{
    struct tntp_heading best = {0};
    int best_rank = 1;
    int unknown_line = 0;
    struct stream above = rows->lines->above;
    for (int line = above.line; above.rest.start != NULL && line < rows->lines->line; line++) {
        struct span text;
        span_split(&above.rest, '\n', &text);
        const char *mark = memchr(text.start, '~', text.size);
        if (!span_skip(&text, "<ORIGINAL HEADER>") && (text.size == 0 || text.start[0] != '~')) {
            continue;
        }
        text = mark ? span_after(text, (size_t)(mark - text.start) + 1) : text;
        struct tntp_heading heading = tntp_heading_read(rows->format, text, line);
        int rank = tntp_heading_rank(rows->format, &heading, width);
        if (rank >= best_rank) {
            best = heading;
            best_rank = rank;
        }
        bool starts_with_number = span_number(tntp_first_field(text), &(double){0});
        unknown_line = heading.names == width && !starts_with_number ? line : 0;
    }
    if (best.line == 0 && unknown_line > 0 && !rows->started) {
        note_unknown_heading(rows, unknown_line);
    }
    return best;
}

static bool has_number(struct span text)
{
    for (struct span word; (word = tntp_take_field(&text)).size > 0;) {
        if (span_number(word, &(double){0})) {
            return true;
        }
    }
    return false;
}

static void find_frame(struct tntp_rows *rows)
{
    struct cells cells;
    for (struct tntp_lines ahead = *rows->lines; tntp_has_row(&ahead); tntp_advance(&ahead)) {
        cut_cells(ahead.raw, &cells);
        if (cells.end - cells.first == rows->heading.names) {
            rows->frame = (struct tntp_frame){cells.count, cells.first};
            return;
        }
    }
    rows->frame = (struct tntp_frame){-1, 0};
    if (rows->heading.line > 0) {
        cut_cells(rows->heading.text, &cells);
        rows->frame.cells = cells.end - cells.first == rows->heading.names ? cells.count : -1;
        rows->frame.margin = cells.first;
    }
}

/* A first line without numbers is a heading, though it is no comment. */
static enum status read_heading(struct tntp_rows *rows)
{
    struct tntp_lines *lines = rows->lines;
    struct tntp_heading bare = {0};
    if (!rows->started && !has_number(lines->text)) {
        struct stream above = lines->above;
        bare = tntp_heading_read(rows->format, lines->raw, lines->line);
        tntp_advance(lines);
        lines->above = above;
    }
    int width = count_words(lines->text);
    struct tntp_heading heading = find_heading(rows, width);
    if (heading.line == 0 && bare.names == rows->format->usual && 2 * bare.known < bare.names &&
        bare.in_order) {
        note_unknown_heading(rows, bare.line);
        return STATUS_OK;
    }
    heading = bare.line > 0 && bare.known >= heading.known ? bare : heading;
    return heading.line > 0 ? adopt(rows, heading, width) : STATUS_OK;
}

/* The cell of the first column, or -1 if the cells do not fit. An empty cell at an end could also be a
 * margin, so such a row must be cut like the others. */
static int find_first_cell(struct tntp_rows *rows, const struct cells *cells)
{
    int names = rows->heading.names;
    if (cells->count > TNTP_MOST_CELLS || cells->end - cells->first > names) {
        return -1;
    }
    if (cells->end - cells->first == names) {
        return cells->first;
    }
    if (cells->count < names) {
        return -1;
    }
    if (rows->frame.cells == 0) {
        find_frame(rows);
    }
    int margin = rows->frame.margin;
    if (cells->count == rows->frame.cells && cells->first >= margin && cells->end <= margin + names) {
        return margin;
    }
    bool ends_in_own_cell = cells->closed && cells->count - cells->first == names + 1;
    return rows->heading.line == 0 && ends_in_own_cell ? cells->first : -1;
}

static enum status refuse_width(const struct tntp_rows *rows, int width)
{
    const struct tntp_lines *lines = rows->lines;
    if (rows->heading.line > 0) {
        return tntp_refuse(
            lines, "the %s has %d value%s, and the heading on line %d has %d columns; give a value for each",
            rows->format->row_name, width, error_text_plural(width), rows->heading.line, rows->heading.names);
    }
    return tntp_refuse(lines,
                       "the %s has %d value%s; expected %d, or a heading above the %ss that names their "
                       "columns, like \"~ %s\"",
                       rows->format->row_name, width, error_text_plural(width), rows->format->usual,
                       rows->format->row_name, rows->format->heading);
}

static struct span unquoted(struct span cell)
{
    bool is_quoted = cell.size >= 2 && cell.start[0] == '"' && cell.start[cell.size - 1] == '"';
    return is_quoted ? (struct span){cell.start + 1, cell.size - 2} : cell;
}

static enum status read_values(struct tntp_rows *rows)
{
    struct cells cells;
    cut_cells(rows->lines->raw, &cells);
    int first = rows->lines->by_position ? -1 : find_first_cell(rows, &cells);
    if (first < 0) {
        cut_words(rows->lines->text, &cells);
        first = 0;
        if (cells.count != rows->heading.names && !rows->lines->by_position) {
            return refuse_width(rows, cells.count);
        }
    }
    for (int column = 0; column < rows->format->count; column++) {
        int place = rows->heading.place[column];
        bool is_there = place >= 0 && first + place < cells.count;
        rows->values[column] = is_there ? unquoted(cells.at[first + place]) : span_of("");
    }
    return STATUS_OK;
}

bool tntp_rows_next(struct tntp_rows *rows)
{
    struct tntp_lines *lines = rows->lines;
    if (rows->started) {
        tntp_advance(lines);
    } else {
        set_usual_heading(rows);
    }
    bool goes_on =
        tntp_has_row(lines) || (!rows->started && lines->text.size > 0 && lines->text.start[0] != '<');
    if (goes_on && !lines->by_position && read_heading(rows) != STATUS_OK) {
        return false;
    }
    rows->started = true;
    return tntp_has_row(lines) && read_values(rows) == STATUS_OK;
}

static enum status check_filled(const struct tntp_rows *rows, int column)
{
    if (rows->heading.place[column] < 0) {
        return error_line(rows->lines->error, rows->heading.line,
                          "the heading has no column for the %s, which is needed",
                          rows->format->columns[column].name);
    }
    return rows->values[column].size > 0
               ? STATUS_OK
               : tntp_refuse(rows->lines, "the %s, in column %d, is empty",
                             rows->format->columns[column].name, rows->heading.place[column] + 1);
}

enum status tntp_rows_number(const struct tntp_rows *rows, int column, double least, double *value)
{
    TRY(check_filled(rows, column));
    return tntp_number(rows->lines, rows->values[column], rows->format->columns[column].name, least, value);
}

enum status tntp_rows_node(const struct tntp_rows *rows, int column, int64_t *number)
{
    TRY(check_filled(rows, column));
    return tntp_node_number(rows->lines, rows->values[column], rows->format->columns[column].name, number);
}
