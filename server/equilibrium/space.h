/* The mediator's strategies, as the unit flows of a DAG.
 *
 * A pure strategy picks one edge at each decision that it reaches, and an edge leads to all of its children
 * at once. Each edge realises some transcripts, and mu[t] is the flow on the edges that realise t. For a
 * mediator that reacts, the DAG is the transcript tree. For one that only correlates, it is the plan DAG.
 *
 * Decision 0 is the root. It has one edge, which realises transcript 0, the empty one. Children have larger
 * numbers than their parents. */
#ifndef EQUILIBRIUM_SPACE_H
#define EQUILIBRIUM_SPACE_H

#include <stdint.h>

struct mediator_space {
    int32_t transcripts;
    int32_t decisions;
    int32_t edges;
    int32_t *first_edge;  /* [decisions + 1] */
    int64_t *first_child; /* [edges + 1] into `children` */
    int32_t *children;
    int64_t *first_realised; /* [edges + 1] into `realised` */
    int32_t *realised;
};

#endif
