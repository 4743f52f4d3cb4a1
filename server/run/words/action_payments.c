#include "run/words/action_payments.h"

#include "common/array.h"
#include "protocol/document.h"

struct payment_range {
    double least;
    double most;
};

static bool obeys(const struct seat *seat, int32_t sequence)
{
    return seat_advice(seat) != NULL && seat->obedient[sequence] > 0;
}

/* For a play in which that is the seat's last sequence. */
static struct payment_range range_at(const struct round_engine *engine, int32_t player, int32_t sequence)
{
    struct offer offer = steering_offer(engine->steering, player);
    const double *amounts = steering_payment_vector(engine->steering, player).amounts;
    double amount = amounts ? amounts[sequence] : 0;
    switch (offer.form) {
    case PAYMENT_NONE:
        return (struct payment_range){0, 0};
    case PAYMENT_PER_SEQUENCE:
        return (struct payment_range){amount, amount};
    case PAYMENT_PER_PLAY:
        if (!obeys(&engine->seats[player], sequence)) {
            return (struct payment_range){amount, amount};
        }
        return (struct payment_range){amount + fmin(offer.bonus, offer.compensation),
                                      amount + fmax(offer.bonus, offer.compensation)};
    default:
        return (struct payment_range){0, offer.most};
    }
}

/* Widens each action's range by the sequences that may follow it. `through` is zeros, one for each sequence.
 */
static void add_later_moves(const struct round_engine *engine, int32_t player, int32_t infoset,
                            int32_t *through, struct payment_range *ranges)
{
    const struct seat *seat = &engine->seats[player];
    const struct treeplex *treeplex = &seat->treeplex;
    for (int32_t at = treeplex->first[infoset]; at < treeplex->first[infoset + 1]; at++) {
        through[at] = at;
    }
    for (int32_t later = infoset + 1; later < treeplex->infosets; later++) {
        int32_t root = through[treeplex->parent[later]];
        for (int32_t at = treeplex->first[later]; root > 0 && at < treeplex->first[later + 1]; at++) {
            if (obeys(seat, at) || !obeys(seat, root)) {
                struct payment_range *range = &ranges[root - treeplex->first[infoset]];
                struct payment_range there = range_at(engine, player, at);
                *range =
                    (struct payment_range){fmin(range->least, there.least), fmax(range->most, there.most)};
                through[at] = root;
            }
        }
    }
}

json_t *action_payments_describe(const struct round_engine *engine, int32_t player, int32_t infoset)
{
    const struct treeplex *treeplex = &engine->seats[player].treeplex;
    int32_t actions = treeplex_actions(treeplex, infoset);
    SCOPED_ARRAY(struct payment_range, ranges, actions);
    SCOPED_ARRAY(int32_t, through, treeplex->sequences);
    if (ranges == NULL || through == NULL) {
        return NULL;
    }
    for (int32_t action = 0; action < actions; action++) {
        ranges[action] = range_at(engine, player, treeplex->first[infoset] + action);
    }
    add_later_moves(engine, player, infoset, through, ranges);
    json_t *list = json_array();
    for (int32_t action = 0; action < actions; action++) {
        document_append(&list, json_pack("{s:o, s:o}", "least", document_number(ranges[action].least), "most",
                                         document_number(ranges[action].most)));
    }
    return list;
}

json_t *action_payments_explain(const struct round_engine *engine, int32_t player)
{
    struct offer offer = steering_offer(engine->steering, player);
    switch (offer.form) {
    case PAYMENT_NONE:
        return json_string("Nothing is paid in this round.");
    case PAYMENT_PER_SEQUENCE:
        return json_null();
    case PAYMENT_PER_PLAY:
        return json_sprintf(
            "If you follow the advice throughout, you are paid %g when all the others do too, and "
            "%g when somebody does not%s.",
            offer.bonus, offer.compensation, offer.posted ? ", on top of a fixed amount" : "");
    default:
        return json_string("The payment depends on what the others are advised, and on what they do.");
    }
}
