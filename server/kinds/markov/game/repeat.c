/* The Markov game that repeats a table. */
#include <math.h>

#include "kinds/markov/game/sources.h"
#include "kinds/tree/game/game.h"

/* A key is the last joint actions, the latest first, with -1 for those before the start. */
struct repetition {
    const struct game *table;
    int32_t memory;
};

static void name_player(const void *context, int32_t player, struct buffer *name)
{
    game_name_player(((const struct repetition *)context)->table, player, name);
}

static void start(const void *context, struct explorer *explorer)
{
    for (int32_t age = 0; age < ((const struct repetition *)context)->memory; age++) {
        explorer_key(explorer)[age] = -1;
    }
    explorer_go(explorer, 1);
}

static void name_state(const void *context, const int32_t *state, struct buffer *name)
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

static bool name_action(const void *context, const int32_t *state, int32_t player, int32_t action,
                        struct buffer *name)
{
    (void)state;
    const struct game *table = ((const struct repetition *)context)->table;
    if (action < table->infosets[player].actions) {
        game_name_action(table, player, action, name);
    }
    return action < table->infosets[player].actions;
}

static void step(const void *context, struct move *move, struct explorer *explorer)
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
static double count_rows(double joint, int32_t memory, int64_t horizon)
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
        .least_rows = count_rows(table->outcomes, repeated.memory, horizon),
        .context = &repeated,
        .name_player = name_player,
        .start = start,
        .name_state = name_state,
        .name_action = name_action,
        .step = step,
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
