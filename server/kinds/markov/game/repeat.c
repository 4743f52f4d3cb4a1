/* Games that are made from another: a table that is repeated, and any Markov game with a horizon. */
#include <math.h>

#include "kinds/markov/game/sources.h"
#include "kinds/tree/game/game.h"

/* Past this, rounding would leave too few digits of a value. */
#define LARGEST_DISCOUNT 0.99999

/* A key is the last joint actions, the latest first, with -1 for those before the start. */
struct repetition {
    const struct game *table;
    int32_t memory;
};

static void name_repeated_player(const void *context, int32_t player, struct buffer *name)
{
    game_name_player(((const struct repetition *)context)->table, player, name);
}

static void start_repeated(const void *context, struct explorer *explorer)
{
    for (int32_t age = 0; age < ((const struct repetition *)context)->memory; age++) {
        explorer_key(explorer)[age] = -1;
    }
    explorer_go(explorer, 1);
}

static void name_repeated_state(const void *context, const int32_t *state, struct buffer *name)
{
    const struct repetition *repeated = context;
    for (int32_t age = repeated->memory - 1; age >= 0; age--) {
        for (int32_t player = 0; state[age] >= 0 && player < repeated->table->players; player++) {
            const char *opening = name->size > 0 ? ", then " : "after ";
            buffer_append_text(name, player > 0 ? "/" : opening);
            game_name_action(repeated->table, player, strategic_action(repeated->table, state[age], player),
                             name);
        }
    }
    if (name->size == 0) {
        buffer_append_text(name, repeated->memory > 0 ? "start" : "any step");
    }
}

static bool name_repeated_action(const void *context, const int32_t *state, int32_t player, int32_t action,
                                 struct buffer *name)
{
    (void)state;
    const struct game *table = ((const struct repetition *)context)->table;
    if (action < table->infosets[player].actions) {
        game_name_action(table, player, action, name);
    }
    return action < table->infosets[player].actions;
}

static void step_repeated(const void *context, struct move *move, struct explorer *explorer)
{
    const struct repetition *repeated = context;
    for (int32_t player = 0; player < repeated->table->players; player++) {
        move->rewards[player] = game_payoff(repeated->table, move->joint, player);
    }
    for (int32_t age = 0; age < repeated->memory; age++) {
        explorer_key(explorer)[age] = age > 0 ? move->state[age - 1] : move->joint;
    }
    explorer_go(explorer, 1);
}

/* States times joint actions, once the horizon is added too. */
static double count_repeated(double joint, int32_t memory, int64_t horizon)
{
    double rows = 0;
    for (int32_t remembered = 0; remembered <= memory; remembered++) {
        double steps = remembered == memory && horizon > 0 ? (double)(horizon - memory) : 1;
        rows += steps * pow(joint, remembered + 1);
    }
    return rows;
}

enum status markov_repeat(const struct game_outline *table, const struct read_options *options,
                          const struct game_limits *limits, struct game_outline *game, struct error *error)
{
    int64_t horizon = options->horizon;
    struct repetition repeated = {table->own, (int32_t)options->memory};
    if (horizon > 0 && horizon <= repeated.memory) {
        repeated.memory = (int32_t)horizon - 1;
    }
    struct markov_rules rules = {
        .players = table->players,
        .key_size = repeated.memory,
        .least_rows = count_repeated(table->outcomes, repeated.memory, horizon),
        .context = &repeated,
        .name_player = name_repeated_player,
        .start = start_repeated,
        .name_state = name_repeated_state,
        .name_action = name_repeated_action,
        .step = step_repeated,
    };
    game->layout = table->layout;
    TRY(outline_label(game, table->title, table->note, error));
    TRY(markov_explore(&rules, limits, (struct markov **)&game->own, error));
    TRY(markov_complete(options, limits, game, &(int32_t){0}, error));
    struct intern *words = &((struct markov *)game->own)->words;
    int32_t objective =
        intern_add(words, table->default_objective, strlen(table->default_objective) + 1, NULL);
    TRY(memory_status(objective >= 0, error));
    game->default_objective = intern_key(words, objective, &(size_t){0});
    return STATUS_OK;
}

/* A key is the number of steps so far, and the state. */
struct timed_game {
    const struct markov *game;
    int32_t horizon;
};

static void name_timed_player(const void *context, int32_t player, struct buffer *name)
{
    buffer_append_text(name, markov_player_name(((const struct timed_game *)context)->game, player));
}

static void go_timed(const struct markov *game, int32_t step, int32_t destination, struct explorer *explorer)
{
    size_t count = 1;
    const struct ticket certain = {1, destination};
    const struct ticket *tickets =
        destination < game->states ? &certain : markov_tickets(game, destination, &count);
    for (size_t at = 0; at < count; at++) {
        explorer_key(explorer)[0] = step;
        explorer_key(explorer)[1] = (int32_t)tickets[at].state;
        explorer_go(explorer, tickets[at].chance);
    }
}

static void start_timed(const void *context, struct explorer *explorer)
{
    const struct markov *game = ((const struct timed_game *)context)->game;
    go_timed(game, 0, game->start, explorer);
}

static void name_timed_state(const void *context, const int32_t *state, struct buffer *name)
{
    buffer_printf(name, "step %d, %s", state[0] + 1,
                  markov_state_label(((const struct timed_game *)context)->game, state[1]));
}

static bool name_timed_action(const void *context, const int32_t *state, int32_t player, int32_t action,
                              struct buffer *name)
{
    const struct markov *game = ((const struct timed_game *)context)->game;
    bool exists = action < markov_actions(game, state[1], player);
    buffer_append_text(name, exists ? markov_action_label(game, state[1], player, action) : "");
    return exists;
}

static void step_timed(const void *context, struct move *move, struct explorer *explorer)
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

static enum status add_horizon(int32_t horizon, const struct game_limits *limits, struct markov **game,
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
        .name_player = name_timed_player,
        .start = start_timed,
        .name_state = name_timed_state,
        .name_action = name_timed_action,
        .step = step_timed,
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

enum status markov_complete(const struct read_options *options, const struct game_limits *limits,
                            struct game_outline *game, int32_t *endless, struct error *error)
{
    if (options->horizon > 0) {
        TRY(add_horizon((int32_t)options->horizon, limits, (struct markov **)&game->own, error));
    }
    struct markov *markov = game->own;
    if (options->discount > 0) {
        markov->discount = options->discount;
    }
    if (markov->discount < 1 && markov->discount > LARGEST_DISCOUNT) {
        return error_field(error, "discount", "the discount is %.15g; expected at most %g, or 1",
                           markov->discount, LARGEST_DISCOUNT);
    }
    TRY(markov_survey(markov, endless, error));
    game->players = markov->players;
    game->outcomes = (int32_t)markov->action_labels.count;
    game->infosets = markov->states;
    game->default_objective = markov->own_objective ? markov->own_objective : "welfare";
    game->sampling_learner = markov->usual_learner ? markov->usual_learner : "q-learning";
    game->gauges = (struct gauge_list){1 + markov->gauge_count, {"steps"}};
    for (int32_t gauge = 0; gauge < markov->gauge_count; gauge++) {
        game->gauges.names[1 + gauge] = markov->gauge_names[gauge];
    }
    game->payoffs = (struct payoff_range){INFINITY, -INFINITY};
    for (size_t at = 0; at < markov->next.count * (size_t)markov->players; at++) {
        game->payoffs.least = fmin(game->payoffs.least, markov->rewards[at]);
        game->payoffs.most = fmax(game->payoffs.most, markov->rewards[at]);
    }
    return STATUS_OK;
}
