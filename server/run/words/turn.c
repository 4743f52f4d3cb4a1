#include "run/words/turn.h"

#include <inttypes.h>
#include <string.h>

#include "common/text/number.h"
#include "protocol/body.h"
#include "protocol/document.h"
#include "protocol/fields.h"
#include "run/seat.h"
#include "run/words/action_payments.h"

struct turn_id turn_open(const struct round_engine *engine, const struct conversation *conversation,
                         int32_t player)
{
    if (engine == NULL || engine->exchanges[player].posted || engine->exchanges[player].step == 0) {
        return (struct turn_id){0};
    }
    struct turn_id id = {engine->round, engine->exchanges[player].step, 0};
    if (conversation->answered.round == id.round && conversation->answered.step == id.step) {
        id.play = conversation->answered.play + 1;
    }
    return id;
}

static int32_t infoset_of(const struct round_engine *engine, int32_t player, struct turn_id id)
{
    return round_engine_prompts(engine, player, &(size_t){0})[id.play];
}

static json_t *name_actions(const struct round_engine *engine, int32_t player, int32_t infoset)
{
    json_t *names = json_array();
    for (int32_t action = 0; action < treeplex_actions(&engine->seats[player].treeplex, infoset); action++) {
        document_append(&names, seat_name_action(engine, player, infoset, action));
    }
    return names;
}

/* Where an action is named "2", a number that stood for a position would read two ways. */
static bool takes_numbers(const json_t *names)
{
    for (size_t at = 0; at < json_array_size(names); at++) {
        const json_t *name = json_array_get(names, at);
        if (number_parse_integer(json_string_value(name), json_string_length(name), &(int64_t){0})) {
            return false;
        }
    }
    return true;
}

static json_t *name_advice(const struct round_engine *engine, int32_t player, int32_t infoset)
{
    const struct seat *seat = &engine->seats[player];
    for (int32_t action = 0; seat_advice(seat) && action < treeplex_actions(&seat->treeplex, infoset);
         action++) {
        if (seat->obedient[seat->treeplex.first[infoset] + action] > 0) {
            return seat_name_action(engine, player, infoset, action);
        }
    }
    return json_null();
}

static json_t *describe_choice(const struct round_engine *engine, int32_t player, struct turn_id id)
{
    size_t choices = 0;
    int32_t infoset = round_engine_prompts(engine, player, &choices)[id.play];
    json_t *names = name_actions(engine, player, infoset);
    return json_pack("{s:o, s:I, s:I, s:o, s:o, s:b, s:o, s:o, s:o}", "turn",
                     json_sprintf("%" PRId64 ".%" PRId64 ".%" PRId64, id.round, id.step, id.play + 1),
                     "choice", (json_int_t)id.play + 1, "choices", (json_int_t)choices, "situation",
                     seat_name_infoset(engine, player, infoset), "actions", names, "numbered",
                     takes_numbers(names), "advice", name_advice(engine, player, infoset), "payments",
                     action_payments_describe(engine, player, infoset), "offer",
                     action_payments_explain(engine, player));
}

static json_t *describe_payoffs(const struct round_engine *engine, int32_t player, struct turn_id id)
{
    const struct environment *environment = engine->environment;
    if (!engine->request->reveal) {
        return json_null();
    }
    struct buffer text = {0};
    environment->calls->describe_payoffs(environment, player,
                                         id.round > 0 ? infoset_of(engine, player, id) : -1, &text);
    return document_take_string(&text);
}

json_t *turn_describe(const struct round_engine *engine, int32_t player, struct turn_id id)
{
    json_t *turn =
        json_pack("{s:n, s:n, s:n, s:n, s:[], s:b, s:n, s:[], s:n, s:O?, s:o}", "turn", "choice", "choices",
                  "situation", "actions", "numbered", true, "advice", "payments", "offer", "briefing",
                  engine ? field_get(engine->request->settings, "briefing") : NULL, "payoffs",
                  engine ? describe_payoffs(engine, player, id) : json_null());
    return engine != NULL && id.round > 0 ? document_join(turn, describe_choice(engine, player, id)) : turn;
}

static enum status read_id(const json_t *given, struct turn_id *id, struct error *error)
{
    struct span rest = span_of(json_is_string(given) ? json_string_value(given) : "");
    struct span round = {0};
    struct span step = {0};
    if (span_split(&rest, '.', &round) && span_split(&rest, '.', &step) &&
        number_parse_integer(round.start, round.size, &id->round) &&
        number_parse_integer(step.start, step.size, &id->step) &&
        number_parse_integer(rest.start, rest.size, &id->play) && id->round > 0 && id->play > 0) {
        id->play--;
        return STATUS_OK;
    }
    return error_field(error, "turn", "turn is not one that the mediator gave; expected one like \"3.1.1\"");
}

enum status turn_read_answer(const struct buffer *body, struct turn_answer *answer, struct error *error)
{
    struct span text = span_trim((struct span){buffer_text(body), body->size});
    if (text.size > 0 && text.start[0] != '{') {
        answer->action = json_stringn(text.start, text.size);
        return answer->action ? STATUS_OK : error_field(error, "action", "the action is not UTF-8");
    }
    json_auto_t *document = NULL;
    TRY(body_read(buffer_text(body), body->size, 0, &document, NULL, error));
    json_t *action = json_object_get(document, "action");
    const json_t *id = json_object_get(document, "turn");
    const json_t *fallback = json_object_get(document, "fallback");
    if (!(json_is_string(action) || json_is_integer(action)) || (fallback && !json_is_boolean(fallback)) ||
        json_object_size(document) > 1U + (id != NULL) + (fallback != NULL)) {
        return error_field(error, "action",
                           "expected action, a name or a number, and perhaps turn and fallback");
    }
    answer->is_fallback = json_is_true(fallback);
    answer->action = json_is_string(action) ? json_incref(action)
                                            : json_sprintf("%lld", (long long)json_integer_value(action));
    TRY(memory_status(answer->action, error));
    return field_get(document, "turn") ? read_id(id, &answer->id, error) : STATUS_OK;
}

void turn_answer_free(struct turn_answer *answer)
{
    json_decref(answer->action);
}

/* The position of the one name that is alike; else -1. */
static int32_t find_loosely(const json_t *names, struct span given)
{
    int32_t found = -1;
    for (size_t at = 0; at < json_array_size(names); at++) {
        struct span name = span_trim(span_of(json_string_value(json_array_get(names, at))));
        if (name.size == given.size && strncasecmp(name.start, given.start, name.size) == 0) {
            if (found >= 0) {
                return -1;
            }
            found = (int32_t)at;
        }
    }
    return found;
}

static int32_t find_action(const json_t *names, const json_t *given)
{
    for (size_t at = 0; at < json_array_size(names); at++) {
        if (json_equal(json_array_get(names, at), given)) {
            return (int32_t)at;
        }
    }
    struct span text = span_trim((struct span){json_string_value(given), json_string_length(given)});
    int64_t number = 0;
    if (takes_numbers(names) && number_parse_integer(text.start, text.size, &number)) {
        return number >= 1 && (size_t)number <= json_array_size(names) ? (int32_t)number - 1 : -1;
    }
    return find_loosely(names, text);
}

enum status turn_find_action(const struct round_engine *engine, int32_t player, struct turn_id id,
                             const json_t *given, int32_t *action, struct error *error)
{
    json_auto_t *names = name_actions(engine, player, infoset_of(engine, player, id));
    TRY(memory_status(names, error));
    *action = find_action(names, given);
    if (*action >= 0) {
        return STATUS_OK;
    }
    SCOPED(buffer_free) struct buffer list = {0};
    for (size_t at = 0; at < json_array_size(names); at++) {
        buffer_printf(&list, "%s\"%s\"", at > 0 ? ", " : "", json_string_value(json_array_get(names, at)));
    }
    return error_field(error, "action", "\"%.60s\" is no action here; expected %sone of %s",
                       json_string_value(given), takes_numbers(names) ? "the number or the name of " : "",
                       buffer_text(&list));
}
