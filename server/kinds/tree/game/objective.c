#include "kinds/tree/game/objective.h"

#include <math.h>
#include <string.h>

#include "common/array.h"
#include "common/text/number.h"
#include "common/text/span.h"
#include "formats/error_text.h"

static enum status parse_player(int32_t players, struct span text, double *weights, struct error *error)
{
    int64_t player = 0;
    if (!number_parse_integer(text.start, text.size, &player) || player < 1 || player > players) {
        return error_field(error, "objective", "objective: expected a player from 1 to %d, found %s", players,
                           error_text_quote(text).text);
    }
    weights[player - 1] = 1;
    return STATUS_OK;
}

static enum status parse_weights(int32_t players, struct span list, double *weights, struct error *error)
{
    size_t count = 0;
    for (struct span item; span_split(&list, ',', &item); count++) {
        double weight = 0;
        if (!span_number(item, &weight)) {
            return error_field(error, "objective", "objective: expected a number for weight %zu, found %s",
                               count + 1, error_text_quote(item).text);
        }
        if (count < (size_t)players) {
            weights[count] = weight;
        }
    }
    if (count != (size_t)players) {
        return error_field(error, "objective", "objective: %d weight%s expected, one per player; %zu found",
                           players, error_text_plural(players), count);
    }
    return STATUS_OK;
}

enum status objective_weights(int32_t players, const char *spec, double *weights, struct error *error)
{
    struct span rest = span_of(spec);
    struct span kind = rest;
    span_split(&rest, ':', &kind);
    if (rest.start == NULL && span_is(kind, "welfare")) {
        for (int32_t player = 0; player < players; player++) {
            weights[player] = 1;
        }
        return STATUS_OK;
    }
    if (rest.start != NULL && span_is(kind, "player")) {
        return parse_player(players, span_trim(rest), weights, error);
    }
    if (rest.start != NULL && span_is(kind, "weights")) {
        return parse_weights(players, rest, weights, error);
    }
    return error_field(
        error, "objective",
        "unknown objective %s; expected welfare, player:N, weights:W1,W2,..., worst-off or file:PATH",
        error_text_quote(span_of(spec)).text);
}

enum status objective_check(const struct game *game, const double *objective, struct error *error)
{
    double least = objective[0];
    double most = objective[0];
    for (int32_t terminal = 0; terminal < game->terminal_count; terminal++) {
        least = objective[terminal] < least ? objective[terminal] : least;
        most = objective[terminal] > most ? objective[terminal] : most;
        if (!isfinite(objective[terminal]) || !isfinite(most - least)) {
            return error_field(error, "objective",
                               "the objective is too large: its range must stay under 1.79e308");
        }
    }
    return STATUS_OK;
}

bool objective_is_worst_off(const char *spec)
{
    return span_is(span_of(spec), "worst-off");
}

static void take_least(const struct game *game, double *objective)
{
    for (int32_t terminal = 0; terminal < game->terminal_count; terminal++) {
        objective[terminal] = INFINITY;
        for (int32_t player = 0; player < game->players; player++) {
            objective[terminal] = fmin(objective[terminal], game_payoff(game, terminal, player));
        }
    }
}

enum status objective_parse(const struct game *game, const char *spec, double *objective, struct error *error)
{
    if (objective_is_worst_off(spec)) {
        take_least(game, objective);
        return STATUS_OK;
    }
    if (span_is(span_of(spec), OBJECTIVE_COLUMN)) {
        if (game->objective == NULL) {
            return error_field(error, "objective",
                               "the objective column needs a table with a column objective");
        }
        memcpy(objective, game->objective, (size_t)game->terminal_count * sizeof *objective);
        return objective_check(game, objective, error);
    }
    SCOPED_ARRAY(double, weights, game->players);
    TRY(memory_status(weights != NULL, error));
    TRY(objective_weights(game->players, spec, weights, error));
    for (int32_t terminal = 0; terminal < game->terminal_count; terminal++) {
        objective[terminal] = 0;
        for (int32_t player = 0; player < game->players; player++) {
            objective[terminal] += weights[player] * game_payoff(game, terminal, player);
        }
    }
    return objective_check(game, objective, error);
}
