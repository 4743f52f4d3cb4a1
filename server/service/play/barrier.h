/* The barrier. A post sleeps on its run's condition variable; the party that completes a step makes it, on
 * its own thread, and wakes the others. All of these need the run's lock. */
#ifndef SERVICE_PLAY_BARRIER_H
#define SERVICE_PLAY_BARRIER_H

#include "service/state/run.h"

/* Makes the step, if it is ready and can be stored. */
void run_advance(struct run *run);
/* Has the hosted learners play a stretch, which they must be able to. */
void run_advance_alone(struct run *run, int64_t steps);
/* If the rule has a question, solves it on a thread of its own; this may fail the run. The answer goes into
 * the journal with the next step, and a restart before that asks again. */
void run_solve_if_asked(struct run *run);

#endif
