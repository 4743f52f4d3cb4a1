#include <math.h>

#include "kinds/tree/equilibrium/profiles/finders.h"
#include "kinds/tree/mediated/policy.h"
#include "lp/interior.h"
#include "lp/simplex.h"

#define MINIMAX_SIMPLEX_ROWS 3000
#define NO_PROBABILITY 1e-11

/* The slope of amounts that lie `stride` apart, against player 1's payoffs. NAN unless they are on a line. */
static double slope(const struct game *game, const double *amounts, size_t stride)
{
    double run = 0;
    double rise = 0;
    for (int32_t terminal = 1; terminal < game->terminal_count; terminal++) {
        double distance = game_payoff(game, terminal, 0) - game_payoff(game, 0, 0);
        rise = fabs(distance) > fabs(run) ? amounts[(size_t)terminal * stride] - amounts[0] : rise;
        run = fabs(distance) > fabs(run) ? distance : run;
    }
    for (int32_t terminal = 1; terminal < game->terminal_count; terminal++) {
        double expected = rise / run * (game_payoff(game, terminal, 0) - game_payoff(game, 0, 0));
        if (!(fabs(amounts[(size_t)terminal * stride] - amounts[0] - expected) <= 1e-9 * fabs(rise))) {
            return NAN;
        }
    }
    return rise / run;
}

/* The columns are player 1's sequences and then the values of player 2's sets. The rows are player 2's
 * sequences, whose duals are its strategy, and then player 1's sets. The last column is the
 * game's value, and the last row fixes player 1's empty sequence. */
static bool formulate_minimax(const struct game *game, const struct mediated_game *plain, struct lp *lp)
{
    const struct treeplex *first = &plain->seats[0].treeplex;
    const struct treeplex *second = &plain->seats[1].treeplex;
    int32_t total = first->sequences + second->infosets;
    int32_t total_row = second->sequences + first->infosets;
    double least = INFINITY;
    double range = 0;
    for (int32_t terminal = 0; terminal < game->terminal_count; terminal++) {
        least = fmin(least, game_payoff(game, terminal, 0));
    }
    for (int32_t terminal = 0; terminal < game->terminal_count; terminal++) {
        range = fmax(range, game_payoff(game, terminal, 0) - least);
    }
    least += range / 2;
    struct entries entries = {0};
    entries_add(&entries, 0, total, 1);
    entries_add(&entries, total_row, 0, 1);
    for (int32_t infoset = 0; infoset < first->infosets; infoset++) {
        entries_add(&entries, second->sequences + infoset, first->parent[infoset], -1);
        for (int32_t at = first->first[infoset]; at < first->first[infoset + 1]; at++) {
            entries_add(&entries, second->sequences + infoset, at, 1);
        }
    }
    for (int32_t infoset = 0; infoset < second->infosets; infoset++) {
        entries_add(&entries, second->parent[infoset], first->sequences + infoset, -1);
        for (int32_t at = second->first[infoset]; at < second->first[infoset + 1]; at++) {
            entries_add(&entries, at, first->sequences + infoset, 1);
        }
    }
    for (size_t play = 0; play < plain->terminals; play++) {
        entries_add(&entries, plain->seats[1].last[play], plain->seats[0].last[play],
                    -plain->chance[play] * (game_payoff(game, plain->outcome[play], 0) - least) / range);
    }
    if (!lp_make(lp, total_row + 1, total + 1, &entries)) {
        return false;
    }
    for (int32_t row = second->sequences; row <= total_row; row++) {
        lp->is_equality[row] = true;
    }
    for (int32_t column = first->sequences; column <= total; column++) {
        lp->is_free[column] = true;
    }
    lp->bound[total_row] = 1;
    lp->objective[total] = 1;
    return true;
}

static void read_strategy(const struct game *game, const struct mediated_seat *seat, const double *strategy,
                          double *profile)
{
    for (int32_t infoset = 0; infoset < seat->treeplex.infosets; infoset++) {
        treeplex_normalise(strategy + seat->treeplex.first[infoset],
                           treeplex_actions(&seat->treeplex, infoset), NO_PROBABILITY,
                           profile + game->infosets[seat->prompts[infoset].infoset].first_action);
    }
}

static enum status solve_lp(const struct lp *lp, struct lp_point *point, struct error *error)
{
    return lp->matrix.rows <= MINIMAX_SIMPLEX_ROWS ? simplex_solve_once(lp, point, error)
                                                   : interior_solve(lp, INTERIOR_LONGEST, NULL, point, error);
}

enum status find_minimax(struct profile_search *search, struct error *error)
{
    const struct solve_problem *problem = search->problem;
    const struct mediated_game *plain = search->plain;
    const struct game *game = problem->game;
    double opposition = game->players == 2 ? -slope(game, game->payoffs + 1, 2) : NAN;
    if (!(opposition > 0)) {
        return error_set(error, STATUS_FAILED, "the players' interests are not opposed");
    }
    /* The player whom the objective is against cancels it. */
    double favour = slope(game, problem->objective, 1);
    search->weights[0] = favour < 0 ? -favour : 0;
    search->weights[1] = favour > 0 ? favour / opposition : 0;
    SCOPED(lp_free) struct lp lp = {0};
    SCOPED(lp_point_free) struct lp_point point = {0};
    bool room = formulate_minimax(game, plain, &lp) && lp_point_make(&point, &lp);
    TRY(room ? solve_lp(&lp, &point, error) : error_no_memory(error));
    read_strategy(game, &plain->seats[0], point.primal, search->profile);
    read_strategy(game, &plain->seats[1], point.dual, search->profile);
    return STATUS_OK;
}
