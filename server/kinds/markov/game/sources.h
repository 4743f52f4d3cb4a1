/* Where Markov games come from. Each function fills in an outline, which the caller frees even on failure. */
#ifndef KINDS_MARKOV_GAME_SOURCES_H
#define KINDS_MARKOV_GAME_SOURCES_H

#include "kinds/markov/game/explore.h"
#include "problem/reader.h"

/* table/table.c */
bool markov_table_recognises(struct stream text, const struct read_options *options);
enum status markov_table_read(struct stream text, const struct read_options *options,
                              const struct game_limits *limits, struct game_outline *game,
                              struct error *error);

/* builtin.c, and a file for each family */
struct markov_family {
    struct builtin_info info;
    enum status (*make)(const struct builtin_call *call, const struct game_limits *limits,
                        struct markov **game, struct error *error);
};

extern const struct markov_family family_escape_room, family_coins, family_pricing;

const struct builtin_info *markov_builtin_at(size_t index);
enum status markov_builtin_make(const struct problem_reader *reader, const char *spec,
                                struct game_outline *game, struct error *error);

/* repeat.c: from a table of the tree's kind. */
enum status markov_repeat(const struct game_outline *table, const struct read_options *options,
                          const struct game_limits *limits, struct game_outline *game, struct error *error);

/* horizon.c: puts in place of the game one that ends after so many steps. */
enum status markov_add_horizon(int32_t horizon, const struct game_limits *limits, struct markov **game,
                               struct error *error);

/* survey.c: the last step for a game from any source, which `game->own` holds. It takes the discount and the
 * horizon of the options. It refuses a discount of 1 in a game that need not end, and then sets `*endless` to
 * a state that shows it. */
enum status markov_complete(const struct read_options *options, const struct game_limits *limits,
                            struct game_outline *game, int32_t *endless, struct error *error);

#endif
