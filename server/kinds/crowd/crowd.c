#include "kinds/crowd/crowd.h"

#include <math.h>
#include <string.h>

#include "common/array.h"

enum status crowd_start(int64_t players, const char *first, const char *second,
                        const struct game_limits *limits, struct game_outline *game, struct error *error)
{
    TRY(game_limits_check_seats(limits, players, error));
    struct crowd *crowd = game->own = array_new(1, sizeof *crowd);
    if (crowd == NULL || players >= INT32_MAX) {
        return error_no_memory(error);
    }
    *crowd = (struct crowd){(int32_t)players,
                            {strdup(first), strdup(second)},
                            .payoffs = array_new((size_t)players, sizeof *crowd->payoffs)};
    game->players = crowd->players;
    game->outcomes = crowd->players + 1;
    game->default_objective = "welfare";
    return crowd->actions[0] && crowd->actions[1] && crowd->payoffs ? STATUS_OK : error_no_memory(error);
}

enum status crowd_finish(struct game_outline *game, struct error *error)
{
    const struct crowd *crowd = game->own;
    game->payoffs = (struct payoff_range){INFINITY, -INFINITY};
    for (int32_t others = 0; others < crowd->players; others++) {
        for (int action = 0; action < 2; action++) {
            double payoff = crowd->payoffs[others][action] += 0.0; /* never -0 */
            game->payoffs =
                (struct payoff_range){fmin(game->payoffs.least, payoff), fmax(game->payoffs.most, payoff)};
            if (!(fabs(payoff) <= 1e200)) {
                return error_set(error, STATUS_INVALID,
                                 "the payoffs are too large: a crowd's must stay under 1e200");
            }
        }
    }
    return STATUS_OK;
}

void crowd_free(void *own)
{
    struct crowd *crowd = own;
    free(crowd->actions[0]);
    free(crowd->actions[1]);
    free(crowd->payoffs);
    free(crowd);
}
