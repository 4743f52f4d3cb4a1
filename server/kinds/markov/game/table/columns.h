/* The columns of a Markov game's table, which is laid out as sGameSolver's, and the cells of its rows. */
#ifndef KINDS_MARKOV_GAME_TABLE_COLUMNS_H
#define KINDS_MARKOV_GAME_TABLE_COLUMNS_H

#include "common/containers/int_list.h"
#include "formats/csv.h"

/* Columns count from 1, and one that is absent is 0. A copy of `csv` is a bookmark. */
struct state_table {
    struct csv csv;
    int heading_line;
    int32_t width;
    struct csv_cell *heading; /* [1 + width] as are the next */
    struct csv_cell *cells;   /* of the latest row; those that are empty have no size */
    int32_t state;
    int32_t to_state;
    int32_t objective;
    struct int_list actions; /* [players] */
    struct int_list rewards; /* [players] */
    struct int_list chances; /* those called phi_LABEL */
    int32_t unread;          /* the first column of another name */
    unsigned spelling;       /* of all numbers; the caller adds it up */
    struct buffer label;     /* the latest */
    struct error *error;
};

bool state_table_is_there(struct stream text);

/* For a text that has such a table. The caller frees it even on failure. */
enum status state_table_open(struct state_table *table, struct stream text, struct error *error);
void state_table_free(struct state_table *table);

/* What follows the first '_' in a column's name. */
struct csv_cell state_table_subject(const struct state_table *table, int32_t column);

/* Reads the next row that has cells. False at the end, or after an error. */
bool state_table_next(struct state_table *table);

/* The text that a cell stands for. Valid until the next call. */
const char *state_table_label(struct state_table *table, struct csv_cell cell);
/* These two are about the latest row. */
enum status state_table_number(const struct state_table *table, int32_t column, double *number);
#define state_table_refuse(table, ...) error_line((table)->error, (table)->csv.line, __VA_ARGS__)

#endif
