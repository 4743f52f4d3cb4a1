#include "kinds/tree/equilibrium/methods/columns/pricing.h"

#include <math.h>

#include "common/containers/int_list.h"

static int compare(const void *left, const void *right)
{
    return *(const int32_t *)left - *(const int32_t *)right;
}

static bool find_bundles(struct pricing *pricing)
{
    const struct mediator_dag *dag = pricing->incentives->dag;
    SCOPED_ARRAY(bool, matters, dag->transcripts);
    if (matters == NULL) {
        return false;
    }
    incentive_lp_mark_what_matters(pricing->incentives, matters);
    struct int_list bundle = {0};
    bool room = int_list_resize(&bundle, 1);
    for (int32_t edge = 0; room && edge < dag->edges; edge++) {
        bundle.count = 0;
        for (int64_t at = dag->first_realised[edge]; at < dag->first_realised[edge + 1]; at++) {
            if (matters[dag->realised[at]]) {
                int_list_push(&bundle, dag->realised[at]);
            }
        }
        qsort(bundle.items, bundle.count, sizeof *bundle.items, compare);
        pricing->bundle_of[edge] =
            intern_add(&pricing->bundles, bundle.items, bundle.count * sizeof *bundle.items, NULL);
        room = !bundle.failed && pricing->bundle_of[edge] >= 0;
    }
    free(bundle.items);
    return room;
}

bool pricing_make(struct pricing *pricing, const struct incentive_lp *incentives)
{
    const struct mediator_dag *dag = incentives->dag;
    *pricing = (struct pricing){.incentives = incentives};
    arena_fill(&pricing->arena, pricing->worth, dag->transcripts);
    arena_fill(&pricing->arena, pricing->bundle_of, dag->edges);
    arena_fill(&pricing->arena, pricing->best, dag->decisions);
    return !pricing->arena.failed && find_bundles(pricing) &&
           arena_fill(&pricing->arena, pricing->bundle_worth, pricing->bundles.count);
}

void pricing_free(struct pricing *pricing)
{
    arena_free(&pricing->arena);
    intern_free(&pricing->bundles);
}

void pricing_set(struct pricing *pricing, const double *prices)
{
    const struct incentive_lp *incentives = pricing->incentives;
    memcpy(pricing->worth, incentives->objective,
           (size_t)incentives->dag->transcripts * sizeof *pricing->worth);
    for (int32_t sequence = 1; sequence < incentives->seats.sequences; sequence++) {
        if (prices[sequence] != 0) {
            sparse_scatter(&incentives->utility, sequence, -prices[sequence], pricing->worth);
        }
    }
    for (int32_t bundle = 0; bundle < pricing->bundles.count; bundle++) {
        size_t size = 0;
        const int32_t *transcripts = intern_key(&pricing->bundles, bundle, &size);
        double sum = 0;
        for (size_t i = 0; i < size / sizeof *transcripts; i++) {
            sum += pricing->worth[transcripts[i]];
        }
        pricing->bundle_worth[bundle] = sum;
    }
}

static inline double edge_worth(const struct pricing *pricing, const struct mediator_dag *dag, int32_t edge)
{
    double sum = pricing_own_worth(pricing, edge);
    for (int64_t at = dag->first_child[edge]; at < dag->first_child[edge + 1]; at++) {
        sum += pricing->best[dag->children[at]];
    }
    return sum;
}

double pricing_respond(struct pricing *pricing)
{
    const struct mediator_dag *dag = pricing->incentives->dag;
    for (int32_t decision = dag->decisions - 1; decision >= 0; decision--) {
        double best = -INFINITY;
        for (int32_t edge = dag->first_edge[decision]; edge < dag->first_edge[decision + 1]; edge++) {
            double worth = edge_worth(pricing, dag, edge);
            best = worth > best ? worth : best;
        }
        pricing->best[decision] = best;
    }
    return pricing->best[0];
}

int32_t pricing_pick(const void *context, const struct mediator_dag *dag, int32_t decision)
{
    const struct pricing *pricing = context;
    int32_t edge = dag->first_edge[decision];
    while (edge + 1 < dag->first_edge[decision + 1] &&
           edge_worth(pricing, dag, edge) < pricing->best[decision]) {
        edge++;
    }
    return edge;
}
