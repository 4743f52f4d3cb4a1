/* A rule whose offers do not follow play, so that nobody can raise them. It offers alpha for obeying
 * throughout a play, and the run adds the posted prices. */
#include "steering/rules/stepwise.h"

static struct offer make_offer(const struct rule_view *view, int32_t player, double alpha)
{
    const struct seat *seat = &view->seating->seats[player];
    if (!treeplex_has_choice(&seat->treeplex) || seat->unadvised) {
        return (struct offer){.form = PAYMENT_PER_SEQUENCE};
    }
    double bonus = alpha * view->range;
    return (struct offer){.form = PAYMENT_PER_SEQUENCE, .alpha = alpha, .bonus = bonus, .most = bonus};
}

static void pay_sequences(const struct rule_view *view, double *const *payments)
{
    for (int32_t player = 0; player < view->seating->players; player++) {
        const struct seat *seat = &view->seating->seats[player];
        for (int32_t at = 0; at < seat->treeplex.sequences; at++) {
            payments[player][at] = seat->obedient[at] * view->offers[player].bonus;
        }
    }
}

const struct rule rule_posted = {
    .name = "posted",
    .summary =
        "pays the target's posted prices, and alpha for obeying throughout, whatever was played before",
    .settings = "alpha fade",
    .traits = RULE_PAYS_SEQUENCES | RULE_POSTS | RULE_FIXED_ALPHA,
    .in_steps = &rule_posted_in_steps,
    .offer = make_offer,
    .pay_sequences = pay_sequences,
};
