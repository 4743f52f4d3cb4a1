/* The rows of links or of coordinates, with each value under its column. A row that could be read in two ways
 * is refused. */
#ifndef KINDS_ROADS_FILES_TNTP_ROWS_H
#define KINDS_ROADS_FILES_TNTP_ROWS_H

#include "kinds/roads/files/tntp/heading.h"
#include "kinds/roads/files/tntp/lines.h"

/* Where a line's tabs are. */
struct tntp_frame {
    int cells;  /* 0 until it is looked for, and -1 if there is none */
    int margin; /* the empty cells before the first column */
};

struct tntp_rows {
    const struct tntp_format *format;
    struct tntp_lines *lines;
    struct tntp_heading heading; /* without a line, the usual one */
    struct tntp_frame frame;     /* of a row that has its first and last value, or else of the heading */
    bool started;
    struct span values[TNTP_MOST_COLUMNS]; /* of the present row. Empty where it has none */
};

/* Goes to the next row, which at first is the present line, and reads any heading that stands above it or in
 * its place. False after the last row, and for one that is refused: see the error. */
bool tntp_rows_next(struct tntp_rows *rows);

/* Each reads a value of the present row. The first takes none under `least`. */
enum status tntp_rows_number(const struct tntp_rows *rows, int column, double least, double *value);
enum status tntp_rows_node(const struct tntp_rows *rows, int column, int64_t *number);

#endif
