#include "kinds/tree/equilibrium/demands.h"

#include <string.h>

#include "common/array.h"

static enum status add_sets(const struct solve_problem *problem, struct scale objective,
                            struct treeplex *sets, struct entries *terms, struct error *error)
{
    const struct game *game = problem->game;
    const double *outcome = problem->terms.outcome;
    TRY(treeplex_init(sets, error));
    if (problem->terms.worst_off) {
        TRY(treeplex_add(sets, 0, game->players, error));
    }
    for (int32_t terminal = 0; terminal < game->terminal_count; terminal++) {
        for (int32_t player = 1; problem->terms.worst_off && player < game->players; player++) {
            long double lead =
                (long double)game_payoff(game, terminal, 0) - game_payoff(game, terminal, player);
            entries_add(terms, terminal, 1 + player, (double)(lead / objective.unit));
        }
        if (outcome != NULL && outcome[terminal] > 0) {
            TRY(treeplex_add(sets, 0, 2, error));
            entries_add(terms, terminal, sets->sequences - 1, -1);
        }
    }
    return STATUS_OK;
}

enum status demands_make(const struct solve_problem *problem, struct scale objective, struct demands *demands,
                         struct error *error)
{
    *demands = (struct demands){0};
    struct treeplex *sets = &demands->seat.treeplex;
    struct entries terms = {0};
    enum status status = add_sets(problem, objective, sets, &terms, error);
    demands->seat.obedient = array_new((size_t)sets->sequences, sizeof *demands->seat.obedient);
    demands->constant = array_new((size_t)sets->sequences, sizeof *demands->constant);
    bool room = sparse_make(&demands->terms, problem->game->terminal_count, sets->sequences, &terms);
    if (status != STATUS_OK || !room || demands->seat.obedient == NULL || demands->constant == NULL) {
        return error_no_memory(error);
    }
    demands->seat.obedient[0] = 1;
    for (int32_t infoset = 0; infoset < sets->infosets; infoset++) {
        demands->seat.obedient[sets->first[infoset]] = 1;
    }
    const double *outcome = problem->terms.outcome;
    for (int32_t terminal = 0; outcome != NULL && terminal < problem->game->terminal_count; terminal++) {
        sparse_scatter(&demands->terms, terminal, -outcome[terminal], demands->constant);
    }
    return STATUS_OK;
}

void demands_free(struct demands *demands)
{
    treeplex_free(&demands->seat.treeplex);
    free(demands->seat.obedient);
    sparse_free(&demands->terms);
    free(demands->constant);
    *demands = (struct demands){0};
}

void demands_charge(const struct demands *demands, const double *prices, double *worth)
{
    double constant = 0;
    for (int32_t sequence = 1; sequence < demands->seat.treeplex.sequences; sequence++) {
        constant += prices[sequence] * demands->constant[sequence];
    }
    for (int32_t terminal = 0; demands->seat.treeplex.infosets > 0 && terminal < demands->terms.rows;
         terminal++) {
        worth[terminal] -= constant + sparse_dot(&demands->terms, terminal, prices);
    }
}

double demands_unmet(const struct demands *demands, const double *outcome)
{
    size_t sequences = (size_t)demands->seat.treeplex.sequences;
    SCOPED_ARRAY(double, worth, sequences);
    if (worth == NULL) {
        return NAN;
    }
    memcpy(worth, demands->constant, sequences * sizeof *worth);
    for (int32_t terminal = 0; terminal < demands->terms.rows; terminal++) {
        sparse_scatter(&demands->terms, terminal, outcome[terminal], worth);
    }
    return treeplex_best_value(&demands->seat.treeplex, worth);
}
