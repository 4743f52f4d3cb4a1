/* The processes that play a run: built-in learners as `steer learn`, and the user's own learners and rule. */
#ifndef CLI_PROCESSES_CREW_H
#define CLI_PROCESSES_CREW_H

#include "cli/mediator.h"

/* Fill in the first four, and leave the rest as zeros. */
struct crew {
    const struct link_options *link;
    const json_t *body; /* as the user gave it, with the specs of their own */
    const char *folder; /* from which those are looked for first; or NULL */
    const char *traces; /* if not NULL, seat N writes its trace to the file TRACES.N.csv */
    size_t seats;
    size_t learners; /* processes. The rule's follows them */
    size_t count;
    struct child_process *processes;
};

/* How many processes play the seats of a run made from `body`. */
size_t crew_learners(const json_t *body, size_t seats);
/* For one of those, given the run's list of seats: appends the values of --player and of STEER_TOKEN. */
void crew_share(const json_t *seats, size_t process, size_t processes, struct buffer *players,
                struct buffer *tokens);

/* `run` has the tokens. Call crew_stop whatever the result. */
enum status crew_start(struct crew *crew, const json_t *run, struct error *error);
/* The position of a process that has ended, a failed one if there is one; else `count`. */
size_t crew_find_ended(struct crew *crew);
/* For one that ended before the run did. */
enum status crew_blame(const struct crew *crew, size_t process, struct error *error);
/* Once the run has finished: waits for those that may have files left to write. */
enum status crew_let_finish(struct crew *crew, struct error *error);
void crew_stop(struct crew *crew);

#endif
