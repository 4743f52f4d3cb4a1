/* Builds a plan DAG part by part, as plan_dag.c describes: all of it there, or single paths for an estimate.
 */
#ifndef KINDS_TREE_MEDIATED_DAG_PLAN_DAG_BUILDER_H
#define KINDS_TREE_MEDIATED_DAG_PLAN_DAG_BUILDER_H

#include "common/containers/arena.h"
#include "common/containers/int_list.h"
#include "common/rng.h"
#include "kinds/tree/mediated/dag/future_infosets.h"

struct plan_dag_builder {
    struct arena arena;
    const struct game *game;
    const struct treeplex *tree;
    struct groups next; /* each transcript's decisions */
    struct future_infosets future;
    int32_t *rank;  /* [infoset_count] the lowest is fixed first */
    int32_t *fixed; /* [infoset_count] the action, or -1 */
    uint64_t *fixed_bits;
    uint64_t *seen_bits;        /* all 0 between uses */
    struct infoset_user *users; /* [infoset_count] */

    struct intern parts;
    struct int_list waiting; /* per part: members, carried sets, their actions, the two counts, its number */
    struct int_list members; /* of the part in hand */
    struct int_list carried;
    struct int_list pending;
    struct int_list frontier;
    struct int_list leader; /* per member of the frontier: a union-find forest */
    struct int_list chain;  /* per member of the frontier: the next of its part, or -1 */

    /* The DAG, numbered as it was found. */
    struct int_list part_edges; /* per part: its first edge, and one past its last */
    struct int_list first_child;
    struct int_list children;
    struct int_list first_realised;
    struct int_list realised;
    int64_t handled; /* pending decisions, over all edges */
    int32_t actions; /* of the last part */
};

/* Each is false when memory is out. */

/* Builds the root, whose parts then wait. Free the builder either way. */
bool plan_dag_builder_start(struct plan_dag_builder *builder, const struct game *game,
                            const struct transcripts *transcripts);
/* Builds the root's edge once more. */
bool plan_dag_build_root(struct plan_dag_builder *builder);
/* Builds the part on top of `waiting`: all its edges, or with `rng` a random one. */
bool plan_dag_build_part(struct plan_dag_builder *builder, struct rng *rng);

void plan_dag_builder_free(struct plan_dag_builder *builder);

#endif
