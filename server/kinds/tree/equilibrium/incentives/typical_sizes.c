#include "kinds/tree/equilibrium/incentives/typical_sizes.h"

#include <math.h>

#include "common/array.h"
#include "common/containers/arena.h"

/* However long a line of play, an optimum may follow it. */
#define LEAST_WEIGHT 1e-2
/* A worth this far below that of what leads to it says nothing. */
#define NO_WORTH 1e-9

/* All is above 0. */
struct typical_sizes {
    double *price;            /* [sequences] */
    double *sequence_worth;   /* [sequences] */
    double *flow;             /* [edges] */
    double *inflow;           /* [decisions] */
    double *decision_worth;   /* [decisions] */
    double *weight;           /* [transcripts] */
    double *transcript_worth; /* [transcripts] */
};

/* Between a pure strategy's weight and a uniform one's. */
static double share(double weight, int32_t actions)
{
    return fmax(weight / sqrt(actions), LEAST_WEIGHT);
}

/* A scaled amount far above 1 is an outlier, and an optimum seldom gives it weight. */
static double size_of(double amount)
{
    return fmin(fabs(amount), 1);
}

static double or_inherited(double worth, double before)
{
    return worth > NO_WORTH * before ? worth : before;
}

/* Obeying keeps its parent's price. */
static void spread_prices(const struct treeplex *tree, const bool *obedient, double *price)
{
    price[0] = 1;
    for (int32_t infoset = 0; infoset < tree->infosets; infoset++) {
        double before = price[tree->parent[infoset]];
        double each = share(before, treeplex_actions(tree, infoset));
        for (int32_t at = tree->first[infoset]; at < tree->first[infoset + 1]; at++) {
            price[at] = obedient[at] ? before : each;
        }
    }
}

/* Takes the size of what each sequence pays by itself, and leaves that of the value of its set. */
static void value_sets(const struct treeplex *tree, double *worth)
{
    for (int32_t infoset = tree->infosets - 1; infoset >= 0; infoset--) {
        double sum = 0;
        for (int32_t at = tree->first[infoset]; at < tree->first[infoset + 1]; at++) {
            sum += worth[at];
        }
        worth[tree->first[infoset]] = sum / treeplex_actions(tree, infoset);
        worth[tree->parent[infoset]] += worth[tree->first[infoset]];
    }
    worth[0] = or_inherited(worth[0], 1);
    for (int32_t infoset = 0; infoset < tree->infosets; infoset++) {
        double value = or_inherited(worth[tree->first[infoset]], worth[tree->parent[infoset]]);
        for (int32_t at = tree->first[infoset]; at < tree->first[infoset + 1]; at++) {
            worth[at] = value;
        }
    }
}

static void send_flow(struct typical_sizes *typical, const struct mediator_dag *dag)
{
    typical->inflow[0] = 1;
    for (int32_t decision = 0; decision < dag->decisions; decision++) {
        int32_t edges = dag->first_edge[decision + 1] - dag->first_edge[decision];
        double flow = share(typical->inflow[decision], edges);
        for (int32_t edge = dag->first_edge[decision]; edge < dag->first_edge[decision + 1]; edge++) {
            typical->flow[edge] = flow;
            for (int64_t at = dag->first_child[edge]; at < dag->first_child[edge + 1]; at++) {
                typical->inflow[dag->children[at]] = fmin(typical->inflow[dag->children[at]] + flow, 1);
            }
            for (int64_t at = dag->first_realised[edge]; at < dag->first_realised[edge + 1]; at++) {
                typical->weight[dag->realised[at]] = fmin(typical->weight[dag->realised[at]] + flow, 1);
            }
        }
    }
}

static void value_decisions(struct typical_sizes *typical, const struct mediator_dag *dag)
{
    double *worth = typical->decision_worth;
    for (int32_t decision = dag->decisions - 1; decision >= 0; decision--) {
        int32_t first = dag->first_edge[decision];
        int32_t end = dag->first_edge[decision + 1];
        for (int64_t at = dag->first_child[first]; at < dag->first_child[end]; at++) {
            worth[decision] += worth[dag->children[at]];
        }
        for (int64_t at = dag->first_realised[first]; at < dag->first_realised[end]; at++) {
            worth[decision] += typical->transcript_worth[dag->realised[at]];
        }
        worth[decision] /= end - first;
    }
    worth[0] = or_inherited(worth[0], 1);
    for (int32_t decision = 0; decision < dag->decisions; decision++) {
        int32_t first = dag->first_edge[decision];
        int32_t end = dag->first_edge[decision + 1];
        for (int64_t at = dag->first_child[first]; at < dag->first_child[end]; at++) {
            worth[dag->children[at]] = or_inherited(worth[dag->children[at]], worth[decision]);
        }
        for (int64_t at = dag->first_realised[first]; at < dag->first_realised[end]; at++) {
            double *own = &typical->transcript_worth[dag->realised[at]];
            *own = or_inherited(*own, worth[decision]);
        }
    }
}

/* The columns that follow the flows are the sums, in the order of their rows, and then the payments. */
static void guess_sizes(const struct incentive_lp *incentives, const struct typical_sizes *typical,
                        const int32_t *weight, struct lp *lp)
{
    const struct mediator_dag *dag = incentives->dag;
    const struct treeplex *seats = &incentives->seats;
    struct lp_guess *column = lp->guess;
    struct lp_guess *rows = lp->guess + lp->matrix.columns;
    struct lp_guess *row = rows + incentive_lp_prices(incentives);
    for (int32_t infoset = 0; infoset < seats->infosets; infoset++) {
        *column++ = (struct lp_guess){typical->sequence_worth[seats->first[infoset]],
                                      typical->price[seats->parent[infoset]]};
    }
    for (int32_t decision = 0; decision < dag->decisions; decision++) {
        double worth = typical->decision_worth[decision];
        *(decision > 0 ? row++ : rows) = (struct lp_guess){worth, typical->inflow[decision]};
        for (int32_t edge = dag->first_edge[decision]; edge < dag->first_edge[decision + 1]; edge++) {
            *column++ = (struct lp_guess){typical->flow[edge], worth};
        }
    }
    for (int32_t link = 0; link < dag->links; link++) {
        struct lp_guess edge = lp->guess[seats->infosets + dag->link_edges[dag->first_link[link]]];
        rows[seats->sequences + link] = (struct lp_guess){edge.slack, edge.value};
    }
    for (int32_t transcript = 0; transcript < dag->transcripts; transcript++) {
        if (weight[transcript] >= seats->infosets + dag->edges) {
            *column++ = (struct lp_guess){typical->weight[transcript], typical->transcript_worth[transcript]};
            *row++ = (struct lp_guess){typical->transcript_worth[transcript], typical->weight[transcript]};
        }
    }
    for (int32_t sequence = 1; sequence < seats->sequences; sequence++) {
        rows[sequence] = (struct lp_guess){typical->price[sequence], typical->sequence_worth[sequence]};
        if (isfinite(incentives->cost[sequence])) {
            *column++ = (struct lp_guess){typical->sequence_worth[sequence],
                                          fmax(typical->price[sequence], incentives->cost[sequence])};
        }
    }
}

bool typical_sizes_guess(const struct incentive_lp *incentives, const int32_t *weight, struct lp *lp)
{
    const struct mediator_dag *dag = incentives->dag;
    const struct sparse *utility = &incentives->utility;
    struct typical_sizes typical;
    SCOPED(arena_free) struct arena arena = {0};
    arena_fill(&arena, typical.price, utility->rows);
    arena_fill(&arena, typical.sequence_worth, utility->rows);
    arena_fill(&arena, typical.flow, dag->edges);
    arena_fill(&arena, typical.inflow, dag->decisions);
    arena_fill(&arena, typical.decision_worth, dag->decisions);
    arena_fill(&arena, typical.weight, dag->transcripts);
    arena_fill(&arena, typical.transcript_worth, dag->transcripts);
    lp->guess = array_new((size_t)lp->matrix.columns + (size_t)lp->matrix.rows, sizeof *lp->guess);
    if (arena.failed || lp->guess == NULL) {
        return false;
    }
    spread_prices(&incentives->seats, incentives->obedient, typical.price);
    send_flow(&typical, dag);
    for (int32_t transcript = 0; transcript < dag->transcripts; transcript++) {
        typical.transcript_worth[transcript] = size_of(incentives->objective[transcript]);
    }
    for (int32_t sequence = 0; sequence < utility->rows; sequence++) {
        for (int32_t at = utility->first[sequence]; at < utility->first[sequence + 1]; at++) {
            double size = size_of(utility->value[at]);
            typical.transcript_worth[utility->column[at]] += size * typical.price[sequence];
            typical.sequence_worth[sequence] += size * typical.weight[utility->column[at]];
        }
    }
    value_sets(&incentives->seats, typical.sequence_worth);
    value_decisions(&typical, dag);
    guess_sizes(incentives, &typical, weight, lp);
    return true;
}
