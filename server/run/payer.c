#include "run/payer.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "protocol/body.h"
#include "protocol/document.h"
#include "run/seat.h"

static enum status write_and_free(json_t *document, struct buffer *text, struct error *error)
{
    document_write(document, JSON_COMPACT, text);
    json_decref(document);
    return buffer_status(text, error);
}

enum status payer_describe(const struct round_engine *engine, struct buffer *text, struct error *error)
{
    const struct steering_settings *settings = &engine->request->steering;
    json_t *players = json_array();
    for (int32_t player = 0; player < engine->players; player++) {
        SCOPED(buffer_free) struct buffer described = {0};
        json_auto_t *seat = seat_describe(engine, player, &described, error)
                                ? NULL
                                : json_loadb(described.data, described.size, 0, NULL);
        document_append(&players,
                        json_pack("{s:O, s:O, s:O, s:O, s:f}", "player", json_object_get(seat, "player"),
                                  "name", json_object_get(seat, "name"), "infosets",
                                  json_object_get(seat, "infosets"), "obedient",
                                  json_object_get(seat, "obedient"), "most",
                                  steering_most(engine->steering, player, 1)));
    }
    return write_and_free(json_pack("{s:s, s:I, s:I, s:f, s:o}", "feedback",
                                    feedback_name(settings->feedback), "rounds", (json_int_t)settings->rounds,
                                    "burn_in", (json_int_t)settings->burn_in, "reward_range",
                                    engine->steering->view.range, "players", players),
                          text, error);
}

static json_t *describe_plays(const struct round_engine *engine, const struct observed_round *seen)
{
    json_t *plays = json_array();
    for (const double *ending = seen->endings; ending < seen->endings + 2 * seen->ending_count; ending += 2) {
        json_t *sequences = json_array();
        for (int32_t player = 0; player < engine->players; player++) {
            document_append(&sequences, json_integer(engine->seats[player].last[(size_t)ending[0]]));
        }
        document_append(&plays, json_pack("{s:i, s:f, s:o}", "terminal",
                                          engine->environment->ending_outcomes[(size_t)ending[0]] + 1,
                                          "share", ending[1], "sequences", sequences));
    }
    return plays;
}

static json_t *describe_last(const struct round_engine *engine, const struct observed_round *seen)
{
    const double *row = steering_row(engine->steering);
    const double *weights = seen->weights;
    json_t *players = json_array();
    for (int32_t player = 0; player < engine->players; player++) {
        size_t count = (size_t)engine->seats[player].treeplex.sequences;
        document_append(&players, json_pack("{s:f, s:f, s:o}", "payment", row[LEDGER_PAYMENTS + player],
                                            "obeyed", steering_players(engine->steering)[player].obeyed,
                                            "weights", document_numbers(weights, count)));
        weights += count;
    }
    return json_pack("{s:I, s:f, s:o, s:o}", "round", (json_int_t)seen->round, "objective",
                     row[LEDGER_OBJECTIVE], "players", players, "plays", describe_plays(engine, seen));
}

static void write_last(const struct round_engine *engine, const struct observed_round *seen,
                       struct buffer *bytes)
{
    const double *row = steering_row(engine->steering);
    buffer_put_f64(bytes, (double)seen->round);
    buffer_put_f64(bytes, row[LEDGER_OBJECTIVE]);
    buffer_append(bytes, row + LEDGER_PAYMENTS, (size_t)engine->players * sizeof *row);
    for (int32_t player = 0; player < engine->players; player++) {
        buffer_put_f64(bytes, steering_players(engine->steering)[player].obeyed);
    }
    buffer_append(bytes, seen->weights, engine->environment->seating.sequences * sizeof(double));
    for (const double *ending = seen->endings; ending < seen->endings + 2 * seen->ending_count; ending += 2) {
        buffer_put_f64(bytes, engine->environment->ending_outcomes[(size_t)ending[0]] + 1);
        buffer_put_f64(bytes, ending[1]);
        for (int32_t player = 0; player < engine->players; player++) {
            buffer_put_f64(bytes, engine->seats[player].last[(size_t)ending[0]]);
        }
    }
}

enum status payer_describe_turn(const struct round_engine *engine, int64_t absent, enum encoding encoding,
                                struct buffer *text, struct error *error)
{
    struct observed_round seen = steering_observed_round(engine->steering);
    double left = fmax(0, engine->request->steering.budget - engine->steering->progress.total_payment);
    if (encoding == ENCODING_JSON) {
        return write_and_free(json_pack("{s:I, s:I, s:o, s:o}", "round", (json_int_t)engine->round, "absent",
                                        (json_int_t)absent, "budget_left", document_number(left), "last",
                                        seen.round > 0 ? describe_last(engine, &seen) : json_null()),
                              text, error);
    }
    buffer_put_f64(text, (double)engine->round);
    buffer_put_f64(text, left);
    if (seen.round > 0) {
        write_last(engine, &seen, text);
    }
    return buffer_status(text, error);
}

enum status payer_read_json(const struct round_engine *engine, const struct buffer *body,
                            struct buffer *payments, struct error *error)
{
    json_auto_t *document = NULL;
    TRY(body_read(buffer_text(body), body->size, 0, &document, NULL, error));
    const json_t *vectors = json_object_get(document, "payments");
    if (json_array_size(vectors) != (size_t)engine->players) {
        return error_field(error, "payments", "expected payments, with a list for each of the %d seats",
                           engine->players);
    }
    for (int32_t player = 0; player < engine->players; player++) {
        size_t expected = (size_t)engine->seats[player].treeplex.sequences;
        struct body_list list = {0};
        bool is_list = body_list_open(json_array_get(vectors, (size_t)player), &list);
        for (double amount = 0; is_list && list.count <= expected && body_list_next(&list, &amount);) {
            buffer_put_f64(payments, amount);
        }
        if (list.count != expected) {
            return error_field(error, "payments", "player %d needs a list of %zu payments, one per sequence",
                               player + 1, expected);
        }
    }
    return buffer_status(payments, error);
}

enum status payer_post(struct round_engine *engine, int64_t round, const struct buffer *payments,
                       struct error *error)
{
    struct observed_round seen = steering_observed_round(engine->steering);
    if (round == seen.offered_round) {
        bool same = payments->size == engine->environment->seating.sequences * sizeof(double) &&
                    memcmp(payments->data, seen.payments, payments->size) == 0;
        return same
                   ? STATUS_OK
                   : error_set(error, STATUS_CONFLICT, "round %" PRId64 " already has other payments", round);
    }
    if (round > engine->request->steering.pay_until) {
        return error_set(error, STATUS_CONFLICT, "round %" PRId64 " takes no payments: pay_until is %" PRId64,
                         round, engine->request->steering.pay_until);
    }
    if (round != engine->round || !round_engine_is_asking(engine)) {
        return error_set(error, STATUS_CONFLICT,
                         "round %" PRId64 " takes no payments now; the open round is %" PRId64
                         ", and the burn-in %" PRId64,
                         round, engine->round, engine->request->steering.burn_in);
    }
    return round_engine_answer(engine, payments, error);
}

enum status payer_post_nothing(struct round_engine *engine, struct error *error)
{
    SCOPED(buffer_free) struct buffer zeros = {0};
    for (size_t at = 0; at < engine->environment->seating.sequences; at++) {
        buffer_put_f64(&zeros, 0);
    }
    TRY(buffer_status(&zeros, error));
    return round_engine_answer(engine, &zeros, error);
}
