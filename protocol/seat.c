/* A seat may have millions of sequences, so its description is written as text and not built as a document.
 */
#include "protocol/seat.h"

#include <inttypes.h>
#include <string.h>

#include "common/array.h"
#include "common/text/number.h"
#include "protocol/document.h"

static void encode_infoset(const struct seat_description *seat, int32_t infoset, struct buffer *text)
{
    const struct treeplex *treeplex = &seat->treeplex;
    buffer_append_text(text, infoset > 0 ? ",\n{\"label\":" : "\n{\"label\":");
    document_write_string(seat->infoset_labels[infoset], text);
    buffer_printf(text, ",\"parent\":%d,\"first\":%d,\"actions\":[", treeplex->parent[infoset],
                  treeplex->first[infoset]);
    for (int32_t at = treeplex->first[infoset]; at < treeplex->first[infoset + 1]; at++) {
        buffer_append_text(text, at > treeplex->first[infoset] ? "," : "");
        document_write_string(seat->action_labels[at], text);
    }
    buffer_append_text(text, "]}");
}

void seat_encode(const struct seat_description *seat, struct buffer *text)
{
    buffer_printf(text, "{\"player\":%d,\"players\":%d,\"name\":", seat->player, seat->players);
    document_write_string(seat->name, text);
    buffer_append_text(text, ",\"learner\":");
    document_write_string(seat->learner, text);
    buffer_printf(text,
                  ",\"feedback\":\"%s\",\"rounds\":%" PRId64 ",\"playouts\":%" PRId64 ",\"seed\":%" PRIu64,
                  feedback_name(seat->feedback), seat->rounds, seat->playouts, seat->seed);
    if (seat->longest_play > 0) {
        buffer_printf(text, ",\"discount\":%s,\"longest_play\":%s", number_format(seat->discount).text,
                      number_format(seat->longest_play).text);
    }
    buffer_printf(text,
                  ",\"payoff_min\":%s,\"payoff_max\":%s,\"payment_max\":%s,\"sequences\":%d,\"infosets\":[",
                  number_format(seat->payoff_min).text, number_format(seat->payoff_max).text,
                  number_format(seat->payment_max).text, seat->treeplex.sequences);
    for (int32_t infoset = 0; infoset < seat->treeplex.infosets; infoset++) {
        encode_infoset(seat, infoset, text);
    }
    buffer_append_text(text, "],\n\"obedient\":");
    if (seat->obedient != NULL) {
        document_write_numbers(seat->obedient, (size_t)seat->treeplex.sequences, text);
    } else {
        buffer_append_text(text, "null");
    }
    buffer_append_text(text, seat->adjusts_offers ? ",\"adjusts_offers\":true" : "");
    buffer_append_text(text, "}");
}

void seat_encode_recommendations(const struct seat_description *seat, struct buffer *text)
{
    const struct treeplex *treeplex = &seat->treeplex;
    const char *separator = "";
    buffer_append_text(text, "[");
    for (int32_t infoset = 0; seat->obedient != NULL && infoset < treeplex->infosets; infoset++) {
        for (int32_t at = treeplex->first[infoset]; at < treeplex->first[infoset + 1]; at++) {
            if (seat->obedient[at] > 0) {
                buffer_printf(text, "%s\n{\"infoset\":%d,\"at\":", separator, infoset);
                document_write_string(seat->infoset_labels[infoset], text);
                buffer_printf(text, ",\"action\":%d,\"play\":", at - treeplex->first[infoset]);
                document_write_string(seat->action_labels[at], text);
                buffer_append_text(text, "}");
                separator = ",";
            }
        }
    }
    buffer_append_text(text, "]");
}

static enum status refuse(const char *part, struct error *error)
{
    return error_set(error, STATUS_FAILED, "the mediator's description of the seat is malformed: %s", part);
}

static enum status decode_treeplex(const json_t *infosets, struct treeplex *treeplex, struct error *error)
{
    TRY(treeplex_init(treeplex, error));
    for (size_t i = 0; i < json_array_size(infosets); i++) {
        int parent = 0;
        int first = 0;
        json_t *actions = NULL;
        if (json_unpack(json_array_get(infosets, i), "{s:i, s:i, s:o}", "parent", &parent, "first", &first,
                        "actions", &actions) != 0 ||
            first != treeplex->sequences) {
            return refuse("infosets", error);
        }
        TRY(treeplex_add(treeplex, parent, (int32_t)json_array_size(actions), error));
    }
    return STATUS_OK;
}

static const char *label_or_empty(const json_t *label)
{
    return json_is_string(label) ? json_string_value(label) : "";
}

static enum status decode_labels(const json_t *infosets, struct seat_description *seat, struct error *error)
{
    const struct treeplex *treeplex = &seat->treeplex;
    seat->infoset_labels = array_new((size_t)treeplex->infosets, sizeof *seat->infoset_labels);
    seat->action_labels = array_new((size_t)treeplex->sequences, sizeof *seat->action_labels);
    TRY(memory_status(seat->infoset_labels != NULL && seat->action_labels != NULL, error));
    seat->action_labels[0] = "";
    for (int32_t infoset = 0; infoset < treeplex->infosets; infoset++) {
        const json_t *entry = json_array_get(infosets, (size_t)infoset);
        seat->infoset_labels[infoset] = label_or_empty(json_object_get(entry, "label"));
        for (int32_t action = 0; action < treeplex_actions(treeplex, infoset); action++) {
            seat->action_labels[treeplex->first[infoset] + action] =
                label_or_empty(json_array_get(json_object_get(entry, "actions"), (size_t)action));
        }
    }
    return STATUS_OK;
}

static enum status decode_obedient(const json_t *obedient, struct seat_description *seat, struct error *error)
{
    if (json_is_null(obedient)) {
        return STATUS_OK;
    }
    size_t count = json_array_size(obedient);
    seat->obedient = array_new(count, sizeof *seat->obedient);
    TRY(memory_status(seat->obedient != NULL, error));
    for (size_t at = 0; at < count; at++) {
        seat->obedient[at] = json_number_value(json_array_get(obedient, at));
    }
    struct error ignored = {0};
    return treeplex_check(&seat->treeplex, seat->obedient, count, &ignored) == STATUS_OK
               ? STATUS_OK
               : refuse("obedient", error);
}

enum status seat_decode(const char *text, size_t size, struct seat_description *seat, struct error *error)
{
    json_error_t detail;
    *seat = (struct seat_description){.document = json_loadb(text, size, 0, &detail)};
    const char *feedback = NULL;
    json_int_t rounds = 0;
    json_int_t playouts = 0;
    json_int_t seed = 0;
    json_t *infosets = NULL;
    json_t *obedient = NULL;
    if (seat->document == NULL ||
        json_unpack_ex(
            seat->document, &detail, 0, "{s:i, s:i, s:s, s:s, s:s, s:I, s:I, s:I, s:F, s:F, s:F, s:o, s:o}",
            "player", &seat->player, "players", &seat->players, "name", &seat->name, "learner",
            &seat->learner, "feedback", &feedback, "rounds", &rounds, "playouts", &playouts, "seed", &seed,
            "payoff_min", &seat->payoff_min, "payoff_max", &seat->payoff_max, "payment_max",
            &seat->payment_max, "infosets", &infosets, "obedient", &obedient) != 0) {
        return refuse(detail.text, error);
    }
    seat->feedback =
        strcmp(feedback, feedback_name(FEEDBACK_FULL)) == 0 ? FEEDBACK_FULL : FEEDBACK_TRAJECTORY;
    seat->discount = json_number_value(json_object_get(seat->document, "discount"));
    seat->longest_play = json_number_value(json_object_get(seat->document, "longest_play"));
    seat->rounds = rounds;
    seat->playouts = playouts;
    seat->seed = (uint64_t)seed;
    TRY(decode_treeplex(infosets, &seat->treeplex, error));
    TRY(decode_labels(infosets, seat, error));
    return decode_obedient(obedient, seat, error);
}

void seat_free(struct seat_description *seat)
{
    treeplex_free(&seat->treeplex);
    free(seat->obedient);
    free((void *)seat->infoset_labels);
    free((void *)seat->action_labels);
    json_decref(seat->document);
    *seat = (struct seat_description){0};
}

static bool all_below(const int32_t *values, size_t count, int32_t bound)
{
    uint32_t largest = 0;
    for (size_t i = 0; i < count; i++) {
        largest = (uint32_t)values[i] > largest ? (uint32_t)values[i] : largest;
    }
    return count == 0 || largest < (uint32_t)bound;
}

static bool fits_seat(const struct reply *reply, const struct seat_description *seat)
{
    for (size_t at = 0; at < reply->steps.count; at++) {
        const struct play_step *step = &reply->steps.items[at];
        if (step->sequence < 1 || step->sequence >= seat->treeplex.sequences || step->next < -1 ||
            step->next >= seat->treeplex.infosets || step->play < 0 || step->play >= seat->playouts) {
            return false;
        }
    }
    if (reply->kind == REPLY_UTILITY) {
        return seat->feedback == FEEDBACK_FULL && reply->count == (size_t)seat->treeplex.sequences;
    }
    if (reply->kind == REPLY_PROMPTS) {
        return seat->feedback == FEEDBACK_TRAJECTORY &&
               all_below(reply->prompts, reply->count, seat->treeplex.infosets);
    }
    return seat->feedback == FEEDBACK_TRAJECTORY &&
           all_below(reply->results.sequence, reply->results.count, seat->treeplex.sequences);
}

enum status seat_check_reply(const struct seat_description *seat, const struct reply *reply,
                             struct error *error)
{
    return fits_seat(reply, seat) && (reply->kind != REPLY_PROMPTS || reply->count <= (size_t)seat->playouts)
               ? STATUS_OK
               : error_set(error, STATUS_FAILED,
                           "the mediator's reply does not fit the seat's decision problem");
}
