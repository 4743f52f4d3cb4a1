/* The plan DAG: its unit flows are exactly the mixtures of plans, with chance and any number of players.
 *
 * A decision of the DAG is a *part*: a frontier of the mediator's pending decisions. Its edges fix one
 * information set's action. Each pending decision for that set is then realised and replaced by the decisions
 * that follow it. The new frontier splits into parts that share no information set, now or later, and so can
 * be planned apart. Equal parts are built once.
 *
 * The set to fix is one that no decision can meet again later, if there is one. Where the sets have no
 * consistent order in time there may be none; the fixed action is then *carried* as a piece of the part's
 * identity for as long as it matters.
 *
 * Parts are told apart by a 128-bit fingerprint, so only those that still wait on the stack are stored. */
#include "kinds/tree/mediated/dag/plan_dag.h"

#include "common/array.h"
#include "common/containers/fingerprint.h"
#include "kinds/tree/mediated/dag/plan_dag_builder.h"
#include "kinds/tree/mediated/oversize.h"

/* The first of a frontier's members to need an information set, and sets of that word that its part needs. */
struct infoset_user {
    int32_t member;
    uint64_t bits;
};

static void set_fixed(struct plan_dag_builder *builder, int32_t infoset, int32_t action)
{
    uint64_t *word = &builder->fixed_bits[infoset / WORD_BITS];
    builder->fixed[infoset] = action;
    *word = action >= 0 ? *word | infoset_bit(infoset) : *word & ~infoset_bit(infoset);
}

static bool is_seen(const struct plan_dag_builder *builder, int32_t infoset)
{
    return (builder->seen_bits[infoset / WORD_BITS] & infoset_bit(infoset)) != 0;
}

static void see_future(struct plan_dag_builder *builder, int32_t decision)
{
    const struct future_infosets *future = &builder->future;
    for (size_t at = future->end[decision + 1]; at < future->end[decision]; at++) {
        builder->seen_bits[future->words[at].index] |= future->words[at].bits;
    }
}

static void forget_seen(struct plan_dag_builder *builder, const struct int_list *decisions)
{
    const struct future_infosets *future = &builder->future;
    size_t words = infoset_words(builder->game);
    if (words <= decisions->count) {
        memset(builder->seen_bits, 0, words * sizeof *builder->seen_bits);
        return;
    }
    for (size_t i = 0; i < decisions->count; i++) {
        int32_t decision = decisions->items[i];
        builder->seen_bits[future->infoset[decision] / WORD_BITS] = 0;
        for (size_t at = future->end[decision + 1]; at < future->end[decision]; at++) {
            builder->seen_bits[future->words[at].index] = 0;
        }
    }
}

static int32_t find_leader(int32_t *leader, int32_t member)
{
    while (leader[member] != member) {
        member = leader[member] = leader[leader[member]];
    }
    return member;
}

/* Joins the member to those that need any of these sets already. The lowest member leads a part. */
static void need_sets(struct plan_dag_builder *builder, int32_t member, int32_t index, uint64_t bits)
{
    struct infoset_user *users = builder->users + (size_t)index * WORD_BITS;
    int32_t *leader = builder->leader.items;
    bits &= ~builder->fixed_bits[index];
    uint64_t needed = bits & builder->seen_bits[index];
    for (uint64_t shared = needed; shared != 0;) {
        const struct infoset_user *user = &users[__builtin_ctzll(shared)];
        int32_t mine = find_leader(leader, member);
        int32_t theirs = find_leader(leader, user->member);
        leader[mine > theirs ? mine : theirs] = mine > theirs ? theirs : mine;
        shared &= ~user->bits;
    }
    if (needed != 0) {
        users[__builtin_ctzll(needed)].bits |= bits; /* so the next such member joins in one step */
    }
    for (uint64_t fresh = bits & ~builder->seen_bits[index]; fresh != 0; fresh &= fresh - 1) {
        users[__builtin_ctzll(fresh)] = (struct infoset_user){member, bits};
    }
    builder->seen_bits[index] |= bits;
}

/* Chains each part's members from its leader. */
static bool split_frontier(struct plan_dag_builder *builder)
{
    const struct future_infosets *future = &builder->future;
    int32_t count = (int32_t)builder->frontier.count;
    if (!int_list_resize(&builder->leader, (size_t)count) ||
        !int_list_resize(&builder->chain, (size_t)count)) {
        return false;
    }
    for (int32_t member = 0; member < count; member++) {
        int32_t decision = builder->frontier.items[member];
        builder->leader.items[member] = member;
        builder->chain.items[member] = -1;
        need_sets(builder, member, future->infoset[decision] / WORD_BITS,
                  infoset_bit(future->infoset[decision]));
        for (size_t at = future->end[decision + 1]; at < future->end[decision]; at++) {
            need_sets(builder, member, future->words[at].index, future->words[at].bits);
        }
    }
    forget_seen(builder, &builder->frontier);
    for (int32_t member = count - 1; member >= 0; member--) {
        int32_t leader = find_leader(builder->leader.items, member);
        if (leader != member) {
            builder->chain.items[member] = builder->chain.items[leader];
            builder->chain.items[leader] = member;
        }
    }
    return true;
}

/* Pushes the carried sets that the part on top of `waiting` can still meet, and counts them. */
static int32_t push_carried(struct plan_dag_builder *builder, size_t start, struct fingerprint *print)
{
    struct int_list *waiting = &builder->waiting;
    size_t members = waiting->count - start;
    for (size_t i = 0; i < members; i++) {
        see_future(builder, waiting->items[start + i]);
    }
    int32_t count = 0;
    for (size_t i = 0; i < builder->carried.count; i++) {
        int32_t infoset = builder->carried.items[i];
        if (is_seen(builder, infoset)) {
            int_list_push(waiting, infoset);
            int_list_push(waiting, builder->fixed[infoset]);
            fingerprint_add(print, (uint64_t)(infoset + 1) << 32 | (uint32_t)builder->fixed[infoset]);
            count++;
        }
    }
    forget_seen(builder, &(struct int_list){.items = waiting->items + start, .count = members});
    return count;
}

/* Makes the part that `leader` leads a child of the open edge. A new part waits to be built. */
static bool add_child(struct plan_dag_builder *builder, int32_t leader)
{
    struct int_list *waiting = &builder->waiting;
    struct fingerprint print = {{0}};
    size_t start = waiting->count;
    for (int32_t member = leader; member >= 0; member = builder->chain.items[member]) {
        int_list_push(waiting, builder->frontier.items[member]);
        fingerprint_add(&print, (uint64_t)builder->frontier.items[member]);
    }
    int32_t members = (int32_t)(waiting->count - start);
    int32_t carried = builder->carried.count > 0 ? push_carried(builder, start, &print) : 0;
    bool added = false;
    int32_t part = intern_add(&builder->parts, &print, sizeof print, &added);
    int_list_push(&builder->children, part + 1);
    if (added) {
        int_list_push(waiting, members);
        int_list_push(waiting, carried);
        int_list_push(waiting, part + 1);
    } else {
        waiting->count = start;
    }
    return part >= 0;
}

static void realise(struct plan_dag_builder *builder, int32_t transcript)
{
    const struct groups *next = &builder->next;
    int_list_push(&builder->realised, transcript);
    int_list_append(&builder->pending, next->members + next->first[transcript],
                    (size_t)groups_size(next, transcript));
}

/* Ends the open edge: realises the pending decisions whose sets are fixed, and splits the others. */
static bool finish_edge(struct plan_dag_builder *builder)
{
    builder->frontier.count = 0;
    for (size_t at = 0; at < builder->pending.count; at++) {
        int32_t decision = builder->pending.items[at];
        int32_t action = builder->fixed[builder->future.infoset[decision]];
        if (action >= 0) {
            realise(builder, builder->tree->first[decision] + action);
        } else {
            int_list_push(&builder->frontier, decision);
        }
    }
    builder->handled += (int64_t)builder->pending.count;
    builder->pending.count = 0;
    bool room = split_frontier(builder);
    for (int32_t member = 0; room && member < (int32_t)builder->frontier.count; member++) {
        room = builder->leader.items[member] != member || add_child(builder, member);
    }
    int_list_push(&builder->first_child, (int32_t)builder->children.count);
    int_list_push(&builder->first_realised, (int32_t)builder->realised.count);
    return room && !builder->waiting.failed && !builder->pending.failed && !builder->frontier.failed &&
           !builder->first_child.failed && !builder->children.failed && !builder->first_realised.failed &&
           !builder->realised.failed;
}

/* Picks the set that the part in hand fixes, and carries it if it can be met again. */
static int32_t choose_infoset(struct plan_dag_builder *builder)
{
    for (size_t i = 0; i < builder->members.count; i++) {
        see_future(builder, builder->members.items[i]);
    }
    int32_t chosen = 0;
    int64_t least = INT64_MAX;
    for (size_t i = 0; i < builder->members.count; i++) {
        int32_t infoset = builder->future.infoset[builder->members.items[i]];
        int64_t cost =
            (int64_t)is_seen(builder, infoset) << 62 | (int64_t)builder->rank[infoset] << 31 | infoset;
        chosen = cost < least ? infoset : chosen;
        least = cost < least ? cost : least;
    }
    if (is_seen(builder, chosen)) {
        int_list_push(&builder->carried, chosen);
    }
    forget_seen(builder, &builder->members);
    return chosen;
}

static bool record_edges(struct plan_dag_builder *builder, int32_t part, int32_t edges)
{
    if (!int_list_resize(&builder->part_edges, 2 * ((size_t)builder->parts.count + 1))) {
        return false;
    }
    int32_t *range = builder->part_edges.items + 2 * (size_t)part;
    range[1] = (int32_t)builder->first_child.count - 1;
    range[0] = range[1] - edges;
    return true;
}

bool plan_dag_build_part(struct plan_dag_builder *builder, struct rng *rng)
{
    struct int_list *waiting = &builder->waiting;
    int32_t part = int_list_pop(waiting);
    int32_t carried = int_list_pop(waiting);
    size_t members = (size_t)int_list_pop(waiting);
    builder->carried.count = builder->members.count = 0;
    for (; carried > 0; carried--) {
        int32_t action = int_list_pop(waiting);
        int32_t infoset = int_list_pop(waiting);
        set_fixed(builder, infoset, action);
        int_list_push(&builder->carried, infoset);
    }
    waiting->count -= members;
    int_list_append(&builder->members, waiting->items + waiting->count, members);
    if (builder->members.failed) {
        return false;
    }
    int32_t infoset = choose_infoset(builder);
    int32_t actions = builder->game->infosets[infoset].actions;
    bool room = !builder->carried.failed;
    int32_t first = rng ? rng_below(rng, actions) : 0;
    builder->actions = actions;
    for (int32_t action = first; room && action < (rng ? first + 1 : actions); action++) {
        set_fixed(builder, infoset, action);
        int_list_append(&builder->pending, builder->members.items, members);
        room = finish_edge(builder);
    }
    set_fixed(builder, infoset, -1);
    for (size_t i = 0; i < builder->carried.count; i++) {
        set_fixed(builder, builder->carried.items[i], -1);
    }
    return room && (rng != NULL || record_edges(builder, part, actions));
}

/* Ranks the sets by the most advice that can come before them. */
static bool rank_infosets(struct plan_dag_builder *builder)
{
    const struct treeplex *tree = builder->tree;
    SCOPED_ARRAY(int32_t, length, tree->sequences);
    for (int32_t decision = 0; length != NULL && decision < tree->infosets; decision++) {
        int32_t before = length[tree->parent[decision]];
        int32_t *rank = &builder->rank[builder->future.infoset[decision]];
        *rank = before > *rank ? before : *rank;
        for (int32_t at = tree->first[decision]; at < tree->first[decision + 1]; at++) {
            length[at] = before + 1;
        }
    }
    return length != NULL;
}

bool plan_dag_build_root(struct plan_dag_builder *builder)
{
    realise(builder, 0);
    return finish_edge(builder);
}

bool plan_dag_builder_start(struct plan_dag_builder *builder, const struct game *game,
                            const struct transcripts *transcripts)
{
    const struct treeplex *tree = &transcripts->tree;
    *builder = (struct plan_dag_builder){.game = game, .tree = tree};
    arena_fill(&builder->arena, builder->rank, game->infoset_count);
    arena_fill(&builder->arena, builder->fixed, game->infoset_count);
    arena_fill(&builder->arena, builder->users, game->infoset_count);
    arena_fill(&builder->arena, builder->fixed_bits, infoset_words(game));
    arena_fill(&builder->arena, builder->seen_bits, infoset_words(game));
    if (builder->arena.failed ||
        !groups_make(&builder->next, tree->parent, tree->infosets, tree->sequences) ||
        !future_infosets_make(&builder->future, game, transcripts, &builder->next) ||
        !rank_infosets(builder)) {
        return false;
    }
    for (int32_t infoset = 0; infoset < game->infoset_count; infoset++) {
        set_fixed(builder, infoset, game->infosets[infoset].actions == 1 ? 0 : -1);
    }
    int_list_push(&builder->first_child, 0);
    int_list_push(&builder->first_realised, 0);
    return plan_dag_build_root(builder) && record_edges(builder, 0, 1);
}

/* Copies the DAG with each part after all of its parents. */
static bool copy_in_order(const struct plan_dag_builder *builder, struct mediator_dag *dag)
{
    const int32_t *first_child = builder->first_child.items;
    const int32_t *first_realised = builder->first_realised.items;
    dag->decisions = builder->parts.count + 1;
    dag->edges = (int32_t)builder->first_child.count - 1;
    SCOPED_ARRAY(int32_t, number, dag->decisions); /* at first: parents to go */
    SCOPED_ARRAY(int32_t, order, dag->decisions);
    bool room =
        number && order && mediator_dag_allocate(dag, builder->children.count, builder->realised.count);
    for (size_t at = 0; room && at < builder->children.count; at++) {
        number[builder->children.items[at]]++;
    }
    int32_t placed = 1;
    int32_t edges = 0;
    int64_t children = 0;
    for (int32_t decision = 0; room && decision < dag->decisions; decision++) {
        const int32_t *range = builder->part_edges.items + 2 * (size_t)order[decision];
        for (int32_t edge = range[0]; edge < range[1]; edge++, edges++) {
            for (int32_t at = first_child[edge]; at < first_child[edge + 1]; at++) {
                int32_t child = dag->children[children++] = builder->children.items[at];
                if (--number[child] == 0) {
                    order[placed] = child;
                    number[child] = placed++;
                }
            }
            int32_t realised = first_realised[edge + 1] - first_realised[edge];
            memcpy(dag->realised + dag->first_realised[edges], builder->realised.items + first_realised[edge],
                   (size_t)realised * sizeof *dag->realised);
            dag->first_realised[edges + 1] = dag->first_realised[edges] + realised;
            dag->first_child[edges + 1] = children;
        }
        dag->first_edge[decision + 1] = edges;
    }
    for (int64_t at = 0; at < children; at++) {
        dag->children[at] = number[dag->children[at]];
    }
    return room;
}

void plan_dag_builder_free(struct plan_dag_builder *builder)
{
    struct int_list *lists[] = {&builder->waiting,  &builder->members,        &builder->carried,
                                &builder->pending,  &builder->frontier,       &builder->leader,
                                &builder->chain,    &builder->part_edges,     &builder->first_child,
                                &builder->children, &builder->first_realised, &builder->realised};
    for (size_t i = 0; i < ARRAY_LENGTH(lists); i++) {
        free(lists[i]->items);
    }
    intern_free(&builder->parts);
    future_infosets_free(&builder->future);
    groups_free(&builder->next);
    arena_free(&builder->arena);
}

enum status plan_dag_build(const struct game *game, const struct concept_info *concept_info,
                           const struct transcripts *transcripts, const struct game_limits *limits,
                           struct mediator_dag *dag, struct error *error)
{
    SCOPED(plan_dag_builder_free) struct plan_dag_builder builder = {0};
    bool room = plan_dag_builder_start(&builder, game, transcripts);
    while (room && builder.waiting.count > 0) {
        room = plan_dag_build_part(&builder, NULL);
        /* A wide frontier makes few edges but takes long, so its pending decisions count too. */
        int64_t edges = (int64_t)(builder.children.count + builder.realised.count);
        int64_t size = edges > builder.handled / 2 ? edges : builder.handled / 2;
        if (room && size > oversize_bound(limits)) {
            return oversize_refuse("the plan DAG", "reached", size,
                                   size == edges ? "edges" : "pairs of pending decisions", game, concept_info,
                                   limits, error);
        }
    }
    return memory_status(room && copy_in_order(&builder, dag), error);
}
