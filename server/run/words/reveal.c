/* A few seats' moves are listed, under their players' numbers. Many seats' are counted, under the actions'
 * names. */
#include "protocol/document.h"
#include "protocol/fields.h"
#include "run/seat.h"
#include "run/words/diary.h"

#define MOST_LISTED 12 /* moves of a seat */

struct player_key {
    char text[16];
};

static struct player_key key_of(int32_t player)
{
    struct player_key key;
    snprintf(key.text, sizeof key.text, "%d", player);
    return key;
}

static void note_move(json_t *moves, const struct round_engine *engine, int32_t player, json_t *name)
{
    if (engine->players > FEW_SEATS) {
        const char *key = json_string_value(name);
        json_object_set_new(moves, key, json_integer(field_integer(moves, key) + 1));
        return;
    }
    if (json_object_get(moves, key_of(player).text) == NULL) {
        json_object_set_new(moves, key_of(player).text, json_array());
    }
    json_t *list = json_object_get(moves, key_of(player).text);
    json_array_append(list, name);
    if (json_array_size(list) > MOST_LISTED + 1) {
        json_array_remove(list, 0);
    }
}

void reveal_note_moves(json_t *moves, const struct round_engine *engine)
{
    for (int32_t player = 0; player < engine->players; player++) {
        size_t count = 0;
        const int32_t *prompts = round_engine_prompts(engine, player, &count);
        for (size_t play = 0; play < count; play++) {
            json_auto_t *name =
                seat_name_action(engine, player, prompts[play], engine->actions[player][play]);
            note_move(moves, engine, player, name);
        }
    }
}

static void list_moves(const json_t *list, struct buffer *text)
{
    size_t first = json_array_size(list) > MOST_LISTED;
    buffer_append_text(text, json_array_size(list) > 0 ? " played " : " had no move");
    buffer_append_text(text, first > 0 ? "..., " : "");
    for (size_t at = first; at < json_array_size(list); at++) {
        buffer_printf(text, "%s%s", at > first ? ", " : "", json_string_value(json_array_get(list, at)));
    }
}

static void list_seats(const json_t *moves, const struct round_engine *engine, struct buffer *text)
{
    for (int32_t player = 0; player < engine->players; player++) {
        buffer_append_text(text, player > 0 ? "; " : "");
        outline_name_player(&engine->request->problem.game, player, text);
        list_moves(json_object_get(moves, key_of(player).text), text);
        buffer_printf(text, " and got %g", seat_last_earnings(engine, player).payoff);
    }
}

/* Those of the seat's first set, which in a population are all that it has. */
static void count_actions(const json_t *moves, const struct round_engine *engine, int32_t player,
                          struct buffer *text)
{
    const struct treeplex *treeplex = &engine->seats[player].treeplex;
    buffer_append_text(text, "All seats together chose");
    for (int32_t action = 0; treeplex->infosets > 0 && action < treeplex_actions(treeplex, 0); action++) {
        json_auto_t *name = seat_name_action(engine, player, 0, action);
        long long times = field_integer(moves, json_string_value(name));
        buffer_printf(text, "%s %s %lld %s", action > 0 ? "," : "", name ? json_string_value(name) : "",
                      times, times == 1 ? "time" : "times");
    }
}

json_t *reveal_describe(const json_t *moves, const struct round_engine *engine, int32_t player)
{
    struct buffer text = {0};
    if (engine->players > FEW_SEATS) {
        count_actions(moves, engine, player, &text);
    } else {
        list_seats(moves, engine, &text);
    }
    return document_take_string(&text);
}
