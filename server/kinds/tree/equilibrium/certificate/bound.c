/* The prices are made into a weighted sum of deviations, each less obedience. No equilibrium makes that sum
 * positive, so the mediator's best response to the model's `aim` less the sum is an upper bound. In a priced
 * problem a seat's weights add up to at most its cost, so the sum is at most the cost of the prices. */
#include "common/array.h"
#include "kinds/tree/equilibrium/certificate/certificate.h"
#include "kinds/tree/equilibrium/table.h"

/* Makes `weights` a sum of multiples of (a strategy less obedience) that is as near `prices` as is easy. On
 * any line of obedient play the multiples add up to at most `cost`. */
static void weigh_deviations(const struct mediated_seat *seat, const double *prices, double cost,
                             double *weights)
{
    const struct treeplex *tree = &seat->treeplex;
    weights[0] = 0;
    for (int32_t infoset = 0; infoset < tree->infosets; infoset++) {
        int32_t parent = tree->parent[infoset];
        double sum = 0;
        for (int32_t at = tree->first[infoset]; at < tree->first[infoset + 1]; at++) {
            weights[at] = seat->obedient[at] == 0 && prices[at] > 0 ? prices[at] : 0;
            sum += weights[at];
        }
        double allowed = fmin(sum, fmax(cost + weights[parent], 0));
        for (int32_t at = tree->first[infoset]; at < tree->first[infoset + 1]; at++) {
            if (seat->obedient[at] != 0) {
                weights[at] = weights[parent] - allowed;
            } else if (seat->obedient[parent] == 0) {
                weights[at] = weights[parent] * (sum > 0 ? weights[at] / sum : at == tree->first[infoset]);
            } else if (allowed < sum) {
                weights[at] *= allowed / sum;
            }
        }
    }
}

static void charge_player(const struct model *model, int32_t player, const double *weights, double *worth)
{
    const struct mediated_game *open = model->open;
    const struct mediated_seat *seat = &open->seats[player];
    for (size_t play = 0; play < open->terminals; play++) {
        int32_t leaver = mediated_leaver(open, play);
        if (weights[seat->last[play]] != 0 && (leaver < 0 || leaver == player)) {
            worth[open->transcript[play]] -= weights[seat->last[play]] * open->chance[play] *
                                             model_worth(model, open->outcome[play], player, leaver >= 0);
        }
    }
}

static void charge_demands(const struct model *model, const double *weights, double *worth)
{
    const struct mediated_game *open = model->open;
    const struct demands *demands = &model->demands;
    for (int32_t sequence = 1; sequence < demands->seat.treeplex.sequences; sequence++) {
        worth[0] -= weights[sequence] * demands->constant[sequence];
    }
    for (size_t play = 0; demands->seat.treeplex.infosets > 0 && play < open->terminals; play++) {
        if (mediated_leaver(open, play) < 0) {
            worth[open->transcript[play]] -=
                open->chance[play] * sparse_dot(&demands->terms, open->outcome[play], weights);
        }
    }
}

static void charge_cells(const struct model *model, int32_t player, const double *weights, double *worth)
{
    for (int32_t cell = 0; cell < model->problem->game->terminal_count; cell++) {
        struct table_line line = table_line_of(model, cell, player);
        for (int32_t at = line.first; weights[line.obedient] != 0 && at < line.end; at++) {
            worth[cell] -= weights[at] != 0 ? weights[at] * table_worth(model, &line, at) : 0;
        }
    }
}

/* `worth` is by transcript, or in a table by cell. Gives the prices that follow the seats', or NULL when
 * memory is out. */
static const double *charge_seats(const struct model *model, const double *prices, double *worth)
{
    for (int32_t seat = 0; seat <= model->open->players; seat++) {
        size_t sequences = (size_t)model_seat(model, seat)->treeplex.sequences;
        SCOPED_ARRAY(double, weights, sequences);
        if (weights == NULL) {
            return NULL;
        }
        weigh_deviations(model_seat(model, seat), prices, model_cost(model, seat), weights);
        if (seat < model->open->players) {
            (model->tabular ? charge_cells : charge_player)(model, seat, weights, worth);
        } else if (model->tabular) {
            demands_charge(&model->demands, weights, worth);
        } else {
            charge_demands(model, weights, worth);
        }
        prices += sequences - 1;
    }
    return prices + 1;
}

/* No mixture of plans breaks a link, so any multiple of one may be charged to the edges. */
static void charge_links(const struct mediator_dag *dag, const double *prices, double *tolls)
{
    for (int32_t link = 0; link < dag->links; link++) {
        for (int32_t at = dag->first_link[link]; at < dag->first_link[link + 1]; at++) {
            tolls[dag->link_edges[at]] += at == dag->first_link[link] ? -prices[link] : prices[link];
        }
    }
}

/* `best` has room for a number per decision. A NAN anywhere gives no bound. */
static double best_strategy(const struct mediator_dag *dag, const double *worth, const double *tolls,
                            double *best)
{
    for (int32_t decision = dag->decisions - 1; decision >= 0; decision--) {
        best[decision] = -INFINITY;
        for (int32_t edge = dag->first_edge[decision]; edge < dag->first_edge[decision + 1]; edge++) {
            double sum = dag->relaxed ? -tolls[edge] : 0;
            for (int64_t at = dag->first_realised[edge]; at < dag->first_realised[edge + 1]; at++) {
                sum += worth[dag->realised[at]];
            }
            for (int64_t at = dag->first_child[edge]; at < dag->first_child[edge + 1]; at++) {
                sum += best[dag->children[at]];
            }
            best[decision] = isnan(sum) ? INFINITY : fmax(best[decision], sum);
        }
    }
    return best[0];
}

static double bound_dag(const struct model *model, const double *prices)
{
    const struct mediated_game *open = model->open;
    SCOPED_ARRAY(double, worth, open->dag->transcripts);
    SCOPED_ARRAY(double, best, open->dag->decisions);
    SCOPED_ARRAY(double, tolls, open->dag->relaxed ? (size_t)open->dag->edges : 0);
    if (!worth || !best || !tolls) {
        return NAN;
    }
    for (size_t play = 0; play < open->terminals; play++) {
        if (mediated_leaver(open, play) < 0) {
            worth[open->transcript[play]] += open->chance[play] * model->aim[open->outcome[play]];
        }
    }
    if (prices != NULL) {
        const double *link_prices = charge_seats(model, prices, worth);
        if (link_prices == NULL) {
            return NAN;
        }
        charge_links(open->dag, link_prices, tolls);
    }
    return best_strategy(open->dag, worth, tolls, best);
}

static double bound_table(const struct model *model, const double *prices)
{
    size_t cells = (size_t)model->problem->game->terminal_count;
    SCOPED_ARRAY(double, worth, cells);
    bool room = worth != NULL;
    if (room) {
        memcpy(worth, model->aim, cells * sizeof *worth);
    }
    room = room && (prices == NULL || charge_seats(model, prices, worth));
    double bound = room ? -INFINITY : NAN;
    for (size_t cell = 0; room && cell < cells; cell++) {
        bound = isnan(worth[cell]) ? INFINITY : fmax(bound, worth[cell]);
    }
    return bound;
}

double certificate_bound(const struct model *model, const double *prices)
{
    return model->tabular ? bound_table(model, prices) : bound_dag(model, prices);
}
