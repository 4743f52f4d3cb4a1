/* The cap on what each seat is paid beyond the posted prices: A sqrt(t) reward ranges in t rounds. Amounts
 * are in the game's units, for each of those whom the seat stands for. */
#ifndef STEERING_OFFERS_ALLOWANCE_H
#define STEERING_OFFERS_ALLOWANCE_H

#include "steering/rules/rule.h"

/* Keeps the payments under a cap however they are rounded, and in whatever order they are added up. */
#define CAP_MARGIN (1 + 1e-9)

/* Zeroed, it stands for no cap. */
struct allowance {
    double factor;   /* A times the range */
    double *numbers; /* stored: the first round whose offer was cut or 0, and then what each seat has used */
    size_t count;
    double *scarcity; /* [players] what the rule sees; NULL unless it rations */
};

void allowance_init(struct allowance *allowance, struct rule_view *view, struct arena *arena);

static inline bool allowance_exists(const struct allowance *allowance)
{
    return allowance->count > 0;
}

/* Tells a rule that rations how the seat stands before that round, in which it could ask for `most`. */
void allowance_warn(struct allowance *allowance, int32_t player, int64_t round, double most);

/* The share that fits of an offer for that round, which could pay `extra` beyond the posted prices. */
double allowance_fit(struct allowance *allowance, int32_t player, int64_t round, double extra);

/* `extra` is below 0 if the seat was paid less than the posted prices. */
void allowance_use(struct allowance *allowance, int32_t player, double extra);

/* 0 if no offer was cut. */
int64_t allowance_first_cut(const struct allowance *allowance);

#endif
