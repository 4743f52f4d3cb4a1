/* Turns a form into nested sums, from its last column to its first. */
#ifndef KINDS_TREE_PLAY_FACTORING_H
#define KINDS_TREE_PLAY_FACTORING_H

#include "environment/expectations.h"
#include "kinds/tree/play/layer.h"

/* Gives each term an index from 0 to size - 1. */
struct form_column {
    const int32_t *index; /* [terms] */
    int32_t size;
    int32_t first_input; /* index i stands for the input first_input + i, which is never input 0 */
};

/* Entry e of the vector is the sum, over the terms whose index in column 0 is e, of the term's weight times
 * the inputs that its other columns stand for. */
struct form {
    size_t terms;
    const double *weights; /* [terms] */
    int32_t column_count;
    const struct form_column *columns;
};

/* Some terms that agree in all the columns not yet folded. */
struct term_group {
    uint32_t term;  /* one of them */
    int32_t shared; /* the leading columns in which it agrees with the group before */
    int32_t value;  /* the id of their sum */
};

/* Start it as {0}. */
struct factoring {
    const struct form *form;
    size_t count;
    struct term_group *groups; /* [count] sorted by their columns */
    struct product *products;  /* room for one sum */
};

/* Groups the terms that agree in every column, and interns their weights. False when memory is out. */
bool factoring_start(struct factoring *factoring, const struct form *form, struct intern *weights);
/* Sums over the last column not yet folded, and interns the sums. False when memory is out. */
bool factoring_fold(struct factoring *factoring, int32_t column, struct intern *sums);
/* Once only column 0 is left: an entry per group, for free(). NULL when memory is out. */
struct vector_entry *factoring_entries(const struct factoring *factoring);
void factoring_free(struct factoring *factoring);

#endif
