/* Builds the DAG that suits a concept, or a relaxation of it. */
#include "common/array.h"
#include "kinds/tree/mediated/dag/plan_dag.h"

/* The first transcript that an edge realises ends with its advice. */
static bool name_decisions(const struct transcripts *transcripts, struct mediator_dag *dag)
{
    const struct treeplex *tree = &transcripts->tree;
    SCOPED_ARRAY(int32_t, infoset, tree->sequences);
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
    return true;
}

enum status mediator_dag_build(const struct game *game, const struct concept_info *concept_info,
                               const struct transcripts *transcripts, enum dag_kind kind,
                               const struct game_limits *limits, struct mediator_dag **dag,
                               struct error *error)
{
    const struct treeplex *tree = &transcripts->tree;
    *dag = array_new(1, sizeof **dag);
    TRY(memory_status(*dag != NULL, error));
    (*dag)->transcripts = tree->sequences;
    (*dag)->relaxed = kind != DAG_EXACT;
    if (kind == DAG_TUPLES) {
        return tuple_tree_build(game, concept_info, transcripts, limits, *dag, error);
    }
    if (kind == DAG_EXACT && concept_in_game(concept_info, game->strategic)->knowledge == KNOWS_NOTHING) {
        TRY(plan_dag_build(game, concept_info, transcripts, limits, *dag, error));
    } else if (!mediator_dag_of_tree(tree, *dag)) {
        return error_no_memory(error);
    }
    return name_decisions(transcripts, *dag) ? STATUS_OK : error_no_memory(error);
}
