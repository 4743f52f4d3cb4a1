/* The paper's two stag hunts. In both, each player has one information set: it cannot tell whether chance
 * sent it out alone, where hare is all that pays, or with the others. */
#include "common/array.h"
#include "kinds/tree/game/builtin/family.h"

enum {
    HARE,
    STAG
};

static void choose_prey(struct game_generator *generator, int32_t player)
{
    buffer_append_text(&generator->label, "hunt");
    generator_either(generator, player, (const char *const[]){[HARE] = "hare", [STAG] = "stag"});
}

static void add_hunt_node(struct game_generator *generator, const void *rules)
{
    (void)rules;
    struct game_builder *builder = &generator->builder;
    if (builder->depth == 0) {
        buffer_append_text(&generator->label, "who hunts");
        generator_either(generator, GAME_CHANCE, (const char *const[]){"player 2 alone", "both"});
        return;
    }
    bool alone = builder->history[0] == 0;
    bool hare = builder->history[builder->depth - 1] == HARE;
    if (builder->depth == 1) {
        choose_prey(generator, alone ? 1 : 0);
    } else if (alone) {
        builder_terminal(builder, (double[]){0, hare ? 3 : 0});
    } else if (builder->depth == 3) {
        builder_terminal(builder, (double[]){hare ? 0 : 4, hare ? 0 : 4});
    } else if (hare) {
        builder_terminal(builder, (double[]){3, 0});
    } else {
        choose_prey(generator, 1);
    }
}

static void generate_hunt(struct game_generator *generator)
{
    if (generator_players(generator, 2, 5)) {
        generator_run(generator, add_hunt_node, NULL);
    }
}

const struct family family_stag_hunt = {
    {"stag-hunt", "A stag hunt in which player 2 may be hunting alone", 0, NULL},
    .generate = generate_hunt,
};

enum {
    PLAYERS
};

static const struct builtin_parameter ring_parameters[] = {
    [PLAYERS] = {"players", "3", "players; at least 2"},
};

/* Chance picks a player uniformly, or with `or_all` perhaps all of them. */
static void pick_player(struct game_generator *generator, const char *label, const char *role, bool or_all)
{
    int32_t players = generator->builder.game->players;
    double chance = 1.0 / (players + or_all);
    buffer_append_text(&generator->label, label);
    if (generator_open(generator, GAME_CHANCE)) {
        for (int32_t player = 0; player < players; player++) {
            generator_action(generator, chance, "player %d %s", player + 1, role);
        }
        if (or_all) {
            builder_action(&generator->builder, "all", chance);
        }
    }
    builder_move(&generator->builder);
}

static void add_ring_node(struct game_generator *generator, const void *rules)
{
    (void)rules;
    struct game_builder *builder = &generator->builder;
    int32_t players = builder->game->players;
    if (builder->depth == 0) {
        pick_player(generator, "who hunts", "alone", true);
        return;
    }
    int32_t hunter = builder->history[0];
    bool hare = builder->history[builder->depth - 1] == HARE;
    int32_t turns = builder->depth - 2;
    if (hunter < players && builder->depth == 1) {
        choose_prey(generator, hunter);
    } else if (hunter < players) {
        generator->payoffs[hunter] = hare ? 0.5 : 0;
        builder_terminal(builder, generator->payoffs);
    } else if (builder->depth == 1) {
        pick_player(generator, "who starts", "first", false);
    } else if (turns == 0 || (turns < players && !hare)) {
        choose_prey(generator, (builder->history[1] + turns) % players);
    } else {
        for (int32_t player = 0; player < players; player++) {
            generator->payoffs[player] = hare ? 0 : 1;
        }
        builder_terminal(builder, generator->payoffs);
    }
}

static void generate_ring(struct game_generator *generator)
{
    int32_t players = builtin_call_count(&generator->call, PLAYERS, 2);
    if (generator_players(generator, players, players * (players + 3.0))) {
        generator_run(generator, add_ring_node, NULL);
    }
}

const struct family family_stag_ring = {
    {"stag-ring", "A stag hunt for many players, which bounded payments cannot steer",
     ARRAY_LENGTH(ring_parameters), ring_parameters},
    .generate = generate_ring,
};
