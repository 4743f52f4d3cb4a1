/* Finishing a run before its planned rounds. That is not stored until the run has ended, so after a restart
 * the operator must ask again. */
#ifndef SERVICE_PLAY_STOPPING_H
#define SERVICE_PLAY_STOPPING_H

#include "service/state/run.h"

/* Makes the open round the last, and waits for the run's end. If the round has not closed after `grace`
 * seconds, or the run is paused, the run ends without it. A finished run is let be. */
enum status run_stop(struct run *run, double grace, struct wait *wait, struct error *error);

/* With the lock, in place of run_finish, once the engine of such a run has no round left. */
void run_finish_early(struct run *run);

#endif
