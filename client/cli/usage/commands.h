/* What a command of steer is, and each one's entry point. */
#ifndef CLI_USAGE_COMMANDS_H
#define CLI_USAGE_COMMANDS_H

#include "cli/usage/options.h"

struct arguments;
struct command_session;

/* main() prints the error, and turns its status into the exit status. */
typedef enum status command_function(const struct arguments *arguments, struct error *error);
/* The same, for a command that talks to a mediator as its operator. */
typedef enum status command_work(struct command_session *session, struct error *error);

struct command {
    const char *name;
    const char *operand; /* what help calls it, in brackets if it may be left out; NULL if there is none */
    const char *summary;
    const char *description; /* may be NULL */
    const char *example;     /* what follows the command's name; may be NULL */
    unsigned groups;         /* of the run settings that it takes */
    bool needs_url;          /* a private mediator will not do */
    flag_bits options;
    flag_bits required;
    struct completion completion; /* of the operand */
    command_function *function;   /* one of these two */
    command_work *work;
};

command_work command_games, command_choices, command_show, command_solve, command_run, command_create,
    command_report, command_extend, command_stop, command_runs, command_delete, command_host, command_token;
command_function command_learn, command_play, command_pay, command_sweep, command_task, command_help,
    command_manual, command_completion;
/* `steer learn` in a range of seats, and with a learner of the user's own. */
command_function team_learn, own_learn;

#endif
