/* The reader of each format. Each hands the game, or its failure, to a builder that has just been started. */
#ifndef KINDS_TREE_GAME_FILES_FORMAT_H
#define KINDS_TREE_GAME_FILES_FORMAT_H

#include "formats/read_options.h"
#include "formats/stream.h"
#include "kinds/tree/game/builder.h"

/* What an .efg file has no syntax for is kept in its comment, in these words. Files that were written with
 * them must go on being read. */
#define EFG_NOTE_STRATEGIC "All players move at once."
#define EFG_NOTE_SIMULTANEOUS "Moves in a row that are hidden from each other are made at once."
#define EFG_NOTE_OBJECTIVE "Default objective: "

void efg_read(struct stream stream, struct game_builder *builder);
void nfg_read(struct stream stream, struct game_builder *builder);
/* False, with nothing done, if the file has no heading of a Bayesian table. */
bool bayesian_read(struct stream stream, const struct read_options *options, struct game_builder *builder);
void table_read(struct stream stream, const struct read_options *options, struct game_builder *builder);

#endif
