/* Builds a mediated game by walking the rules of play.h depth first, on a stack of its own.
 *
 * The plays are counted first, by a walk of their own unless the game's counts say enough, so a game past the
 * limit is refused before any memory is taken. Then a walk fills arrays of that size. Terminals, nodes,
 * information sets and transcripts are all numbered in the order in which it meets them. That order is part
 * of the stored format, and keeps the last sequences of neighbouring terminals close together. */
#include "common/array.h"
#include "kinds/tree/game/profile.h"
#include "kinds/tree/mediated/mediated.h"
#include "kinds/tree/mediated/oversize.h"
#include "kinds/tree/mediated/policy.h"
#include "kinds/tree/mediated/seat_numbering.h"
#include "kinds/tree/mediated/subtree_sizes.h"

/* A game of long forced lines has few terminals but takes long to walk, so its moves count too. */
#define MOVES_PER_TERMINAL 4

struct walk_frame {
    struct play_state play;
    struct step step;
    struct play_seat seat; /* of the step's player, before the step */
    const double *odds;    /* per branch; NULL unless chance or a fixed mu picks it */
    int32_t first;         /* the sequence or transcript of branch 0 */
    int32_t branch;        /* the next to take */
    int32_t edge;          /* of the tree: the one that the next branch taken hangs from */
    bool has_node;         /* else the step has one outcome, and the tree passes over it */
    bool repeats;          /* `sizes` is to get the size of what follows */
    struct fingerprint key;
    struct walk_counts before;
};

struct play_walk {
    struct play_rules rules;
    const struct target *target;
    const struct game_limits *limits;
    bool unilateral; /* only the plays on which at most one player leaves */
    bool with_tree;
    bool filling; /* else counting */
    struct mediated_game *mediated;
    struct play_seat *seats;
    struct seat_numbering numbering;
    struct walk_frame *frames;
    size_t frame_capacity;
    struct walk_counts counts;
    struct subtree_sizes sizes;
    struct error *error;
};

static void record_terminal(struct play_walk *walk, const struct play_state *play)
{
    struct mediated_game *mediated = walk->mediated;
    mediated->chance[walk->counts.terminals] = play->chance;
    mediated->outcome[walk->counts.terminals] = walk->rules.game->nodes[play->node].index;
    if (mediated->transcript != NULL) {
        mediated->transcript[walk->counts.terminals] = play->heard.after;
    }
    for (int32_t player = 0; player < mediated->players; player++) {
        mediated->seats[player].last[walk->counts.terminals] = walk->seats[player].sequence;
    }
}

static enum status consult_mediator(struct play_walk *walk, struct walk_frame *frame)
{
    const struct target *target = walk->target;
    const struct situation *heard = &frame->play.heard;
    const double *profile = target->kind == TARGET_PROFILE ? target->profile : NULL;
    if (target->kind == TARGET_POLICY) {
        profile = target->policy->profile;
    }
    if (profile != NULL) {
        frame->odds = situation_odds(walk->rules.game, heard, profile);
    } else if (target->kind == TARGET_POLICY) {
        int32_t decision = transcripts_find(&target->policy->transcripts, heard);
        if (decision < 0) {
            return error_set(walk->error, STATUS_INVALID, "the policy is not one for this game under %s",
                             target->concept_info->name);
        }
        frame->first = target->policy->transcripts.tree.first[decision];
        frame->odds = target->policy->behaviour + frame->first;
    } else if (walk->filling) {
        int32_t decision = 0;
        TRY(transcripts_add(&walk->mediated->transcripts, walk->rules.game, heard, &decision, walk->error));
        frame->first = walk->mediated->transcripts.tree.first[decision];
    }
    return STATUS_OK;
}

/* Gives the frame's step its place in the tree, below the edge `frame->edge`. */
static void add_node(struct play_walk *walk, struct walk_frame *frame, int32_t index)
{
    struct mediated_node node = {frame->step.player, index, (int32_t)walk->counts.edges,
                                 frame->step.branches};
    if (frame->odds != NULL) {
        node.player = MEDIATED_CHANCE;
        for (int32_t branch = 0; branch < frame->step.branches; branch++) {
            node.edges -= !(frame->odds[branch] > 0);
        }
    } else if (frame->step.kind != STEP_PROMPT) {
        node.player = frame->step.kind == STEP_END ? MEDIATED_TERMINAL : MEDIATED_ADVICE;
    }
    frame->has_node = frame->step.kind != STEP_FORCED && (frame->odds == NULL || node.edges > 1);
    if (!frame->has_node) {
        return;
    }
    if (walk->filling) {
        walk->mediated->nodes[walk->counts.nodes] = node;
        if (node.player == MEDIATED_ADVICE) {
            walk->mediated->node_transcript[walk->counts.nodes] = frame->first;
        }
        if (frame->edge >= 0) {
            walk->mediated->edge_child[frame->edge] = (int32_t)walk->counts.nodes;
        }
    }
    frame->edge = node.first_edge;
    walk->counts.nodes++;
    walk->counts.edges += node.edges;
}

/* Finds the step that follows the frame's play. */
static enum status enter(struct play_walk *walk, struct walk_frame *frame)
{
    const struct game *game = walk->rules.game;
    int32_t index = -1;
    frame->step = play_next(&walk->rules, &frame->play, walk->seats);
    frame->odds = NULL;
    frame->first = 0;
    frame->branch = 0;
    frame->has_node = false;
    if (frame->step.player >= 0) {
        frame->seat = walk->seats[frame->step.player];
    }
    if (frame->step.kind == STEP_END) {
        if (walk->filling) {
            record_terminal(walk, &frame->play);
        }
        index = (int32_t)walk->counts.terminals++;
    } else if (frame->step.kind == STEP_CHANCE) {
        frame->odds = game->action_chance + game->infosets[game->nodes[frame->play.node].index].first_action;
    } else if (frame->step.kind == STEP_ADVICE) {
        index = frame->play.claimed;
        TRY(consult_mediator(walk, frame));
    } else if (frame->step.kind == STEP_PROMPT && walk->filling) {
        TRY(seat_numbering_find(&walk->numbering, &frame->step, frame->seat.sequence, &index, walk->error));
        frame->first = walk->mediated->seats[frame->step.player].treeplex.first[index];
    }
    walk->counts.moves += frame->step.kind != STEP_END;
    if (walk->with_tree) {
        add_node(walk, frame, index);
    }
    return STATUS_OK;
}

/* Moves the frame on to its next branch that the walk takes. False if there is none. */
static bool find_branch(const struct play_walk *walk, struct walk_frame *frame)
{
    if (walk->unilateral && frame->play.leavers > 0 && frame->step.obedient >= 0) {
        bool taken = frame->branch > frame->step.obedient;
        frame->branch = frame->step.obedient;
        return !taken;
    }
    while (frame->odds && frame->branch < frame->step.branches && !(frame->odds[frame->branch] > 0)) {
        frame->branch++;
    }
    return frame->branch < frame->step.branches;
}

static void take_branch(struct play_walk *walk, struct walk_frame *frame, struct walk_frame *child)
{
    int32_t branch = frame->branch++;
    struct play_seat seat = frame->seat;
    child->play = frame->play;
    child->edge = frame->has_node ? frame->edge++ : frame->edge;
    play_take(&walk->rules, &frame->step, branch, &child->play, &seat);
    if (frame->odds != NULL) {
        child->play.chance *= frame->odds[branch];
        if (walk->filling && frame->has_node) {
            walk->mediated->edge_chance[child->edge] = frame->odds[branch];
        }
    }
    if (frame->step.kind == STEP_PROMPT) {
        seat.sequence = frame->first + branch;
    } else if (frame->step.kind == STEP_ADVICE) {
        child->play.heard.after = frame->first + branch;
    }
    if (frame->step.player >= 0) {
        walk->seats[frame->step.player] = seat;
    }
}

/* While counting: true if what follows the frame's play was counted before, and has now been added again. */
static bool is_recalled(struct play_walk *walk, struct walk_frame *frame)
{
    const struct play_state *play = &frame->play;
    int32_t least_leavers = walk->target->kind == TARGET_POLICY ? 2 : 1; /* after two, mu has no say */
    frame->repeats = !walk->filling && walk->rules.advises && play->leavers >= least_leavers &&
                     play->stage == STAGE_ARRIVAL &&
                     walk->rules.game->nodes[play->node].player != GAME_TERMINAL;
    if (!frame->repeats) {
        return false;
    }
    frame->key = subtree_sizes_key(&walk->sizes, play, walk->seats);
    frame->before = walk->counts;
    return subtree_sizes_recall(&walk->sizes, frame->key, &walk->counts);
}

static void leave(struct play_walk *walk, const struct walk_frame *frame)
{
    if (frame->step.player >= 0) {
        walk->seats[frame->step.player] = frame->seat;
    }
    if (frame->repeats) {
        subtree_sizes_record(&walk->sizes, frame->key, &frame->before, &walk->counts);
    }
}

static enum status refuse(const struct play_walk *walk, int64_t size, const char *unit)
{
    bool has_concept = walk->target->kind == TARGET_POLICY || walk->target->kind == TARGET_OPEN;
    return oversize_refuse("the mediated game", "reached", size, unit, walk->rules.game,
                           has_concept ? walk->target->concept_info : NULL, walk->limits, walk->error);
}

/* Of the arrays for what has been counted. */
static double counted_bytes(const struct play_walk *walk)
{
    double per_terminal = sizeof(double) + (1.0 + walk->mediated->players) * sizeof(int32_t);
    return (double)walk->counts.terminals * per_terminal +
           (double)walk->counts.nodes * sizeof(struct mediated_node) +
           (double)walk->counts.edges * (sizeof(int32_t) + sizeof(double));
}

static enum status walk_plays(struct play_walk *walk, bool filling)
{
    walk->filling = filling;
    int64_t bound = oversize_bound(walk->limits);
    int64_t most_moves = MOVES_PER_TERMINAL * bound + walk->rules.game->node_count;
    walk->counts = (struct walk_counts){0};
    walk->frames[0] = (struct walk_frame){.play = play_start(&walk->rules, walk->seats), .edge = -1};
    TRY(enter(walk, walk->frames));
    for (size_t depth = 1, steps = 1; depth > 0; steps++) {
        TRY(memory_status(array_reserve(walk->frames, walk->frame_capacity, depth + 1), walk->error));
        if (steps % GUARD_PERIOD == 0) {
            TRY(game_limits_guard(walk->limits, 0, walk->error));
        }
        struct walk_frame *frame = &walk->frames[depth - 1];
        if (!find_branch(walk, frame)) {
            leave(walk, frame);
            depth--;
            continue;
        }
        take_branch(walk, frame, frame + 1);
        if (!is_recalled(walk, frame + 1)) {
            TRY(enter(walk, frame + 1));
            depth++;
        }
        if (walk->counts.terminals > bound) {
            return refuse(walk, walk->counts.terminals, "terminals");
        }
        if (walk->counts.moves > most_moves) {
            return refuse(walk, walk->counts.moves, "moves, at four to a terminal");
        }
    }
    return STATUS_OK;
}

static enum status allocate_counted(struct play_walk *walk)
{
    struct mediated_game *mediated = walk->mediated;
    struct arena *arena = &mediated->arena;
    bool is_open = walk->target->kind == TARGET_OPEN;
    arena_fill(arena, mediated->chance, walk->counts.terminals);
    arena_fill(arena, mediated->outcome, walk->counts.terminals);
    if (is_open) {
        arena_fill(arena, mediated->transcript, walk->counts.terminals);
    }
    if (walk->with_tree) {
        mediated->node_count = (size_t)walk->counts.nodes;
        arena_fill(arena, mediated->nodes, walk->counts.nodes);
        arena_fill(arena, mediated->edge_child, walk->counts.edges);
        arena_fill(arena, mediated->edge_chance, walk->counts.edges);
        arena_fill(arena, mediated->node_transcript, is_open ? walk->counts.nodes : 0);
    }
    for (int32_t player = 0; player < mediated->players; player++) {
        arena_fill(arena, mediated->seats[player].last, walk->counts.terminals);
    }
    bool room = !arena->failed && seat_numbering_start(&walk->numbering, &walk->rules, mediated,
                                                       walk->target->kind != TARGET_NONE, walk->error);
    return memory_status(room, walk->error);
}

static struct play_rules rules_for(const struct game *game, const struct target *target)
{
    struct play_rules rules = {.game = game, .knowledge = KNOWS_NOTHING, .exit = LEAVE_AFTER_ADVICE};
    if (target->kind == TARGET_PROFILE) {
        rules.advises = !profile_is_pure(game, target->profile);
        rules.pure_target = rules.advises ? NULL : target->profile;
    } else if (target->kind != TARGET_NONE) {
        const struct concept_info *concept_info = concept_in_game(target->concept_info, game->strategic);
        rules.advises = true;
        rules.knowledge = concept_info->knowledge;
        rules.exit = concept_info->exit;
        rules.joint = rules.knowledge == KNOWS_NOTHING ? NULL : game->joint;
    }
    return rules;
}

/* Sets `counts`. The counting walk is left out where the game's own counts say enough. */
static enum status count_plays(struct play_walk *walk)
{
    const struct game *game = walk->rules.game;
    if (!walk->rules.advises && !walk->with_tree && game->terminal_count <= oversize_bound(walk->limits)) {
        walk->counts.terminals = game->terminal_count; /* with those that chance rules out */
        return STATUS_OK;
    }
    struct size_counts counts;
    if (walk->target->kind == TARGET_OPEN && size_counts_take(game, &counts) &&
        oversize_check_counts(counts, game->players, game, walk->target->concept_info, walk->limits,
                              walk->error)) {
        return STATUS_LIMIT;
    }
    bool room = subtree_sizes_make(&walk->sizes, &walk->rules);
    enum status status = room ? walk_plays(walk, false) : error_no_memory(walk->error);
    subtree_sizes_free(&walk->sizes);
    return status;
}

static enum status count_and_fill(struct play_walk *walk)
{
    const struct game *game = walk->rules.game;
    struct mediated_game *mediated = walk->mediated;
    TRY(memory_status(arena_fill(&mediated->arena, mediated->seats, game->players), walk->error));
    mediated->players = game->players;
    walk->rules.claims = walk->rules.knowledge == KNOWS_CLAIMS ? &mediated->claims : NULL;
    bool room = walk->rules.claims == NULL || claims_make(&mediated->claims, game);
    TRY(room ? count_plays(walk) : error_no_memory(walk->error));
    TRY(game_limits_guard(walk->limits, counted_bytes(walk), walk->error));
    TRY(allocate_counted(walk));
    if (walk->target->kind == TARGET_OPEN) {
        TRY(transcripts_init(&mediated->transcripts, walk->error));
    }
    TRY(walk_plays(walk, true));
    mediated->terminals = (size_t)walk->counts.terminals;
    return STATUS_OK;
}

static enum status build(struct play_walk *walk, struct mediated_game **mediated)
{
    const struct game *game = walk->rules.game;
    *mediated = walk->mediated = array_new(1, sizeof **mediated);
    walk->seats = array_new((size_t)game->players, sizeof *walk->seats);
    bool room = walk->mediated && walk->seats && array_reserve(walk->frames, walk->frame_capacity, 1);
    enum status status = room ? count_and_fill(walk) : error_no_memory(walk->error);
    seat_numbering_free(&walk->numbering);
    free(walk->seats);
    free(walk->frames);
    if (status == STATUS_OK && walk->target->kind == TARGET_OPEN && !walk->unilateral) {
        status = mediator_dag_build(game, walk->target->concept_info, &walk->mediated->transcripts, DAG_EXACT,
                                    walk->limits, &walk->mediated->dag, walk->error);
    }
    if (status != STATUS_OK) {
        mediated_free(*mediated);
        *mediated = NULL;
    }
    return status;
}

enum status mediated_build(const struct game *game, const struct target *target, bool with_tree,
                           const struct game_limits *limits, struct mediated_game **mediated,
                           struct error *error)
{
    struct play_walk walk = {rules_for(game, target), target, limits, .with_tree = with_tree, .error = error};
    return build(&walk, mediated);
}

enum status mediated_build_unilateral(const struct game *game, const struct target *target,
                                      const struct game_limits *limits, struct mediated_game **mediated,
                                      struct error *error)
{
    struct play_walk walk = {rules_for(game, target), target, limits, .unilateral = true, .error = error};
    return build(&walk, mediated);
}
