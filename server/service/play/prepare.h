/* The work before a run's first round, or before its next one after a restart: on a thread of its own, it
 * gets the equilibrium, builds the steered game, and replays what was stored. */
#ifndef SERVICE_PLAY_PREPARE_H
#define SERVICE_PLAY_PREPARE_H

#include "service/state/run.h"

void run_start_preparing(struct run *run);

/* With the lock, and a new engine. Adds the notices on what the run can pay. */
enum status run_notice_payments(struct run *run, struct error *error);

#endif
