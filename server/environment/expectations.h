/* Full feedback: the expectations that a round needs, whatever the kind of game. */
#ifndef ENVIRONMENT_EXPECTATIONS_H
#define ENVIRONMENT_EXPECTATIONS_H

#include "environment/steps.h"

/* Each is a vector per player. Its product with the player's strategy y is the expectation named. Every kind
 * of game has the utility, the reach and the objective; only rules that need a tree ask for the others. */
enum quantity {
    QUANTITY_UTILITY,     /* u_i(y, x_-i) */
    QUANTITY_NONE_LEFT,   /* the chance that nobody leaves */
    QUANTITY_OTHERS_LEFT, /* the chance that somebody leaves and the player does not */
    QUANTITY_REACH,       /* 1: entry s is the chance that s ends the seat's play, if the seat plays to s */
    QUANTITY_SANDBOX,     /* u_i(y, d_-i) */
    QUANTITY_DEVIATION,   /* over transcripts, for a product with mu: u_i(mu, x_i, d_-i) */
    QUANTITY_OBJECTIVE,   /* for player 0 only */
    QUANTITIES,
};

/* How one kind of game works them out. The functions at the end of this file explain its own. */
struct expected_utilities {
    size_t size; /* of its state */
    enum status (*init)(void *state, const struct environment *environment, bool believed, unsigned wanted,
                        struct error *error);
    void (*release)(void *state);
    void (*evaluate)(void *state, const double *const *strategies, const double *mu);
    void (*accumulate)(const void *state, enum quantity quantity, int32_t player, double scale, double *sum);
    void (*weigh)(const void *state, enum quantity quantity, int32_t player, const double *weights,
                  double *sum);
    double (*dot)(const void *state, enum quantity quantity, int32_t player, const double *other);
    double (*value)(const void *state, enum quantity quantity, int32_t player);
    double (*leaving)(const void *state);
    void (*add_outcomes)(const void *state, const double *const *strategies, const double *mu,
                         double *outcomes);
};

struct expectations {
    const struct expected_utilities *utilities;
    void *state;
    const struct step_rules *steps; /* the environment's */
    const double **obedient;        /* [players] the seats' obedient strategies */
};

/* `wanted` has the bit 1 << quantity for each that will be read. If `believed`, the payoffs are the
 * mediator's. */
enum status expectations_init(struct expectations *expectations, const struct environment *environment,
                              bool believed, unsigned wanted, struct error *error);
/* Also takes a zeroed struct. */
void expectations_free(struct expectations *expectations);

/* `mu` is read only if the mediated game leaves it open. */
static inline void expectations_evaluate(struct expectations *expectations, const double *const *strategies,
                                         const double *mu)
{
    expectations->utilities->evaluate(expectations->state, strategies, mu);
}

/* There must be a target. */
static inline void expectations_evaluate_obedient(struct expectations *expectations, const double *mu)
{
    expectations_evaluate(expectations, expectations->obedient, mu);
}

/* The rest are about the last evaluation. */

/* `sum` += scale * the quantity. */
static inline void expectations_accumulate(const struct expectations *expectations, enum quantity quantity,
                                           int32_t player, double scale, double *sum)
{
    expectations->utilities->accumulate(expectations->state, quantity, player, scale, sum);
}

/* `sum` += `weights` * the quantity, entry by entry. */
static inline void expectations_weigh(const struct expectations *expectations, enum quantity quantity,
                                      int32_t player, const double *weights, double *sum)
{
    expectations->utilities->weigh(expectations->state, quantity, player, weights, sum);
}

static inline double expectations_dot(const struct expectations *expectations, enum quantity quantity,
                                      int32_t player, const double *other)
{
    return expectations->utilities->dot(expectations->state, quantity, player, other);
}

/* The quantity's product with the strategy that the player played. */
static inline double expectations_value(const struct expectations *expectations, enum quantity quantity,
                                        int32_t player)
{
    return expectations->utilities->value(expectations->state, quantity, player);
}

/* The chance that somebody leaves: exactly 0 if all obey. Or the share of members who do: see
 * `counts_members`. There must be a target. */
static inline double expectations_leaving(const struct expectations *expectations)
{
    return expectations->utilities->leaving(expectations->state);
}

/* Adds to an entry per outcome of the game. The first two arguments are those that were evaluated. */
static inline void expectations_add_outcomes(const struct expectations *expectations,
                                             const double *const *strategies, const double *mu,
                                             double *outcomes)
{
    expectations->utilities->add_outcomes(expectations->state, strategies, mu, outcomes);
}

#endif
