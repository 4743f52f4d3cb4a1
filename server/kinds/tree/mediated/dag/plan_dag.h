/* The strategies of a mediator that only correlates. */
#ifndef KINDS_TREE_MEDIATED_DAG_PLAN_DAG_H
#define KINDS_TREE_MEDIATED_DAG_PLAN_DAG_H

#include "formats/limit.h"
#include "kinds/tree/mediated/dag/mediator_dag.h"
#include "kinds/tree/mediated/transcript.h"
#include "problem/concept.h"

/* Fills `dag`, whose arrays the caller frees even on failure. */
enum status plan_dag_build(const struct game *game, const struct concept_info *concept_info,
                           const struct transcripts *transcripts, const struct game_limits *limits,
                           struct mediator_dag *dag, struct error *error);

/* Refuses, as building it would, a DAG whose paths show it to be far past the limit. That takes a moment. It
 * may miss one. */
enum status plan_dag_foresee(const struct game *game, const struct concept_info *concept_info,
                             const struct transcripts *transcripts, const struct game_limits *limits,
                             struct error *error);

/* A relaxation of the plan DAG whose size is near that of the transcripts. It fills `dag`, whose arrays
 * the caller frees even on failure. */
enum status tuple_tree_build(const struct game *game, const struct concept_info *concept_info,
                             const struct transcripts *transcripts, const struct game_limits *limits,
                             struct mediator_dag *dag, struct error *error);

#endif
