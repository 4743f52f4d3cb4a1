/* The game that the learners play: the original with the mediator in it, in which anyone may leave. */
#ifndef KINDS_TREE_MEDIATED_MEDIATED_H
#define KINDS_TREE_MEDIATED_MEDIATED_H

#include "common/containers/arena.h"
#include "formats/limit.h"
#include "kinds/tree/mediated/dag/mediator_dag.h"
#include "kinds/tree/mediated/play.h"

struct policy;

enum target_kind {
    TARGET_NONE,    /* no advice, and nothing to obey */
    TARGET_PROFILE, /* pure: no advice, and direct means playing it. Mixed: advice drawn from it */
    TARGET_POLICY,  /* a concept with a fixed mu; advice of probability 0 is dropped */
    TARGET_OPEN,    /* a concept with mu left open, for a mediator that learns */
};

struct target {
    enum target_kind kind;
    const double *profile;                   /* TARGET_PROFILE */
    const struct concept_info *concept_info; /* TARGET_POLICY and TARGET_OPEN */
    const struct policy *policy;             /* TARGET_POLICY */
};

struct mediated_seat {
    struct treeplex treeplex;
    struct mediated_prompt *prompts; /* [treeplex.infosets] */
    double *obedient;                /* [treeplex.sequences] 0 or 1; NULL under TARGET_NONE */
    int32_t *last; /* [terminals] the seat's last sequence; it was direct if that is obedient */
};

#define MEDIATED_CHANCE (-1) /* also the advice of a fixed mu */
#define MEDIATED_TERMINAL (-2)
#define MEDIATED_ADVICE (-3) /* under TARGET_OPEN only */

struct mediated_node {
    int32_t player;     /* or one of the above */
    int32_t index;      /* the seat's information set, the terminal, or the game's set that advice is for */
    int32_t first_edge; /* a player's or the mediator's action a is the edge first_edge + a */
    int32_t edges;
};

/* Plays of probability 0 are left out. The numbering is the same on every build from the same input, and
 * stored runs rely on that. */
struct mediated_game {
    struct arena arena; /* holds the seats, and the arrays by terminal, node or edge */
    int32_t players;
    struct mediated_seat *seats; /* [players] */

    size_t terminals;
    double *chance;   /* [terminals] chance's share of the play's probability, times a fixed mu's */
    int32_t *outcome; /* [terminals] the game's terminal */

    /* Under TARGET_OPEN a play's probability also has the factor mu[transcript[terminal]]. */
    int32_t *transcript;
    struct mediator_dag *dag;
    struct transcripts transcripts;

    /* The tree, if it was asked for. Node 0 is the root. */
    size_t node_count;
    struct mediated_node *nodes;
    int32_t *edge_child;
    double *edge_chance;      /* for the edges of chance nodes */
    int32_t *node_transcript; /* under TARGET_OPEN: of a node of advice, that of its first edge */

    struct claims claims; /* private: what the actions of a PROMPT_CLAIM stand for */
};

/* The caller frees `*mediated`, which is NULL on failure. It keeps no pointer into `target`. */
enum status mediated_build(const struct game *game, const struct target *target, bool with_tree,
                           const struct game_limits *limits, struct mediated_game **mediated,
                           struct error *error);
/* Only the plays on which at most one player leaves, which are all that an equilibrium depends on. Under
 * TARGET_OPEN it leaves the DAG to the caller. */
enum status mediated_build_unilateral(const struct game *game, const struct target *target,
                                      const struct game_limits *limits, struct mediated_game **mediated,
                                      struct error *error);
/* Also takes NULL. */
void mediated_free(struct mediated_game *mediated);
/* The same for a pointer that is SCOPED. */
void mediated_end_scope(struct mediated_game **mediated);

/* The first player who left on a play, or -1. */
static inline int32_t mediated_leaver(const struct mediated_game *mediated, size_t play)
{
    for (int32_t player = 0; player < mediated->players; player++) {
        if (mediated->seats[player].obedient[mediated->seats[player].last[play]] == 0) {
            return player;
        }
    }
    return -1;
}

/* How many players have left on a play. There must be a target. */
static inline int32_t mediated_leavers(const struct mediated_game *mediated, size_t play)
{
    int32_t leavers = 0;
    for (const struct mediated_seat *seat = mediated->seats; seat < mediated->seats + mediated->players;
         seat++) {
        leavers += seat->obedient[seat->last[play]] == 0;
    }
    return leavers;
}

static inline int32_t mediated_most_sequences(const struct mediated_game *mediated)
{
    int32_t most = 0;
    for (const struct mediated_seat *seat = mediated->seats; seat < mediated->seats + mediated->players;
         seat++) {
        most = seat->treeplex.sequences > most ? seat->treeplex.sequences : most;
    }
    return most;
}

/* Each appends a name for people, which tells only what the seat knows there. */
void mediated_name_infoset(const struct game *game, const struct mediated_game *mediated, int32_t player,
                           int32_t infoset, struct buffer *name);
void mediated_name_action(const struct game *game, const struct mediated_game *mediated, int32_t player,
                          int32_t infoset, int32_t action, struct buffer *name);

#endif
