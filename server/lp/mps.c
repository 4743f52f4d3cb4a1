#include "lp/mps.h"

#include <errno.h>
#include <string.h>

#include "common/text/number.h"

static void write_columns(const struct lp *lp, const struct sparse *columns, FILE *file)
{
    fputs("COLUMNS\n", file);
    for (int32_t column = 0; column < columns->rows; column++) {
        if (lp->objective[column] != 0 || sparse_count(columns, column) == 0) {
            fprintf(file, " x%d cost %s\n", column, number_format(0 - lp->objective[column]).text);
        }
        for (int32_t at = columns->first[column]; at < columns->first[column + 1]; at++) {
            double value = columns->value[at];
            /* Nearly all entries of a large LP are these two, and number_format is slow. */
            if (value == 1 || value == -1) {
                fprintf(file, " x%d r%d %d\n", column, columns->column[at], (int)value);
            } else {
                fprintf(file, " x%d r%d %s\n", column, columns->column[at], number_format(value).text);
            }
        }
    }
}

enum status mps_write(const struct lp *lp, const char *name, FILE *file, struct error *error)
{
    SCOPED(sparse_free) struct sparse columns = {0};
    TRY(memory_status(sparse_transpose(&lp->matrix, &columns), error));
    fprintf(file, "* The least cost is minus the optimal value.\nNAME %s\nROWS\n N cost\n", name);
    for (int32_t row = 0; row < lp->matrix.rows; row++) {
        fprintf(file, " %c r%d\n", lp->is_equality[row] ? 'E' : 'L', row);
    }
    write_columns(lp, &columns, file);
    fputs("RHS\n", file);
    for (int32_t row = 0; row < lp->matrix.rows; row++) {
        if (lp->bound[row] != 0) {
            fprintf(file, " bound r%d %s\n", row, number_format(lp->bound[row]).text);
        }
    }
    fputs("BOUNDS\n", file);
    for (int32_t column = 0; column < lp->matrix.columns; column++) {
        if (lp->is_free[column]) {
            /* Spaced as fixed MPS too: CLP takes so short a line for that. */
            fprintf(file, " FR range     x%d\n", column);
        }
    }
    fputs("ENDATA\n", file);
    if (fflush(file) != 0 || ferror(file)) {
        char reason[128];
        return error_set(error, STATUS_UNAVAILABLE, "cannot write the LP: %s",
                         strerror_r(errno, reason, sizeof reason));
    }
    return STATUS_OK;
}
