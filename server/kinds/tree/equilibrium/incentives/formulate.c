#include "kinds/tree/equilibrium/incentives/formulate.h"

#include "common/array.h"
#include "kinds/tree/equilibrium/incentives/typical_sizes.h"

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

static bool finish(const struct incentive_lp *incentives, int32_t rows, int32_t columns,
                   struct entries *entries, struct lp *lp)
{
    add_values(&incentives->seats, entries);
    int32_t payment = columns;
    for (int32_t sequence = 0; sequence < incentives->seats.sequences; sequence++) {
        if (isfinite(incentives->cost[sequence])) {
            entries_add(entries, sequence, columns++, 1);
        }
    }
    if (!lp_make(lp, rows, columns, entries)) {
        return false;
    }
    for (int32_t sequence = 0; sequence < incentives->seats.sequences; sequence++) {
        if (isfinite(incentives->cost[sequence])) {
            lp->objective[payment++] = -incentives->cost[sequence];
        }
    }
    lp->bound[0] = 1;
    for (int32_t row = 0; row < rows; row++) {
        lp->is_equality[row] = row >= incentives->seats.sequences || incentives->obedient[row];
    }
    for (int32_t infoset = 0; infoset < incentives->seats.infosets; infoset++) {
        lp->is_free[infoset] = true;
    }
    return true;
}

/* What flows out of a decision is what flows in. */
static void add_flows(const struct incentive_lp *incentives, struct entries *entries)
{
    const struct mediator_dag *dag = incentives->dag;
    int32_t before = (int32_t)incentive_lp_prices(incentives) - 1;
    for (int32_t link = 0; link < dag->links; link++) {
        for (int32_t at = dag->first_link[link]; at < dag->first_link[link + 1]; at++) {
            entries_add(entries, incentives->seats.sequences + link,
                        incentives->seats.infosets + dag->link_edges[at],
                        at == dag->first_link[link] ? -1 : 1);
        }
    }
    for (int32_t decision = 0; decision < dag->decisions; decision++) {
        for (int32_t edge = dag->first_edge[decision]; edge < dag->first_edge[decision + 1]; edge++) {
            entries_add(entries, decision > 0 ? before + decision : 0, incentives->seats.infosets + edge, 1);
            for (int64_t at = dag->first_child[edge]; at < dag->first_child[edge + 1]; at++) {
                entries_add(entries, before + dag->children[at], incentives->seats.infosets + edge, -1);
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
static bool find_weights(const struct incentive_lp *incentives, int32_t *weight)
{
    const struct mediator_dag *dag = incentives->dag;
    SCOPED_ARRAY(bool, matters, dag->transcripts);
    if (matters == NULL) {
        return false;
    }
    incentive_lp_mark_what_matters(incentives, matters);
    for (int32_t transcript = 0; transcript < dag->transcripts; transcript++) {
        weight[transcript] = matters[transcript] ? UNREALISED : UNUSED;
    }
    for (int32_t edge = 0; edge < dag->edges; edge++) {
        for (int64_t at = dag->first_realised[edge]; at < dag->first_realised[edge + 1]; at++) {
            int32_t *column = &weight[dag->realised[at]];
            if (*column != UNUSED) {
                *column = *column == UNREALISED ? incentives->seats.infosets + edge : SHARED;
            }
        }
    }
    return true;
}

bool formulate_flows(const struct incentive_lp *incentives, bool guesses, struct lp *lp)
{
    const struct mediator_dag *dag = incentives->dag;
    const struct sparse *utility = &incentives->utility;
    SCOPED_ARRAY(int32_t, weight, dag->transcripts);
    *lp = (struct lp){0};
    if (weight == NULL || !find_weights(incentives, weight)) {
        return false;
    }
    struct entries entries = {0};
    int32_t first_sum_row = (int32_t)incentive_lp_prices(incentives) + dag->decisions - 1;
    int32_t first_sum = incentives->seats.infosets + dag->edges;
    int32_t sums = 0;
    add_flows(incentives, &entries);
    for (int32_t transcript = 0; transcript < dag->transcripts; transcript++) {
        if (weight[transcript] == SHARED) {
            entries_add(&entries, first_sum_row + sums, first_sum + sums, 1);
            weight[transcript] = first_sum + sums++;
        }
    }
    for (int32_t edge = 0; edge < dag->edges; edge++) {
        for (int64_t at = dag->first_realised[edge]; at < dag->first_realised[edge + 1]; at++) {
            int32_t sum = weight[dag->realised[at]] - first_sum;
            if (sum >= 0) {
                entries_add(&entries, first_sum_row + sum, incentives->seats.infosets + edge, -1);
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
    bool room = finish(incentives, first_sum_row + sums, first_sum + sums, &entries, lp) &&
                (!guesses || typical_sizes_guess(incentives, weight, lp));
    for (int32_t transcript = 0; room && transcript < dag->transcripts; transcript++) {
        if (weight[transcript] >= 0) {
            lp->objective[weight[transcript]] += incentives->objective[transcript];
        }
    }
    return room;
}
