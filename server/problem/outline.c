#include "problem/outline.h"

#include <stdlib.h>
#include <string.h>

#include "protocol/document.h"

enum status outline_label(struct game_outline *game, const char *title, const char *note, struct error *error)
{
    game->title = strdup(title);
    game->note = strdup(note);
    return game->title && game->note ? STATUS_OK : error_no_memory(error);
}

void outline_free(struct game_outline *game)
{
    if (game->own != NULL) {
        game->kind->free_game(game->own);
    }
    free(game->title);
    free(game->note);
    *game = (struct game_outline){0};
}

unsigned outline_offers(const struct game_outline *game)
{
    return game->kind->offers | (game->strategic ? OFFERS_STRATEGIC_FORM : 0);
}

void outline_name_player(const struct game_outline *game, int32_t player, struct buffer *name)
{
    game->kind->name_player(game, player, name);
}

json_t *outline_describe_player_name(const struct game_outline *game, int32_t player)
{
    struct buffer name = {0};
    outline_name_player(game, player, &name);
    return document_take_string(&name);
}

json_t *outline_describe(const struct game_outline *game)
{
    json_t *players = json_array();
    for (int32_t player = 0; player < outline_listed_players(game); player++) {
        document_append(&players,
                        json_pack("{s:i, s:o, s:i, s:i}", "player", player + 1, "name",
                                  outline_describe_player_name(game, player), "infosets", 0, "sequences", 1));
    }
    const char *note = game->note[0] ? game->note : NULL;
    json_t *document = json_pack(
        "{s:s, s:s, s:b, s:o, s:i, s:i, s:i, s:f, s:f, s:s, s:s*, s:s*, s:[s*]}", "title", game->title,
        "kind", game->kind->name, "strategic", game->strategic, "players", players, "nodes", 0, "terminals",
        0, "depth", 0, "payoff_min", game->payoffs.least, "payoff_max", game->payoffs.most,
        "default_objective", game->default_objective, "layout", game->layout, "note", note, "notices", note);
    json_t *gauges = game->gauges.count > 0 ? json_array() : NULL;
    for (int32_t gauge = 0; gauge < game->gauges.count; gauge++) {
        document_append(&gauges, json_string(game->gauges.names[gauge]));
    }
    if (game->gauges.count > 0) {
        document = document_join(document, json_pack("{s:o}", "gauges", gauges));
    }
    if (document != NULL && !game->kind->describe_game(game, document)) {
        json_decref(document);
        return NULL;
    }
    return document;
}
