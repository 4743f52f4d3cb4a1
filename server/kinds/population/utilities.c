/* The expectations of a population, whose own rules give the utility vectors. */
#include <math.h>

#include "environment/expectations.h"
#include "kinds/population/population.h"

struct population_sums {
    struct arena arena;
    const struct population *population;
    const double *const *strategies; /* the caller's */
    double *utilities;
    struct population_totals totals;
};

static enum status init(void *state, const struct environment *environment, bool believed, unsigned wanted,
                        struct error *error)
{
    (void)believed;
    (void)wanted;
    struct population_sums *sums = state;
    sums->population = population_of(environment);
    arena_fill(&sums->arena, sums->utilities, environment->seating.sequences);
    arena_fill(&sums->arena, sums->totals.outcomes, environment->outcomes);
    arena_fill(&sums->arena, sums->totals.work, sums->population->work);
    return sums->arena.failed ? error_no_memory(error) : STATUS_OK;
}

static void release(void *state)
{
    arena_free(&((struct population_sums *)state)->arena);
}

static void evaluate(void *state, const double *const *strategies, const double *mu)
{
    (void)mu;
    struct population_sums *sums = state;
    sums->strategies = strategies;
    sums->population->rules->evaluate(sums->population, strategies, sums->utilities, &sums->totals);
}

static struct quantity_vector vector_of(const void *state, enum quantity quantity, int32_t player)
{
    const struct population_sums *sums = state;
    const size_t *first = sums->population->first + player;
    const double *block = quantity == QUANTITY_REACH ? sums->population->reach : sums->utilities;
    return (struct quantity_vector){.count = first[1] - first[0], .values = block + first[0]};
}

static double value(const void *state, enum quantity quantity, int32_t player)
{
    const struct population_sums *sums = state;
    return quantity == QUANTITY_OBJECTIVE
               ? sums->totals.objective
               : quantity_dot(vector_of(state, quantity, player), sums->strategies[player]);
}

static double leaving(const void *state)
{
    const struct population_sums *sums = state;
    const struct population *population = sums->population;
    double sum = 0;
    for (int32_t player = 0; player < population->environment.seating.players; player++) {
        const struct seat *seat = &population->environment.seating.seats[player];
        const double *reach = population->reach + population->first[player];
        for (int32_t at = 1; seat_advice(seat) != NULL && at < seat->treeplex.sequences; at++) {
            sum += seat->weight * (1 - seat->obedient[at]) * reach[at] * sums->strategies[player][at];
        }
    }
    return fmin(sum / population->environment.seating.weight, 1);
}

static void add_outcomes(const void *state, const double *const *strategies, const double *mu,
                         double *outcomes)
{
    (void)strategies;
    (void)mu;
    const struct population_sums *sums = state;
    for (int32_t outcome = 0; outcome < sums->population->environment.outcomes; outcome++) {
        outcomes[outcome] += sums->totals.outcomes[outcome];
    }
}

const struct expected_utilities expected_utilities_of_population = {
    .size = sizeof(struct population_sums),
    .init = init,
    .release = release,
    .evaluate = evaluate,
    .vector = vector_of,
    .value = value,
    .leaving = leaving,
    .add_outcomes = add_outcomes,
};
