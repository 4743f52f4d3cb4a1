/* The table of built-in trees and tables. */
#include "common/array.h"
#include "kinds/tree/game/builtin/family.h"

static const struct family *const families[] = {
    &family_kuhn,      &family_sheriff, &family_battleship,   &family_ridesharing, &family_stag_hunt,
    &family_stag_ring, &family_chicken, &family_coordination, &family_matching,
};

const struct builtin_info *builtin_at(size_t index)
{
    return index < ARRAY_LENGTH(families) ? &families[index]->info : NULL;
}

/* With a `forecast`, a tree gets no nodes. */
static enum status generate(const char *spec, const struct game_limits *limits,
                            struct builtin_forecast *forecast, struct game **game, struct error *error)
{
    *game = NULL;
    struct game_generator generator = {.only_foreseeing = forecast != NULL};
    TRY(builtin_call_parse(spec, builtin_at, &generator.call, error));
    TRY(builder_start(&generator.builder, limits, error));
    builtin_call_title(&generator.call, &generator.label);
    builder_allocated(&generator.builder, !generator.label.failed);
    builder_title(&generator.builder, buffer_text(&generator.label));
    families[generator.call.index]->generate(&generator);
    enum status status = builder_finish(&generator.builder, game);
    if (status != STATUS_OK) {
        error_blame(error, "game");
    } else if (forecast != NULL) {
        *forecast = generator.forecast;
    }
    buffer_free(&generator.label);
    return status;
}

enum status builtin_make(const char *spec, const struct game_limits *limits, struct game **game,
                         struct error *error)
{
    return generate(spec, limits, NULL, game, error);
}

enum status builtin_foresee(const char *spec, const struct game_limits *limits,
                            struct builtin_forecast *forecast, struct error *error)
{
    struct game *game = NULL;
    *forecast = (struct builtin_forecast){0};
    enum status status = generate(spec, limits, forecast, &game, error);
    game_free(game);
    return status;
}
