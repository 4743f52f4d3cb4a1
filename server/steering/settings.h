/* How a run is steered. */
#ifndef STEERING_SETTINGS_H
#define STEERING_SETTINGS_H

#include "common/round.h"

struct rule;

/* No run is longer. */
#define PAY_FOR_EVER INT64_C(1000000000000)

enum alpha_mode {
    ALPHA_ADAPTIVE,
    ALPHA_FIXED,
    ALPHA_THEORY,
};

/* Each number is finite and in range on its own; steering_check says whether they go together. */
struct steering_settings {
    const struct rule *rule;
    enum feedback feedback;
    int64_t rounds; /* at least 1 */
    bool record;
    int64_t playouts; /* sampled plays per round, at least 1 */
    int64_t burn_in;
    int64_t pay_until; /* the last round that is paid; PAY_FOR_EVER if there is none */
    enum alpha_mode alpha_mode;
    double alpha;           /* under ALPHA_FIXED, in reward ranges */
    double p_mult;          /* P, in reward ranges */
    double margin;          /* k of the rules that pay per sequence, in reward ranges */
    double tolerance;       /* the rate of leaving above which a blind rule raises a price; 0 for automatic */
    double strict;          /* E of the target, in reward ranges */
    double lambda;          /* the online rules' weight on obedience */
    double regret_constant; /* C in the bound R(T) = C sqrt(T) that ALPHA_THEORY assumes */
    double budget;          /* in the game's units; INFINITY if there is none */
    double allowance;       /* A, in reward ranges; INFINITY if there is none */
    double fade;            /* R, in rounds; INFINITY if alpha does not fade */
    bool priced;            /* the target may have a price that the rule is to pay */
    bool worst_off;         /* the objective is the least of the players' mean utilities */
    uint64_t seed;
};

/* Whether the schedule has an offer for that round. */
static inline bool settings_pay_in(const struct steering_settings *settings, int64_t round)
{
    return round > settings->burn_in && round <= settings->pay_until;
}

static inline int64_t settings_last_paid(const struct steering_settings *settings)
{
    return settings->pay_until < settings->rounds ? settings->pay_until : settings->rounds;
}

#endif
