/* The functions of the crowd's kind that have files of their own. */
#ifndef KINDS_CROWD_PARTS_H
#define KINDS_CROWD_PARTS_H

#include "kinds/crowd/crowd.h"

bool crowd_table_recognises(struct stream text, const struct read_options *options);
enum status crowd_table_read(struct stream text, const struct read_options *options,
                             const struct game_limits *limits, struct game_outline *game,
                             struct error *error);

const struct builtin_info *crowd_builtin_at(size_t index);
enum status crowd_builtin_make(const struct problem_reader *reader, const char *spec,
                               struct game_outline *game, struct error *error);

enum status crowd_solve(const struct problem *problem, const struct game_limits *limits,
                        const struct solve_watcher *watcher, struct solution *solution, struct error *error);
/* Reads the chance of each count being advised the first action. False if the advice is damaged. */
bool crowd_read_advice(const struct crowd *crowd, const struct buffer *advice, double *mu);
enum status crowd_open(const struct problem *problem, const struct solution *solution,
                       struct play_setup options, struct environment **environment, struct error *error);

#endif
