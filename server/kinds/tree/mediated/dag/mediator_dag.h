/* The mediator's strategies, as the unit flows of a DAG.
 *
 * A pure strategy picks one edge at each decision that it reaches, and an edge leads to all of its children
 * at once. Each edge realises some transcripts, and mu[t] is the flow on the edges that realise t. For a
 * mediator that reacts, the DAG is the transcript tree. For one that only correlates, it is the plan DAG.
 *
 * Where the plan DAG is too large, a *relaxation* stands in for it, whose flows include all mixtures of
 * plans. The tuple tree is one, with *links*: equations that those mixtures satisfy besides. The transcript
 * tree is a looser one, whose LP is far easier.
 *
 * Decision 0 is the root. It has one edge, which realises transcript 0, the empty one. Children have larger
 * numbers than their parents. Any other decision's edges are the actions of one of the game's information
 * sets, in order. */
#ifndef KINDS_TREE_MEDIATED_DAG_MEDIATOR_DAG_H
#define KINDS_TREE_MEDIATED_DAG_MEDIATOR_DAG_H

#include "common/containers/arena.h"
#include "common/containers/groups.h"
#include "formats/limit.h"
#include "kinds/tree/mediated/transcript.h"
#include "problem/concept.h"

enum dag_kind {
    DAG_EXACT,
    DAG_TUPLES,
    DAG_TRANSCRIPTS,
};

struct mediator_dag {
    struct arena arena; /* holds all arrays but those of the links */
    int32_t transcripts;
    int32_t decisions;
    int32_t edges;
    int32_t *first_edge;  /* [decisions + 1] */
    int64_t *first_child; /* [edges + 1] into `children` */
    int32_t *children;
    int64_t *first_realised; /* [edges + 1] into `realised` */
    int32_t *realised;
    int32_t *infoset; /* [decisions] of the game; -1 for the root */

    bool relaxed;
    bool is_transcript_tree; /* edge t realises transcript t alone */
    int32_t links;
    int32_t *first_link; /* [links + 1] into `link_edges` */
    int32_t *link_edges; /* per link: an edge, and then those whose flows add up to its own */
};

/* The caller frees `*dag` even on failure. */
enum status mediator_dag_build(const struct game *game, const struct concept_info *concept_info,
                               const struct transcripts *transcripts, enum dag_kind kind,
                               const struct game_limits *limits, struct mediator_dag **dag,
                               struct error *error);
/* Makes a zeroed `dag` that of any treeplex, but does not set `infoset`. False when memory is out. */
bool mediator_dag_of_tree(const struct treeplex *tree, struct mediator_dag *dag);
/* Also takes NULL. */
void mediator_dag_free(struct mediator_dag *dag);

/* Allocates the arrays of a DAG whose counts are set. False when memory is out. */
bool mediator_dag_allocate(struct mediator_dag *dag, size_t children, size_t realised);

#endif
