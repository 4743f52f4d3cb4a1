#include "run/words/diary.h"

#include "protocol/document.h"
#include "protocol/fields.h"
#include "run/seat.h"

#define MOST_ROUNDS 50
#define MOST_MOVES 12 /* of a round: the last ones */

json_t *diary_new(void)
{
    return json_pack("{s:{s:i, s:f, s:f}, s:[], s:[], s:i}", "earnings", "rounds", 0, "payoff", 0.0,
                     "payment", 0.0, "history", "moves", "moves_made", 0);
}

static void append_latest(json_t *list, json_t *item, size_t most)
{
    json_array_append_new(list, item);
    if (json_array_size(list) > most) {
        json_array_remove(list, 0);
    }
}

static void count_up(json_t *object, const char *key, size_t more)
{
    json_integer_set(json_object_get(object, key), field_integer(object, key) + (json_int_t)more);
}

void diary_note_moves(json_t *diary, const struct round_engine *engine, int32_t player, bool by_stand_in)
{
    size_t count = 0;
    const int32_t *prompts = round_engine_prompts(engine, player, &count);
    count_up(diary, "moves_made", count);
    for (size_t play = count > MOST_MOVES ? count - MOST_MOVES : 0; play < count; play++) {
        json_t *move =
            json_pack("{s:o, s:o, s:b}", "at", seat_name_infoset(engine, player, prompts[play]), "action",
                      seat_name_action(engine, player, prompts[play], engine->actions[player][play]),
                      "stand_in", by_stand_in);
        append_latest(json_object_get(diary, "moves"), move, MOST_MOVES);
    }
}

void diary_note_rewards(json_t *diary, struct play_steps steps)
{
    const json_t *moves = json_object_get(diary, "moves");
    for (size_t back = 1; back <= steps.count && back <= json_array_size(moves); back++) {
        const struct play_step *step = &steps.items[steps.count - back];
        json_object_update_new(json_array_get(moves, json_array_size(moves) - back),
                               json_pack("{s:o, s:o}", "payoff", document_number(step->reward), "payment",
                                         document_number(step->payment)));
    }
}

void diary_clear_moves(json_t *diary)
{
    json_object_update_new(diary, json_pack("{s:[], s:i}", "moves", "moves_made", 0));
}

void diary_close_round(json_t *diary, const struct round_engine *engine, int32_t player, bool absent,
                       json_t *revealed)
{
    struct seat_earnings earned = seat_last_earnings(engine, player);
    json_t *entry =
        json_pack("{s:I, s:O, s:I, s:o, s:o, s:b, s:O?}", "round", (json_int_t)engine->replies[player].round,
                  "moves", json_object_get(diary, "moves"), "moves_made", field_integer(diary, "moves_made"),
                  "payoff", document_number(earned.payoff), "payment", document_number(earned.payment),
                  "absent", absent, "revealed", revealed);
    append_latest(json_object_get(diary, "history"), entry, MOST_ROUNDS);
    diary_clear_moves(diary);

    json_t *totals = json_object_get(diary, "earnings");
    count_up(totals, "rounds", 1);
    json_object_set_new(totals, "payoff", document_number(field_number(totals, "payoff") + earned.payoff));
    json_object_set_new(totals, "payment", document_number(field_number(totals, "payment") + earned.payment));
}
