#include "kinds/tree/mediated/dag/mediator_dag.h"

#include "common/array.h"

bool mediator_dag_allocate(struct mediator_dag *dag, size_t children, size_t realised)
{
    arena_fill(&dag->arena, dag->first_edge, (size_t)dag->decisions + 1);
    arena_fill(&dag->arena, dag->first_child, (size_t)dag->edges + 1);
    arena_fill(&dag->arena, dag->children, children);
    arena_fill(&dag->arena, dag->first_realised, (size_t)dag->edges + 1);
    arena_fill(&dag->arena, dag->realised, realised);
    arena_fill(&dag->arena, dag->infoset, dag->decisions);
    return !dag->arena.failed;
}

void mediator_dag_free(struct mediator_dag *dag)
{
    if (dag != NULL) {
        arena_free(&dag->arena);
        free(dag->first_link);
        free(dag->link_edges);
        free(dag);
    }
}

/* The tree's decision d is the DAG's d + 1. */
bool mediator_dag_of_tree(const struct treeplex *tree, struct mediator_dag *dag)
{
    SCOPED(groups_free) struct groups next = {0};
    dag->is_transcript_tree = true;
    dag->decisions = tree->infosets + 1;
    dag->edges = dag->transcripts = tree->sequences;
    if (!mediator_dag_allocate(dag, (size_t)tree->infosets, (size_t)tree->sequences) ||
        !groups_make(&next, tree->parent, tree->infosets, tree->sequences)) {
        return false;
    }
    for (int32_t decision = 0; decision < tree->infosets; decision++) {
        dag->first_edge[decision + 1] = tree->first[decision];
        dag->children[decision] = next.members[decision] + 1;
    }
    dag->first_edge[dag->decisions] = dag->edges;
    for (int32_t edge = 0; edge < dag->edges; edge++) {
        dag->first_child[edge + 1] = next.first[edge + 1];
        dag->first_realised[edge + 1] = edge + 1;
        dag->realised[edge] = edge;
    }
    return true;
}
