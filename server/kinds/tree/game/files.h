/* Game files: Gambit's .efg and .nfg, and payoff tables. */
#ifndef KINDS_TREE_GAME_FILES_H
#define KINDS_TREE_GAME_FILES_H

#include "common/text/span.h"
#include "formats/limit.h"
#include "formats/read_options.h"
#include "formats/stream.h"
#include "kinds/tree/game/game.h"

bool game_is_gambit_file(struct stream stream);
/* The content decides the format. The caller frees `*game`, which is NULL on failure. */
enum status game_read(struct stream stream, const struct read_options *options,
                      const struct game_limits *limits, struct game **game, struct error *error);

/* A file with a number per terminal. */
struct values_file {
    const char *field; /* which errors name, with the line */
    struct span bytes;
    const struct read_options *options;
    struct buffer *note; /* gets a sentence if it is read as a table, and not as a list */
};

enum status game_read_values(const struct game *game, const struct values_file *file, double *values,
                             struct error *error);

/* Appends the game as an .efg file that both Gambit and OpenSpiel read. */
enum status game_write_efg(const struct game *game, struct buffer *text, struct error *error);

#endif
