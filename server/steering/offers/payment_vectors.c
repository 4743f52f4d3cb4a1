#include "steering/offers/payment_vectors.h"

#include <string.h>

void payment_vectors_init(struct payment_vectors *vectors, const struct seating *seating, struct arena *arena)
{
    vectors->count = seating->sequences;
    arena_fill(arena, vectors->numbers, vectors->count);
    vectors->payments = seating_split(seating, arena, vectors->numbers);
}

static double largest(const double *amounts, int32_t count)
{
    double most = 0;
    for (int32_t at = 0; at < count; at++) {
        most = amounts[at] > most ? amounts[at] : most;
    }
    return most;
}

static void scale(double *amounts, size_t count, double factor)
{
    for (size_t at = 0; at < count; at++) {
        amounts[at] *= factor;
    }
}

void payment_vectors_ask(struct payment_vectors *vectors, const struct rule_view *view, struct error *fault)
{
    memset(vectors->numbers, 0, vectors->count * sizeof *vectors->numbers);
    view->settings->rule->pay_sequences(view, vectors->payments);
    for (int32_t player = 0; player < view->seating->players; player++) {
        const double *amounts = vectors->payments[player];
        double most = view->offers[player].most;
        for (int32_t at = 0; at < view->seating->seats[player].treeplex.sequences; at++) {
            if (!(amounts[at] >= 0 && amounts[at] <= most)) {
                error_set(fault, STATUS_FAILED,
                          "rule %s would pay player %d %g, outside its offer of 0 to %g",
                          view->settings->rule->name, player + 1, amounts[at], most);
            }
        }
    }
}

double payment_vectors_best(const struct expectations *expectations, const struct treeplex *treeplex,
                            int32_t player, const double *amounts, double *scratch)
{
    if (expectations->steps != NULL) {
        return expectations->steps->calls->best_values(expectations->state, player, false, amounts, scratch);
    }
    memset(scratch, 0, (size_t)treeplex->sequences * sizeof *scratch);
    expectations_weigh(expectations, player, amounts, scratch);
    return treeplex_best_value(treeplex, scratch);
}

bool payment_vectors_fit_plays(struct payment_vectors *vectors, const struct seating *seating, double left,
                               struct offer *offers)
{
    double sum = 0;
    for (int32_t player = 0; player < seating->players; player++) {
        offers[player].most = largest(vectors->payments[player], seating->seats[player].treeplex.sequences);
        sum += seating->seats[player].weight * offers[player].most;
    }
    if (sum <= left) {
        return false;
    }
    scale(vectors->numbers, vectors->count, left / sum);
    for (int32_t player = 0; player < seating->players; player++) {
        offers[player].most *= left / sum;
    }
    return true;
}

bool payment_vectors_fit_strategies(struct payment_vectors *vectors, const struct seating *seating,
                                    const struct expectations *expectations, double left,
                                    const struct offer *offers, double *scratch)
{
    bool cut = false;
    double share = left / seating->weight;
    for (int32_t player = 0; player < seating->players; player++) {
        const struct treeplex *treeplex = &seating->seats[player].treeplex;
        if (offers[player].most * steps_longest(expectations->steps) <= share) {
            continue;
        }
        double most =
            payment_vectors_best(expectations, treeplex, player, vectors->payments[player], scratch);
        if (most > share) {
            scale(vectors->payments[player], (size_t)treeplex->sequences, share / most);
            cut = true;
        }
    }
    return cut;
}
