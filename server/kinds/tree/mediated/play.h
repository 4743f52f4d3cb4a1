/* The rules of a mediated game, as the steps of one play. Every concept and target is these rules with
 * different switches. They allocate nothing and number nothing: walk.c walks them and does that. */
#ifndef KINDS_TREE_MEDIATED_PLAY_H
#define KINDS_TREE_MEDIATED_PLAY_H

#include "kinds/tree/mediated/claims.h"
#include "kinds/tree/mediated/transcript.h"
#include "problem/concept.h"

enum prompt_kind {
    PROMPT_JOIN,   /* join, or stay out */
    PROMPT_ASK,    /* ask for advice, or leave */
    PROMPT_CLAIM,  /* claim an information set, or fall silent */
    PROMPT_ACT,    /* take one of the game's actions, which are in the game's order */
    PROMPT_REPORT, /* in a joint move whose advice binds: report, or fall silent */
};

/* What one of a seat's information sets stands for. */
struct mediated_prompt {
    enum prompt_kind kind;
    int32_t infoset; /* of the game; -1 for PROMPT_JOIN */
    int32_t claimed; /* the game's information set that the advice is for, or -1 */
    int32_t advice;  /* an action of `claimed`, or -1 */
};

struct play_rules {
    const struct game *game;
    const struct claims *claims; /* if the mediator knows claims */
    const double *pure_target;   /* a profile, or NULL */
    bool advises;                /* without this, the rest is unused */
    enum concept_knowledge knowledge;
    enum concept_exit exit;
    const int32_t *joint; /* the game's, if the mediator reacts; else NULL */
};

enum standing {
    STANDING_DIRECT,
    STANDING_CLAIMING, /* it has left, but still makes claims */
    STANDING_ALONE,
};

/* One player's part of a play so far. */
struct play_seat {
    enum standing standing;
    int32_t advised;  /* its last advice, as an entry of the game's actions; -1 before any */
    int32_t sequence; /* its last one */
    /* In a joint move, until it has moved; else -1. */
    int32_t claimed;
    int32_t advice;
};

enum stage {
    STAGE_JOIN,    /* before play; `joining` is next to say whether it joins */
    STAGE_ARRIVAL, /* at `node` */
    STAGE_ADVICE,  /* the player wants advice for `claimed` */
    STAGE_ACTION,  /* the player has heard `advice`, or none */
    /* In a joint move all report, then all are advised, then all move. */
    STAGE_JOINT_REPORT,
    STAGE_JOINT_HEARING, /* the mediator takes the report `claimed` */
    STAGE_JOINT_ADVICE,
    STAGE_JOINT_ACTION,
};

/* The rest of a play so far. */
struct play_state {
    enum stage stage;
    int32_t node;
    int32_t joining;
    int32_t mover; /* in a joint move: a node of the player who is next to report or be advised */
    int32_t claimed;
    int32_t advice;
    int32_t leavers;
    struct situation heard; /* complete at a STEP_ADVICE */
    double chance;
};

enum step_kind {
    STEP_END,
    STEP_CHANCE,
    STEP_ADVICE, /* mu is consulted */
    STEP_FORCED, /* it has one branch. Where two have left, the advice is the first action */
    STEP_PROMPT,
};

/* The next thing that happens on a play. */
struct step {
    enum step_kind kind;
    int32_t player;   /* whom it concerns, or -1 */
    int32_t branches; /* the ways in which it can go */
    struct mediated_prompt prompt;
    int32_t obedient; /* of a prompt: the branch that keeps a direct player direct; else -1 */
};

struct play_state play_start(const struct play_rules *rules, struct play_seat *seats);

/* Finds the next step. On the way it may move `play` on, but changes no seat. */
struct step play_next(const struct play_rules *rules, struct play_state *play, const struct play_seat *seats);

/* Takes a branch of the step. `seat` is that of the step's player, and is unused if there is none. The
 * caller keeps `chance`, `heard.after` and `sequence`. */
void play_take(const struct play_rules *rules, const struct step *step, int32_t branch,
               struct play_state *play, struct play_seat *seat);

#endif
