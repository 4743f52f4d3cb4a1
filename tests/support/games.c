#include "support/games.h"

#include <string.h>

#include "common/array.h"
#include "kinds/tree/game/builtin.h"
#include "kinds/tree/game/objective.h"
#include "problem/reader.h"
#include "support/check.h"

enum status games_read(const void *bytes, size_t size, const struct game_limits *limits, struct game **game,
                       struct error *error)
{
    struct game_outline outline;
    enum status status =
        catalog_read_game((struct span){bytes, size}, &(struct read_options){0}, limits, &outline, error);
    *game = NULL;
    if (status == STATUS_OK) {
        assert_true((outline_offers(&outline) & OFFERS_TREE) != 0);
        *game = outline.own;
        outline.own = NULL;
    }
    outline_free(&outline);
    return status;
}

enum status games_make_any(const char *spec, const struct game_limits *limits, struct game_outline *game,
                           struct error *error)
{
    const struct problem_reader reader = {.limits = &(struct request_limits){.game = *limits},
                                          .reading = &(struct read_options){.memory = 1},
                                          .problem = &(struct problem){.profile = NULL}};
    return catalog_make_game(&reader, spec, game, error);
}

enum status games_read_any(const char *text, const struct read_options *options, struct game_outline *game,
                           struct error *error)
{
    struct game_limits limits = game_default_limits();
    return catalog_read_game(span_of(text), options, &limits, game, error);
}

struct game *games_builtin(const char *spec)
{
    struct game_limits limits = game_default_limits();
    struct error error = {0};
    struct game *game = NULL;
    assert_ok(builtin_make(spec, &limits, &game, &error), &error);
    return game;
}

struct game *games_from_text(const char *text)
{
    struct game_limits limits = game_default_limits();
    struct error error = {0};
    struct game *game = NULL;
    assert_ok(games_read(text, strlen(text), &limits, &game, &error), &error);
    return game;
}

struct game *games_from_buffer(struct buffer *text)
{
    struct game *game = games_from_text(buffer_text(text));
    buffer_free(text);
    return game;
}

struct game *games_from_shared(const char *path)
{
    struct buffer bytes = games_shared_bytes(path);
    return games_from_buffer(&bytes);
}

struct buffer games_shared_bytes(const char *path)
{
    if (!shared_is_present()) {
        skip();
    }
    char whole_path[4096];
    snprintf(whole_path, sizeof whole_path, "%s/%s", SHARED_DIR, path);
    return games_file_bytes(whole_path);
}

struct buffer games_file_bytes(const char *path)
{
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    struct buffer bytes = buffer_make(BUFFER_LARGE);
    char block[4096];
    for (size_t size; (size = fread(block, 1, sizeof block, file)) > 0;) {
        buffer_append(&bytes, block, size);
    }
    fclose(file);
    return bytes;
}

double *games_objective(const struct game *game, const char *spec)
{
    struct error error = {0};
    double *objective = array_new((size_t)game->terminal_count, sizeof *objective);
    assert_non_null(objective);
    assert_ok(objective_parse(game, spec ? spec : game->default_objective, objective, &error), &error);
    return objective;
}
