#include "kinds/catalog.h"

#include <string.h>

#include "common/array.h"
#include "formats/csv.h"
#include "formats/error_text.h"
#include "formats/foreign.h"

extern const struct kind kind_tree, kind_roads, kind_crowd, kind_markov;

/* A file goes to the first that recognises it. If none does, it goes to the first of all, as a payoff table.
 */
static const struct kind *const kinds[] = {&kind_tree, &kind_roads, &kind_crowd, &kind_markov};

const struct kind *kind_at(size_t index)
{
    return index < ARRAY_LENGTH(kinds) ? kinds[index] : NULL;
}

const struct kind *kind_named(const char *name)
{
    for (size_t at = 0; at < ARRAY_LENGTH(kinds); at++) {
        if (strcmp(kinds[at]->name, name) == 0) {
            return kinds[at];
        }
    }
    return NULL;
}

/* The kind of one of all built-in games, or NULL. It makes `*index` that game's place in the kind's own list.
 */
static const struct kind *kind_of_builtin(size_t *index)
{
    for (size_t at = 0; at < ARRAY_LENGTH(kinds); at++) {
        size_t count = 0;
        while (kinds[at]->builtins != NULL && kinds[at]->builtins(count) != NULL) {
            count++;
        }
        if (*index < count) {
            return kinds[at];
        }
        *index -= count;
    }
    return NULL;
}

const struct builtin_info *catalog_builtin_at(size_t index)
{
    const struct kind *kind = kind_of_builtin(&index);
    return kind ? kind->builtins(index) : NULL;
}

enum status catalog_make_game(const struct problem_reader *reader, const char *spec,
                              struct game_outline *game, struct error *error)
{
    size_t index = 0;
    *game = (struct game_outline){0};
    TRY(builtin_find(spec, catalog_builtin_at, &index, error));
    game->kind = kind_of_builtin(&index);
    return game->kind ? game->kind->make(reader, spec, game, error) : STATUS_INVALID;
}

static const struct kind *kind_of_text(struct stream text, const struct read_options *options)
{
    for (size_t at = 0; at < ARRAY_LENGTH(kinds); at++) {
        if (kinds[at]->recognises(text, options)) {
            return kinds[at];
        }
    }
    return kinds[0];
}

static enum status note_points(struct stream text, struct game_outline *game, struct error *error)
{
    struct span number = csv_find_doubtful_point(text);
    if (number.size == 0) {
        return STATUS_OK;
    }
    struct buffer note = {0};
    buffer_printf(&note,
                  "%s%sthe point in %s is read as a decimal point; if it marks thousands, leave it out",
                  game->note, game->note[0] ? "; " : "", error_text_quote(number).text);
    free(game->note);
    game->note = note.data;
    return buffer_status(&note, error);
}

enum status catalog_read_game(struct span bytes, const struct read_options *options,
                              const struct game_limits *limits, struct game_outline *game,
                              struct error *error)
{
    *game = (struct game_outline){0};
    if (bytes.size > (uint64_t)limits->max_game_bytes) {
        return error_limit(error, "max_game_bytes", "the file has %zu bytes (max_game_bytes is %" PRId64 ")",
                           bytes.size, limits->max_game_bytes);
    }
    TRY(foreign_refuse_binary(bytes, error));
    struct stream text;
    SCOPED(buffer_free) struct buffer storage = {0};
    TRY(stream_open(&text, bytes.start, bytes.size, &storage, error));
    game->kind = kind_of_text(text, options);
    TRY(game->kind->read(text, options, limits, game, error));
    return note_points(text, game, error);
}

enum status catalog_repeat_game(const struct read_options *options, const struct game_limits *limits,
                                struct game_outline *game, struct error *error)
{
    const struct kind *const *kind = kinds;
    while ((*kind)->repeat == NULL) {
        kind++;
    }
    SCOPED(outline_free) struct game_outline table = *game;
    *game = (struct game_outline){.kind = *kind};
    return game->kind->repeat(&table, options, limits, game, error);
}
