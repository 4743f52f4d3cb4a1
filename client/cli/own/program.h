/* The command line and the environment with which a learner or a rule starts. */
#ifndef CLI_OWN_PROGRAM_H
#define CLI_OWN_PROGRAM_H

#include "cli/processes/child.h"
#include "common/text/span.h"

/* What a process needs to play its part in a run. */
struct own_part {
    const char *spec;   /* the user's own; NULL for built-in learners, which are `steer learn` */
    const char *folder; /* from which its files are looked for first; or NULL */
    const char *url;
    const char *ca_file;  /* or NULL */
    const char *patience; /* or NULL */
    const char *run;
    const char *players; /* a seat or a range; NULL for the payment rule */
    const char *tokens;
    const char *const *options; /* more for Python or `steer learn`, ended by NULL */
};

/* Call child_stop whatever the result. */
enum status own_start(const struct own_part *part, struct child_process *child, struct error *error);
/* This process becomes it. Returns only if that cannot be. */
enum status own_become(const struct own_part *part, struct error *error);

/* The interpreter for python: specs. */
const char *own_python(void);

/* Takes the next word off a command, without its quotes. False if there is none. */
bool own_next_word(struct span *command, struct span *word);
/* Where a command runs: in `folder`, unless the files that it names are only here. NULL stands for here. */
const char *own_command_folder(const char *command, const char *folder);

#endif
