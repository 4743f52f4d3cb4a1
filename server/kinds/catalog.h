/* The table of the kinds of game, and the reading of a game of any of them. */
#ifndef KINDS_CATALOG_H
#define KINDS_CATALOG_H

#include "problem/problem.h"

/* Each gives NULL if there is none. */
const struct kind *kind_at(size_t index);
const struct kind *kind_named(const char *name);

/* The built-in games of all kinds. */
const struct builtin_info *catalog_builtin_at(size_t index);

/* In both, the caller frees the outline even on failure. */

/* Reads a file's bytes, in any encoding that text_decode takes. The content decides the kind. */
enum status catalog_read_game(struct span bytes, const struct read_options *options,
                              const struct game_limits *limits, struct game_outline *game,
                              struct error *error);
/* Makes the built-in game that `spec` names, such as "sheriff:items=10,bribe=3". */
enum status catalog_make_game(const struct problem_reader *reader, const char *spec,
                              struct game_outline *game, struct error *error);
/* Puts in place of a game in strategic form the one that repeats it. */
enum status catalog_repeat_game(const struct read_options *options, const struct game_limits *limits,
                                struct game_outline *game, struct error *error);

#endif
