/* `steer learn` with a learner of the user's own. `steer pay` is the same for a rule. */
#ifndef CLI_OWN_COMMAND_H
#define CLI_OWN_COMMAND_H

#include "cli/usage/arguments.h"

/* This process becomes that learner. Returns only if that cannot be. */
enum status own_learn(const struct arguments *arguments, struct error *error);

#endif
