/* The environment of a population: players who are too many for a tree, and who each move once.
 *
 * In a play each seat reaches one of its information sets, by the advice that it is given, and takes one
 * action. All its sets have the same actions. */
#ifndef KINDS_POPULATION_POPULATION_H
#define KINDS_POPULATION_POPULATION_H

#include "common/rng.h"
#include "environment/environment.h"

/* A round's plays. Each array is [seats][plays]. */
struct population_plays {
    int32_t count;
    int32_t *sets;
    int32_t *advice; /* the population's own */
    int32_t *actions;
    double *utilities;
};

/* What a round comes to. */
struct population_totals {
    double objective;
    double *outcomes; /* [the game's outcomes] each road's flow, or each count's probability */
    double *work;     /* [the population's `work`] */
};

struct population;

struct population_rules {
    /* Fills each seat's utility vector, in one block of all sequences. */
    void (*evaluate)(const struct population *population, const double *const *strategies, double *utilities,
                     struct population_totals *totals);
    /* Draws the advice: fills the plays' `sets`. */
    void (*deal)(const struct population *population, struct rng *rng, const struct population_plays *plays,
                 double *work);
    /* Fills the plays' `utilities`, once they have their actions. */
    void (*settle)(const struct population *population, const struct population_plays *plays,
                   struct population_totals *totals);
    void (*name_action)(const struct population *population, int32_t player, int32_t action,
                        struct buffer *name);
    /* Appends lines on what the seat's payoff depends on. */
    void (*describe_payoffs)(const struct population *population, int32_t player, struct buffer *text);
    const char *decision; /* the name of a seat's one decision */
};

struct population {
    struct environment environment;
    struct arena arena;
    const struct population_rules *rules;
    void *own;
    size_t work;       /* the numbers that its rules need to work in */
    bool hears_advice; /* else a seat has one set, and if there is a target, an action that follows it unheard
                        */
    size_t *first;     /* [seats + 1] each seat's place in a block of all sequences */
    double *reach;     /* such a block: the chance of each sequence's set; 0 for the empty one */
    double *target;    /* [outcomes] if all obey; NAN if there is no advice */
    size_t reach_capacity;
};

static inline const struct population *population_of(const struct environment *environment)
{
    return (const struct population *)environment;
}

#endif
