#include "lp/sparse.h"

#include <math.h>

#include "common/array.h"
#include "common/containers/groups.h"
#include "common/error.h"

/* A sum this much smaller than its terms is taken for 0. */
#define CANCELLED 1e-14

void entries_add(struct entries *entries, int32_t row, int32_t column, double value)
{
    if (value == 0) {
        return;
    }
    if (entries->count < INT32_MAX && array_reserve(entries->items, entries->capacity, entries->count + 1)) {
        entries->items[entries->count++] = (struct matrix_entry){row, column, value};
    } else {
        entries->failed = true;
    }
}

bool sparse_allocate(struct sparse *matrix, int32_t rows, int32_t columns, size_t count)
{
    *matrix =
        (struct sparse){rows, columns, array_new((size_t)rows + 2, sizeof *matrix->first),
                        array_new(count, sizeof *matrix->column), array_new(count, sizeof *matrix->value)};
    return matrix->first && matrix->column && matrix->value;
}

/* Rows are filled by a counting sort: count into first[row + 2], call this, then `place` each entry. */
static void start_rows(struct sparse *matrix)
{
    for (int32_t row = 0; row < matrix->rows; row++) {
        matrix->first[row + 2] += matrix->first[row + 1];
    }
}

static void place(struct sparse *matrix, int32_t row, int32_t column, double value)
{
    int32_t at = matrix->first[row + 1]++;
    matrix->column[at] = column;
    matrix->value[at] = value;
}

bool sparse_transpose(const struct sparse *matrix, struct sparse *transposed)
{
    int32_t count = matrix->first[matrix->rows];
    if (!sparse_allocate(transposed, matrix->columns, matrix->rows, (size_t)count)) {
        return false;
    }
    for (int32_t at = 0; at < count; at++) {
        transposed->first[matrix->column[at] + 2]++;
    }
    start_rows(transposed);
    for (int32_t row = 0; row < matrix->rows; row++) {
        for (int32_t at = matrix->first[row]; at < matrix->first[row + 1]; at++) {
            place(transposed, matrix->column[at], row, matrix->value[at]);
        }
    }
    return true;
}

static void add_up_repeats(struct sparse *matrix)
{
    int32_t kept = 0;
    int32_t at = 0;
    for (int32_t row = 0; row < matrix->rows; row++) {
        while (at < matrix->first[row + 1]) {
            int32_t column = matrix->column[at];
            double sum = 0;
            double size = 0;
            for (; at < matrix->first[row + 1] && matrix->column[at] == column; at++) {
                sum += matrix->value[at];
                size += fabs(matrix->value[at]);
            }
            if (fabs(sum) > CANCELLED * size) {
                matrix->column[kept] = column;
                matrix->value[kept++] = sum;
            }
        }
        matrix->first[row + 1] = kept;
    }
}

bool sparse_transpose_merged(const struct sparse *matrix, const int32_t *target, int32_t targets,
                             struct sparse *transposed)
{
    SCOPED(groups_free) struct groups sources = {0};
    bool room = sparse_allocate(transposed, matrix->columns, targets, (size_t)matrix->first[matrix->rows]) &&
                groups_make(&sources, target, matrix->rows, targets);
    for (int32_t row = 0; room && row < matrix->rows; row++) {
        for (int32_t at = matrix->first[row]; target[row] >= 0 && at < matrix->first[row + 1]; at++) {
            transposed->first[matrix->column[at] + 2]++;
        }
    }
    if (room) {
        start_rows(transposed);
        for (int32_t i = 0; i < sources.first[targets]; i++) {
            int32_t row = sources.members[i];
            for (int32_t at = matrix->first[row]; at < matrix->first[row + 1]; at++) {
                place(transposed, matrix->column[at], target[row], matrix->value[at]);
            }
        }
        add_up_repeats(transposed);
    }
    return room;
}

bool sparse_make(struct sparse *matrix, int32_t rows, int32_t columns, struct entries *entries)
{
    struct sparse by_column = {0};
    *matrix = (struct sparse){0};
    bool room = !entries->failed && sparse_allocate(&by_column, columns, rows, entries->count);
    if (room) {
        for (size_t i = 0; i < entries->count; i++) {
            by_column.first[entries->items[i].column + 2]++;
        }
        start_rows(&by_column);
        for (size_t i = 0; i < entries->count; i++) {
            place(&by_column, entries->items[i].column, entries->items[i].row, entries->items[i].value);
        }
    }
    free(entries->items);
    *entries = (struct entries){0};
    room = room && sparse_transpose(&by_column, matrix);
    sparse_free(&by_column);
    if (room) {
        add_up_repeats(matrix);
    }
    return room;
}

void sparse_free(struct sparse *matrix)
{
    free(matrix->first);
    free(matrix->column);
    free(matrix->value);
    *matrix = (struct sparse){0};
}
