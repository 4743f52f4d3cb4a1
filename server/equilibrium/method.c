/* Which methods suit which shape of problem, in the order in which they are tried. */
#include "equilibrium/method.h"

/* Up to here the simplex method takes milliseconds, and its vertex gives the shortest advice. */
#define SMALL_ROWS 1000
/* Past here it takes longer than anyone would wait. */
#define MOST_SIMPLEX_ROWS 100000
/* A plan DAG with this many edges per sequence is better searched than factorised... */
#define EDGES_PER_SEQUENCE 25
/* ...unless the master is larger than this, and the optimum mixes many plans. */
#define SMALL_MASTER 1000

static bool is_small(const struct program *program)
{
    return method_rows(program) <= SMALL_ROWS;
}

static bool is_middling(const struct program *program)
{
    return !is_small(program) && method_rows(program) <= MOST_SIMPLEX_ROWS;
}

/* A strategic game's LP is dense, so its factors are too, while few of its rows bind. */
static bool is_middling_table(const struct program *program)
{
    return is_middling(program) && program->model->problem->game->strategic;
}

static bool is_middling_tree(const struct program *program)
{
    return is_middling(program) && !program->model->problem->game->strategic;
}

static bool is_wide(const struct program *program)
{
    return !is_small(program) && program->model->correlates &&
           program->space->edges / program->seats.sequences >= EDGES_PER_SEQUENCE;
}

static bool suits_columns(const struct program *program)
{
    return is_wide(program) && program->seats.sequences <= SMALL_MASTER;
}

static bool may_suit_columns(const struct program *program)
{
    return is_wide(program) && program->seats.sequences > SMALL_MASTER;
}

static bool columns_untried(const struct program *program)
{
    return !suits_columns(program);
}

static const struct method methods[] = {
    {"simplex", is_small, method_simplex},
    {"minimax", method_minimax_applies, method_minimax},
    {"column generation", suits_columns, method_columns},
    {"simplex", is_middling_table, method_simplex},
    {"column generation", may_suit_columns, method_few_columns},
    {"interior point", NULL, method_interior},
    {"simplex", is_middling_tree, method_simplex},
    {"column generation", columns_untried, method_columns},
};

const struct method *method_next(const struct program *program, const struct method *previous)
{
    for (size_t at = previous ? (size_t)(previous - methods) + 1 : 0; at < ARRAY_LENGTH(methods); at++) {
        if (methods[at].suits == NULL || methods[at].suits(program)) {
            return &methods[at];
        }
    }
    return NULL;
}
