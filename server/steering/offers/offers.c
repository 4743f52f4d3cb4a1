#include "steering/offers/offers.h"

#include <math.h>

struct offer steering_offer_at(const struct steering *steering, int32_t player, double leaving, double fading)
{
    const struct steering_settings *settings = &steering->settings;
    const struct rule *rule = settings->rule;
    if (!rule_is(rule, RULE_PAYS)) {
        return (struct offer){0};
    }
    bool adaptive = settings->alpha_mode == ALPHA_ADAPTIVE && rule_is(rule, RULE_BY_ALPHA);
    return rule->offer(&steering->view, player,
                       adaptive ? rule->by_alpha->adapt(&steering->view, player, leaving)
                                : settings->alpha * fading);
}

double steering_most(const struct steering *steering, int32_t player, double fading)
{
    return steering_offer_at(steering, player, 1, fading).most +
           (steering_posts(steering) ? posted_largest(&steering->prices, player) : 0);
}

/* Whether the offer says all that the rule could pay beyond the posted prices. Else only its vectors do. */
static bool offers_by_formula(const struct rule *rule)
{
    return rule_is(rule, RULE_BY_ALPHA) || rule_is(rule, RULE_POSTS);
}

/* A play brings only one of the two amounts of PAYMENT_PER_PLAY, so the lesser need not shrink with the
 * greater. It is raised beforehand, such that scaling by `kept` only caps it. */
static void spare_lesser_amount(struct offer *asked, double kept, double range)
{
    asked->alpha = fmin(asked->alpha / kept, asked->most / range);
    asked->bonus = fmin(asked->bonus / kept, asked->most);
    asked->compensation = fmin(asked->compensation / kept, asked->most);
}

/* An offer that only its vectors describe is cut with them, in publish_vector. */
static struct offer publish(struct steering *steering, int32_t player)
{
    struct offer *asked = &steering->asked[player];
    if (!offers_by_formula(steering->settings.rule)) {
        allowance_warn(&steering->allowance, player, asked->round, asked->most);
        return *asked;
    }
    double cut = 1 - allowance_fit(&steering->allowance, player, asked->round, asked->most);
    double kept = 1 - cut;
    if (asked->form == PAYMENT_PER_PLAY && kept > 0 && kept < 1) {
        spare_lesser_amount(asked, kept, steering->view.range);
    }
    struct offer offer = *asked;
    offer.cut = cut;
    /* There alpha is the chance of exploring. */
    offer.alpha *= offer.form == PAYMENT_EXPLORING ? 1 : kept;
    offer.bonus *= kept;
    offer.compensation *= kept;
    offer.most = offer.most * kept + posted_largest(&steering->prices, player);
    offer.posted = posted_largest(&steering->prices, player) > 0;
    return offer;
}

/* False if the rest of the budget could not cover the offers, and they cannot be scaled down. */
static bool make_offers(struct steering *steering, int64_t round)
{
    double fading = steering_fading(steering, round);
    double most = 0;
    for (int32_t player = 0; player < steering->seating->players; player++) {
        steering->asked[player] = steering_offer_at(steering, player, steering->progress.leaving, fading);
        steering->asked[player].round = round;
        steering->offers[player] = publish(steering, player);
        most += steering->offers[player].most;
    }
    return most == 0 || rule_is(steering->settings.rule, RULE_PER_SEQUENCE) ||
           (steering->progress.total_payment + most) * CAP_MARGIN <= steering->settings.budget;
}

/* Takes the posted prices and the allowance into the vector that the rule gave. */
static void publish_vector(struct steering *steering, int32_t player)
{
    const struct treeplex *treeplex = &steering->seating->seats[player].treeplex;
    double *amounts = steering->vectors.payments[player];
    if (offers_by_formula(steering->settings.rule)) {
        for (int32_t at = 0; at < treeplex->sequences; at++) {
            amounts[at] = amounts[at] * (1 - steering->offers[player].cut) +
                          posted_price(&steering->prices, player, at);
        }
        return;
    }
    if (!allowance_exists(&steering->allowance)) {
        return;
    }
    const struct step_rules *steps = steering->environment->steps;
    double *extras = steering->extras;
    double most = 0;
    for (int32_t at = 0; at < treeplex->sequences; at++) {
        /* With steps, a margin at one set may make another's amount less than its price. Both sets of amounts
         * hold the target, and so does any mixture of them. */
        extras[at] = amounts[at] - posted_price(&steering->prices, player, at);
        extras[at] = steps ? extras[at] : fmax(0, extras[at]);
        most = fmax(most, extras[at] * steps_longest(steps));
    }
    if (steering->settings.feedback == FEEDBACK_FULL) {
        most = payment_vectors_best(&steering->expectations, treeplex, player, extras, steering->scratch);
    }
    double cut = 1 - allowance_fit(&steering->allowance, player, steering->offers[player].round, most);
    for (int32_t at = 0; at < treeplex->sequences; at++) {
        amounts[at] -= cut * extras[at];
    }
    steering->offers[player].cut = cut;
}

void steering_make_vectors(struct steering *steering)
{
    struct steering_progress *progress = &steering->progress;
    double left = fmax(0, steering->settings.budget / CAP_MARGIN - progress->total_payment);
    payment_vectors_ask(&steering->vectors, &steering->view, &steering->fault);
    for (int32_t player = 0; player < steering->seating->players; player++) {
        publish_vector(steering, player);
    }
    bool cut =
        steering->settings.feedback == FEEDBACK_FULL
            ? payment_vectors_fit_strategies(&steering->vectors, steering->seating, &steering->expectations,
                                             left, steering->offers, steering->scratch)
            : payment_vectors_fit_plays(&steering->vectors, steering->seating,
                                        left / steps_longest(steering->environment->steps), steering->offers);
    if (cut) {
        steering_note_budget_out(steering);
    }
}

static bool awaits_payments(const struct steering *steering)
{
    const struct rule *rule = steering->settings.rule;
    return rule_is(rule, RULE_EXTERNAL) && rule->outside->waits(&steering->view);
}

void steering_open_round(struct steering *steering)
{
    const struct steering_settings *settings = &steering->settings;
    struct steering_progress *progress = &steering->progress;
    int64_t round = progress->rounds < settings->rounds ? progress->rounds + 1 : 0;
    steering->view.rounds = progress->rounds;
    bool due = settings_pay_in(settings, round);
    if (!due || !make_offers(steering, round)) {
        for (int32_t player = 0; player < steering->seating->players; player++) {
            steering->asked[player] = steering->offers[player] = (struct offer){.round = round};
        }
        if (due) {
            steering_note_budget_out(steering);
        }
    }
    if (rule_is(settings->rule, RULE_ONLINE)) {
        steering->mu = settings->rule->advice->make(&steering->view);
    }
    if (settings->feedback == FEEDBACK_TRAJECTORY && due && rule_is(settings->rule, RULE_PER_SEQUENCE) &&
        !awaits_payments(steering)) {
        steering_make_vectors(steering);
    }
}

struct offer steering_offer(const struct steering *steering, int32_t player)
{
    return steering->offers[player];
}

struct payment_vector steering_payment_vector(const struct steering *steering, int32_t player)
{
    int64_t open = steering->offers[player].round;
    bool per_sequence = steering->vectors.payments != NULL;
    if (!per_sequence && !steering_posts(steering)) {
        return (struct payment_vector){0};
    }
    bool ahead =
        !per_sequence || (steering->settings.feedback == FEEDBACK_TRAJECTORY && !awaits_payments(steering));
    int64_t round = ahead && open > 0 ? open : steering->progress.rounds;
    if (!settings_pay_in(&steering->settings, round)) {
        return (struct payment_vector){round, steering->zeros};
    }
    return (struct payment_vector){round, per_sequence ? steering->vectors.payments[player]
                                                       : steering->prices.amounts[player]};
}
