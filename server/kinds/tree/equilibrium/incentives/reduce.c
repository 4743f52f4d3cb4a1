/* The LP is a game between the players, who pick prices on their sequences, and the mediator, who picks
 * weights on transcripts. Each side has a treeplex, and the two take turns at simplifying theirs:
 *
 * - A last action is dropped if a sibling is as good against every sequence of the other side. The mediator
 *   likes the objective and what obeying pays, and dislikes what disobeying pays. Obeying is never dropped.
 * - An only action is merged into its parent, which may so become a last action itself.
 *
 * What is dropped gets the weight or price 0, and what is merged gets its parent's. */
#include "kinds/tree/equilibrium/incentives/reduce.h"

#include <math.h>

#include "common/array.h"

#define DROPPED (-1)
/* Siblings are compared in pairs, so a set with more is left alone. */
#define MOST_ACTIONS 100
/* Amounts this near, relative to their size, differ by rounding. */
#define SAME 1e-14
/* A round that leaves more than this share of the entries is the last. */
#define LITTLE_GAIN 0.95

struct side {
    struct treeplex tree;
    int32_t original_sequences;
    int32_t *place; /* [original_sequences] in `tree`, or DROPPED */
    bool *obedient; /* [sequences]; NULL for the mediator */
    bool is_fixed;  /* it has no treeplex, and stays as it is */
};

/* One side's turn. */
struct turn {
    const struct side *own;
    const struct side *other;
    const struct sparse *gains; /* by own sequence and the other's */
    bool *goes_on;              /* [sequences] some set follows it */
    int32_t *target;            /* [sequences] its number after the turn, or DROPPED */
};

static bool is_as_good(const struct turn *turn, int32_t sequence, int32_t rival)
{
    const struct sparse *gains = turn->gains;
    const bool *liked = turn->other->obedient;
    int32_t at = gains->first[sequence];
    int32_t rival_at = gains->first[rival];
    while (at < gains->first[sequence + 1] || rival_at < gains->first[rival + 1]) {
        int32_t own_column = at < gains->first[sequence + 1] ? gains->column[at] : INT32_MAX;
        int32_t rival_column = rival_at < gains->first[rival + 1] ? gains->column[rival_at] : INT32_MAX;
        int32_t column = own_column < rival_column ? own_column : rival_column;
        double amount = own_column == column ? gains->value[at++] : 0;
        double lead = amount - (rival_column == column ? gains->value[rival_at++] : 0);
        if ((liked == NULL || liked[column] ? lead : -lead) < -SAME * fabs(amount)) {
            return false;
        }
    }
    return true;
}

/* Marks them in `target`, and counts the actions that are left. Of equals, the first stays. */
static int32_t drop_dominated(struct turn *turn, int32_t infoset)
{
    const struct treeplex *tree = &turn->own->tree;
    int32_t first = tree->first[infoset];
    int32_t end = tree->first[infoset + 1];
    int32_t left = end - first;
    for (int32_t action = end - 1; action >= first && end - first <= MOST_ACTIONS; action--) {
        if (turn->goes_on[action] || (turn->own->obedient && turn->own->obedient[action])) {
            continue;
        }
        for (int32_t rival = first; rival < end; rival++) {
            if (rival != action && !turn->goes_on[rival] && turn->target[rival] != DROPPED &&
                is_as_good(turn, rival, action)) {
                turn->target[action] = DROPPED;
                left--;
                break;
            }
        }
    }
    return left;
}

static bool prune_tree(struct turn *turn, struct treeplex *pruned)
{
    const struct treeplex *tree = &turn->own->tree;
    struct error error = {0};
    for (int32_t infoset = 0; infoset < tree->infosets; infoset++) {
        turn->goes_on[tree->parent[infoset]] = true;
    }
    enum status status = treeplex_init(pruned, &error);
    for (int32_t infoset = 0; status == STATUS_OK && infoset < tree->infosets; infoset++) {
        int32_t actions = drop_dominated(turn, infoset);
        int32_t parent = turn->target[tree->parent[infoset]];
        int32_t next = actions > 1 ? pruned->sequences : parent;
        status = actions > 1 ? treeplex_add(pruned, parent, actions, &error) : STATUS_OK;
        for (int32_t at = tree->first[infoset]; at < tree->first[infoset + 1]; at++) {
            turn->target[at] = turn->target[at] == DROPPED ? DROPPED : next++;
        }
    }
    return status == STATUS_OK;
}

/* Renumbers all that the side keeps by its sequences. */
static void follow_targets(struct side *side, int32_t *target)
{
    /* The players' empty sequence has the price 0, and its row holds the objective. */
    for (int32_t sequence = 1; side->obedient != NULL && sequence < side->tree.sequences; sequence++) {
        target[sequence] = target[sequence] > 0 ? target[sequence] : DROPPED;
        if (target[sequence] != DROPPED) {
            side->obedient[target[sequence]] = side->obedient[sequence];
        }
    }
    for (int32_t sequence = 0; sequence < side->original_sequences; sequence++) {
        side->place[sequence] = side->place[sequence] == DROPPED ? DROPPED : target[side->place[sequence]];
    }
}

/* `gains` is by the sequences of `own` before the turn, and by those of `other` after it. */
static bool take_turn(struct side *own, const struct side *other, struct sparse *gains)
{
    SCOPED_ARRAY(bool, goes_on, gains->rows);
    SCOPED_ARRAY(int32_t, target, gains->rows);
    struct turn turn = {own, other, gains, goes_on, target};
    struct treeplex pruned = {0};
    struct sparse turned = {0};
    bool room = turn.goes_on && turn.target;
    if (own->is_fixed) {
        room = room && sparse_transpose(gains, &turned);
    } else if ((room = room && prune_tree(&turn, &pruned))) {
        follow_targets(own, turn.target);
        room = sparse_transpose_merged(gains, turn.target, pruned.sequences, &turned);
    }
    treeplex_free(&own->tree);
    own->tree = pruned;
    sparse_free(gains);
    *gains = turned;
    return room;
}

static bool side_make(struct side *side, const struct treeplex *tree, int32_t sequences)
{
    struct error error = {0};
    *side = (struct side){.original_sequences = sequences,
                          .place = array_new((size_t)sequences, sizeof *side->place),
                          .is_fixed = tree == NULL};
    enum status status = side->place ? treeplex_init(&side->tree, &error) : STATUS_NO_MEMORY;
    for (int32_t sequence = 0; status == STATUS_OK && sequence < sequences; sequence++) {
        side->place[sequence] = sequence;
    }
    for (int32_t infoset = 0; status == STATUS_OK && tree != NULL && infoset < tree->infosets; infoset++) {
        status = treeplex_add(&side->tree, tree->parent[infoset], treeplex_actions(tree, infoset), &error);
    }
    return status == STATUS_OK;
}

/* The utilities, with the objective in row 0. */
static bool gather_gains(const struct incentive_lp *whole, struct sparse *gains)
{
    const struct sparse *utility = &whole->utility;
    size_t count = (size_t)utility->first[utility->rows];
    if (!sparse_allocate(gains, utility->rows, utility->columns, count + (size_t)utility->columns)) {
        return false;
    }
    int32_t before = 0;
    for (int32_t transcript = 0; transcript < utility->columns; transcript++) {
        gains->column[before] = transcript;
        gains->value[before] = whole->objective[transcript];
        before += whole->objective[transcript] != 0;
    }
    memcpy(gains->column + before, utility->column, count * sizeof *gains->column);
    memcpy(gains->value + before, utility->value, count * sizeof *gains->value);
    for (int32_t row = 1; row <= utility->rows; row++) {
        gains->first[row] = utility->first[row] + before;
    }
    return true;
}

/* Takes the objective out of row 0 again. */
static void split_objective(struct incentive_lp *reduced)
{
    struct sparse *gains = &reduced->utility;
    int32_t before = gains->first[1];
    size_t count = (size_t)(gains->first[gains->rows] - before);
    sparse_scatter(gains, 0, 1, reduced->objective);
    memmove(gains->column, gains->column + before, count * sizeof *gains->column);
    memmove(gains->value, gains->value + before, count * sizeof *gains->value);
    for (int32_t row = 1; row <= gains->rows; row++) {
        gains->first[row] -= before;
    }
}

static bool finish(struct reduction *reduction, const struct side *players, const struct side *mediator)
{
    const struct incentive_lp *whole = reduction->whole;
    struct incentive_lp *reduced = &reduction->reduced;
    reduced->objective = array_new((size_t)reduced->utility.columns, sizeof *reduced->objective);
    reduced->cost = array_new((size_t)players->tree.sequences, sizeof *reduced->cost);
    if (reduced->objective == NULL || reduced->cost == NULL) {
        return false;
    }
    if (!mediator->is_fixed) {
        reduction->dag = array_new(1, sizeof *reduction->dag);
        if (reduction->dag == NULL || !mediator_dag_of_tree(&mediator->tree, reduction->dag)) {
            return false;
        }
        reduction->dag->relaxed = whole->dag->relaxed;
    }
    reduced->dag = reduction->dag ? reduction->dag : whole->dag;
    split_objective(reduced);
    for (int32_t sequence = 0; sequence < whole->seats.sequences; sequence++) {
        if (players->place[sequence] != DROPPED) {
            reduced->cost[players->place[sequence]] = whole->cost[sequence];
        }
    }
    return true;
}

bool reduction_make(struct reduction *reduction, const struct incentive_lp *whole)
{
    const struct model *model = whole->model;
    *reduction = (struct reduction){.whole = whole, .reduced.model = model};
    struct sparse *gains = &reduction->reduced.utility;
    struct side players = {0};
    struct side mediator = {0};
    size_t size = (size_t)whole->seats.sequences * sizeof *whole->obedient;
    bool room = side_make(&players, &whole->seats, whole->seats.sequences) &&
                side_make(&mediator, whole->dag->is_transcript_tree ? &model->open->transcripts.tree : NULL,
                          whole->dag->edges) &&
                (players.obedient = malloc(size)) && gather_gains(whole, gains);
    if (room) {
        memcpy(players.obedient, whole->obedient, size);
    }
    for (double before = INFINITY; room && gains->first[gains->rows] < LITTLE_GAIN * before;) {
        before = gains->first[gains->rows];
        room = take_turn(&players, &mediator, gains) && take_turn(&mediator, &players, gains);
    }
    room = room && finish(reduction, &players, &mediator);
    reduction->reduced.seats = players.tree;
    reduction->reduced.obedient = players.obedient;
    reduction->sequence_place = players.place;
    reduction->edge_place = mediator.place;
    treeplex_free(&mediator.tree);
    return room;
}

void reduction_free(struct reduction *reduction)
{
    incentive_lp_free(&reduction->reduced);
    mediator_dag_free(reduction->dag);
    free(reduction->sequence_place);
    free(reduction->edge_place);
    *reduction = (struct reduction){0};
}

static void lift(const int32_t *place, int32_t count, const double *reduced, double *whole)
{
    for (int32_t at = 0; at < count; at++) {
        whole[at] = place[at] == DROPPED ? 0 : reduced[place[at]];
    }
}

void reduction_lift_flow(const struct reduction *reduction, const double *primal, double *flow)
{
    lift(reduction->edge_place, reduction->whole->dag->edges, primal + reduction->reduced.seats.infosets,
         flow);
}

void reduction_lift_prices(const struct reduction *reduction, const double *dual, double *prices)
{
    const struct incentive_lp *whole = reduction->whole;
    lift(reduction->sequence_place, whole->seats.sequences, dual, prices);
    memcpy(prices + whole->seats.sequences, dual + reduction->reduced.seats.sequences,
           (size_t)whole->dag->links * sizeof *prices);
}
