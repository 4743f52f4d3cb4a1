/* The rows of a Bayesian table, in numbers. A *draw* is a world with a type for each player. */
#ifndef KINDS_TREE_GAME_FILES_BAYESIAN_ROWS_H
#define KINDS_TREE_GAME_FILES_BAYESIAN_ROWS_H

#include "common/containers/int_list.h"
#include "kinds/tree/game/files/bayesian/heading.h"

struct bayesian_draw {
    double prior;    /* NAN until a row gives it */
    double rounding; /* how far its spelling may have moved that */
    int line;        /* of the row that gave it, or else of its first */
};

/* Ids count in the order of first appearance. Start it as {0}. */
struct bayesian_rows {
    struct intern labels;  /* each with its NUL */
    struct intern types;   /* a player and a label */
    struct intern actions; /* a type and a label */
    struct intern draws;   /* a type per player, and then the world's label */
    struct bayesian_draw *draw_facts;
    size_t draw_capacity;

    struct intern plays;   /* per row: an action per player, and then the draw */
    struct int_list lines; /* per row */
    double *numbers;       /* per row: a payoff per player, and then the objective */
    size_t number_capacity;
};

/* The caller frees the rows even on failure. */
enum status bayesian_rows_read(const struct bayesian_heading *heading, int64_t most_rows,
                               struct bayesian_rows *rows, struct error *error);
void bayesian_rows_free(struct bayesian_rows *rows);

/* The key of an id in one of the tables of numbers. */
static inline const int32_t *bayesian_key(const struct intern *table, int32_t id)
{
    return intern_key(table, id, &(size_t){0});
}

static inline const char *bayesian_label(const struct bayesian_rows *rows, int32_t label)
{
    return intern_key(&rows->labels, label, &(size_t){0});
}

#endif
