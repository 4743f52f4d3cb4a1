/* Child processes that end when this one does, however it ends. */
#ifndef CLI_PROCESSES_CHILD_H
#define CLI_PROCESSES_CHILD_H

#include <limits.h>
#include <stdbool.h>
#include <sys/types.h>

#include "common/error.h"

struct child_variable {
    const char *name;
    const char *value; /* NULL takes it out of the environment */
};

struct child_plan {
    const char *const *words; /* the program, looked for on PATH, and its arguments; then NULL */
    const struct child_variable *variables; /* changes to the environment, ended by a NULL name; or NULL */
    bool read_output;                       /* for child_read_line; else standard output is dropped */
    bool keep_errors;                       /* for child_blame; else standard error is shared */
    bool foreign; /* the user's: its output is kept with its errors, and what it starts is stopped with it */
    const char *folder; /* in which it starts; or NULL */
};

/* Start it as {0}. */
struct child_process {
    pid_t pid; /* 0 if it never started */
    bool foreign;
    bool ended;
    int wait_status;
    FILE *output;
    FILE *errors;
};

/* The path of this program. */
enum status child_own_path(char path[PATH_MAX], struct error *error);

/* Call child_stop whatever the result. */
enum status child_start(const struct child_plan *plan, struct child_process *child, struct error *error);
/* This process becomes the program, with the plan's variables and folder. Returns only if that cannot be. */
enum status child_become(const struct child_plan *plan, struct error *error);
/* Kills it if it still runs, and leaves the struct as {0}. */
void child_stop(struct child_process *child);

/* Sends SIGTERM, so that it can clean up. */
void child_ask_to_end(const struct child_process *child);
/* Waits for its end, interrupt or not, and leaves the struct as {0}. */
void child_let_end(struct child_process *child);

bool child_has_ended(struct child_process *child);
/* True if it exits with 0. An interrupt ends the wait. */
bool child_wait(struct child_process *child);
/* Waits until some child has ended, or for an interrupt. */
void child_wait_for_any(void);

/* A line of its output, without the line end. False if there are no more. */
bool child_read_line(struct child_process *child, char *line, int capacity);

/* Records how an ended child, called `name`, failed, and its last words. Exit status 2 is bad input. Of a
 * foreign one it gives several lines. */
enum status child_blame(const struct child_process *child, const char *name, struct error *error);

#endif
