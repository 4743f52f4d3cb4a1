#include "kinds/tree/game/builtin/family.h"

#include <stdarg.h>
#include <string.h>

#include "common/array.h"

bool generator_players(struct game_generator *generator, int32_t players, double terminals)
{
    struct game_builder *builder = &generator->builder;
    builder_expect(builder, players, terminals);
    for (int32_t player = 0; player < players && builder_ok(builder); player++) {
        char name[32];
        snprintf(name, sizeof name, "Player %d", player + 1);
        builder_player(builder, name);
    }
    return builder_ok(builder);
}

void generator_run(struct game_generator *generator, void (*add_node)(struct game_generator *, const void *),
                   const void *rules)
{
    struct game_builder *builder = &generator->builder;
    size_t players = (size_t)builder->game->players;
    generator->forecast.players = builder->game->players;
    if (generator->only_foreseeing) {
        return;
    }
    generator->payoffs = array_new(players, sizeof *generator->payoffs);
    while (builder_allocated(builder, generator->payoffs != NULL) && builder_wants_node(builder)) {
        buffer_clear(&generator->label);
        memset(generator->payoffs, 0, players * sizeof *generator->payoffs);
        add_node(generator, rules);
    }
    free(generator->payoffs);
    generator->payoffs = NULL;
}

bool generator_open(struct game_generator *generator, int32_t player)
{
    builder_allocated(&generator->builder, !generator->label.failed);
    return builder_open(&generator->builder, player, buffer_text(&generator->label));
}

void generator_action(struct game_generator *generator, double chance, const char *format, ...)
{
    char label[64];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(label, sizeof label, format, arguments);
    va_end(arguments);
    builder_action(&generator->builder, label, chance);
}

void generator_either(struct game_generator *generator, int32_t player, const char *const actions[2])
{
    if (generator_open(generator, player)) {
        for (int action = 0; action < 2; action++) {
            builder_action(&generator->builder, actions[action], player == GAME_CHANCE ? 0.5 : 0);
        }
    }
    builder_move(&generator->builder);
}
