/* The refusal of something that is too large to build. */
#ifndef KINDS_TREE_MEDIATED_OVERSIZE_H
#define KINDS_TREE_MEDIATED_OVERSIZE_H

#include "formats/limit.h"
#include "kinds/tree/game/size_counts.h"
#include "problem/concept.h"

/* The largest size that may be built: the limit, or less where 32-bit numbers could not count the parts. */
int64_t oversize_bound(const struct game_limits *limits);

/* The plays on which at most one player leaves a mediator that may give any advice. Where players make claims
 * there are more. */
double oversize_least_plays(struct size_counts counts, int32_t players,
                            const struct concept_info *concept_info);

/* Refuses in words such as "the plan DAG" "reached" 900 "edges", and names a cheaper concept unless
 * `concept_info` is NULL. */
enum status oversize_refuse(const char *what, const char *verb, int64_t size, const char *unit,
                            const struct game *game, const struct concept_info *concept_info,
                            const struct game_limits *limits, struct error *error);

/* Refuses a game whose least plays pass the limit. `game` is NULL for a tree that is not built yet. */
enum status oversize_check_counts(struct size_counts counts, int32_t players, const struct game *game,
                                  const struct concept_info *concept_info, const struct game_limits *limits,
                                  struct error *error);

#endif
