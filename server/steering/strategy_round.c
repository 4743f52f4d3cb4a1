#include "steering/strategy_round.h"

#include <math.h>
#include <string.h>

static unsigned quantities_of_rule(const struct steering *steering)
{
    const struct rule *rule = steering->settings.rule;
    return rule_is(rule, RULE_BY_ALPHA) ? rule->by_alpha->quantities : 0;
}

/* Who obeyed follows from the reach, unless the rule has asked for it already. */
static bool knows_who_left(const struct steering *steering)
{
    return (quantities_of_rule(steering) >> QUANTITY_OTHERS_LEFT & 1) != 0;
}

unsigned strategy_round_quantities(const struct steering *steering)
{
    bool reach = steering_has_target(steering) ? !knows_who_left(steering) || steering_posts(steering)
                                               : rule_is(steering->settings.rule, RULE_PER_SEQUENCE);
    return quantities_of_rule(steering) | 1U << QUANTITY_UTILITY | 1U << QUANTITY_OBJECTIVE |
           (reach ? 1U << QUANTITY_REACH : 0);
}

/* The chance that the player does not leave. */
static double chance_of_obeying(struct steering *steering, int32_t player, const double *strategy)
{
    const struct expectations *expectations = &steering->expectations;
    const struct seat *seat = &steering->seating->seats[player];
    double chance = 0;
    if (seat_advice(seat) == NULL) {
        return NAN;
    }
    if (expectations->steps != NULL) {
        chance = expectations->steps->calls->obeyed(expectations->state, player);
    } else if (knows_who_left(steering)) {
        chance = expectations_value(expectations, QUANTITY_NONE_LEFT, player) +
                 expectations_value(expectations, QUANTITY_OTHERS_LEFT, player);
    } else {
        for (int32_t at = 0; at < seat->treeplex.sequences; at++) {
            steering->scratch[at] = seat->obedient[at] * strategy[at];
        }
        chance = quantity_dot(expectations_vector(expectations, QUANTITY_REACH, player), steering->scratch);
    }
    return fmin(chance, 1);
}

/* Adds the posted prices to a utility vector, if one is given, and gives what the seat's strategy collects of
 * them. In a sandbox it collects what it would if the others obeyed. */
static double add_posted_prices(const struct steering *steering, int32_t player, double *utility)
{
    const struct posted_prices *prices = &steering->prices;
    const double *strategy = steering->view.strategies[player];
    int32_t sequences = steering->seating->seats[player].treeplex.sequences;
    double *worth = memset(steering->extras, 0, (size_t)sequences * sizeof *worth);
    if (steering->offers[player].form == PAYMENT_SANDBOX) {
        memcpy(worth, prices->expected[player], (size_t)sequences * sizeof *worth);
    } else {
        expectations_weigh(&steering->expectations, player, prices->amounts[player], worth);
    }
    double sum = 0;
    for (int32_t at = 0; at < sequences; at++) {
        sum += worth[at] * strategy[at];
        if (utility != NULL) {
            utility[at] += worth[at];
        }
    }
    return sum;
}

/* These two add the open offer to the seat's utility vector, and fill in what the account says of payments.
 */

static void pay_by_vector(struct steering *steering, int32_t player, double *utility,
                          struct seat_account *account)
{
    const double *strategy = steering->view.strategies[player];
    account->entries = (size_t)steering->seating->seats[player].treeplex.sequences;
    double *amounts = memset(steering->scratch, 0, account->entries * sizeof *amounts);
    expectations_weigh(&steering->expectations, player, steering->vectors.payments[player], amounts);
    double payment = 0;
    for (size_t at = 0; at < account->entries; at++) {
        utility[at] += amounts[at];
        amounts[at] *= strategy[at];
        payment += amounts[at];
    }
    account->payment = payment;
    if (steering->prices.amounts != NULL && allowance_exists(&steering->allowance)) {
        account->posted = add_posted_prices(steering, player, NULL);
    }
}

static void pay_by_alpha(struct steering *steering, int32_t player, double *utility,
                         struct seat_account *account)
{
    const double *strategy = steering->view.strategies[player];
    size_t sequences = (size_t)steering->seating->seats[player].treeplex.sequences;
    double *amounts = memcpy(steering->scratch, utility, sequences * sizeof *utility);
    struct strategy_payment payment =
        steering->settings.rule->by_alpha->pay_strategy(&steering->view, player, strategy, utility);
    steering->latent_leaving = fmax(steering->latent_leaving, payment.latent_leaving);
    double cut = steering->offers[player].cut;
    for (size_t at = 0; cut > 0 && at < sequences; at++) {
        utility[at] -= cut * (utility[at] - amounts[at]);
    }
    account->posted = steering_posts(steering) ? add_posted_prices(steering, player, utility) : 0;
    account->payment = payment.expected * (1 - cut) + account->posted;
    /* A sandbox's payment belongs to the whole strategy. */
    account->entries = steering->offers[player].form == PAYMENT_SANDBOX ? 0 : sequences;
    for (size_t at = 0; at < account->entries; at++) {
        amounts[at] = strategy[at] * (utility[at] - amounts[at]);
    }
}

static struct seat_account open_account(struct steering *steering, int32_t player)
{
    return (struct seat_account){
        .amounts = steering->scratch,
        .utility = expectations_value(&steering->expectations, QUANTITY_UTILITY, player),
        .whole = 1,
        .obeyed = chance_of_obeying(steering, player, steering->view.strategies[player]),
    };
}

static void play_seat(struct steering *steering, int32_t player, double *utility, double *missed)
{
    size_t sequences = (size_t)steering->seating->seats[player].treeplex.sequences;
    struct seat_account account = open_account(steering, player);
    memset(utility, 0, sequences * sizeof *utility);
    expectations_accumulate(&steering->expectations, QUANTITY_UTILITY, player, 1, utility);
    if (steering->offers[player].form == PAYMENT_PER_SEQUENCE) {
        pay_by_vector(steering, player, utility, &account);
    } else if (steering->offers[player].form != PAYMENT_NONE) {
        pay_by_alpha(steering, player, utility, &account);
    }
    for (size_t at = 0; at < sequences; at++) {
        missed[at] += utility[at];
    }
    missed[0] -= account.utility + steering_check_payment(steering, player, account.payment);
    steering_book_seat(steering, player, &account);
}

/* Where plays have many steps, a payment changes the values of earlier ones too. */
static void play_seat_in_steps(struct steering *steering, int32_t player, double *utility)
{
    const struct expectations *expectations = &steering->expectations;
    const struct step_calls *calls = expectations->steps->calls;
    struct seat_account account = open_account(steering, player);
    const double *amounts = NULL;
    if (steering->offers[player].form == PAYMENT_PER_SEQUENCE) {
        amounts = steering->vectors.payments[player];
        pay_by_vector(steering, player, utility, &account);
    }
    if (steering->progress.rounds + 1 == steering->settings.rounds) {
        double gain = calls->best_values(expectations->state, player, true, amounts, utility) -
                      account.utility - account.payment;
        steering->step_tallies.gains[player] = gain > STEP_ROUNDING * expectations->steps->spread ? gain : 0;
    }
    calls->utility(expectations->state, player, amounts, utility);
    steering_book_seat(steering, player, &account);
}

static void play_in_steps(struct steering *steering, double *const *utilities)
{
    const struct expectations *expectations = &steering->expectations;
    for (int32_t player = 0; player < steering->seating->players; player++) {
        play_seat_in_steps(steering, player, utilities[player]);
    }
    expectations->steps->calls->measure(expectations->state, steering->step_tallies.round);
    expectations->steps->calls->keep_play(expectations->state, steering_round_rng(steering),
                                          steering->step_tallies.kept);
}

void steering_play(struct steering *steering, const double *const *strategies, double *const *utilities)
{
    struct expectations *expectations = &steering->expectations;
    expectations_evaluate(expectations, strategies, steering->mu);
    steering->view.strategies = strategies;
    if (steering->offers[0].form == PAYMENT_PER_SEQUENCE) {
        steering_make_vectors(steering);
    }
    if (expectations->steps != NULL) {
        play_in_steps(steering, utilities);
    }
    double *missed = steering->missed;
    for (int32_t player = 0; missed != NULL && player < steering->seating->players; player++) {
        play_seat(steering, player, utilities[player], missed);
        missed += steering->seating->seats[player].treeplex.sequences;
    }
    if (steering_is_in_tail(steering)) {
        recent_play_add_round(&steering->recent, steering->progress.rounds, steering->view.settings->rounds);
        expectations_add_outcomes(expectations, strategies, steering->mu, steering->tallies.outcomes);
    }
    steering_close_round(steering, expectations_value(expectations, QUANTITY_OBJECTIVE, 0),
                         expectations_leaving(expectations));
}
