/* The functions of the roads' kind that have files of their own. */
#ifndef KINDS_ROADS_PARTS_H
#define KINDS_ROADS_PARTS_H

#include "kinds/population/population.h"
#include "problem/problem.h"

/* files/tntp/tntp.c and files/gmns/gmns.c. Each reader gets an outline with an empty network. */
bool tntp_recognises(struct stream text, const struct read_options *options);
enum status tntp_read(struct stream text, const struct read_options *options,
                      const struct game_limits *limits, struct game_outline *game, struct error *error);
/* Also true of its other tables, so that gmns_read can say which file to give. */
bool gmns_recognises(struct stream text, const struct read_options *options);
enum status gmns_read(struct stream text, const struct read_options *options,
                      const struct game_limits *limits, struct game_outline *game, struct error *error);

/* solver/solve.c */
enum status solve_roads(const struct problem *problem, const struct game_limits *limits,
                        const struct solve_watcher *watcher, struct solution *solution, struct error *error);

/* links.c: the members of a Play; and an Equilibrium's `links`, a GeoJSON feature for each link. */
json_t *links_describe_play(const struct problem *problem, const struct environment *environment,
                            struct outcome_shares shares, int64_t most_nodes);
json_t *links_describe_target(const struct population *population);

#endif
