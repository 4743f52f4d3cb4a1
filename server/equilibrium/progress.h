/* Tells a solve's watcher how it is going. */
#ifndef EQUILIBRIUM_PROGRESS_H
#define EQUILIBRIUM_PROGRESS_H

#include "equilibrium/scale.h"
#include "equilibrium/solve.h"

struct progress {
    const struct solve_watcher *watcher; /* may be NULL */
    struct scale scale;                  /* the objective's */
    struct solve_progress now;
};

void progress_phase(struct progress *progress, const char *phase);
/* Takes scaled bounds, NAN for none, and keeps the best so far. */
void progress_bounds(struct progress *progress, double lower, double upper);

#endif
