/* The built-in Markov games. */
#include "kinds/markov/game/sources.h"

static const struct markov_family *const families[] = {&family_escape_room, &family_coins, &family_pricing};

const struct builtin_info *markov_builtin_at(size_t index)
{
    return index < ARRAY_LENGTH(families) ? &families[index]->info : NULL;
}

enum status markov_builtin_make(const struct problem_reader *reader, const char *spec,
                                struct game_outline *game, struct error *error)
{
    const struct game_limits *limits = &reader->limits->game;
    struct builtin_call call;
    TRY(builtin_call_parse(spec, markov_builtin_at, &call, error));
    SCOPED(buffer_free) struct buffer title = {0};
    builtin_call_title(&call, &title);
    if (buffer_status(&title, error) || outline_label(game, buffer_text(&title), "", error) ||
        families[call.index]->make(&call, limits, (struct markov **)&game->own, error) ||
        markov_complete(reader->reading, limits, game, &(int32_t){0}, error)) {
        error_blame(error, "game");
    }
    return error->status;
}
