/* A road network in the General Modeling Network Specification (GMNS). The game's file is link.csv, the
 * options' nodes are node.csv, their trips demand.csv, and their config config.csv. */
#ifndef KINDS_ROADS_FILES_GMNS_GMNS_H
#define KINDS_ROADS_FILES_GMNS_GMNS_H

#include "problem/problem.h"

/* Also true of its other tables, so that gmns_read can say which file to give. */
bool gmns_recognises(struct stream text, const struct read_options *options);
/* The outline has an empty network. */
enum status gmns_read(struct stream text, const struct read_options *options,
                      const struct game_limits *limits, struct game_outline *game, struct error *error);

#endif
