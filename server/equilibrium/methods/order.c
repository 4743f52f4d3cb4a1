#include "equilibrium/methods/order.h"

/* Up to here the simplex method takes milliseconds, and its vertex gives the shortest advice. */
#define SMALL_ROWS 1000
/* Up to here a reduction saves only milliseconds, and would change the advice that seeded runs have had. */
#define MODEST_ROWS 5000
/* Rational arithmetic is bearable up to here. */
#define TINY_ROWS 300
#define TINY_ENTRIES 2000
/* Entries per sequence. */
#define DENSE_ROW 12
/* Past here the simplex method takes longer than anyone would wait. */
#define MOST_SIMPLEX_ROWS 100000
/* A plan DAG with this many edges per sequence is better searched than factorised... */
#define EDGES_PER_SEQUENCE 25
/* ...unless the master is larger than this, and the optimum mixes many plans. */
#define SMALL_MASTER 1000

static bool is_small(const struct incentive_lp *incentives)
{
    return method_rows(incentives) <= SMALL_ROWS;
}

/* A dense LP has dense factors, while few of the players' rows bind. That helps if they are most of the rows.
 */
static bool suits_rows(const struct incentive_lp *incentives)
{
    int64_t sequences = incentives->seats.sequences;
    bool dense = incentives->utility.first[incentives->utility.rows] >= DENSE_ROW * sequences;
    return incentives->model->problem->game->strategic ? dense || !is_small(incentives)
                                                       : dense && sequences >= incentives->dag->decisions;
}

static bool suits_simplex(const struct incentive_lp *incentives)
{
    return is_small(incentives) && !suits_rows(incentives);
}

static bool simplex_untried(const struct incentive_lp *incentives)
{
    return !suits_simplex(incentives) && method_rows(incentives) <= MOST_SIMPLEX_ROWS;
}

static bool is_modest(const struct incentive_lp *incentives)
{
    return method_rows(incentives) <= MODEST_ROWS;
}

static bool interior_untried(const struct incentive_lp *incentives)
{
    return !is_modest(incentives);
}

static bool is_tiny(const struct incentive_lp *incentives)
{
    return method_rows(incentives) <= TINY_ROWS &&
           incentives->utility.first[incentives->utility.rows] <= TINY_ENTRIES;
}

static bool is_wide(const struct incentive_lp *incentives)
{
    return !is_small(incentives) && incentives->model->correlates &&
           incentives->dag->edges / incentives->seats.sequences >= EDGES_PER_SEQUENCE;
}

static bool suits_columns(const struct incentive_lp *incentives)
{
    return is_wide(incentives) && incentives->seats.sequences <= SMALL_MASTER;
}

static bool may_suit_columns(const struct incentive_lp *incentives)
{
    return is_wide(incentives) && incentives->seats.sequences > SMALL_MASTER;
}

static bool columns_untried(const struct incentive_lp *incentives)
{
    return !suits_columns(incentives);
}

static bool is_worth_hours(const struct incentive_lp *incentives)
{
    return !is_small(incentives) && !incentives->model->problem->terms.best_effort;
}

static const struct method table = {"column generation on the table", NULL, method_table};
static const struct method relaxation = {"relaxation and local search", NULL, method_relaxation};

static const struct method methods[] = {
    {"simplex", suits_simplex, method_simplex},
    {"row generation", suits_rows, method_broken_rows},
    {"column generation", suits_columns, method_columns},
    {"column generation", may_suit_columns, method_few_columns},
    {"interior point", is_modest, method_interior},
    {"interior point", NULL, method_reduced},
    {"interior point", interior_untried, method_interior},
    {"simplex", simplex_untried, method_simplex},
    {"column generation", columns_untried, method_columns},
    {"interior point", is_worth_hours, method_reduced_at_length},
    {"exact simplex", is_tiny, method_exact},
};

const struct method *method_next(const struct incentive_lp *incentives, const struct method *previous)
{
    if (incentives->model->tabular || incentives->dag->relaxed) {
        return previous ? NULL : incentives->model->tabular ? &table : &relaxation;
    }
    for (size_t at = previous ? (size_t)(previous - methods) + 1 : 0; at < ARRAY_LENGTH(methods); at++) {
        if (methods[at].suits == NULL || methods[at].suits(incentives)) {
            return &methods[at];
        }
    }
    return NULL;
}
