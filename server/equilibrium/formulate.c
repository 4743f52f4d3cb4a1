#include "equilibrium/formulate.h"

#include "common/array.h"

static void add_values(const struct treeplex *seats, struct entries *entries)
{
    for (int32_t infoset = 0; infoset < seats->infosets; infoset++) {
        if (seats->parent[infoset] > 0) {
            entries_add(entries, seats->parent[infoset], infoset, 1);
        }
        for (int32_t sequence = seats->first[infoset]; sequence < seats->first[infoset + 1]; sequence++) {
            entries_add(entries, sequence, infoset, -1);
        }
    }
}

static bool finish(const struct program *program, int32_t rows, int32_t columns, struct entries *entries,
                   struct lp *lp)
{
    add_values(&program->seats, entries);
    if (!lp_make(lp, rows, columns, entries)) {
        return false;
    }
    lp->bound[0] = 1;
    for (int32_t row = 0; row < rows; row++) {
        lp->is_equality[row] = row >= program->seats.sequences || program->obedient[row];
    }
    for (int32_t infoset = 0; infoset < program->seats.infosets; infoset++) {
        lp->is_free[infoset] = true;
    }
    return true;
}

bool formulate_master(const struct program *program, struct lp *lp)
{
    return finish(program, program->seats.sequences, program->seats.infosets, &(struct entries){0}, lp);
}

/* What flows out of a decision is what flows in. */
static void add_flows(const struct program *program, struct entries *entries)
{
    const struct mediator_space *space = program->space;
    int32_t before = program->seats.sequences - 1;
    for (int32_t decision = 0; decision < space->decisions; decision++) {
        for (int32_t edge = space->first_edge[decision]; edge < space->first_edge[decision + 1]; edge++) {
            entries_add(entries, decision > 0 ? before + decision : 0, program->seats.infosets + edge, 1);
            for (int64_t at = space->first_child[edge]; at < space->first_child[edge + 1]; at++) {
                entries_add(entries, before + space->children[at], program->seats.infosets + edge, -1);
            }
        }
    }
}

enum {
    UNUSED = -1,
    UNREALISED = -2,
    SHARED = -3
};

/* Finds the column that holds each transcript's weight: its edge's, or one of its own if it has several. */
static int32_t *find_weights(const struct program *program)
{
    const struct mediator_space *space = program->space;
    int32_t *weight = array_new((size_t)space->transcripts, sizeof *weight);
    bool *matters = program_transcripts_that_matter(program);
    if (weight == NULL || matters == NULL) {
        free(weight);
        free(matters);
        return NULL;
    }
    for (int32_t transcript = 0; transcript < space->transcripts; transcript++) {
        weight[transcript] = matters[transcript] ? UNREALISED : UNUSED;
    }
    free(matters);
    for (int32_t edge = 0; edge < space->edges; edge++) {
        for (int64_t at = space->first_realised[edge]; at < space->first_realised[edge + 1]; at++) {
            int32_t *column = &weight[space->realised[at]];
            if (*column != UNUSED) {
                *column = *column == UNREALISED ? program->seats.infosets + edge : SHARED;
            }
        }
    }
    return weight;
}

bool formulate_flows(const struct program *program, struct lp *lp)
{
    const struct mediator_space *space = program->space;
    const struct sparse *utility = &program->utility;
    int32_t *weight = find_weights(program);
    *lp = (struct lp){0};
    if (weight == NULL) {
        return false;
    }
    struct entries entries = {0};
    int32_t first_sum_row = program->seats.sequences + space->decisions - 1;
    int32_t first_sum = program->seats.infosets + space->edges;
    int32_t sums = 0;
    add_flows(program, &entries);
    for (int32_t transcript = 0; transcript < space->transcripts; transcript++) {
        if (weight[transcript] == SHARED) {
            entries_add(&entries, first_sum_row + sums, first_sum + sums, 1);
            weight[transcript] = first_sum + sums++;
        }
    }
    for (int32_t edge = 0; edge < space->edges; edge++) {
        for (int64_t at = space->first_realised[edge]; at < space->first_realised[edge + 1]; at++) {
            int32_t sum = weight[space->realised[at]] - first_sum;
            if (sum >= 0) {
                entries_add(&entries, first_sum_row + sum, program->seats.infosets + edge, -1);
            }
        }
    }
    for (int32_t row = 0; row < utility->rows; row++) {
        for (int32_t at = utility->first[row]; at < utility->first[row + 1]; at++) {
            if (weight[utility->column[at]] >= 0) {
                entries_add(&entries, row, weight[utility->column[at]], utility->value[at]);
            }
        }
    }
    bool room = finish(program, first_sum_row + sums, first_sum + sums, &entries, lp);
    for (int32_t transcript = 0; room && transcript < space->transcripts; transcript++) {
        if (weight[transcript] >= 0) {
            lp->objective[weight[transcript]] += program->objective[transcript];
        }
    }
    free(weight);
    return room;
}
