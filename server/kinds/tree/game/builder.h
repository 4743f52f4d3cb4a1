/* Makes a game from its nodes in preorder. Every game passes through here, so this is where the limits,
 * perfect recall and the size of the payoffs are checked.
 *
 * Name the players first. Then, while builder_wants_node, add a terminal or a move:
 *
 *     if (builder_open(builder, player, label)) {
 *         builder_action(builder, "left", 0);
 *         builder_action(builder, "right", 0);
 *     }
 *     builder_move(builder);
 *
 * Failure is sticky. It is whatever `error` holds, so a caller fails the builder by recording its own there.
 * After it every call does nothing, and builder_finish reports it. */
#ifndef KINDS_TREE_GAME_BUILDER_H
#define KINDS_TREE_GAME_BUILDER_H

#include "common/containers/intern.h"
#include "formats/limit.h"
#include "kinds/tree/game/game.h"

/* How far chance's probabilities may be from summing to 1. */
#define BUILDER_CHANCE_TOLERANCE 1e-6
/* The label of each player's one information set in a strategic game. */
#define BUILDER_STRATEGIC_LABEL "choice"

/* Callers may read the fields down to `open`, and set `line`, `rounding`, `simultaneous` and the game's
 * `layout` and `objective`. */
struct game_builder {
    struct error *error;
    const struct game_limits *limits;
    int line;          /* of the file, for messages; 0 if none */
    struct game *game; /* so far, and without its labels */
    double rounding;   /* how much of a fault in the next chance set's sum is due to its spelling */
    bool simultaneous; /* the game gets its joint moves */
    int32_t depth;     /* of the next node */
    int32_t *history;  /* [depth] the actions that lead to the next node */
    int32_t open;      /* the information set that was opened last */

    struct intern labels;       /* each with its NUL */
    struct intern infoset_keys; /* a key's id is the set's index */
    int32_t title;              /* a label's id, as are the next two */
    int32_t objective;
    int32_t note;
    struct builder_player *players;
    int32_t chance_infosets;
    struct builder_step *path; /* [depth] */
    int32_t *infoset_labels;
    int32_t *action_labels;
    int32_t child_count;
    struct {
        size_t history, players, path, infoset_labels, action_labels;
        size_t nodes, children, infosets, action_chance, payoffs;
    } capacity;
};

/* If this succeeds, builder_finish must follow. */
enum status builder_start(struct game_builder *builder, const struct game_limits *limits,
                          struct error *error);
/* Releases the builder, whatever happened. The caller frees `*game`, which is NULL on failure. */
enum status builder_finish(struct game_builder *builder, struct game **game);

static inline bool builder_ok(const struct game_builder *builder)
{
    return builder->error->status == STATUS_OK;
}

/* Fails for lack of memory unless `allocated`. False on any failure, earlier ones too. */
static inline bool builder_allocated(struct game_builder *builder, bool allocated)
{
    if (!allocated) {
        error_no_memory(builder->error);
    }
    return allocated && builder_ok(builder);
}

void builder_title(struct game_builder *builder, const char *title);
void builder_note(struct game_builder *builder, const char *note);
/* In place of "welfare". */
void builder_default_objective(struct game_builder *builder, const char *spec);
void builder_player(struct game_builder *builder, const char *name);
/* Refuses a game that will be past the limits, before it is built. False on failure. */
bool builder_expect(struct game_builder *builder, double players, double terminals);

/* Each opens an information set of a player or of GAME_CHANCE, known by its label or by its number (one way
 * for a whole game). True if the set is new: its actions must then follow. */
bool builder_open(struct game_builder *builder, int32_t player, const char *label);
bool builder_open_numbered(struct game_builder *builder, int32_t player, int64_t number, const char *label);
/* Opens a new set, though another has its number. It cannot be opened again. */
bool builder_open_apart(struct game_builder *builder, int32_t player, int64_t number, const char *label);
/* `chance` is 0 for a player's action. Chance's are renormalised if they sum to nearly 1, else refused. */
void builder_action(struct game_builder *builder, const char *label, double chance);

bool builder_wants_node(const struct game_builder *builder);
/* Adds a node in the open information set. */
void builder_move(struct game_builder *builder);
/* Adds a terminal with a payoff per player. */
void builder_terminal(struct game_builder *builder, const double *payoffs);

/* A strategic game has no calls that add nodes. Open one set per player, in order; give the payoffs of every
 * profile, player 1's action fastest; and end with builder_strategic_tree. */
void builder_profile(struct game_builder *builder, const double *payoffs);
void builder_strategic_tree(struct game_builder *builder);

#endif
