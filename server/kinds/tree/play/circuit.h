/* Vectors that are multilinear in some inputs, compiled once and evaluated many times. */
#ifndef KINDS_TREE_PLAY_CIRCUIT_H
#define KINDS_TREE_PLAY_CIRCUIT_H

#include "common/error.h"
#include "kinds/tree/play/factoring.h"

struct circuit;

/* For forms of up to `columns` columns. NULL when memory is out. */
struct circuit *circuit_new(int32_t columns);
/* Also takes NULL. */
void circuit_free(struct circuit *circuit);

/* Sets `vector` to the form's number. Each of the three is false when memory is out. */
bool circuit_add(struct circuit *circuit, const struct form *form, int32_t *vector);
/* Ends the additions, and takes as many threads as are useful. */
bool circuit_finish(struct circuit *circuit);
/* Their number changes no bit of the result. */
bool circuit_use_threads(struct circuit *circuit, int threads);

/* The products in one evaluation. */
size_t circuit_size(const struct circuit *circuit);

/* inputs[0] must be 0. */
void circuit_evaluate(struct circuit *circuit, const double *inputs);

/* Of the last evaluation. */
struct quantity_vector circuit_vector(const struct circuit *circuit, int32_t vector);

#endif
