/* steer's own options and the run settings, which drive parsing, --help, the manual page and completion. */
#ifndef CLI_USAGE_OPTIONS_H
#define CLI_USAGE_OPTIONS_H

#include "protocol/run_settings.h"

enum option_id {
    OPTION_RUN,
    OPTION_PLAYER,
    OPTION_TOKEN_FILE,
    OPTION_SETTINGS, /* the first run setting */
    OPTION_LEARNER = OPTION_SETTINGS + RUN_SETTING_learner,
    OPTION_RULE = OPTION_SETTINGS + RUN_SETTING_rule,
    OPTION_ROUNDS = OPTION_SETTINGS + RUN_SETTING_rounds,
    OPTION_SEED = OPTION_SETTINGS + RUN_SETTING_seed,
    OPTION_CHECKPOINT = OPTION_SETTINGS + RUN_SETTING_COUNT,
    OPTION_TRACE,
    OPTION_ENCODING,
    OPTION_TIMEOUT,
    OPTION_EFG,
    OPTION_ADVICE,
    OPTION_PLANS,
    OPTION_WRITE_LP,
    OPTION_NO_SOLVE,
    OPTION_OUT,
    OPTION_NO_BASELINE,
    OPTION_BASELINE,
    OPTION_GRACE,
    OPTION_JOBS,
    OPTION_SLURM,
    OPTION_SBATCH,
    OPTION_MAX_TASKS,
    OPTION_TASK,
    OPTION_NAMES,
    OPTION_JSON,
    OPTION_URL,
    OPTION_OPERATOR_TOKEN_FILE,
    OPTION_CA_FILE,
    OPTION_PATIENCE,
    OPTION_HELP,
    OPTION_COUNT,
};

/* A set of options has these bits. */
#define OPTION_BIT(name) ((flag_bits)1 << OPTION_##name)
_Static_assert(OPTION_COUNT <= 8 * sizeof(flag_bits), "a set of options must fit its bits");

/* NULL past the last one. */
const struct flag *option_at(size_t id);
/* The run settings of those groups, as a set. */
flag_bits options_of_groups(unsigned groups);

#endif
