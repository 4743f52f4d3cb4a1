#include "cli/commands.h"

#include "cli/suggest.h"
#include "common/array.h"

#define LINK_OPTIONS (OPTION_BIT(URL) | OPTION_BIT(CA_FILE) | OPTION_BIT(PATIENCE) | OPTION_BIT(JSON))

static const struct command commands[] = {
    {"learn", .summary = "Play one seat of a run",
     .description = "The seat's token comes from STEER_TOKEN or --token-file, never from an argument. The "
                    "learner and the seed are those that the run's creator chose, unless given here.",
     .example = "--url http://127.0.0.1:8750 --run 5f0c2a9e71d3b846 --player 1",
     .options = OPTION_BIT(RUN) | OPTION_BIT(PLAYER) | OPTION_BIT(TOKEN_FILE) | OPTION_BIT(LEARNER) |
                OPTION_BIT(SEED) | OPTION_BIT(CHECKPOINT) | OPTION_BIT(TRACE) | OPTION_BIT(ENCODING) |
                OPTION_BIT(TIMEOUT) | LINK_OPTIONS,
     .required = OPTION_BIT(RUN) | OPTION_BIT(PLAYER), .function = command_learn},
    {"help", "[COMMAND]", .summary = "Describe a command", .function = command_help},
    {"manual", .summary = "Write the manual page, in roff", .function = command_manual},
    {"completion", "SHELL", .summary = "Write the completion script for bash or zsh",
     .completion = {OFFER_WORDS, "bash zsh"}, .function = command_completion},
};

const struct command *command_at(size_t index)
{
    return index < ARRAY_LENGTH(commands) ? &commands[index] : NULL;
}

const struct command *command_find(const char *name, struct error *error)
{
    struct suggestion suggestion = suggestion_make(name, strlen(name));
    for (size_t i = 0; i < ARRAY_LENGTH(commands); i++) {
        if (strcmp(commands[i].name, name) == 0) {
            return &commands[i];
        }
        suggestion_consider(&suggestion, commands[i].name);
    }
    if (suggestion.best) {
        error_set(error, STATUS_INVALID, "unknown command '%s'; did you mean '%s'?", name, suggestion.best);
    } else {
        error_set(error, STATUS_INVALID, "unknown command '%s'; `steer --help` lists them", name);
    }
    return NULL;
}
