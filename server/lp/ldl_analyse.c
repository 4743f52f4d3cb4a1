/* The symbolic half of the factorisation: SuiteSparse's approximate minimum degree order, the elimination
 * tree, and the layout of L. Row k of L has the columns on the tree's paths from the matrix's own entries of
 * that row up to k. Any order in which children come before their parents gives the same entries. */
#include <amd.h>

#include "common/containers/groups.h"
#include "lp/ldl.h"

/* Short columns are sorted within runs of this many, which stay in the cache. */
#define RUN 4096

/* Each array is [size], and by pivot unless it says otherwise. */
struct analysis {
    const struct sparse *matrix;
    int32_t *pivot_of; /* by the matrix's index */
    int32_t *parent;   /* in the elimination tree, or -1 */
    int32_t *height;   /* with the diagonal */
    int32_t *visited;  /* the last row that has an entry in the column */
    int32_t *listed;   /* of a short column: its entries so far */
    int32_t *touched;  /* the short columns that have an entry in the row in hand */
    size_t *next_pair; /* of a short column: into `updated` */
};

static enum status choose_order(struct ldl *ldl, const struct sparse *matrix, double most_work,
                                struct error *error)
{
    double info[AMD_INFO];
    if (amd_order(matrix->rows, matrix->first, matrix->column, ldl->order, NULL, info) < AMD_OK) {
        return error_no_memory(error);
    }
    /* Panels waste less than they hold, and places have 32 bits. */
    if (info[AMD_NMULTSUBS_LDL] > most_work || info[AMD_LNZ] + matrix->rows > INT32_MAX) {
        return error_set(error, STATUS_FAILED, "a factorisation would take %.3g steps",
                         info[AMD_NMULTSUBS_LDL]);
    }
    return STATUS_OK;
}

static void measure_columns(const struct ldl *ldl, struct analysis *analysis)
{
    const struct sparse *matrix = analysis->matrix;
    int32_t *parent = analysis->parent;
    for (int32_t pivot = 0; pivot < ldl->size; pivot++) {
        analysis->pivot_of[ldl->order[pivot]] = pivot;
    }
    for (int32_t row = 0; row < ldl->size; row++) {
        parent[row] = -1;
        analysis->height[row] = 1;
        analysis->visited[row] = row;
        for (int32_t at = matrix->first[ldl->order[row]]; at < matrix->first[ldl->order[row] + 1]; at++) {
            for (int32_t column = analysis->pivot_of[matrix->column[at]];
                 column < row && analysis->visited[column] != row; column = parent[column]) {
                parent[column] = parent[column] < 0 ? row : parent[column];
                analysis->visited[column] = row;
                analysis->height[column]++;
            }
        }
    }
}

/* Sorts the short columns of one run by their level in the tree, and then by height: loops of one length
 * follow each other, and the processor foresees their ends. `key` is -1 for those that are not short. */
static bool sort_run(const struct analysis *analysis, int32_t start, int32_t end, int32_t *key,
                     int32_t *sorted, int32_t *count)
{
    int32_t keys = 0;
    for (int32_t column = start; column < end; column++) {
        int32_t parent = analysis->parent[column];
        int32_t level = analysis->height[column] > LDL_SHORT ? -1 : key[column];
        if (parent >= 0 && (level < 0 || (parent < end && key[parent] >= 0 && key[parent] <= level))) {
            key[parent] = level < 0 ? -1 : level + 1;
        }
        key[column] = level < 0 ? -1 : level * LDL_SHORT + analysis->height[column] - 1;
        keys = key[column] >= keys ? key[column] + 1 : keys;
    }
    SCOPED(groups_free) struct groups groups = {0};
    bool room = groups_make(&groups, key + start, end - start, keys);
    for (int32_t at = 0; room && at < groups.first[keys]; at++) {
        sorted[(*count)++] = start + groups.members[at];
    }
    return room;
}

static bool put_short_first(struct ldl *ldl, struct analysis *analysis)
{
    int32_t *key = ldl->supernode_of;
    int32_t *sorted = ldl->position;
    for (int32_t start = 0; start < ldl->size; start += RUN) {
        int32_t end = ldl->size - start > RUN ? start + RUN : ldl->size;
        if (!sort_run(analysis, start, end, key, sorted, &ldl->short_count)) {
            return false;
        }
    }
    for (int32_t column = 0, count = ldl->short_count; column < ldl->size; column++) {
        if (key[column] < 0) {
            sorted[count++] = column;
        }
    }
    for (int32_t pivot = 0; pivot < ldl->size; pivot++) {
        sorted[pivot] = ldl->order[sorted[pivot]];
    }
    memcpy(ldl->order, sorted, (size_t)ldl->size * sizeof *ldl->order);
    return true;
}

static bool lay_out(struct ldl *ldl, struct analysis *analysis)
{
    const int32_t *height = analysis->height;
    size_t pairs = 0;
    for (int32_t column = 0; column < ldl->short_count; column++) {
        ldl->diagonal_place[column] = (uint32_t)ldl->value_count;
        ldl->value_count += (size_t)height[column];
        analysis->next_pair[column] = pairs;
        pairs += (size_t)(height[column] * (height[column] - 1) / 2);
    }
    size_t rows = ldl->value_count;
    struct supernode *last = NULL;
    arena_fill(&ldl->arena, ldl->supernodes, ldl->size - ldl->short_count);
    for (int32_t column = ldl->short_count; !ldl->arena.failed && column < ldl->size; column++) {
        if (last == NULL || last->width == LDL_WIDEST || analysis->parent[column - 1] != column ||
            height[column - 1] != height[column] + 1) {
            last = &ldl->supernodes[ldl->supernode_count++];
            *last = (struct supernode){.start = column, .height = height[column]};
            rows += (size_t)last->height;
        }
        ldl->diagonal_place[column] = (uint32_t)(ldl->value_count + (size_t)last->width++);
        ldl->value_count += (size_t)last->height;
        ldl->supernode_of[column] = ldl->supernode_count - 1;
    }
    ldl->diagonal_place[ldl->size] = (uint32_t)ldl->value_count;
    arena_fill(&ldl->arena, ldl->values, ldl->value_count);
    arena_fill(&ldl->arena, ldl->rows, rows);
    arena_fill(&ldl->arena, ldl->updated, pairs);
    rows = ldl->diagonal_place[ldl->short_count];
    for (int32_t at = 0; !ldl->arena.failed && at < ldl->supernode_count; at++) {
        struct supernode *node = &ldl->supernodes[at];
        node->rows = ldl->rows + rows;
        node->panel = ldl->values + ldl->diagonal_place[node->start];
        rows += (size_t)node->height;
    }
    return !ldl->arena.failed;
}

/* Gives the column an entry in the row, unless it has one, and returns the next column on the path. */
static int32_t list_entry(struct ldl *ldl, struct analysis *analysis, int32_t row, int32_t column,
                          int32_t *touched)
{
    if (column < ldl->short_count) {
        if (analysis->visited[column] == row) {
            return row;
        }
        analysis->visited[column] = row;
        ldl->rows[ldl->diagonal_place[column] + (uint32_t)analysis->listed[column]++] = row;
        analysis->touched[(*touched)++] = column;
        return analysis->parent[column];
    }
    struct supernode *node = &ldl->supernodes[ldl->supernode_of[column]];
    if (node->done > 0 && node->rows[node->done - 1] == row) {
        return row;
    }
    node->rows[node->done++] = row;
    return analysis->parent[node->start + node->width - 1];
}

/* Of the entry that the column got last. */
static uint32_t last_place(const struct ldl *ldl, const struct analysis *analysis, int32_t column)
{
    if (column < ldl->short_count) {
        return ldl->diagonal_place[column] + (uint32_t)analysis->listed[column] - 1;
    }
    const struct supernode *node = &ldl->supernodes[ldl->supernode_of[column]];
    return ldl->diagonal_place[column] + (uint32_t)(node->done - 1 - (column - node->start));
}

static void list_row(struct ldl *ldl, struct analysis *analysis, int32_t row)
{
    const struct sparse *matrix = analysis->matrix;
    int32_t touched = 0;
    analysis->visited[row] = -1;
    list_entry(ldl, analysis, row, row, &touched);
    for (int32_t at = matrix->first[ldl->order[row]]; at < matrix->first[ldl->order[row] + 1]; at++) {
        int32_t own = analysis->pivot_of[matrix->column[at]];
        for (int32_t column = own; column < row;) {
            column = list_entry(ldl, analysis, row, column, &touched);
        }
        if (own < row) {
            ldl->entry_place[ldl->entry_count] = last_place(ldl, analysis, own);
            ldl->entry_value[ldl->entry_count++] = matrix->value[at];
        }
    }
    for (int32_t at = 0; at < touched; at++) {
        int32_t column = analysis->touched[at];
        const int32_t *rows = ldl->rows + ldl->diagonal_place[column];
        for (int32_t entry = 1; entry < analysis->listed[column]; entry++) {
            ldl->updated[analysis->next_pair[column]++] = last_place(ldl, analysis, rows[entry]);
        }
    }
}

static bool allocate(struct ldl *ldl, struct analysis *analysis, struct arena *scratch)
{
    int32_t size = ldl->size;
    int32_t entries = analysis->matrix->first[size] / 2;
    arena_fill(&ldl->arena, ldl->order, size);
    arena_fill(&ldl->arena, ldl->diagonal_place, size + 1L);
    arena_fill(&ldl->arena, ldl->pivots, size);
    arena_fill(&ldl->arena, ldl->entry_place, entries);
    arena_fill(&ldl->arena, ldl->entry_value, entries);
    arena_fill(&ldl->arena, ldl->supernode_of, size);
    arena_fill(&ldl->arena, ldl->position, size);
    arena_fill(&ldl->arena, ldl->work, size);
    arena_fill(&ldl->arena, ldl->gathered, size);
    arena_fill(scratch, analysis->pivot_of, size);
    arena_fill(scratch, analysis->parent, size);
    arena_fill(scratch, analysis->height, size);
    arena_fill(scratch, analysis->visited, size);
    arena_fill(scratch, analysis->listed, size);
    arena_fill(scratch, analysis->touched, size);
    arena_fill(scratch, analysis->next_pair, size);
    return !ldl->arena.failed && !scratch->failed;
}

enum status ldl_analyse(struct ldl *ldl, const struct sparse *matrix, bool splits, double most_work,
                        struct error *error)
{
    struct analysis analysis = {.matrix = matrix};
    *ldl = (struct ldl){.size = matrix->rows};
    SCOPED(arena_free) struct arena scratch = {0};
    TRY(memory_status(allocate(ldl, &analysis, &scratch), error));
    TRY(choose_order(ldl, matrix, most_work, error));
    if (splits) {
        measure_columns(ldl, &analysis);
        TRY(memory_status(put_short_first(ldl, &analysis), error));
    }
    measure_columns(ldl, &analysis);
    TRY(memory_status(lay_out(ldl, &analysis), error));
    for (int32_t row = 0; row < ldl->size; row++) {
        list_row(ldl, &analysis, row);
    }
    return STATUS_OK;
}

void ldl_free(struct ldl *ldl)
{
    arena_free(&ldl->arena);
    thread_pool_free(ldl->pool);
    *ldl = (struct ldl){0};
}
