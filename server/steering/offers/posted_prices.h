/* A target's posted prices: what obeying lacks at each set against obedient others. With them any target is
 * an equilibrium. */
#ifndef STEERING_OFFERS_POSTED_PRICES_H
#define STEERING_OFFERS_POSTED_PRICES_H

#include "steering/rules/rule.h"

/* In the game's units. Zeroed, it stands for prices of 0. */
struct posted_prices {
    double **amounts;  /* [players][sequences] for a play that ends with that sequence of the seat's */
    double **expected; /* those, times the chance that chance and obedient others let it end there */
    double *largest;   /* [players] of the amounts */
};

/* By the payoffs that the mediator believes. `mu` is NULL for a fixed target. The caller checks the arena. */
void posted_prices_init(struct posted_prices *prices, const struct steering_settings *settings,
                        const struct environment *environment, const double *mu, struct arena *arena);

static inline double posted_price(const struct posted_prices *prices, int32_t player, int32_t sequence)
{
    return prices->amounts ? prices->amounts[player][sequence] : 0;
}

static inline double posted_largest(const struct posted_prices *prices, int32_t player)
{
    return prices->largest ? prices->largest[player] : 0;
}

/* What the strategy collects of them against obedient others. */
double posted_expected(const struct posted_prices *prices, const struct seating *seating, int32_t player,
                       const double *strategy);

#endif
