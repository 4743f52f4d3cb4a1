/* Shrinks an LP by its symmetries. */
#ifndef LP_FOLD_H
#define LP_FOLD_H

#include "common/containers/arena.h"
#include "lp/lp.h"

/* Rows, or columns, sorted into classes. */
struct classes {
    int32_t members;
    int32_t count;
    int32_t *of;    /* [members] */
    double *weight; /* [count] one over the square root of the class's size */
};

struct fold {
    struct arena arena;
    struct lp lp; /* a row or a column for each class */
    struct classes rows;
    struct classes columns;
};

/* False when memory is out. Free the result either way. */
bool fold_make(struct fold *fold, const struct lp *lp);
void fold_free(struct fold *fold);

/* Turns a number per class into one per member. Optimal solutions stay optimal, primal and dual. */
void fold_lift(const struct classes *classes, const double *folded, double *lifted);

#endif
