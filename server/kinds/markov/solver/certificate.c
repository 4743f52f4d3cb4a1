#include "kinds/markov/solver/certificate.h"

/* Of the largest value that a play could have. */
#define VALUE_ROUNDING 1e-10
#define CERTIFIED_ERROR 1e-6

double markov_tolerance(const struct markov *game)
{
    double largest = 0;
    for (size_t row = 0; row < game->next.count; row++) {
        largest = fmax(largest, fabs(game->objective[row]));
        for (int32_t player = 0; player < game->players; player++) {
            largest = fmax(largest, fabs(markov_reward(game, (int32_t)row, player)));
        }
    }
    return VALUE_ROUNDING * (largest > 0 ? largest : 1) * game->longest;
}

/* Like fmax, but a number that is none is the largest. */
static double worse(double residual, double difference)
{
    return isnan(difference) ? INFINITY : fmax(residual, fabs(difference));
}

static double lottery_residual(const struct modes *modes, const double *values)
{
    double residual = 0;
    for (int32_t mode = 0; mode < modes->count; mode++) {
        for (int32_t lottery = modes->game->states; lottery < markov_destinations(modes->game); lottery++) {
            residual = worse(residual, modes_lottery_value(modes, values, mode, lottery) -
                                           values[modes_node(modes, mode, lottery)]);
        }
    }
    return residual;
}

static double optimum_residual(const struct markov *game, const double *optimum)
{
    struct modes plain = modes_make(game, INFINITY);
    double residual = 0;
    for (int32_t state = 0; state < game->states; state++) {
        double most = -INFINITY;
        for (int32_t row = game->first_row.items[state]; row < game->first_row.items[state + 1]; row++) {
            most = fmax(most, game->objective[row] + modes_onward(&plain, optimum, 0, row, -1));
        }
        residual = worse(residual, most - optimum[state]);
    }
    return residual + lottery_residual(&plain, optimum);
}

/* Of the player's rewards if all obey, or with a player of -1 of the objective. */
static double obeying_residual(const struct advised_game *advised, const double *values, int32_t player)
{
    const struct markov *game = advised->modes.game;
    double residual = 0;
    for (int32_t place = 0; place < modes_places(&advised->modes); place++) {
        double value = 0;
        for (int32_t entry = advised->first[place]; entry < advised->first[place + 1]; entry++) {
            int32_t row = game->first_row.items[place % game->states] + advised->entries[entry].joint;
            double now = player < 0 ? game->objective[row] : markov_reward(game, row, player);
            value += advised->entries[entry].chance *
                     (now + modes_onward(&advised->modes, values, place / game->states, row, -1));
        }
        residual = worse(residual, value - values[place]);
    }
    return residual + lottery_residual(&advised->modes, values);
}

/* The chance that the player is told one action, times its value if it then takes another, or the same. */
static double answer_value(const struct advised_game *advised, const double *values, int32_t place,
                           int32_t player, int32_t told, int32_t taken)
{
    const struct markov *game = advised->modes.game;
    int32_t state = place % game->states;
    double value = 0;
    for (int32_t entry = advised->first[place]; entry < advised->first[place + 1]; entry++) {
        int32_t joint = advised->entries[entry].joint;
        if (markov_action(game, state, joint, player) == told) {
            int32_t row =
                game->first_row.items[state] + joint + (taken - told) * markov_stride(game, state, player);
            value +=
                advised->entries[entry].chance * (markov_reward(game, row, player) +
                                                  modes_onward(&advised->modes, values, place / game->states,
                                                               row, taken == told ? -1 : player));
        }
    }
    return value;
}

static double response_residual(const struct advised_game *advised, const double *values, int32_t player)
{
    const struct markov *game = advised->modes.game;
    const struct advised_seat *seat = &advised->seats[player];
    double residual = 0;
    for (int32_t place = 0; place < modes_places(&advised->modes); place++) {
        double value = 0;
        for (int32_t set = seat->first_set[place]; set < seat->first_set[place + 1]; set++) {
            double most = -INFINITY;
            for (int32_t taken = 0; taken < markov_actions(game, place % game->states, player); taken++) {
                most = fmax(most, answer_value(advised, values, place, player, seat->told[set], taken));
            }
            value += most;
        }
        residual = worse(residual, value - values[place]);
    }
    return residual + lottery_residual(&advised->modes, values);
}

enum status markov_certify(const struct advice_worth *claimed, const double *optimum,
                           const struct solve_terms *terms, struct solution *solution, struct error *error)
{
    const struct markov *game = claimed->modes.game;
    SCOPED(advised_free) struct advised_game advised = {0};
    TRY(advised_open(&advised, claimed->modes, &solution->advice, error));
    double tolerance = markov_tolerance(game);
    int32_t start = modes_start(&claimed->modes);
    double residual =
        fmax(optimum_residual(game, optimum), obeying_residual(&advised, claimed->objective, -1));
    for (int32_t player = 0; player < game->players; player++) {
        residual = fmax(residual, obeying_residual(&advised, claimed->obeying[player], player));
        residual = fmax(residual, response_residual(&advised, claimed->best[player], player));
        double gain = claimed->best[player][start] - claimed->obeying[player][start];
        solution->prices[player] = solution->deviation_gains[player] = gain > 10 * tolerance ? gain : 0;
    }
    double uncertainty = residual * (game->longest + 1);
    if (!(uncertainty <= tolerance * CERTIFIED_ERROR / VALUE_ROUNDING)) {
        return error_set(
            error, STATUS_FAILED,
            "the advice failed its certificate: its values may be off by %g. Try a lower discount",
            uncertainty);
    }
    solution->value = claimed->objective[start];
    solution->net_value = solution->value - terms->payment_cost * solution_price(solution, game->players);
    solution->optimal = optimum[game->start] - solution->net_value <= 100 * tolerance + 2 * uncertainty;
    solution->upper_bound = solution->optimal ? solution->net_value : optimum[game->start];
    return STATUS_OK;
}
