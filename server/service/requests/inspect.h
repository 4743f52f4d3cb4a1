/* Looking into a run's engine, whether it is being played or has finished. */
#ifndef SERVICE_REQUESTS_INSPECT_H
#define SERVICE_REQUESTS_INSPECT_H

#include "service/state/run.h"

struct inspection {
    struct round_engine *engine;
    pthread_mutex_t *lock;   /* that is held meanwhile */
    struct request *request; /* set if the engine was built for the occasion */
};

/* Waits for the solver, and is true once there is an engine: with the state of play, or perhaps only the
 * game. Call it without the run's lock, and close the inspection whatever the result. */
bool inspection_open(struct inspection *inspection, struct run *run, bool needs_state, struct wait *wait,
                     struct error *error);
void inspection_close(struct inspection *inspection);

#endif
