/* Built-in learners that the daemon runs itself. Each sees no more than its seat's replies.
 *
 * They hear each step as it is made, and are stored with each snapshot. So replaying the journal brings them
 * back along with the run. All of these need the run's lock, unless the run is not shared yet. */
#ifndef SERVICE_STATE_HOSTED_H
#define SERVICE_STATE_HOSTED_H

#include <stdatomic.h>

#include "service/state/roster.h"

/* The limit max_learners, which all runs share. */
struct learner_quota {
    int64_t most;
    atomic_int_fast64_t used;
};

/* Start it with the first four. */
struct hosted_seats {
    int32_t seats;      /* all the run's */
    atomic_bool *heard; /* [seats]; the run's */
    struct learner_quota *quota;
    bool count_as_one;           /* against the quota, as the seats of roads or of a crowd do */
    struct hosted_seat *entries; /* [seats], or NULL */
    int32_t count;               /* of the seats that the daemon plays */
    int32_t cost;                /* their share of the quota */
    bool has_thread;
    struct buffer stored; /* what a run that was read back had saved, until its learners are made */
};

/* Gives the daemon the `chosen` seats, or with NULL all, within the quota. `learner` is NULL for the run's
 * own. A refusal changes nothing. */
enum status hosted_take(struct hosted_seats *hosted, const bool *chosen, const char *learner,
                        struct error *error);
/* Undoes that. */
void hosted_give_up(struct hosted_seats *hosted, const bool *chosen);
/* Counts the seats against the quota, even past it. */
void hosted_update_cost(struct hosted_seats *hosted);
/* Frees the learners, and gives up their seats and their share of the quota. */
void hosted_free(struct hosted_seats *hosted);
bool hosted_plays(const struct hosted_seats *hosted, int32_t seat);

/* Makes the learners that are lacking, where the engine stands. */
enum status hosted_make_learners(struct hosted_seats *hosted, struct round_engine *engine,
                                 struct error *error);
bool hosted_is_due(const struct hosted_seats *hosted, const struct round_engine *engine);
/* Makes the posts that are due. */
enum status hosted_post(struct hosted_seats *hosted, struct round_engine *engine, struct roster *roster,
                        struct error *error);
/* After each step. */
void hosted_hear(struct hosted_seats *hosted, const struct round_engine *engine);

/* While the daemon plays every seat, a step is a function of the state before it, and needs no message. */
bool hosted_can_play_alone(const struct hosted_seats *hosted, const struct round_engine *engine);
enum status hosted_note_names(struct hosted_seats *hosted, struct roster *roster, struct error *error);
/* Posts, steps and hears, all directly. Gives the steering's fault. */
enum status hosted_step_alone(struct hosted_seats *hosted, struct round_engine *engine, struct error *error);

void hosted_save(const struct hosted_seats *hosted, struct buffer *bytes);
/* Takes the seats that `stored` lists. */
enum status hosted_load(struct hosted_seats *hosted, const char *run_id, struct error *error);

#endif
