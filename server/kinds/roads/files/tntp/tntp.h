/* A road network in the TNTP format. Its trips and coordinates are files of their own, or are joined on. */
#ifndef KINDS_ROADS_FILES_TNTP_TNTP_H
#define KINDS_ROADS_FILES_TNTP_TNTP_H

#include "problem/problem.h"

bool tntp_recognises(struct stream text, const struct read_options *options);
/* The outline has an empty network. */
enum status tntp_read(struct stream text, const struct read_options *options,
                      const struct game_limits *limits, struct game_outline *game, struct error *error);

#endif
