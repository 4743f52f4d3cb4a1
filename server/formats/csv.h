/* The cells of delimited text, as spreadsheets save it and as people type it. */
#ifndef FORMATS_CSV_H
#define FORMATS_CSV_H

#include "formats/stream.h"

/* A copy is a bookmark. */
struct csv {
    struct stream stream;
    char delimiter;   /* a space stands for any run of spaces and tabs */
    unsigned dialect; /* of its cells */
    int64_t row;      /* of the latest cell, from 1, as a spreadsheet shows it */
    int64_t column;   /* likewise */
    int line;         /* where the row starts */
    bool in_row;
};

struct csv_cell {
    struct span text; /* trimmed, and without its quotes */
    bool quoted;      /* then each quote inside is doubled */
};

static inline struct csv csv_make(struct stream stream, char delimiter)
{
    return (struct csv){.stream = stream, .delimiter = delimiter};
}

/* Goes to the next row, past what is left of this one and past lines that start with '#' and a space,
 * or that are a Markdown table's rule. */
bool csv_next_row(struct csv *csv);
/* Reads the row's next cell that is not empty. A delimiter inside quotes or parentheses is part of its cell.
 */
bool csv_next_cell(struct csv *csv, struct csv_cell *cell);

/* Replaces the buffer's content with the text that the cell stands for. */
void csv_unescape(struct csv_cell cell, struct buffer *value);

/* Spreadsheets that divide cells by semicolons mark thousands with a point. This gives the first number
 * between semicolons that is like 1.500. It is empty if there is none, or if another has a plain decimal
 * point.
 */
struct span csv_find_doubtful_point(struct stream text);

#endif
