/* A run's state, as its operator sees it. */
#ifndef SERVICE_STATE_STATUS_H
#define SERVICE_STATE_STATUS_H

#include "service/state/run.h"

/* Waits for the run's end until the deadline. */
enum status run_describe(struct run *run, double deadline, json_t **document, struct error *error);
/* What a request that expired was waiting for. It tells a seat nothing of the others' moves. */
json_t *run_describe_wait(struct run *run);

/* The following need the lock. */
enum run_state run_visible_state(const struct run *run);
/* Whether the party has kept a step waiting for seat_timeout, or has not posted since its stand-in did. */
bool run_is_silent(const struct run *run, int32_t party);
const char *run_state_name(enum run_state state);
/* Appends why a paused run is paused. */
void run_explain_pause(const struct run *run, struct buffer *text);
/* The members of the run's document that change. `failure` is NULL unless the run has just failed. */
json_t *run_describe_status(struct run *run, const struct error *failure);
json_t *run_describe_locked(struct run *run);

#endif
