#include "run/seat.h"

#include <sodium.h>
#include <string.h>

#include "common/array.h"
#include "protocol/document.h"
#include "protocol/seat.h"

uint64_t seat_seed(uint64_t seed, int32_t player)
{
    const uint64_t input[] = {seed, (uint64_t)player};
    uint64_t digest[crypto_generichash_BYTES_MIN / sizeof(uint64_t)];
    crypto_generichash((unsigned char *)digest, sizeof digest, (const unsigned char *)input, sizeof input,
                       NULL, 0);
    return digest[0] >> 11;
}

/* Puts the player's name and then each set's label and its actions' labels in `names`, each ended by a NUL.
 */
static void write_names(const struct round_engine *engine, int32_t player, struct buffer *names)
{
    const struct environment *environment = engine->environment;
    const struct treeplex *treeplex = &engine->seats[player].treeplex;
    outline_name_player(&engine->request->problem.game, player, names);
    buffer_append(names, "", 1);
    for (int32_t infoset = 0; infoset < treeplex->infosets; infoset++) {
        environment->calls->name_infoset(environment, player, infoset, names);
        buffer_append(names, "", 1);
        for (int32_t action = 0; action < treeplex_actions(treeplex, infoset); action++) {
            environment->calls->name_action(environment, player, infoset, action, names);
            buffer_append(names, "", 1);
        }
    }
}

static void point_at_names(const char *name, struct seat_description *seat)
{
    seat->name = name;
    seat->action_labels[0] = "";
    for (int32_t infoset = 0; infoset < seat->treeplex.infosets; infoset++) {
        name += strlen(name) + 1;
        seat->infoset_labels[infoset] = name;
        for (int32_t at = seat->treeplex.first[infoset]; at < seat->treeplex.first[infoset + 1]; at++) {
            name += strlen(name) + 1;
            seat->action_labels[at] = name;
        }
    }
}

static enum status encode(const struct round_engine *engine, int32_t player,
                          void (*encoder)(const struct seat_description *, struct buffer *),
                          struct buffer *text, struct error *error)
{
    const struct request *request = engine->request;
    const struct seat *own = &engine->seats[player];
    const struct step_rules *steps = engine->environment->steps;
    struct seat_description seat = {
        .player = player + 1,
        .players = engine->players,
        .learner = request_learner(request, player),
        .feedback = request->steering.feedback,
        .rounds = request->steering.rounds,
        .playouts = request->steering.playouts,
        .seed = seat_seed(request->steering.seed, player),
        .payoff_min = engine->environment->payoffs.least,
        .payoff_max = engine->environment->payoffs.most,
        .payment_max = steering_largest_payment(engine->steering),
        .discount = steps ? steps->discount : 0,
        .longest_play = steps ? steps->longest : 0,
        .adjusts_offers = steering_adjusts_offers(engine->steering, player),
        .treeplex = own->treeplex,
        .obedient = (double *)seat_advice(own), /* it is only read */
        .infoset_labels = array_new((size_t)own->treeplex.infosets, sizeof(char *)),
        .action_labels = array_new((size_t)own->treeplex.sequences, sizeof(char *)),
    };
    SCOPED(buffer_free) struct buffer names = {0};
    write_names(engine, player, &names);
    if (names.failed || seat.infoset_labels == NULL || seat.action_labels == NULL) {
        text->failed = true;
    } else {
        point_at_names(names.data, &seat);
        encoder(&seat, text);
    }
    free((void *)seat.infoset_labels);
    free((void *)seat.action_labels);
    return buffer_status(text, error);
}

enum status seat_describe(const struct round_engine *engine, int32_t player, struct buffer *text,
                          struct error *error)
{
    return encode(engine, player, seat_encode, text, error);
}

enum status seat_make_learner(const struct round_engine *engine, int32_t player, struct learner_choice choice,
                              struct seated_learner **seated, struct error *error)
{
    SCOPED(buffer_free) struct buffer text = {0};
    TRY(seat_describe(engine, player, &text, error));
    if (seated_learner_new(&text, choice, seated, error) != STATUS_OK ||
        seated_learner_place(*seated, &engine->exchanges[player].reply, engine->round, error) != STATUS_OK) {
        seated_learner_free(*seated);
        *seated = NULL;
    }
    return error->status;
}

enum status seat_recommend(struct round_engine *engine, int32_t player, struct buffer *text,
                           struct error *error)
{
    struct buffer *kept = &engine->recommendations[player];
    if (kept->size == 0 && encode(engine, player, seat_encode_recommendations, kept, error) != STATUS_OK) {
        buffer_free(kept);
        return STATUS_NO_MEMORY;
    }
    buffer_append(text, kept->data, kept->size);
    return buffer_status(text, error);
}

json_t *seat_name_infoset(const struct round_engine *engine, int32_t player, int32_t infoset)
{
    struct buffer name = {0};
    engine->environment->calls->name_infoset(engine->environment, player, infoset, &name);
    return document_take_string(&name);
}

json_t *seat_name_action(const struct round_engine *engine, int32_t player, int32_t infoset, int32_t action)
{
    struct buffer name = {0};
    engine->environment->calls->name_action(engine->environment, player, infoset, action, &name);
    return document_take_string(&name);
}

struct seat_earnings seat_last_earnings(const struct round_engine *engine, int32_t player)
{
    double weight = engine->seats[player].weight;
    return (struct seat_earnings){steering_players(engine->steering)[player].utility / weight,
                                  steering_row(engine->steering)[LEDGER_PAYMENTS + player] / weight};
}

json_t *seat_describe_sequence(const struct round_engine *engine, int32_t player, int32_t sequence)
{
    const struct treeplex *treeplex = &engine->seats[player].treeplex;
    int32_t infoset = sequence > 0 ? sequence_owner(treeplex, sequence) : -1;
    json_t *at = sequence > 0 ? seat_name_infoset(engine, player, infoset) : json_string("");
    json_t *play = sequence > 0
                       ? seat_name_action(engine, player, infoset, sequence - treeplex->first[infoset])
                       : json_string("");
    return json_pack("{s:i, s:o, s:i, s:o, s:o}", "player", player + 1, "name",
                     outline_describe_player_name(&engine->request->problem.game, player), "sequence",
                     sequence, "at", at, "play", play);
}

static json_t *describe_payments(const struct round_engine *engine, int32_t player,
                                 struct payment_vector vector)
{
    int32_t sequences = engine->seats[player].treeplex.sequences;
    json_t *paid = json_array();
    for (int32_t sequence = 0; sequence < sequences; sequence++) {
        if (vector.amounts[sequence] > 0) {
            json_t *entry = seat_describe_sequence(engine, player, sequence);
            json_object_del(entry, "player");
            json_object_del(entry, "name");
            json_object_set_new(entry, "amount", json_real(vector.amounts[sequence]));
            document_append(&paid, entry);
        }
    }
    return json_pack("{s:I, s:o, s:o}", "round", (json_int_t)vector.round, "paid", paid, "amounts",
                     document_numbers(vector.amounts, (size_t)sequences));
}

enum status seat_list_payments(const struct round_engine *engine, int32_t player, enum encoding encoding,
                               struct buffer *text, struct error *error)
{
    struct payment_vector vector = steering_payment_vector(engine->steering, player);
    if (vector.amounts == NULL) {
        return error_set(error, STATUS_CONFLICT,
                         "rule %s does not pay per sequence; the offer has its whole payment function",
                         engine->request->steering.rule->name);
    }
    if (encoding == ENCODING_BINARY) {
        buffer_put_u64(text, (uint64_t)vector.round);
        buffer_append(text, vector.amounts,
                      (size_t)engine->seats[player].treeplex.sequences * sizeof(double));
    } else {
        json_auto_t *document = describe_payments(engine, player, vector);
        document_write(document, JSON_COMPACT, text);
    }
    return buffer_status(text, error);
}
