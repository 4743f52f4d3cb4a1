/* The path of two learners through the square of two chances, from their traces. */
#ifndef CLI_SWEEP_PATH_H
#define CLI_SWEEP_PATH_H

#include "cli/sweep/grid.h"

/* Reads the files TRACES.N.csv into a new [[x, y], ...], without the rounds in which the point hardly moved.
 */
enum status path_read(const char *traces, const struct grid_axis axes[2], json_t **path, struct error *error);

#endif
