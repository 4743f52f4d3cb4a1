#include "steering/offers/allowance.h"

#include <math.h>

/* An allowance is ample while it covers so many of the rule's largest payment. */
#define AMPLE_PAYMENTS 2

void allowance_init(struct allowance *allowance, struct rule_view *view, struct arena *arena)
{
    const struct steering_settings *settings = view->settings;
    if (!isfinite(settings->allowance) || !rule_is(settings->rule, RULE_PAYS)) {
        return;
    }
    allowance->factor = settings->allowance * view->range;
    allowance->count = 1 + (size_t)view->seating->players;
    arena_fill(arena, allowance->numbers, allowance->count);
    if (rule_is(settings->rule, RULE_RATIONS) && settings->feedback == FEEDBACK_TRAJECTORY) {
        view->scarcity = arena_fill(arena, allowance->scarcity, view->seating->players);
    }
}

void allowance_warn(struct allowance *allowance, int32_t player, int64_t round, double most)
{
    if (allowance->scarcity != NULL) {
        allowance->scarcity[player] = 1 - allowance_fit(allowance, player, round, AMPLE_PAYMENTS * most);
    }
}

double allowance_fit(struct allowance *allowance, int32_t player, int64_t round, double extra)
{
    if (!allowance_exists(allowance)) {
        return 1;
    }
    double left =
        fmax(0, allowance->factor * sqrt((double)round) / CAP_MARGIN - allowance->numbers[1 + player]);
    if (extra <= left) {
        return 1;
    }
    if (allowance->numbers[0] == 0) {
        allowance->numbers[0] = (double)round;
    }
    return left / extra;
}

void allowance_use(struct allowance *allowance, int32_t player, double extra)
{
    if (allowance_exists(allowance)) {
        allowance->numbers[1 + player] += extra;
    }
}

int64_t allowance_first_cut(const struct allowance *allowance)
{
    return allowance_exists(allowance) ? (int64_t)allowance->numbers[0] : 0;
}
