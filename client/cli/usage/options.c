#include "cli/usage/options.h"

static const struct flag options[OPTION_COUNT] = {
    [OPTION_RUN] = {"run", "ID", .summary = "The run to play in"},
    [OPTION_PLAYER] = {"player", "N",
                       .summary = "The seat, from 1. For learn and host it may be a range, such as 1-200"},
    [OPTION_TOKEN_FILE] = {"token_file", "FILE",
                           .summary = "A file that holds the seat's token, in place of STEER_TOKEN",
                           .completion = {OFFER_FILES}},
    [OPTION_CHECKPOINT] = {"checkpoint", "FILE",
                           .summary = "Keep the learner's state in this file, and resume from it",
                           .completion = {OFFER_FILES}},
    [OPTION_TRACE] = {"trace", "FILE", .summary = "Write the learner's strategy in each round to this file",
                      .completion = {OFFER_FILES}},
    [OPTION_ENCODING] = {"encoding", "NAME", .summary = "The form of a round's messages: binary or json",
                         .fallback = "binary", .completion = {OFFER_WORDS, "binary json"}},
    [OPTION_TIMEOUT] = {"timeout", "SECONDS",
                        .summary = "Reconnect when the mediator has been silent for this long",
                        .fallback = "30"},
    [OPTION_EFG] = {"efg", .summary = "Write the game in Gambit's format"},
    [OPTION_ADVICE] = {"advice", "N", .summary = "The most entries of advice to list, or all",
                       .fallback = "40 that obedient play reaches, or 1000 with --json",
                       .completion = {OFFER_WORDS, "all"}},
    [OPTION_PLANS] = {"plans", .summary = "Give a correlated equilibrium as a mixture of plans"},
    [OPTION_WRITE_LP] = {"write_lp", "FILE",
                         .summary = "Write the linear program to this file as MPS, for another solver",
                         .completion = {OFFER_FILES}},
    [OPTION_NO_SOLVE] = {"no_solve", .summary = "Stop once the linear program is written"},
    [OPTION_OUT] = {"out", "DIR", .summary = "The folder for the tables and other files",
                    .completion = {OFFER_FOLDERS}},
    [OPTION_NO_BASELINE] = {"no_baseline",
                            .summary = "Skip the second, unpaid run that the report sets beside a paid one"},
    [OPTION_BASELINE] =
        {"baseline", "ID",
         .summary = "Show this run as the unpaid one. The same learners must have played it under rule none"},
    [OPTION_GRACE] = {"grace", "SECONDS", .summary = "Drop the open round if it takes longer than this",
                      .fallback = "10"},
    [OPTION_JOBS] = {"jobs", "N", .summary = "Runs to play at once",
                     .fallback = "one per processor; no limit with --slurm"},
    [OPTION_SLURM] = {"slurm", .summary = "Submit the runs as a Slurm job array, and wait for it"},
    [OPTION_SBATCH] = {"sbatch", "OPTION", .summary = "An option for sbatch, such as --partition=short",
                       .repeats = true, .takes_flags = true},
    [OPTION_MAX_TASKS] = {"max_tasks", "N",
                          .summary = "The most tasks of the job array, which share the runs",
                          .fallback = "what the cluster's MaxArraySize allows, up to 1000"},
    [OPTION_TASK] = {"task", "N", .summary = "Which share to play, from 1"},
    [OPTION_NAMES] = {"names", .summary = "Print the names alone, one to a line"},
    [OPTION_JSON] = {"json", .summary = "Print one JSON object and nothing else"},
    [OPTION_URL] = {"url", "URL", .summary = "The mediator to talk to", .variable = "STEER_URL"},
    [OPTION_OPERATOR_TOKEN_FILE] = {"operator_token_file", "FILE",
                                    .summary = "A file that holds the mediator's operator token, in place of "
                                               "STEER_OPERATOR_TOKEN",
                                    .completion = {OFFER_FILES}},
    [OPTION_CA_FILE] = {"ca_file", "FILE", .summary = "Certificates to trust in place of the system's",
                        .variable = "STEER_CA_FILE", .completion = {OFFER_FILES}},
    [OPTION_PATIENCE] = {"patience", "SECONDS", .summary = "How long to keep trying a mediator that is away",
                         .fallback = "10, and 600 once it has answered", .variable = "STEER_PATIENCE"},
    [OPTION_HELP] = {"help", .summary = "Describe the command"},
};

const struct flag *option_at(size_t id)
{
    if (id >= OPTION_COUNT) {
        return NULL;
    }
    return options[id].name ? &options[id] : &run_settings[id - OPTION_SETTINGS].flag;
}

flag_bits options_of_groups(unsigned groups)
{
    flag_bits set = 0;
    for (size_t id = 0; id < RUN_SETTING_COUNT; id++) {
        set |= (flag_bits)((run_settings[id].group & groups) != 0) << (OPTION_SETTINGS + id);
    }
    return set;
}
