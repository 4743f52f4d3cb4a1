#include "formats/csv.h"

#include <ctype.h>
#include <string.h>

#include "formats/cell.h"

enum {
    /* An opening parenthesis with no partner this near is an ordinary character. */
    PARENTHESIS_REACH = 128,
};

/* Spaces after the comma of a pair are part of it. */
static bool ends_cell(const struct csv *csv, struct span rest, size_t at)
{
    char character = rest.start[at];
    if (csv->delimiter == ' ' && (character == ' ' || character == '\t')) {
        return at > 0 && strchr(",; \t", rest.start[at - 1]) == NULL;
    }
    return character == csv->delimiter || character == '\n';
}

/* The size of the quoted text that starts `text`, with both quotes; 0 if there is none. */
static size_t quoted_size(struct span text)
{
    if (text.size == 0 || text.start[0] != '"') {
        return 0;
    }
    for (size_t at = 1; at < text.size; at++) {
        if (text.start[at] == '"' && (++at == text.size || text.start[at] != '"')) {
            return at;
        }
    }
    return 0;
}

static size_t parenthesised_size(struct span text)
{
    if (text.size == 0 || (text.start[0] != '(' && text.start[0] != '[')) {
        return 0;
    }
    for (size_t at = 1; at < text.size && at < PARENTHESIS_REACH; at++) {
        if (text.start[at] == ')' || text.start[at] == ']') {
            return at + 1;
        }
        if (strchr("([\n\t", text.start[at]) != NULL) {
            break;
        }
    }
    return 0;
}

static struct csv_cell take_cell(struct csv *csv)
{
    struct span rest = csv->stream.rest;
    size_t start = 0;
    while (start < rest.size && (rest.start[start] == ' ' || rest.start[start] == '\t') &&
           !ends_cell(csv, rest, start)) {
        start++;
    }
    size_t quoted = quoted_size(span_after(rest, start));
    size_t end = start + (quoted ? quoted : parenthesised_size(span_after(rest, start)));
    while (end < rest.size && !ends_cell(csv, rest, end)) {
        end++;
    }
    csv->column++;
    csv->in_row = end < rest.size && rest.start[end] != '\n';
    stream_take(&csv->stream, end + (end < rest.size));

    struct span text = span_trim((struct span){rest.start + start, end - start});
    if (quoted > 0 && text.size == quoted) {
        return (struct csv_cell){span_trim((struct span){text.start + 1, text.size - 2}), true};
    }
    return (struct csv_cell){text, false};
}

bool csv_next_cell(struct csv *csv, struct csv_cell *cell)
{
    while (csv->in_row) {
        *cell = take_cell(csv);
        if (cell->text.size > 0) {
            return true;
        }
    }
    return false;
}

static bool starts_with_rule(struct span text)
{
    bool dashed = false;
    for (size_t at = 0; at < text.size && text.start[at] != '\n'; at++) {
        if (strchr("|-:+= ", text.start[at]) == NULL) {
            return false;
        }
        dashed = dashed || (at > 0 && strchr("-=", text.start[at]) && strchr("-=:|", text.start[at - 1]));
    }
    return dashed;
}

bool csv_next_row(struct csv *csv)
{
    while (csv->in_row) {
        take_cell(csv);
    }
    for (struct span rest = csv->stream.rest, comment;
         span_skip(&rest, "# ") || (csv->delimiter == '|' && starts_with_rule(rest));
         rest = csv->stream.rest) {
        span_split(&rest, '\n', &comment);
        stream_take(&csv->stream, csv->stream.rest.size - rest.size);
        csv->row++;
    }
    csv->row++;
    csv->column = 0;
    csv->line = csv->stream.line;
    csv->in_row = csv->stream.rest.size > 0;
    return csv->in_row;
}

void csv_unescape(struct csv_cell cell, struct buffer *value)
{
    buffer_clear(value);
    for (size_t at = 0; at < cell.text.size; at++) {
        buffer_append(value, cell.text.start + at, 1);
        at += cell.quoted && cell.text.start[at] == '"';
    }
}

/* Takes the next run of digits and points off the text. */
static struct span take_digits(struct span *text)
{
    size_t size = 0;
    while (size < text->size && (isdigit((unsigned char)text->start[size]) || text->start[size] == '.')) {
        size++;
    }
    struct span digits = {text->start, size};
    *text = span_after(*text, size > 0 ? size : 1);
    return digits;
}

struct span csv_find_doubtful_point(struct stream text)
{
    struct span found = {0};
    struct csv csv = csv_make(text, ';');
    bool has_semicolon = memchr(text.rest.start, ';', text.rest.size) != NULL;
    while (has_semicolon && csv_next_row(&csv)) {
        for (struct csv_cell cell; csv_next_cell(&csv, &cell);) {
            bool is_amount = memchr(cell.text.start, '.', cell.text.size) != NULL &&
                             cell_read(cell.text, DIALECT_UNITS).kind != CELL_TEXT;
            while (is_amount && cell.text.size > 0) {
                struct span digits = take_digits(&cell.text);
                if (cell_is_like_thousands(digits)) {
                    found = found.size > 0 ? found : digits;
                } else if (memchr(digits.start, '.', digits.size) != NULL) {
                    return (struct span){0};
                }
            }
        }
    }
    return found;
}
