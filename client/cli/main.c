/* steer: the table of its commands. It runs one, and turns its result into a message and an exit status. */
#include "cli/output/print.h"
#include "cli/processes/interrupt.h"
#include "cli/session.h"
#include "cli/usage/arguments.h"

#define LINK_OPTIONS (OPTION_BIT(URL) | OPTION_BIT(CA_FILE) | OPTION_BIT(PATIENCE) | OPTION_BIT(JSON))
#define OPERATOR_OPTIONS (LINK_OPTIONS | OPTION_BIT(OPERATOR_TOKEN_FILE))
#define RUN_GROUPS (~(unsigned)GROUP_UNLISTED)
#define FILE_OPTIONS (OPTION_BIT(OUT) | OPTION_BIT(NO_BASELINE))

static const struct command commands[] = {
    {"games", .summary = "List the built-in games, with their parameters' defaults",
     .options = OPTION_BIT(NAMES) | OPERATOR_OPTIONS, .work = command_games},
    {"choices", "[KIND]", .summary = "List the concepts, rules or learners, or all three",
     .example = "learners", .options = OPTION_BIT(NAMES) | OPERATOR_OPTIONS,
     .completion = {OFFER_WORDS, "concepts rules learners settings"}, .work = command_choices},
    {"show", "GAME", .summary = "Describe a game: its players, sizes and payoff range",
     .example = "kuhn:players=2,ranks=3 --efg", .groups = GROUP_GAME,
     .options = OPTION_BIT(EFG) | OPERATOR_OPTIONS, .completion = {OFFER_OUTPUT_OR_FILES, "games"},
     .work = command_show},
    {"solve", "GAME", .summary = "Find the optimal equilibrium, with its certificate and its advice",
     .description =
         "With --out it writes advice.csv and prices.csv; on roads also links.csv and links.geojson, "
         "and for a crowd counts.csv.",
     .example = "sheriff:items=10 --concept cert --objective player:2", .groups = GROUP_GAME | GROUP_TARGET,
     .options = OPTION_BIT(SEED) | OPTION_BIT(ADVICE) | OPTION_BIT(PLANS) | OPTION_BIT(WRITE_LP) |
                OPTION_BIT(NO_SOLVE) | OPTION_BIT(OUT) | OPERATOR_OPTIONS,
     .completion = {OFFER_OUTPUT_OR_FILES, "games"}, .work = command_solve},
    {"run", "GAME", .summary = "Steer learners to an equilibrium, and say what happened",
     .description = "It starts one learner process per seat. With --out it writes report.html, summary.json, "
                    "rounds.csv, "
                    "players.csv and outcomes.csv. The same command and seed give the same rounds.",
     .example = "sheriff:items=10 --concept efce --out results", .groups = RUN_GROUPS,
     .options = FILE_OPTIONS | OPERATOR_OPTIONS, .completion = {OFFER_OUTPUT_OR_FILES, "games"},
     .work = command_run},
    {"create", "GAME", .summary = "Create a run for learners that start elsewhere",
     .description =
         "It needs --url, and prints the run's id and each seat's command, with the only copy of its token.",
     .example = "chicken --url http://127.0.0.1:8750", .groups = RUN_GROUPS, .options = OPERATOR_OPTIONS,
     .completion = {OFFER_OUTPUT_OR_FILES, "games"}, .needs_url = true, .work = command_create},
    {"learn", .summary = "Play one seat of a run, or many",
     .description = "The seat's token comes from STEER_TOKEN or --token-file, never from an argument. The "
                    "learner and the seed are those that the run's creator chose, unless given here.",
     .example = "--url http://127.0.0.1:8750 --run 5f0c2a9e71d3b846 --player 1",
     .options = OPTION_BIT(RUN) | OPTION_BIT(PLAYER) | OPTION_BIT(TOKEN_FILE) | OPTION_BIT(LEARNER) |
                OPTION_BIT(SEED) | OPTION_BIT(CHECKPOINT) | OPTION_BIT(TRACE) | OPTION_BIT(ENCODING) |
                OPTION_BIT(TIMEOUT) | LINK_OPTIONS,
     .required = OPTION_BIT(RUN) | OPTION_BIT(PLAYER), .function = command_learn},
    {"play", .summary = "Play a seat from the terminal",
     .description =
         "It shows each turn in words, and reads an action's name or number from each line. The run needs "
         "--feedback trajectory. The seat's token comes from STEER_TOKEN or --token-file.",
     .example = "--url http://127.0.0.1:8750 --run 5f0c2a9e71d3b846 --player 1",
     .options = OPTION_BIT(RUN) | OPTION_BIT(PLAYER) | OPTION_BIT(TOKEN_FILE) | LINK_OPTIONS,
     .required = OPTION_BIT(RUN) | OPTION_BIT(PLAYER), .function = command_play},
    {"host", "ID", .summary = "Hand seats to built-in learners inside the mediator",
     .description = "It needs --url. Without --player it takes each seat that is absent or silent.",
     .example = "5f0c2a9e71d3b846 --player 2 --learner obedient --url http://127.0.0.1:8750",
     .options = OPTION_BIT(PLAYER) | OPTION_BIT(LEARNER) | OPERATOR_OPTIONS, .needs_url = true,
     .work = command_host},
    {"token", "ID", .summary = "Give a seat a new token, which ends the old one",
     .description = "It needs --url. With --player rule it is the token of an external payment rule.",
     .example = "5f0c2a9e71d3b846 --player 2 --url http://127.0.0.1:8750",
     .options = OPTION_BIT(PLAYER) | OPERATOR_OPTIONS, .required = OPTION_BIT(PLAYER), .needs_url = true,
     .work = command_token},
    {"pay", .summary = "Give a run's payments by a rule of your own",
     .description =
         "The run was created with such a rule. The payer's token comes from STEER_TOKEN or --token-file.",
     .example = "--url http://127.0.0.1:8750 --run 5f0c2a9e71d3b846 --rule python:rules:Flat",
     .options = OPTION_BIT(RUN) | OPTION_BIT(RULE) | OPTION_BIT(TOKEN_FILE) | OPTION_BIT(SEED) |
                (LINK_OPTIONS & ~OPTION_BIT(JSON)),
     .required = OPTION_BIT(RUN) | OPTION_BIT(RULE), .function = command_pay},
    {"report", "ID", .summary = "Give the summary and the files of a run that a mediator holds",
     .description = "It needs --url. A run that has not finished is reported as far as it has come.",
     .example = "5f0c2a9e71d3b846 --url http://127.0.0.1:8750 --out results",
     .options = FILE_OPTIONS | OPTION_BIT(BASELINE) | OPERATOR_OPTIONS, .needs_url = true,
     .work = command_report},
    {"stop", "ID", .summary = "Finish a run after its open round, and keep it",
     .description =
         "It needs --url. The run then has the summary and the files of a run of that many rounds.",
     .example = "5f0c2a9e71d3b846 --url http://127.0.0.1:8750",
     .options = OPTION_BIT(GRACE) | FILE_OPTIONS | OPERATOR_OPTIONS, .needs_url = true, .work = command_stop},
    {"extend", "ID", .summary = "Play a finished run on, to more rounds in all",
     .description = "It needs --url. Built-in learners go on from their state, and the ledger is that of one "
                    "longer run. For other learners it prints each seat's command.",
     .example = "5f0c2a9e71d3b846 --rounds 2000 --url http://127.0.0.1:8750",
     .options = OPTION_BIT(ROUNDS) | FILE_OPTIONS | OPERATOR_OPTIONS, .required = OPTION_BIT(ROUNDS),
     .needs_url = true, .work = command_extend},
    {"sweep", "FILE", .summary = "Play many runs, and gather one table and one report",
     .description =
         "FILE is a create body in JSON, in which vary maps keys to lists of values. Every combination "
         "is run. Started again, a sweep skips the runs that have finished.",
     .example = "paper.json --out paper --slurm --sbatch=--time=30",
     .options = FILE_OPTIONS | OPTION_BIT(JOBS) | OPTION_BIT(SLURM) | OPTION_BIT(SBATCH) |
                OPTION_BIT(MAX_TASKS) | OPERATOR_OPTIONS,
     .required = OPTION_BIT(OUT), .completion = {OFFER_FILES}, .function = command_sweep},
    {"task", "DIR", .summary = "Play one share of a sweep's runs; steer sweep starts this itself",
     .options = OPTION_BIT(TASK) | (OPERATOR_OPTIONS & ~OPTION_BIT(JSON)), .required = OPTION_BIT(TASK),
     .completion = {OFFER_FOLDERS}, .function = command_task},
    {"runs", .summary = "List a mediator's runs, newest first", .options = OPERATOR_OPTIONS,
     .needs_url = true, .work = command_runs},
    {"delete", "ID", .summary = "Stop a run and remove it from its mediator", .options = OPERATOR_OPTIONS,
     .needs_url = true, .work = command_delete},
    {"help", "[COMMAND]", .summary = "Describe a command", .function = command_help},
    {"manual", .summary = "Write the manual page, in roff", .function = command_manual},
    {"completion", "SHELL", .summary = "Write the completion script for bash or zsh",
     .completion = {OFFER_WORDS, "bash zsh"}, .function = command_completion},
    {NULL},
};

static enum status dispatch(char *const *words, size_t count, struct error *error)
{
    if (count == 0) {
        return error_set(error, STATUS_INVALID,
                         "no command given; try `steer run chicken` or `steer --help`");
    }
    if (strcmp(words[0], "--help") == 0 || strcmp(words[0], "-h") == 0) {
        return help_print(commands, NULL, error);
    }
    if (strcmp(words[0], "--version") == 0) {
        puts("steer " STEER_VERSION);
        return STATUS_OK;
    }
    if (words[0][0] == '-') {
        return error_set(error, STATUS_INVALID, "the command comes before its options: steer COMMAND %s",
                         words[0]);
    }
    const struct command *command = command_find(commands, words[0], error);
    if (!command) {
        return error->status;
    }
    SCOPED(arguments_free) struct arguments arguments = {.commands = commands, .command = command};
    TRY(arguments_parse(words + 1, count - 1, &arguments, error));
    if (arguments.value[OPTION_HELP]) {
        return help_print(commands, command, error);
    }
    return (command->work ? session_run : command->function)(&arguments, error);
}

int main(int argc, char **argv)
{
    interrupt_catch();
    struct error error = {0};
    enum status status = dispatch(argv + 1, argc > 0 ? (size_t)argc - 1 : 0, &error);
    interrupt_obey();
    if (!status) {
        return EXIT_SUCCESS;
    }
    print_notice("%s", error.message);
    return status == STATUS_INVALID || status == STATUS_LIMIT ? EXIT_BAD_INPUT : EXIT_FAILURE;
}
