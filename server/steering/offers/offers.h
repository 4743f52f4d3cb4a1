/* What a round offers: the rule asks, and the schedule, the allowance and the budget decide. */
#ifndef STEERING_OFFERS_OFFERS_H
#define STEERING_OFFERS_OFFERS_H

#include "steering/state.h"

/* The share of a fixed alpha that is left in that round. */
static inline double steering_fading(const struct steering *steering, int64_t round)
{
    return 1 / (1 + (double)round / steering->settings.fade);
}

/* The rule's offer for a paid round, given the chance that somebody leaves and that share. */
struct offer steering_offer_at(const struct steering *steering, int32_t player, double leaving,
                               double fading);

/* Whether posted prices are added to the rule's offers. */
static inline bool steering_posts(const struct steering *steering)
{
    return steering->prices.amounts != NULL && rule_is(steering->settings.rule, RULE_POSTS);
}

/* Whether the seat's offers may have `cut` or `posted`. */
static inline bool steering_adjusts_offers(const struct steering *steering, int32_t player)
{
    return allowance_exists(&steering->allowance) ||
           (steering_posts(steering) && posted_largest(&steering->prices, player) > 0);
}

/* No payment to the seat is larger, in a round with that share of alpha. */
double steering_most(const struct steering *steering, int32_t player, double fading);

/* The budget has cut the open round's offers. */
static inline void steering_note_budget_out(struct steering *steering)
{
    if (steering->progress.budget_out_round == 0) {
        steering->progress.budget_out_round = steering->progress.rounds + 1;
    }
}

/* Asks a rule that pays per sequence for the open round's vectors, and fits them to the allowance and the
 * budget. */
void steering_make_vectors(struct steering *steering);

/* Sets the offers, and mu, for the round after those played. */
void steering_open_round(struct steering *steering);

/* The open round's offer; its round is 0 once all are played. */
struct offer steering_offer(const struct steering *steering, int32_t player);

struct payment_vector {
    int64_t round;         /* 0 if there is none yet */
    const double *amounts; /* [sequences]; NULL if the offer has the whole payment function */
};

/* Under trajectory feedback the open round's, or at the end the last one's. Under full feedback the amounts
 * follow from the others' strategies, and so are those of the round last played. Under a rule that pays in
 * another form they are the posted prices. */
struct payment_vector steering_payment_vector(const struct steering *steering, int32_t player);

#endif
