/* Tells a solve's watcher how it is going. The clock decides what is reported, but never what is solved. */
#ifndef KINDS_TREE_EQUILIBRIUM_PROGRESS_H
#define KINDS_TREE_EQUILIBRIUM_PROGRESS_H

#include "kinds/tree/equilibrium/model.h"

struct solve_reporter {
    const struct solve_watcher *watcher; /* may be NULL */
    const struct model *model;
    const double *profile; /* a Nash equilibrium to start from, or NULL */
    /* The best advice from the game itself, which stands in until a method has better; or NULL. */
    const struct tree_solution *standby;
    struct solve_progress now;
    double proved_bound; /* the least certified one, or INFINITY. Unlike `now`, it follows no clock */
    double next_prices;  /* on the monotonic clock, in seconds */
};

/* Takes the bounds of a certified solution. Hands it to the watcher, or the standby if that is better, as
 * `improve` asks. */
void progress_solution(struct solve_reporter *progress, const struct solve_problem *problem,
                       const struct tree_solution *solution);

void progress_phase(struct solve_reporter *progress, const char *phase);

/* Each takes a scaled amount, or NAN for no news, and keeps the best so far. */
void progress_value(struct solve_reporter *progress, double value); /* of an equilibrium */
void progress_bound(struct solve_reporter *progress, double bound);

/* Likewise, for a bound from the certificate, which is to outlast the method that found it. */
void progress_proved_bound(struct solve_reporter *progress, double bound);

/* Any prices give a bound, but it costs a pass over the mediated game, so they are wanted only at times. */
bool progress_wants_prices(const struct solve_reporter *progress);
void progress_prices(struct solve_reporter *progress, const double *prices);

#endif
