#include "mediated/dag/mediator_dag.h"

#include "common/array.h"
#include "mediated/dag/plan_dag.h"
#include "mediated/dag/tuple_tree.h"

bool mediator_dag_allocate(struct mediator_dag *dag, size_t children, size_t realised)
{
    dag->first_edge = array_new((size_t)dag->decisions + 1, sizeof *dag->first_edge);
    dag->first_child = array_new((size_t)dag->edges + 1, sizeof *dag->first_child);
    dag->children = array_new(children, sizeof *dag->children);
    dag->first_realised = array_new((size_t)dag->edges + 1, sizeof *dag->first_realised);
    dag->realised = array_new(realised, sizeof *dag->realised);
    dag->infoset = array_new((size_t)dag->decisions, sizeof *dag->infoset);
    return dag->infoset && dag->first_edge && dag->first_child && dag->children && dag->first_realised &&
           dag->realised;
}

void mediator_dag_free(struct mediator_dag *dag)
{
    if (dag != NULL) {
        free(dag->first_edge);
        free(dag->first_child);
        free(dag->children);
        free(dag->first_realised);
        free(dag->realised);
        free(dag->infoset);
        free(dag->first_link);
        free(dag->link_edges);
        free(dag);
    }
}

/* The tree's decision d is the DAG's d + 1. */
static bool copy_tree(const struct treeplex *tree, const struct groups *next, struct mediator_dag *dag)
{
    dag->is_transcript_tree = true;
    dag->decisions = tree->infosets + 1;
    dag->edges = dag->transcripts = tree->sequences;
    if (!mediator_dag_allocate(dag, (size_t)tree->infosets, (size_t)tree->sequences)) {
        return false;
    }
    for (int32_t decision = 0; decision < tree->infosets; decision++) {
        dag->first_edge[decision + 1] = tree->first[decision];
        dag->children[decision] = next->members[decision] + 1;
    }
    dag->first_edge[dag->decisions] = dag->edges;
    for (int32_t edge = 0; edge < dag->edges; edge++) {
        dag->first_child[edge + 1] = next->first[edge + 1];
        dag->first_realised[edge + 1] = edge + 1;
        dag->realised[edge] = edge;
    }
    return true;
}

bool mediator_dag_of_tree(const struct treeplex *tree, struct mediator_dag **dag)
{
    struct groups next = {0};
    *dag = array_new(1, sizeof **dag);
    bool room = *dag && groups_make(&next, tree->parent, tree->infosets, tree->sequences) &&
                copy_tree(tree, &next, *dag);
    groups_free(&next);
    return room;
}

/* The first transcript that an edge realises ends with its advice. */
static bool name_decisions(const struct transcripts *transcripts, struct mediator_dag *dag)
{
    const struct treeplex *tree = &transcripts->tree;
    int32_t *infoset = array_new((size_t)tree->sequences, sizeof *infoset);
    if (infoset == NULL) {
        return false;
    }
    infoset[0] = -1;
    for (int32_t decision = 0; decision < tree->infosets; decision++) {
        infoset[tree->first[decision]] = transcripts_situation(transcripts, decision).infoset;
    }
    for (int32_t decision = 0; decision < dag->decisions; decision++) {
        dag->infoset[decision] = infoset[dag->realised[dag->first_realised[dag->first_edge[decision]]]];
    }
    free(infoset);
    return true;
}

enum status mediator_dag_build(const struct game *game, const struct concept_info *concept_info,
                               const struct transcripts *transcripts, enum dag_kind kind,
                               const struct game_limits *limits, struct mediator_dag **dag,
                               struct error *error)
{
    const struct treeplex *tree = &transcripts->tree;
    *dag = array_new(1, sizeof **dag);
    if (*dag == NULL) {
        return error_no_memory(error);
    }
    (*dag)->transcripts = tree->sequences;
    (*dag)->relaxed = kind != DAG_EXACT;
    if (kind == DAG_TUPLES) {
        return tuple_tree_build(game, concept_info, transcripts, limits, *dag, error);
    }
    struct groups next = {0};
    enum status status =
        !groups_make(&next, tree->parent, tree->infosets, tree->sequences) ? error_no_memory(error)
        : kind == DAG_EXACT && concept_in_game(concept_info, game)->knowledge == KNOWS_NOTHING
            ? plan_dag_build(game, concept_info, transcripts, &next, limits, *dag, error)
        : copy_tree(tree, &next, *dag) ? STATUS_OK
                                       : error_no_memory(error);
    groups_free(&next);
    return status || name_decisions(transcripts, *dag) ? status : error_no_memory(error);
}
