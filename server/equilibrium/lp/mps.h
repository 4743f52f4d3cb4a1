/* Linear programs as free-format MPS. */
#ifndef EQUILIBRIUM_LP_MPS_H
#define EQUILIBRIUM_LP_MPS_H

#include <stdio.h>

#include "common/error.h"
#include "equilibrium/lp/lp.h"

/* Not every reader knows OBJSENSE, so the file minimises the negative of the objective. */
enum status mps_write(const struct lp *lp, const char *name, FILE *file, struct error *error);

#endif
