/* A run from its creation to its end, with the processes that play it. */
#ifndef CLI_PLAY_H
#define CLI_PLAY_H

#include "cli/mediator.h"

struct local_run_options {
    const char *title;  /* what the progress line calls the rounds; NULL for no such line */
    const char *traces; /* if not NULL, seat N writes its trace to the file TRACES.N.csv */
    const char *folder; /* from which the user's own learners and rule are looked for first; or NULL */
    bool tells;         /* the run's notices, on standard error */
};

/* Gives the finished run's document, which the caller owns. A run that does not finish is removed, since
 * its seats' tokens end with this call. A body with `solve_only` has no seats. */
enum status play_run(struct mediator_link *mediator, const json_t *body,
                     const struct local_run_options *options, json_t **run, struct error *error);

/* Waits for the end of a run whose learners the mediator hosts. */
enum status play_follow(struct mediator_link *mediator, json_t *run, struct error *error);

/* Prints a run's notices after the first `told`, and gives how many are told then. */
size_t play_tell_notices(const json_t *run, size_t told);

/* The error of a run whose state is `failed`; else STATUS_OK. */
enum status play_failure(const json_t *run, struct error *error);

#endif
