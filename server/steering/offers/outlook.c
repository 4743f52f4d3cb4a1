#include "steering/offers/outlook.h"

#include <math.h>
#include <string.h>

#include "common/learners/portable_math.h"

/* Past so many rounds, an integral bounds the rest of the sum from above. */
#define SUMMED_ROUNDS 100000

/* The sum of the shares of alpha over the paid rounds. */
static double fading_sum(const struct steering *steering)
{
    const struct steering_settings *settings = &steering->settings;
    int64_t last = settings_last_paid(settings);
    if (isinf(settings->fade)) {
        return (double)(last - settings->burn_in);
    }
    double sum = 0;
    int64_t round = settings->burn_in;
    while (round < last && round < settings->burn_in + SUMMED_ROUNDS) {
        sum += steering_fading(steering, ++round);
    }
    return sum +
           settings->fade * portable_log((settings->fade + (double)last) / (settings->fade + (double)round));
}

/* An offer's most is convex in alpha, so it lies under the line between its values at 0 and at all of it. */
double outlook_greatest_cost(const struct steering *steering)
{
    const struct steering_settings *settings = &steering->settings;
    int64_t last = settings_last_paid(settings);
    double rounds = (double)(last - settings->burn_in);
    if (rounds <= 0) {
        return 0;
    }
    double shares = fading_sum(steering);
    double visits = steps_longest(steering->environment->steps);
    double allowed = settings->allowance * steering->view.range * sqrt((double)last);
    double sum = 0;
    for (int32_t player = 0; player < steering->seating->players; player++) {
        double offered = shares * steering_most(steering, player, 1) +
                         (rounds - shares) * steering_most(steering, player, 0);
        sum += steering->seating->seats[player].weight *
               fmin(offered * visits, rounds * visits * posted_largest(&steering->prices, player) + allowed);
    }
    return fmin(sum, settings->budget);
}

/* At the start of the last tenth, where it is largest. */
static double fixed_bonus(const struct steering *steering, int32_t player)
{
    const struct steering_settings *settings = &steering->settings;
    if (settings->alpha_mode == ALPHA_ADAPTIVE) {
        return 0;
    }
    double fading = steering_fading(steering, settings->rounds - settings->rounds / 10);
    struct offer offer = steering_offer_at(steering, player, 0, fading);
    if (offer.form == PAYMENT_SANDBOX) {
        return offer.bonus * steering->view.obedient_sequences[player];
    }
    return offer.bonus;
}

/* What obeying is paid in a round, if nobody has been leaving. With steps a fixed margin is no bonus on top
 * of the prices, so there it is what the latest amounts come to. */
static double paid_for_obeying(struct steering *steering, const struct posted_prices *prices,
                               const struct expectations *truth, int32_t player)
{
    const struct seat *seat = &steering->seating->seats[player];
    if (truth->steps == NULL || !rule_is(steering->settings.rule, RULE_FIXED_ALPHA)) {
        return posted_expected(prices, steering->seating, player, seat->obedient) +
               fixed_bonus(steering, player);
    }
    double *paid = memset(steering->extras, 0, (size_t)seat->treeplex.sequences * sizeof *paid);
    expectations_weigh(truth, player, steering->vectors.payments[player], paid);
    double sum = 0;
    for (int32_t at = 0; at < seat->treeplex.sequences; at++) {
        sum += paid[at];
    }
    return sum;
}

/* The share of the last tenth that comes before the payments stop. */
static double paid_share_of_tail(const struct steering_settings *settings)
{
    double unpaid = (double)(settings->rounds - settings_last_paid(settings));
    return fmax(0, 1 - unpaid / (double)last_tenth(settings->rounds));
}

const double *outlook_obeying(struct steering *steering)
{
    const struct seating *seating = steering->seating;
    const struct rule *rule = steering->settings.rule;
    if (steering->obeying != NULL || !steering_has_target(steering) || !rule_is(rule, RULE_PAYS) ||
        rule_is(rule, RULE_DRAWS)) {
        return steering->obeying;
    }
    SCOPED(arena_free) struct arena arena = {0};
    struct posted_prices prices = steering->settings.priced ? steering->prices : (struct posted_prices){0};
    if (steering->settings.priced && prices.amounts == NULL) {
        posted_prices_init(&prices, &steering->settings, steering->environment, steering->mu, &arena);
    }
    struct expectations *truth = steering_true_sums(steering);
    if (!arena.failed && truth != NULL && arena_fill(&steering->arena, steering->obeying, seating->players)) {
        expectations_evaluate_obedient(truth, steering->mu);
        for (int32_t player = 0; player < seating->players; player++) {
            double paid = paid_for_obeying(steering, &prices, truth, player);
            steering->obeying[player] =
                seating->seats[player].weight * (expectations_value(truth, QUANTITY_UTILITY, player) +
                                                 paid_share_of_tail(&steering->settings) * paid);
        }
    }
    return steering->obeying;
}
