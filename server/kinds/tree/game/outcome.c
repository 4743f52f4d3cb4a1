#include "kinds/tree/game/outcome.h"

#include <math.h>

#include "common/array.h"
#include "common/text/span.h"
#include "formats/error_text.h"

/* What printing to six decimals can add to each probability, and the most that is forgiven in all. */
#define ROUNDING 1e-6
#define MOST_ROUNDING 1e-3

enum status outcome_parse(const struct game *game, const char *text, double *outcome, struct error *error)
{
    int32_t count = 0;
    struct span list = span_of(text);
    for (struct span item; span_split(&list, ',', &item); count++) {
        double probability = 0;
        if (!span_number(item, &probability)) {
            return error_field(error, "outcome", "outcome: expected a probability for entry %d, found %s",
                               count + 1, error_text_quote(item).text);
        }
        if (count < game->terminal_count) {
            outcome[count] = probability;
        }
    }
    return count == game->terminal_count
               ? STATUS_OK
               : error_field(error, "outcome",
                             "outcome: %d probabilities expected, one per terminal; %d found",
                             game->terminal_count, count);
}

static void name_node(const struct game *game, int32_t node, struct buffer *name)
{
    for (int32_t at = 0; at != node;) {
        int32_t action = game_action_towards(game, at, node);
        buffer_append_text(name, at > 0 ? ", " : "");
        game_name_action(game, game->nodes[at].index, action, name);
        at = game_child(game, at, action);
    }
}

void outcome_name_terminal(const struct game *game, int32_t terminal, struct buffer *name)
{
    int32_t node = 0;
    while (game->nodes[node].player != GAME_TERMINAL || game->nodes[node].index != terminal) {
        node++;
    }
    name_node(game, node, name);
}

static enum status refuse_chance(const struct game *game, int32_t node, double asked, double given,
                                 struct error *error)
{
    SCOPED(buffer_free) struct buffer name = {0};
    name_node(game, node, &name);
    return error_field(error, "outcome",
                       "chance rules this outcome out: its move at the end of (%.200s) has the probability "
                       "%.6g, but the outcome gives it %.6g",
                       buffer_text(&name), given, asked);
}

/* `mass` has each node's probability as asked. From the root down, `reach` gets it with chance's own shares.
 */
static enum status spread(const struct game *game, const double *mass, double tolerance, double *reach,
                          double *outcome, struct error *error)
{
    reach[0] = 1;
    for (int32_t at = 0; at < game->node_count; at++) {
        const struct game_node *node = &game->nodes[at];
        if (node->player == GAME_TERMINAL) {
            outcome[node->index] = reach[at];
        }
        for (int32_t action = 0; action < game_actions_at(game, at); action++) {
            int32_t child = game_child(game, at, action);
            double asked = mass[at] > 0 ? mass[child] / mass[at] : action == 0;
            double given = node->player == GAME_CHANCE
                               ? game->action_chance[game->infosets[node->index].first_action + action]
                               : asked;
            if (fabs(asked - given) * mass[at] > tolerance) {
                return refuse_chance(game, child, asked, given, error);
            }
            reach[child] = reach[at] * given;
        }
    }
    return STATUS_OK;
}

enum status outcome_check(const struct game *game, double *outcome, struct error *error)
{
    for (int32_t terminal = 0; terminal < game->terminal_count; terminal++) {
        if (outcome[terminal] < 0) {
            return error_field(error, "outcome",
                               "outcome: entry %d is %g, and a probability cannot be negative", terminal + 1,
                               outcome[terminal]);
        }
    }
    SCOPED_ARRAY(double, mass, 2 * (size_t)game->node_count);
    TRY(memory_status(mass != NULL, error));
    for (int32_t at = game->node_count - 1; at >= 0; at--) {
        mass[at] = game->nodes[at].player == GAME_TERMINAL ? outcome[game->nodes[at].index] : 0;
        for (int32_t action = 0; action < game_actions_at(game, at); action++) {
            mass[at] += mass[game_child(game, at, action)];
        }
    }
    double tolerance = fmin(ROUNDING * game->terminal_count, MOST_ROUNDING);
    const char *hint =
        fabs(mass[0] - 1) < 0.05 ? "; if they were rounded, give fractions or six decimals" : "";
    return fabs(mass[0] - 1) <= tolerance
               ? spread(game, mass, tolerance, mass + game->node_count, outcome, error)
               : error_field(error, "outcome", "outcome: the probabilities sum to %.9g, not 1%s", mass[0],
                             hint);
}

double outcome_value(const struct game *game, const double *outcome, const double *objective)
{
    double least = INFINITY;
    for (int32_t player = 0; player < (objective ? 1 : game->players); player++) {
        double sum = 0;
        for (int32_t terminal = 0; terminal < game->terminal_count; terminal++) {
            sum +=
                outcome[terminal] * (objective ? objective[terminal] : game_payoff(game, terminal, player));
        }
        least = fmin(least, sum);
    }
    return least;
}
