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

struct vector_entry {
    int32_t index;
    int32_t value; /* its place in `values` */
};

/* A quantity as a kind holds it: the entries that are not always 0, or with no `entries` all in turn. */
struct quantity_vector {
    size_t count;
    const struct vector_entry *entries;
    const double *values;
};

/* How one kind of game works them out. The functions at the end of this file explain its own. */
struct expected_utilities {
    size_t size; /* of its state */
    enum status (*init)(void *state, const struct environment *environment, bool believed, unsigned wanted,
                        struct error *error);
    void (*release)(void *state);
    void (*evaluate)(void *state, const double *const *strategies, const double *mu);
    /* Valid until the next call. With steps, only the reach is asked for. */
    struct quantity_vector (*vector)(const void *state, enum quantity quantity, int32_t player);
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
void expectations_accumulate(const struct expectations *expectations, enum quantity quantity, int32_t player,
                             double scale, double *sum);
/* `sum` += `weights` * the reach, entry by entry. */
void expectations_weigh(const struct expectations *expectations, int32_t player, const double *weights,
                        double *sum);
double quantity_dot(struct quantity_vector vector, const double *other);

static inline struct quantity_vector expectations_vector(const struct expectations *expectations,
                                                         enum quantity quantity, int32_t player)
{
    return expectations->utilities->vector(expectations->state, quantity, player);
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
