/* The line of names above the rows of a TNTP file. It is usually a comment, so it must be told from prose. */
#ifndef KINDS_ROADS_FILES_TNTP_HEADING_H
#define KINDS_ROADS_FILES_TNTP_HEADING_H

#include "common/text/span.h"

#define TNTP_MOST_COLUMNS 12
#define TNTP_MOST_CELLS 256

struct tntp_column {
    const char *name;      /* in messages */
    const char *spellings; /* in lower case without marks, each between spaces */
    bool required;
};

/* The columns of one kind of file. The first `usual` are those of a file without a heading. */
struct tntp_format {
    const char *row_name;
    const char *heading; /* the usual one */
    const struct tntp_column *columns;
    int count;
    int usual;
};

struct tntp_heading {
    int line; /* 0 if there is none */
    struct span text;
    int names;                    /* known or not */
    int known;                    /* the columns that it names */
    int place[TNTP_MOST_COLUMNS]; /* of each column among the names, or -1 */
    int repeated;                 /* a column that it names twice, or -1 */
    bool in_order;                /* its columns follow each other as usual */
};

/* Takes any text for a list of names. */
struct tntp_heading tntp_heading_read(const struct tntp_format *format, struct span text, int line);

/* How sure it is that this is a heading of rows with `width` values, and no prose; 0 if it is none. */
int tntp_heading_rank(const struct tntp_format *format, const struct tntp_heading *heading, int width);

#endif
