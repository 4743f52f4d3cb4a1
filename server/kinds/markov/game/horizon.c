/* A Markov game that ends at a horizon. A key is the number of steps so far, and the state. */
#include "kinds/markov/game/sources.h"

struct timed_game {
    const struct markov *game;
    int32_t horizon;
};

static void name_player(const void *context, int32_t player, struct buffer *name)
{
    buffer_append_text(name, markov_player_name(((const struct timed_game *)context)->game, player));
}

static void go_timed(const struct markov *game, int32_t steps, int32_t destination, struct explorer *explorer)
{
    size_t count = 1;
    const struct ticket certain = {1, destination};
    const struct ticket *tickets =
        destination < game->states ? &certain : markov_tickets(game, destination, &count);
    for (size_t at = 0; at < count; at++) {
        explorer_key(explorer)[0] = steps;
        explorer_key(explorer)[1] = (int32_t)tickets[at].state;
        explorer_go(explorer, tickets[at].chance);
    }
}

static void start(const void *context, struct explorer *explorer)
{
    const struct markov *game = ((const struct timed_game *)context)->game;
    go_timed(game, 0, game->start, explorer);
}

static void name_state(const void *context, const int32_t *state, struct buffer *name)
{
    buffer_printf(name, "step %d, %s", state[0] + 1,
                  markov_state_label(((const struct timed_game *)context)->game, state[1]));
}

static bool name_action(const void *context, const int32_t *state, int32_t player, int32_t action,
                        struct buffer *name)
{
    const struct markov *game = ((const struct timed_game *)context)->game;
    bool exists = action < markov_actions(game, state[1], player);
    buffer_append_text(name, exists ? markov_action_label(game, state[1], player, action) : "");
    return exists;
}

static void step(const void *context, struct move *move, struct explorer *explorer)
{
    const struct timed_game *timed = context;
    int32_t row = timed->game->first_row.items[move->state[1]] + move->joint;
    for (int32_t player = 0; player < timed->game->players; player++) {
        move->rewards[player] = markov_reward(timed->game, row, player);
    }
    move->objective = timed->game->objective[row];
    if (move->state[0] + 1 < timed->horizon) {
        go_timed(timed->game, move->state[0] + 1, timed->game->next.items[row], explorer);
    }
}

enum status markov_add_horizon(int32_t horizon, const struct game_limits *limits, struct markov **game,
                               struct error *error)
{
    struct markov *endless = *game;
    struct timed_game timed = {endless, horizon};
    struct markov_rules rules = {
        .players = endless->players,
        .key_size = 2,
        /* Of a game that goes on with every state possible, the counts are known. */
        .least_rows = endless->continuing ? (double)horizon * (double)endless->next.count : 0,
        .context = &timed,
        .name_player = name_player,
        .start = start,
        .name_state = name_state,
        .name_action = name_action,
        .step = step,
    };
    TRY(markov_explore(&rules, limits, game, error));
    (*game)->discount = endless->discount;
    (*game)->own_objective = endless->own_objective;
    (*game)->gauge_count = endless->gauge_count;
    (*game)->gauge_names = endless->gauge_names;
    (*game)->gauges = endless->gauges;
    endless->gauges = NULL;
    markov_free(endless);
    return STATUS_OK;
}
