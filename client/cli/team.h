/* `steer learn --player 1-200`: built-in learners in many seats, over one connection. */
#ifndef CLI_TEAM_H
#define CLI_TEAM_H

#include <jansson.h>

#include "cli/usage/arguments.h"
#include "common/buffer.h"
#include "common/round.h"

enum status team_learn(const struct arguments *arguments, struct error *error);

/* The value of --player: one seat, or a range. */
enum status team_read_range(const char *text, int64_t *first, int64_t *last, struct error *error);

/* How many processes play so many seats. */
size_t team_processes(size_t seats);
/* For one of those, given the run's list of seats: appends the values of --player and of STEER_TOKEN. */
void team_share(const json_t *seats, size_t process, size_t processes, struct buffer *players,
                struct buffer *tokens);

#endif
