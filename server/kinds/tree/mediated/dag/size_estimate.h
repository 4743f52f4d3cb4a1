/* The least size of a DAG that is too large to build, from random walks down it.
 *
 * If the walks have met f1 parts once and f2 parts twice, at least about f1^2 / (2 f2) are still unseen,
 * however uneven the parts' chances are. That is Chao's lower bound on a number of species. It is taken for
 * each class of parts of about one size. */
#ifndef KINDS_TREE_MEDIATED_DAG_SIZE_ESTIMATE_H
#define KINDS_TREE_MEDIATED_DAG_SIZE_ESTIMATE_H

#include "common/containers/fingerprint.h"
#include "common/containers/intern.h"

/* Start it as {0}. */
struct size_estimate {
    double walks; /* that have ended; the caller counts them */
    struct intern parts;
    struct sampled_part *samples; /* per part */
    size_t capacity;
};

/* `size` is what the part adds to the DAG's, from 0.5 up. False when memory is out. */
bool size_estimate_visit(struct size_estimate *estimate, struct fingerprint part, double size);
/* It errs on the low side. */
double size_estimate_least(const struct size_estimate *estimate);
void size_estimate_free(struct size_estimate *estimate);

#endif
