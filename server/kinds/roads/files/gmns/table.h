/* A table of GMNS: delimited text whose heading names the columns, in any order. */
#ifndef KINDS_ROADS_FILES_GMNS_TABLE_H
#define KINDS_ROADS_FILES_GMNS_TABLE_H

#include "formats/csv.h"
#include "kinds/roads/network.h"

#define GMNS_MOST_COLUMNS 16

struct gmns_column {
    const char *name;      /* the usual one */
    const char *spellings; /* in lower case without marks, with spaces between them */
    bool is_number;
};

struct gmns_format {
    const char *file;
    const struct gmns_column *columns;
    int count;
    int required; /* the first so many */
};

struct gmns_table {
    const struct gmns_format *format;
    struct csv csv;
    int64_t place[GMNS_MOST_COLUMNS]; /* of each column, from 1; or 0 */
    int64_t named;                    /* the place of the heading's last name */
    int64_t width;                    /* the cells of the first row */
    unsigned spelling;                /* of all its numbers */
    /* Of the present row. Empty where it has none, or NaN. */
    struct span values[GMNS_MOST_COLUMNS];
    struct error *error;
};

/* Whether one of the first lines names the required columns. */
bool gmns_table_is(const struct gmns_format *format, struct stream text);
enum status gmns_table_open(struct gmns_table *table, const struct gmns_format *format, struct stream text,
                            struct error *error);
/* Goes to the next row that is not empty. False after the last, and for one that is refused: see the error.
 */
bool gmns_table_next(struct gmns_table *table);

static inline bool gmns_has(const struct gmns_table *table, int column)
{
    return table->values[column].size > 0;
}

/* These two refuse a value that is missing. The first takes none under `least`. An id that is a whole number
 * comes in its plainest form, so that 7, 07 and 7.0 are the same. */
enum status gmns_number(const struct gmns_table *table, int column, double least, double *value);
enum status gmns_id(const struct gmns_table *table, int column, struct network_label *id);

#define gmns_refuse(table, ...) error_line((table)->error, (table)->csv.line, __VA_ARGS__)

#endif
