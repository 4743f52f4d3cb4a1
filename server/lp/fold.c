/* Colour refinement, as in Grohe, Kersting, Mladenov and Selman, "Dimension Reduction via Colour Refinement".
 *
 * Rows and columns start with a colour for their bounds and costs. Each round mixes into a colour those of
 * its neighbours with their coefficients, until no class splits. Averaging a solution over the classes then
 * keeps it feasible and keeps its value, so one unknown per class is enough. This finds the symmetries of a
 * board, of cheap talk and of duplicate deviations without being told of any.
 *
 * Colours are 64-bit hashes. A collision could merge what differs, and the certificate would then fail. */
#include "lp/fold.h"

#include <math.h>

#include "common/array.h"
#include "common/rng.h"

/* A long chain needs a round per link; past this many, nothing is folded. */
#define MOST_COLOURING_ROUNDS 100

/* Ignores the last bits, in which sums of the same terms in another order differ. */
static uint64_t hash_number(double number)
{
    uint64_t bits = 0;
    number += 0.0;
    memcpy(&bits, &number, sizeof bits);
    return ((bits + 0x200) >> 10) * 0x9E3779B97F4A7C15U;
}

/* Numbers the distinct colours in order of first appearance. `slots` is scratch, a power of two long. */
static void number_colours(const uint64_t *colours, int32_t *slots, size_t slot_count,
                           struct classes *classes)
{
    memset(slots, 0xFF, slot_count * sizeof *slots);
    classes->count = 0;
    for (int32_t member = 0; member < classes->members; member++) {
        size_t at = rng_mix(colours[member]) & (slot_count - 1);
        while (slots[at] >= 0 && colours[slots[at]] != colours[member]) {
            at = (at + 1) & (slot_count - 1);
        }
        slots[at] = slots[at] < 0 ? member : slots[at];
        classes->of[member] = slots[at] == member ? classes->count++ : classes->of[slots[at]];
    }
}

static void recolour(const struct sparse *matrix, uint64_t *rows, uint64_t *columns)
{
    for (int32_t row = 0; row < matrix->rows; row++) {
        uint64_t colour = rng_mix(rows[row] + 1);
        for (int32_t at = matrix->first[row]; at < matrix->first[row + 1]; at++) {
            colour += rng_mix(columns[matrix->column[at]] ^ hash_number(matrix->value[at]));
        }
        rows[row] = colour;
    }
    for (int32_t column = 0; column < matrix->columns; column++) {
        columns[column] = rng_mix(columns[column] + 1);
    }
    for (int32_t row = 0; row < matrix->rows; row++) {
        for (int32_t at = matrix->first[row]; at < matrix->first[row + 1]; at++) {
            columns[matrix->column[at]] += rng_mix(rows[row] ^ hash_number(matrix->value[at]));
        }
    }
}

static void keep_apart(struct classes *classes)
{
    for (classes->count = 0; classes->count < classes->members; classes->count++) {
        classes->of[classes->count] = classes->count;
    }
}

static bool find_classes(struct fold *fold, const struct lp *lp)
{
    const struct sparse *matrix = &lp->matrix;
    size_t slot_count = 2;
    while (slot_count < 2 * (size_t)matrix->rows || slot_count < 2 * (size_t)matrix->columns) {
        slot_count *= 2;
    }
    SCOPED_ARRAY(uint64_t, rows, matrix->rows);
    SCOPED_ARRAY(uint64_t, columns, matrix->columns);
    SCOPED_ARRAY(int32_t, slots, slot_count);
    bool room = rows && columns && slots;
    for (int32_t row = 0; room && row < matrix->rows; row++) {
        rows[row] = rng_mix(hash_number(lp->bound[row]) + 2 + lp->is_equality[row]);
    }
    for (int32_t column = 0; room && column < matrix->columns; column++) {
        columns[column] = rng_mix(hash_number(lp->objective[column]) + 4 + lp->is_free[column]);
    }
    bool stable = false;
    for (int round = 0; room && !stable && round < MOST_COLOURING_ROUNDS; round++) {
        int32_t before = fold->columns.count;
        recolour(matrix, rows, columns);
        number_colours(columns, slots, slot_count, &fold->columns);
        stable = fold->columns.count == before;
    }
    if (stable) {
        number_colours(rows, slots, slot_count, &fold->rows);
    } else {
        keep_apart(&fold->rows);
        keep_apart(&fold->columns);
    }
    return room;
}

static bool weigh(struct classes *classes, struct arena *arena)
{
    if (!arena_fill(arena, classes->weight, classes->count)) {
        return false;
    }
    for (int32_t member = 0; member < classes->members; member++) {
        classes->weight[classes->of[member]]++;
    }
    for (int32_t at = 0; at < classes->count; at++) {
        classes->weight[at] = 1 / sqrt(classes->weight[at]);
    }
    return true;
}

static void project_guesses(const struct classes *classes, const struct lp_guess *guess,
                            struct lp_guess *folded)
{
    for (int32_t member = 0; member < classes->members; member++) {
        double weight = classes->weight[classes->of[member]];
        folded[classes->of[member]] =
            (struct lp_guess){guess[member].value / weight, guess[member].slack / weight};
    }
}

/* The weights make this an orthogonal projection, which is as well conditioned as the LP itself. The rows of
 * a class all project alike, so the first stands for them. */
static bool project(struct fold *fold, const struct lp *lp)
{
    const struct sparse *matrix = &lp->matrix;
    const struct classes *rows = &fold->rows;
    const struct classes *columns = &fold->columns;
    struct entries entries = {0};
    for (int32_t row = 0, next = 0; row < matrix->rows; row++) {
        if (rows->of[row] != next) {
            continue;
        }
        for (int32_t at = matrix->first[row]; at < matrix->first[row + 1]; at++) {
            int32_t column = columns->of[matrix->column[at]];
            entries_add(&entries, next, column,
                        matrix->value[at] * columns->weight[column] / rows->weight[next]);
        }
        next++;
    }
    if (!lp_make(&fold->lp, rows->count, columns->count, &entries)) {
        return false;
    }
    for (int32_t row = 0; row < matrix->rows; row++) {
        fold->lp.bound[rows->of[row]] = lp->bound[row] / rows->weight[rows->of[row]];
        fold->lp.is_equality[rows->of[row]] = lp->is_equality[row];
    }
    for (int32_t column = 0; column < matrix->columns; column++) {
        fold->lp.objective[columns->of[column]] =
            lp->objective[column] / columns->weight[columns->of[column]];
        fold->lp.is_free[columns->of[column]] = lp->is_free[column];
    }
    if (lp->guess == NULL) {
        return true;
    }
    struct lp_guess *guess = fold->lp.guess =
        array_new((size_t)columns->count + (size_t)rows->count, sizeof *guess);
    if (guess != NULL) {
        project_guesses(columns, lp->guess, guess);
        project_guesses(rows, lp->guess + matrix->columns, guess + columns->count);
    }
    return guess != NULL;
}

bool fold_make(struct fold *fold, const struct lp *lp)
{
    *fold = (struct fold){.rows.members = lp->matrix.rows, .columns.members = lp->matrix.columns};
    return arena_fill(&fold->arena, fold->rows.of, lp->matrix.rows) &&
           arena_fill(&fold->arena, fold->columns.of, lp->matrix.columns) && find_classes(fold, lp) &&
           weigh(&fold->rows, &fold->arena) && weigh(&fold->columns, &fold->arena) && project(fold, lp);
}

void fold_free(struct fold *fold)
{
    lp_free(&fold->lp);
    arena_free(&fold->arena);
    *fold = (struct fold){0};
}

void fold_lift(const struct classes *classes, const double *folded, double *lifted)
{
    for (int32_t member = 0; member < classes->members; member++) {
        lifted[member] = folded[classes->of[member]] * classes->weight[classes->of[member]];
    }
}
