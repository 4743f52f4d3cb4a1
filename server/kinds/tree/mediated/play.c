#include "kinds/tree/mediated/play.h"

#include "common/array.h"
#include "kinds/tree/game/joint_moves.h"

enum {
    BRANCH_STAY,
    BRANCH_LEAVE,
    STAY_OR_LEAVE
};

struct play_state play_start(const struct play_rules *rules, struct play_seat *seats)
{
    enum standing standing = rules->advises || rules->pure_target ? STANDING_DIRECT : STANDING_ALONE;
    for (int32_t player = 0; player < rules->game->players; player++) {
        seats[player] = (struct play_seat){.standing = standing, .advised = -1, .claimed = -1, .advice = -1};
    }
    bool joins = rules->advises && rules->exit == LEAVE_AT_START;
    return (struct play_state){
        .stage = joins ? STAGE_JOIN : STAGE_ARRIVAL, .heard = {.silent = -1, .node = -1}, .chance = 1};
}

/* One who correlates hears nothing, and one who sees the whole history has nothing to learn from it. */
static void hear_silence(const struct play_rules *rules, struct play_state *play, int32_t player)
{
    if (rules->knowledge == KNOWS_REPORTS || rules->knowledge == KNOWS_CLAIMS) {
        play->heard.silent = player;
        play->heard.silences++;
    }
}

static void go_without_advice(const struct play_rules *rules, struct play_state *play, int32_t player)
{
    hear_silence(rules, play, player);
    play->stage = STAGE_ACTION;
    play->claimed = -1;
    play->advice = -1;
}

static struct step prompt_step(enum prompt_kind kind, int32_t player, int32_t infoset, int32_t branches,
                               int32_t obedient)
{
    return (struct step){STEP_PROMPT, player, branches, {kind, infoset, -1, -1}, obedient};
}

static int32_t target_action(const struct play_rules *rules, const struct game_infoset *set)
{
    return array_largest(rules->pure_target + set->first_action, 0, set->actions);
}

/* Has no branches if there is nothing to claim. */
static struct step claim_step(const struct play_rules *rules, const struct game_node *node,
                              const struct play_seat *seat)
{
    int32_t count = 0;
    claims_after(rules->claims, rules->game, node->player, seat->advised, &count);
    return prompt_step(PROMPT_CLAIM, node->player, node->index, count > 0 ? count + 1 : 0,
                       rules->claims->position[node->index]);
}

/* The mediator's word on `claimed`. Has no branches if the player gets none. `seen` is as a situation's node.
 */
static struct step advice_step(const struct play_rules *rules, struct play_state *play, int32_t player,
                               const struct play_seat *seat, int32_t seen)
{
    if (play->leavers >= 2) {
        return (struct step){STEP_FORCED, player, seat->standing == STANDING_DIRECT, {0}, -1};
    }
    play->heard.infoset = play->claimed;
    play->heard.node = seen;
    return (struct step){STEP_ADVICE, player, situation_actions(rules->game, &play->heard), {0}, -1};
}

static int32_t seen_node(const struct play_rules *rules, const struct play_state *play)
{
    return rules->knowledge == KNOWS_HISTORY ? play->node : -1;
}

static struct step action_step(const struct play_rules *rules, const struct play_state *play)
{
    const struct game_node *node = &rules->game->nodes[play->node];
    const struct game_infoset *set = &rules->game->infosets[node->index];
    struct step step = prompt_step(PROMPT_ACT, node->player, node->index, set->actions,
                                   rules->pure_target ? target_action(rules, set) : play->advice);
    step.prompt.claimed = play->claimed;
    step.prompt.advice = play->advice;
    return step;
}

/* The step that opens a player's turn, if it has a choice before the advice; else one without branches. */
static struct step open_turn(const struct play_rules *rules, struct play_state *play,
                             const struct play_seat *seat)
{
    const struct game_node *node = &rules->game->nodes[play->node];
    if (!rules->advises || seat->standing == STANDING_ALONE) {
        go_without_advice(rules, play, node->player);
    } else if (rules->knowledge == KNOWS_CLAIMS) {
        struct step step = claim_step(rules, node, seat);
        if (step.branches > 0) {
            return step;
        }
        go_without_advice(rules, play, node->player);
    } else if (rules->exit == LEAVE_BEFORE_ADVICE ||
               (rules->exit == LEAVE_AFTER_ADVICE && rules->knowledge == KNOWS_REPORTS)) {
        return prompt_step(PROMPT_ASK, node->player, node->index, STAY_OR_LEAVE, BRANCH_STAY);
    } else {
        play->stage = STAGE_ADVICE;
        play->claimed = node->index;
    }
    return (struct step){0};
}

static struct step turn_step(const struct play_rules *rules, struct play_state *play,
                             const struct play_seat *seat)
{
    int32_t player = rules->game->nodes[play->node].player;
    struct step step = play->stage == STAGE_ARRIVAL ? open_turn(rules, play, seat) : (struct step){0};
    if (step.branches == 0 && play->stage == STAGE_ADVICE) {
        step = advice_step(rules, play, player, seat, seen_node(rules, play));
        if (step.branches == 0) {
            go_without_advice(rules, play, player);
        }
    }
    return step.branches > 0 ? step : action_step(rules, play);
}

static bool is_in_joint_move(const struct play_rules *rules, const struct play_state *play)
{
    return rules->joint != NULL && play->stage >= STAGE_JOINT_REPORT;
}

/* After the last mover's report the first is advised, and after the last one's advice the first moves. */
static void pass_to_next_mover(const struct play_rules *rules, struct play_state *play)
{
    bool advising = play->stage == STAGE_JOINT_ADVICE;
    play->mover = joint_next_mover(rules->game, rules->joint, play->mover);
    if (play->mover < 0) {
        play->mover = play->node;
        play->stage = advising ? STAGE_JOINT_ACTION : STAGE_JOINT_ADVICE;
    } else if (!advising) {
        play->stage = STAGE_JOINT_REPORT;
    }
}

/* Has no branches if the mover is silent. */
static struct step report_step(const struct play_rules *rules, struct play_state *play,
                               const struct play_seat *seat)
{
    const struct game_node *node = &rules->game->nodes[play->mover];
    if (seat->standing == STANDING_ALONE) {
        return (struct step){0};
    }
    if (play->stage == STAGE_JOINT_REPORT) {
        if (rules->knowledge == KNOWS_CLAIMS) {
            return claim_step(rules, node, seat);
        }
        if (rules->knowledge == KNOWS_REPORTS && rules->exit != LEAVE_AT_START) {
            return prompt_step(rules->exit == LEAVE_AFTER_ADVICE ? PROMPT_ASK : PROMPT_REPORT, node->player,
                               node->index, STAY_OR_LEAVE, BRANCH_STAY);
        }
        play->stage = STAGE_JOINT_HEARING;
        play->claimed = node->index;
    }
    if (rules->knowledge == KNOWS_HISTORY) {
        return (struct step){STEP_FORCED, node->player, 1, {0}, -1};
    }
    return advice_step(rules, play, node->player, seat, SITUATION_REPORT);
}

/* One whom advice binds may refuse to hear it. By then the others have theirs, so they cannot answer that. */
static struct step joint_action_step(const struct play_rules *rules, struct play_state *play,
                                     const struct play_seat *seat)
{
    const struct game_node *node = &rules->game->nodes[play->node];
    play->advice = seat->advice;
    play->claimed = seat->advice >= 0 ? seat->claimed : -1;
    if (seat->advice < 0 || rules->exit == LEAVE_AFTER_ADVICE) {
        return action_step(rules, play);
    }
    return rules->exit == LEAVE_AT_START
               ? (struct step){STEP_FORCED, node->player, 1, {0}, -1}
               : prompt_step(PROMPT_ASK, node->player, node->index, STAY_OR_LEAVE, BRANCH_STAY);
}

static struct step joint_step(const struct play_rules *rules, struct play_state *play,
                              const struct play_seat *seats)
{
    for (; play->stage != STAGE_JOINT_ACTION; pass_to_next_mover(rules, play)) {
        int32_t player = rules->game->nodes[play->mover].player;
        struct step step = {0};
        if (play->stage != STAGE_JOINT_ADVICE) {
            step = report_step(rules, play, &seats[player]);
            if (step.branches == 0) {
                hear_silence(rules, play, player);
            }
        } else if (seats[player].claimed >= 0) {
            play->claimed = seats[player].claimed;
            step = advice_step(rules, play, player, &seats[player], seen_node(rules, play));
        }
        if (step.branches > 0) {
            return step;
        }
    }
    return joint_action_step(rules, play, &seats[rules->game->nodes[play->node].player]);
}

struct step play_next(const struct play_rules *rules, struct play_state *play, const struct play_seat *seats)
{
    const struct game_node *node = &rules->game->nodes[play->node];
    if (play->stage == STAGE_JOIN) {
        return prompt_step(PROMPT_JOIN, play->joining, -1, STAY_OR_LEAVE, BRANCH_STAY);
    }
    if (node->player == GAME_TERMINAL) {
        return (struct step){STEP_END, -1, 0, {0}, -1};
    }
    if (node->player == GAME_CHANCE) {
        return (struct step){STEP_CHANCE, -1, rules->game->infosets[node->index].actions, {0}, -1};
    }
    if (rules->joint != NULL && play->stage == STAGE_ARRIVAL && rules->joint[play->node] >= 0) {
        play->stage = STAGE_JOINT_REPORT;
        play->mover = play->node;
    }
    struct step step = is_in_joint_move(rules, play) ? joint_step(rules, play, seats)
                                                     : turn_step(rules, play, &seats[node->player]);
    step.obedient = seats[step.player].standing == STANDING_DIRECT ? step.obedient : -1;
    return step;
}

static void move(const struct game *game, struct play_state *play, int32_t action)
{
    play->node = game_child(game, play->node, action);
    play->stage = STAGE_ARRIVAL;
}

static void note_advice(const struct play_rules *rules, int32_t advice, struct play_state *play,
                        struct play_seat *seat)
{
    seat->advised = rules->game->infosets[play->claimed].first_action + advice;
    play->advice = advice;
}

static void give_advice(const struct play_rules *rules, int32_t advice, struct play_state *play,
                        struct play_seat *seat)
{
    note_advice(rules, advice, play, seat);
    if (rules->exit == LEAVE_AFTER_ADVICE) {
        play->stage = STAGE_ACTION;
    } else {
        move(rules->game, play, advice);
    }
}

/* The set that a branch of a prompt reports. */
static int32_t reported_set(const struct play_rules *rules, const struct step *step, int32_t branch,
                            const struct play_seat *seat)
{
    return step->prompt.kind == PROMPT_CLAIM
               ? claims_after(rules->claims, rules->game, step->player, seat->advised, &(int32_t){0})[branch]
               : step->prompt.infoset;
}

static void answer_prompt(const struct play_rules *rules, const struct step *step, int32_t branch,
                          struct play_state *play, const struct play_seat *seat)
{
    if (step->prompt.kind == PROMPT_JOIN) {
        if (branch == BRANCH_LEAVE) {
            hear_silence(rules, play, step->player);
        }
        play->stage = ++play->joining < rules->game->players ? STAGE_JOIN : STAGE_ARRIVAL;
    } else if (step->prompt.kind == PROMPT_ACT) {
        move(rules->game, play, branch);
    } else if (branch == step->branches - 1) {
        go_without_advice(rules, play, step->player);
    } else {
        play->stage = STAGE_ADVICE;
        play->claimed = reported_set(rules, step, branch, seat);
    }
}

static void take_joint_action(const struct play_rules *rules, const struct step *step, int32_t branch,
                              struct play_state *play, struct play_seat *seat)
{
    bool chooses = step->kind == STEP_PROMPT && step->prompt.kind == PROMPT_ACT;
    int32_t start = rules->joint[play->node];
    seat->claimed = seat->advice = -1;
    if (!chooses && branch == BRANCH_LEAVE) {
        hear_silence(rules, play, step->player);
        return;
    }
    move(rules->game, play, chooses ? branch : play->advice);
    if (rules->joint[play->node] == start) {
        play->stage = STAGE_JOINT_ACTION;
    }
}

static void take_joint_step(const struct play_rules *rules, const struct step *step, int32_t branch,
                            struct play_state *play, struct play_seat *seat)
{
    if (play->stage == STAGE_JOINT_ACTION) {
        take_joint_action(rules, step, branch, play, seat);
        return;
    }
    if (play->stage == STAGE_JOINT_ADVICE) {
        note_advice(rules, branch, play, seat);
        seat->advice = branch;
    } else if (play->stage == STAGE_JOINT_HEARING) {
        seat->claimed = play->claimed;
    } else if (branch == step->branches - 1) {
        hear_silence(rules, play, step->player);
    } else {
        play->stage = STAGE_JOINT_HEARING;
        play->claimed = reported_set(rules, step, branch, seat);
        return;
    }
    pass_to_next_mover(rules, play);
}

static void update_standing(const struct play_rules *rules, const struct step *step, int32_t branch,
                            struct play_state *play, struct play_seat *seat)
{
    if (seat->standing == STANDING_DIRECT && branch != step->obedient) {
        play->leavers++;
        seat->standing = rules->knowledge == KNOWS_CLAIMS ? STANDING_CLAIMING : STANDING_ALONE;
    }
    if (step->prompt.kind == PROMPT_ACT && rules->advises && play->advice < 0) {
        seat->standing = STANDING_ALONE;
    }
}

void play_take(const struct play_rules *rules, const struct step *step, int32_t branch,
               struct play_state *play, struct play_seat *seat)
{
    if (step->kind == STEP_PROMPT) {
        update_standing(rules, step, branch, play, seat);
    } else if (step->kind == STEP_ADVICE) {
        play->heard.silent = -1;
        play->heard.silences = 0;
    }
    if (step->kind == STEP_CHANCE) {
        move(rules->game, play, branch);
    } else if (is_in_joint_move(rules, play)) {
        take_joint_step(rules, step, branch, play, seat);
    } else if (step->kind == STEP_PROMPT) {
        answer_prompt(rules, step, branch, play, seat);
    } else {
        give_advice(rules, branch, play, seat);
    }
}
