/* The strategies of a mediator that only correlates. */
#ifndef EQUILIBRIUM_PLAN_DAG_H
#define EQUILIBRIUM_PLAN_DAG_H

#include "equilibrium/groups.h"
#include "equilibrium/space.h"

/* Fills `space`, whose arrays the caller frees even on failure. `next` has each transcript's decisions. */
enum status plan_dag_build(const struct game *game, const struct concept_info *concept_info,
                           const struct transcripts *transcripts, const struct groups *next,
                           const struct game_limits *limits, struct mediator_space *space,
                           struct error *error);

#endif
