/* A Markov game in flat arrays. In each step all players see the state, and act at once.
 *
 * A *row* is a state with a joint action; within a state, player 0's action changes fastest. A row leads to a
 * *destination*: a state, or past the states a lottery over them. What a lottery's chances lack of 1 ends the
 * play. Rows share their lotteries, so a pass over a game costs one look-up for each row. */
#ifndef KINDS_MARKOV_GAME_MARKOV_H
#define KINDS_MARKOV_GAME_MARKOV_H

#include "common/buffer.h"
#include "common/containers/int_list.h"
#include "common/containers/intern.h"
#include "environment/steps.h"

struct ticket {
    double chance;
    int64_t state;
};

struct markov {
    int32_t players;
    int32_t states;
    double discount;
    bool continuing; /* a play begins where the last one was cut off */
    int32_t start;   /* a destination */

    struct buffer labels;          /* each ends with a NUL */
    struct int_list state_labels;  /* [states] into those */
    struct intern words;           /* likewise */
    struct int_list player_names;  /* [players] words */
    struct int_list first_action;  /* [states * players + 1] into the next */
    struct int_list action_labels; /* words */

    struct int_list first_row; /* [states + 1] */
    struct int_list next;      /* [rows] destinations */
    struct intern lotteries;   /* lists of struct ticket */
    double *rewards;           /* [rows][players] */
    double *objective;         /* [rows] */
    size_t reward_capacity;
    size_t objective_capacity;
    const char *own_objective; /* its name; NULL if the game came with none, and so has welfare */

    /* What is measured of each step, where all states have the same joint actions. */
    int32_t gauge_count;
    const char *const *gauge_names;
    double *gauges; /* [joint actions][gauge_count] */
    const char *usual_learner;
    double forgive; /* as in the options; the target sets it */

    /* What markov_complete works out. */
    int32_t *order; /* [destinations] if it is acyclic, each after those that it leads to */
    bool acyclic;
    bool can_end;
    double longest; /* under no policy, and from no state, has a play more steps on average */
};

/* Also takes NULL. */
void markov_free(void *own);

static inline int32_t markov_destinations(const struct markov *game)
{
    return game->states + game->lotteries.count;
}

static inline int32_t markov_rows(const struct markov *game, int32_t state)
{
    return game->first_row.items[state + 1] - game->first_row.items[state];
}

/* Where the player's actions in that state begin, among those of all states and players. */
static inline int32_t markov_first_action(const struct markov *game, int32_t state, int32_t player)
{
    return game->first_action.items[(size_t)state * (size_t)game->players + (size_t)player];
}

static inline int32_t markov_actions(const struct markov *game, int32_t state, int32_t player)
{
    return markov_first_action(game, state, player + 1) - markov_first_action(game, state, player);
}

/* How far apart two of the state's rows are that differ by 1 in the player's action. */
static inline int32_t markov_stride(const struct markov *game, int32_t state, int32_t player)
{
    int32_t stride = 1;
    for (int32_t earlier = 0; earlier < player; earlier++) {
        stride *= markov_actions(game, state, earlier);
    }
    return stride;
}

/* `joint` counts the state's rows from 0. */
static inline int32_t markov_action(const struct markov *game, int32_t state, int32_t joint, int32_t player)
{
    return joint / markov_stride(game, state, player) % markov_actions(game, state, player);
}

static inline double markov_reward(const struct markov *game, int32_t row, int32_t player)
{
    return game->rewards[(size_t)row * (size_t)game->players + (size_t)player];
}

/* For a destination that is no state. */
static inline const struct ticket *markov_tickets(const struct markov *game, int32_t destination,
                                                  size_t *count)
{
    const struct ticket *tickets = intern_key(&game->lotteries, destination - game->states, count);
    *count /= sizeof *tickets;
    return tickets;
}

/* Of all lotteries, whose tickets lie end to end. */
static inline size_t markov_ticket_count(const struct markov *game)
{
    const struct intern *lotteries = &game->lotteries;
    return lotteries->count > 0 ? lotteries->ends[lotteries->count - 1] / sizeof(struct ticket) : 0;
}

static inline const char *markov_state_label(const struct markov *game, int32_t state)
{
    return game->labels.data + game->state_labels.items[state];
}

static inline const char *markov_player_name(const struct markov *game, int32_t player)
{
    return intern_key(&game->words, game->player_names.items[player], &(size_t){0});
}

static inline const char *markov_action_label(const struct markov *game, int32_t state, int32_t player,
                                              int32_t action)
{
    int32_t word = game->action_labels.items[markov_first_action(game, state, player) + action];
    return intern_key(&game->words, word, &(size_t){0});
}

#endif
