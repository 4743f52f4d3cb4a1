#include "kinds/population/open.h"

#include <math.h>
#include <string.h>

#include "common/array.h"
#include "environment/expectations.h"
#include "environment/play_sampler.h"

extern const struct expected_utilities expected_utilities_of_population;
extern const struct play_sampler population_sampler;

static void name_action(const struct environment *environment, int32_t player, int32_t infoset,
                        int32_t action, struct buffer *name)
{
    (void)infoset;
    population_of(environment)->rules->name_action(population_of(environment), player, action, name);
}

static void name_infoset(const struct environment *environment, int32_t player, int32_t infoset,
                         struct buffer *name)
{
    const struct population *population = population_of(environment);
    const struct seat *seat = &environment->seating.seats[player];
    buffer_append_text(name, population->rules->decision);
    if (population->hears_advice && !seat->unadvised) {
        buffer_append_text(name, ", advised ");
        name_action(environment, player, infoset, seat_obedient_action(seat, infoset), name);
    }
}

static void describe_payoffs(const struct environment *environment, int32_t player, int32_t infoset,
                             struct buffer *text)
{
    (void)infoset;
    population_of(environment)->rules->describe_payoffs(population_of(environment), player, text);
}

static void target_outcomes(const struct environment *environment, double *outcomes)
{
    memcpy(outcomes, population_of(environment)->target, (size_t)environment->outcomes * sizeof *outcomes);
}

static void release(struct environment *environment)
{
    struct population *population = (struct population *)environment;
    arena_free(&population->arena);
    free(population->reach);
    free(population);
}

static const struct environment_calls calls = {
    .utilities = &expected_utilities_of_population,
    .sampler = &population_sampler,
    .name_infoset = name_infoset,
    .name_action = name_action,
    .describe_payoffs = describe_payoffs,
    .target_outcomes = target_outcomes,
    .free = release,
};

enum status population_start(const struct game_outline *game, const struct population_rules *rules,
                             struct play_setup options, struct environment **environment, struct error *error)
{
    if (options.sampled &&
        (double)options.playouts * game->players > (double)options.limits->max_mediated_size) {
        return error_limit(
            error, "max_mediated_size",
            "%d seats with %lld plays each are past the limit max_mediated_size, %lld; lower playouts",
            game->players, (long long)options.playouts, (long long)options.limits->max_mediated_size);
    }
    struct population *made = array_new(1, sizeof *made);
    TRY(memory_status(made != NULL, error));
    *environment = &made->environment;
    made->rules = rules;
    made->environment = (struct environment){.calls = &calls,
                                             .payoffs = game->payoffs,
                                             .believed_payoffs = game->payoffs,
                                             .outcomes = game->outcomes,
                                             .counts_members = true};
    arena_fill(&made->arena, made->environment.seating.seats, game->players);
    arena_fill(&made->arena, made->first, game->players + 1);
    arena_fill(&made->arena, made->target, game->outcomes);
    for (int32_t outcome = 0; !made->arena.failed && outcome < game->outcomes; outcome++) {
        made->target[outcome] = NAN;
    }
    return made->arena.failed ? error_no_memory(error) : STATUS_OK;
}

enum status population_add_seat(struct population *population, double weight, int32_t actions,
                                const double *shares, int32_t obedient, struct error *error)
{
    struct seating *seating = &population->environment.seating;
    size_t sets = shares == NULL;
    for (int32_t action = 0; shares != NULL && action < actions; action++) {
        sets += shares[action] > 0;
    }
    size_t sequences = 1 + sets * (size_t)actions;
    size_t *first = population->first + seating->players;
    first[1] = first[0] + sequences;
    double *obedience =
        shares || obedient >= 0 ? arena_array(&population->arena, sequences, sizeof(double)) : NULL;
    struct seat *seat = &seating->seats[seating->players];
    *seat = (struct seat){.weight = weight, .obedient = obedience};
    struct treeplex *treeplex = &seat->treeplex;
    arena_fill(&population->arena, treeplex->parent, sets);
    arena_fill(&population->arena, treeplex->first, sets + 1);
    TRY(memory_status(!population->arena.failed && sequences <= INT32_MAX &&
                          array_reserve(population->reach, population->reach_capacity, first[1]),
                      error));
    double *reach = population->reach + first[0];
    reach[0] = 0;
    treeplex->first[0] = treeplex->sequences = 1;
    for (int32_t advice = 0; (size_t)treeplex->infosets < sets; advice++) {
        double chance = shares ? shares[advice] : 1;
        if (!(chance > 0)) {
            continue;
        }
        if (obedience != NULL) {
            obedience[0] = obedience[treeplex->sequences + (shares ? advice : obedient)] = 1;
        }
        for (int32_t action = 0; action < actions; action++) {
            reach[treeplex->sequences++] = chance;
        }
        treeplex->first[++treeplex->infosets] = treeplex->sequences;
    }
    population->hears_advice |= shares != NULL;
    seating_count_next(seating);
    return STATUS_OK;
}

enum status population_add_unadvised_seat(struct population *population, double weight, int32_t actions,
                                          const double *shares, struct error *error)
{
    struct seating *seating = &population->environment.seating;
    double *expected = arena_array(&population->arena, 1 + (size_t)actions, sizeof *expected);
    TRY(population_add_seat(population, weight, actions, NULL, -1, error));
    expected[0] = 1;
    memcpy(expected + 1, shares, (size_t)actions * sizeof *shares);
    seating->seats[seating->players - 1].obedient = expected;
    seating->seats[seating->players - 1].unadvised = true;
    return STATUS_OK;
}
