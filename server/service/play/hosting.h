/* The thread that posts for a run's hosted learners, and keeps its deadline, until the run ends. */
#ifndef SERVICE_PLAY_HOSTING_H
#define SERVICE_PLAY_HOSTING_H

#include "service/state/run.h"

/* With the lock: starts it, if one is needed. */
enum status run_start_hosting(struct run *run, struct error *error);
/* With the lock: makes and stores the learners of the seats that have just been taken. */
enum status run_begin_hosting(struct run *run, struct error *error);

/* `run` is not shared yet, its engine is new, and all its seats are hosted. If the ledger is `*same`, the
 * engine and the learners are left after `rounds`. */
enum status replay_with_learners(struct run *run, int64_t rounds, const struct job_watcher *watcher,
                                 bool *same, struct error *error);

#endif
