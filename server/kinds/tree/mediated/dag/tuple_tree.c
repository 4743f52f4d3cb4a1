/* With two players this is the polytope of von Stengel and Forges.
 *
 * A transcript is a *tuple* of sequences, one per player, and its weight is the chance that the plan has them
 * all. Cut one player's last action off a tuple. The weight of what is left is the sum over that set's
 * actions, which is a *split*. The tuples are those of the transcripts, and all that splits name. Splits for
 * a tuple's first player with any action make a tree, and the others are its links. */
#include "common/containers/arena.h"
#include "common/containers/int_list.h"
#include "kinds/tree/mediated/dag/plan_dag.h"
#include "kinds/tree/mediated/oversize.h"

struct split {
    int32_t tuple;
    int32_t infoset;
};

struct tuples {
    const struct game *game;
    struct intern tuples; /* per player an entry of the game's actions, or -1 */
    struct intern splits;
    struct int_list members;      /* split after split: the tuple for each action */
    struct int_list first_member; /* per split */
    struct int_list tree_parent;  /* per split: its tuple, or -1 for a link */
    int32_t *owner;               /* [action_count] each action's information set */
    int32_t *of_transcript;       /* [transcripts] */
    int32_t *scratch;             /* [players] */
    bool failed;
};

static void load(const struct tuples *all, int32_t tuple)
{
    size_t size = 0;
    const void *key = intern_key(&all->tuples, tuple, &size);
    memcpy(all->scratch, key, size);
}

/* The number of the tuple in `scratch`, once the player's entry is set. */
static int32_t number_with(struct tuples *all, int32_t player, int32_t action)
{
    all->scratch[player] = action;
    int32_t tuple =
        intern_add(&all->tuples, all->scratch, (size_t)all->game->players * sizeof(int32_t), NULL);
    all->failed |= tuple < 0;
    return tuple < 0 ? 0 : tuple;
}

static void add_transcripts(struct tuples *all, const struct transcripts *transcripts)
{
    const struct treeplex *tree = &transcripts->tree;
    memset(all->scratch, 0xFF, (size_t)all->game->players * sizeof(int32_t));
    number_with(all, 0, -1);
    for (int32_t decision = 0; !all->failed && decision < tree->infosets; decision++) {
        const struct game_infoset *set =
            &all->game->infosets[transcripts_situation(transcripts, decision).infoset];
        load(all, all->of_transcript[tree->parent[decision]]);
        for (int32_t action = 0; action < set->actions; action++) {
            all->of_transcript[tree->first[decision] + action] =
                number_with(all, set->player, set->first_action + action);
        }
    }
}

static void add_splits(struct tuples *all, int32_t tuple)
{
    bool first = true;
    load(all, tuple);
    for (int32_t player = 0; player < all->game->players; player++) {
        int32_t last = all->scratch[player];
        if (last < 0) {
            continue;
        }
        const struct game_infoset *set = &all->game->infosets[all->owner[last]];
        struct split split = {number_with(all, player, set->parent_action), all->owner[last]};
        bool added = false;
        all->failed |= intern_add(&all->splits, &split, sizeof split, &added) < 0;
        if (added) {
            int_list_push(&all->first_member, (int32_t)all->members.count);
            int_list_push(&all->tree_parent, first ? split.tuple : -1);
        }
        for (int32_t action = 0; added && action < set->actions; action++) {
            int_list_push(&all->members, number_with(all, player, set->first_action + action));
        }
        all->scratch[player] = last;
        first = false;
    }
    all->failed |= all->members.failed || all->first_member.failed || all->tree_parent.failed;
}

static struct split split_at(const struct tuples *all, int32_t split)
{
    return *(const struct split *)intern_key(&all->splits, split, &(size_t){0});
}

/* Numbers the tree breadth first. `tuple_of` and `edge_of` have room for all tuples. */
static void copy_tree(const struct tuples *all, const struct groups *splits, const struct groups *transcripts,
                      int32_t *tuple_of, int32_t *edge_of, struct mediator_dag *dag)
{
    int32_t decisions = 1;
    int32_t edges = 1;
    dag->infoset[0] = -1;
    for (int32_t edge = 0; edge < dag->edges; edge++) {
        int32_t tuple = tuple_of[edge];
        edge_of[tuple] = edge;
        for (int32_t at = splits->first[tuple]; at < splits->first[tuple + 1]; at++, decisions++) {
            int32_t infoset = dag->infoset[decisions] = split_at(all, splits->members[at]).infoset;
            int32_t actions = all->game->infosets[infoset].actions;
            dag->children[decisions - 1] = decisions;
            dag->first_edge[decisions] = edges;
            memcpy(tuple_of + edges, all->members.items + all->first_member.items[splits->members[at]],
                   (size_t)actions * sizeof *tuple_of);
            edges += actions;
        }
        dag->first_child[edge + 1] = decisions - 1;
        dag->first_realised[edge + 1] = dag->first_realised[edge] + groups_size(transcripts, tuple);
        memcpy(dag->realised + dag->first_realised[edge], transcripts->members + transcripts->first[tuple],
               (size_t)groups_size(transcripts, tuple) * sizeof *dag->realised);
    }
    dag->first_edge[decisions] = edges;
}

static bool copy_links(const struct tuples *all, const int32_t *edge_of, struct mediator_dag *dag)
{
    struct int_list first = {0};
    struct int_list edges = {0};
    int_list_push(&first, 0);
    for (int32_t at = 0; at < all->splits.count; at++) {
        struct split split = split_at(all, at);
        if (all->tree_parent.items[at] < 0) {
            int_list_push(&edges, edge_of[split.tuple]);
            for (int32_t action = 0; action < all->game->infosets[split.infoset].actions; action++) {
                int_list_push(&edges, edge_of[all->members.items[all->first_member.items[at] + action]]);
            }
            int_list_push(&first, (int32_t)edges.count);
            dag->links++;
        }
    }
    dag->first_link = first.items;
    dag->link_edges = edges.items;
    return !first.failed && !edges.failed;
}

static bool copy(const struct tuples *all, struct arena *arena, struct mediator_dag *dag)
{
    SCOPED(groups_free) struct groups splits = {0};
    SCOPED(groups_free) struct groups transcripts = {0};
    dag->edges = all->tuples.count;
    int32_t *tuple_of = arena_array(arena, (size_t)dag->edges, sizeof *tuple_of);
    int32_t *edge_of = arena_array(arena, (size_t)dag->edges, sizeof *edge_of);
    bool room = !arena->failed &&
                groups_make(&splits, all->tree_parent.items, all->splits.count, dag->edges) &&
                groups_make(&transcripts, all->of_transcript, dag->transcripts, dag->edges);
    dag->decisions = room ? 1 + splits.first[dag->edges] : 0;
    room = room && mediator_dag_allocate(dag, (size_t)dag->decisions - 1, (size_t)dag->transcripts);
    if (room) {
        copy_tree(all, &splits, &transcripts, tuple_of, edge_of, dag);
    }
    return room && copy_links(all, edge_of, dag);
}

enum status tuple_tree_build(const struct game *game, const struct concept_info *concept_info,
                             const struct transcripts *transcripts, const struct game_limits *limits,
                             struct mediator_dag *dag, struct error *error)
{
    SCOPED(arena_free) struct arena arena = {0};
    struct tuples all = {.game = game};
    arena_fill(&arena, all.owner, game->action_count);
    arena_fill(&arena, all.of_transcript, dag->transcripts);
    arena_fill(&arena, all.scratch, game->players);
    all.failed = arena.failed;
    for (int32_t infoset = 0; !all.failed && infoset < game->infoset_count; infoset++) {
        for (int32_t action = 0; action < game->infosets[infoset].actions; action++) {
            all.owner[game->infosets[infoset].first_action + action] = infoset;
        }
    }
    if (!all.failed) {
        add_transcripts(&all, transcripts);
    }
    enum status status = STATUS_OK;
    for (int32_t tuple = 1; status == STATUS_OK && !all.failed && tuple < all.tuples.count; tuple++) {
        add_splits(&all, tuple);
        if ((int64_t)all.members.count > oversize_bound(limits)) {
            status = oversize_refuse("the relaxed plan DAG", "reached", (int64_t)all.members.count, "edges",
                                     game, concept_info, limits, error);
        }
    }
    if (status == STATUS_OK && (all.failed || !copy(&all, &arena, dag))) {
        status = error_no_memory(error);
    }
    intern_free(&all.tuples);
    intern_free(&all.splits);
    free(all.members.items);
    free(all.first_member.items);
    free(all.tree_parent.items);
    return status;
}
