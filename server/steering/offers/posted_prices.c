#include "steering/offers/posted_prices.h"

#include <math.h>

#include "steering/rules/stepwise.h"
#include "steering/rules/top_up.h"

void posted_prices_init(struct posted_prices *prices, const struct steering_settings *settings,
                        const struct environment *environment, const double *mu, struct arena *arena)
{
    const struct seating *seating = &environment->seating;
    const struct rule_view view = {.settings = settings,
                                   .seating = seating,
                                   .range = reward_range(environment->believed_payoffs),
                                   .environment = environment};
    prices->amounts = seating_vectors(seating, arena);
    prices->expected = seating_vectors(seating, arena);
    arena_fill(arena, prices->largest, seating->players);
    if (!arena->failed) {
        arena->failed = environment->steps
                            ? !stepwise_post_prices(&view, prices->amounts, prices->expected)
                            : !top_up_post_prices(&view, mu, prices->amounts, prices->expected);
    }
    for (int32_t player = 0; !arena->failed && player < seating->players; player++) {
        for (int32_t at = 0; at < seating->seats[player].treeplex.sequences; at++) {
            prices->largest[player] = fmax(prices->largest[player], prices->amounts[player][at]);
        }
    }
}

double posted_expected(const struct posted_prices *prices, const struct seating *seating, int32_t player,
                       const double *strategy)
{
    double sum = 0;
    for (int32_t at = 0; prices->expected != NULL && at < seating->seats[player].treeplex.sequences; at++) {
        sum += prices->expected[player][at] * strategy[at];
    }
    return sum;
}
