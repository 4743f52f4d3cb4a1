/* The thread that posts for a run's hosted learners, and keeps its deadline, until the run ends. */
#ifndef SERVICE_PLAY_HOSTING_H
#define SERVICE_PLAY_HOSTING_H

#include "service/state/run.h"

/* With the lock: starts it, if one is needed. */
enum status run_start_hosting(struct run *run, struct error *error);
/* With the lock: makes and stores the learners of the seats that have just been taken. */
enum status run_begin_hosting(struct run *run, struct error *error);

#endif
