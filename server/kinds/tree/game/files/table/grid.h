/* One block of a sheet: its numbers or pairs, and their labels, which point into the file. */
#ifndef KINDS_TREE_GAME_FILES_TABLE_GRID_H
#define KINDS_TREE_GAME_FILES_TABLE_GRID_H

#include "kinds/tree/game/files/table/layout.h"

struct grid {
    struct layout layout;
    int64_t rows;
    int64_t columns;
    int64_t width;                  /* numbers in a cell: 1 or 2 */
    double *values;                 /* [(column * rows + row) * width + player] */
    struct csv_cell *row_labels;    /* [rows], or NULL */
    struct csv_cell *column_labels; /* [columns], or NULL */
    struct csv_cell corner;
    bool reordered; /* player 2's payoffs were matched by label, and not by place */

    /* How the cells are written, which may show that some are labels or pairs. */
    int64_t slashed;
    int64_t quoted_in_first_row; /* but for its first cell, as is the next */
    int64_t quoted_in_first_column;
    int64_t quoted_elsewhere;
};

/* STATUS_NOT_FOUND if no cell holds a payoff. The caller frees the grid whatever the result. */
enum status grid_read(struct csv sheet, const struct read_options *options, struct grid *grid,
                      struct error *error);
void grid_free(struct grid *grid);

static inline double grid_value(const struct grid *grid, int64_t row, int64_t column, int player)
{
    return grid->values[(column * grid->rows + row) * grid->width + player];
}

/* The cells of the first row with any after `csv`, from column `left` on. NULL when memory is out. */
struct csv_cell *grid_read_labels(struct csv csv, int64_t left, int64_t count);

/* bimatrix.c. As search_grid, but the grid that results has pairs. `*kind` is the layout that was taken. */
enum status bimatrix_read(struct stream stream, const struct read_options *options, struct grid *grid,
                          enum table_kind *kind, struct error *error);

/* search.c. As grid_read, under whichever delimiter, spelling of cells and place of labels its author meant.
 * Refuses a block that is in doubt. */
enum status search_grid(struct stream stream, const struct read_options *options, struct grid *grid,
                        struct error *error);

/* edges.c. Where the labels are, if some of the grid's numbers surely are labels; else LABELS_AUTO. */
enum table_labels edges_find_labels(const struct grid *grid);
/* Whether a grid that was read with labels on both sides, for want of another reading, looks right so. */
bool edges_are_labels(const struct grid *grid);

/* Refuses a first row or column that may well be labels. */
enum status edges_check_first(const struct grid *grid, struct error *error);
/* Refuses a last row or column that sums up the others, and labels that stand for missing numbers. */
enum status edges_check_rest(const struct grid *grid, struct error *error);

#endif
