/* What a command of steer is, and a command line that was checked against the tables of commands and options.
 */
#ifndef CLI_USAGE_ARGUMENTS_H
#define CLI_USAGE_ARGUMENTS_H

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

struct argument {
    size_t id;
    const char *value;
};

/* Its strings are those of argv. */
struct arguments {
    const struct command *commands; /* all of them, up to one without a name */
    const struct command *command;
    const char *operand; /* NULL if there is none */
    const char
        *value[OPTION_COUNT]; /* the last one given, else the environment's, else NULL; "true" for a switch */
    struct argument *given;   /* [count] the command line's options, in order */
    size_t count;
};

/* NULL, with an error that suggests a name, if there is none. */
const struct command *command_find(const struct command *commands, const char *name, struct error *error);
struct flag_set command_flags(const struct command *command);

/* `words` follow the command's name, and end with NULL. Start `arguments` with its commands alone, and free
 * it whatever the result. */
enum status arguments_parse(char *const *words, size_t count, struct arguments *arguments,
                            struct error *error);
void arguments_free(struct arguments *arguments);

/* Leaves `*value` alone if the option is absent, and refuses one out of range. */
enum status arguments_integer(const struct arguments *arguments, enum option_id id, int64_t least,
                              int64_t most, int64_t *value, struct error *error);
/* The value of --player, which is there: one seat, or a range. */
enum status arguments_players(const struct arguments *arguments, int64_t *first, int64_t *last,
                              struct error *error);

/* Describes the command on standard output, or all of them for NULL. */
enum status help_print(const struct command *commands, const struct command *command, struct error *error);

#endif
