/* A finite game in extensive form with perfect recall, in flat arrays. It does not change once made.
 *
 * Players count from 0 here, and from 1 wherever a user sees them. Labels are UTF-8, never NULL, and may be
 * empty or repeated. */
#ifndef KINDS_TREE_GAME_GAME_H
#define KINDS_TREE_GAME_GAME_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "common/buffer.h"

#define GAME_CHANCE (-1)
#define GAME_TERMINAL (-2)

struct game_node {
    int32_t player;      /* or GAME_CHANCE, or GAME_TERMINAL */
    int32_t index;       /* into `infosets`; for a terminal, its number */
    int32_t first_child; /* action a leads to the node children[first_child + a] */
};

/* Chance has information sets too. */
struct game_infoset {
    int32_t player;
    int32_t actions;
    int32_t first_action;  /* action a is entry first_action + a of the arrays over all actions */
    int32_t parent_action; /* the player's previous action, as such an entry; -1 if none, and for chance */
    int64_t number;        /* as in the file; else from 1 for each player */
    const char *label;
};

struct game {
    const char *title;
    int32_t players;
    const char **player_names; /* [players] */
    /* All move at once. The tree has the players in order, each with one information set. */
    bool strategic;
    const char *default_objective; /* as objective_parse takes it */
    const char *layout;            /* of the table that it was read from, or NULL */
    const char *note;              /* a sentence on how its file was read; may be empty */

    int32_t node_count;
    struct game_node *nodes; /* in preorder; node 0 is the root */
    int32_t *children;       /* [node_count - 1] */
    int32_t depth;           /* moves on the longest play */
    /* [node_count] the node at which each one's joint move starts, or -1; see joint_moves.h. NULL where all
     * moves are made in the tree's order. */
    int32_t *joint;

    int32_t infoset_count;
    struct game_infoset *infosets; /* in order of first appearance */
    int32_t action_count;
    const char **action_labels; /* [action_count] */
    bool *action_label_repeats; /* [action_count] another action of its set has the same label */
    double *action_chance;      /* [action_count] a chance action's probability, which may be 0 */

    /* Terminals are numbered in preorder; in a strategic game as in .nfg, player 1's action fastest. */
    int32_t terminal_count;
    double *payoffs; /* [terminal * players + player] */
    double payoff_min;
    double payoff_max;
    double *objective; /* [terminal_count] the one that came with its file, or NULL */

    char *strings; /* holds every label */
};

/* Also takes NULL. */
void game_free(struct game *game);

/* The largest payoff less the smallest, or 1 if they are equal. Always finite. */
static inline double game_reward_range(const struct game *game)
{
    return game->payoff_max > game->payoff_min ? game->payoff_max - game->payoff_min : 1;
}

static inline double game_payoff(const struct game *game, int32_t terminal, int32_t player)
{
    return game->payoffs[(size_t)terminal * (size_t)game->players + (size_t)player];
}

/* The number of a node's actions; 0 at a terminal. */
static inline int32_t game_actions_at(const struct game *game, int32_t node)
{
    return game->nodes[node].player == GAME_TERMINAL ? 0 : game->infosets[game->nodes[node].index].actions;
}

static inline int32_t game_child(const struct game *game, int32_t node, int32_t action)
{
    return game->children[game->nodes[node].first_child + action];
}

/* In a strategic game, how far apart two profiles are that differ by 1 in the player's action. */
static inline int32_t strategic_stride(const struct game *game, int32_t player)
{
    int32_t stride = 1;
    for (int32_t earlier = 0; earlier < player; earlier++) {
        stride *= game->infosets[earlier].actions;
    }
    return stride;
}

static inline int32_t strategic_action(const struct game *game, int32_t profile, int32_t player)
{
    return profile / strategic_stride(game, player) % game->infosets[player].actions;
}

/* The action at `node` on the way to `below`, which lies under it. */
int32_t game_action_towards(const struct game *game, int32_t node, int32_t below);
/* Fills `parent`, which is [node_count], with each node's parent. The root's entry is left alone. */
void game_find_parents(const struct game *game, int32_t *parent);

/* Each appends a name for people: the label, or one made from the number where that is empty. An action whose
 * label is repeated in its set gets its position too. */
void game_name_player(const struct game *game, int32_t player, struct buffer *name);
void game_name_infoset(const struct game *game, int32_t infoset, struct buffer *name);
/* What goes before that name in a sentence: "at ", unless its label starts so. */
const char *game_infoset_preposition(const struct game *game, int32_t infoset);
void game_name_action(const struct game *game, int32_t infoset, int32_t action, struct buffer *name);

/* Appends a line for each terminal, with its moves and payoffs; or says that there are too many. */
void game_list_endings(const struct game *game, struct buffer *text);

/* Refuses a model whose tree is not the game's, naming the first difference. */
enum status game_compare_trees(const struct game *game, const struct game *model, struct error *error);

#endif
