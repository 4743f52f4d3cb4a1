#include "kinds/tree/equilibrium/certificate/response.h"

#include "common/array.h"

/* `value` has each sequence's worth, given the best play after it. */
static void find_departure(const struct mediated_seat *seat, const double *value,
                           struct best_response *response)
{
    const struct treeplex *tree = &seat->treeplex;
    double most = 0;
    for (int32_t infoset = 0; infoset < tree->infosets; infoset++) {
        int32_t best = tree->first[infoset];
        int32_t obedient = -1;
        for (int32_t at = best; at < tree->first[infoset + 1]; at++) {
            best = value[at] > value[best] ? at : best;
            obedient = seat->obedient[at] != 0 ? at : obedient;
        }
        if (obedient >= 0 && value[best] - value[obedient] > most) {
            most = value[best] - value[obedient];
            response->infoset = infoset;
            response->action = best - tree->first[infoset];
        }
    }
}

bool response_find(const struct game *game, const struct mediated_game *steered, int32_t player,
                   struct scale scale, double bonus, struct best_response *response)
{
    const struct mediated_seat *seat = &steered->seats[player];
    SCOPED_ARRAY(double, value, seat->treeplex.sequences);
    *response = (struct best_response){.infoset = -1, .action = -1};
    if (value == NULL) {
        return false;
    }
    for (size_t play = 0; play < steered->terminals; play++) {
        int32_t leaver = mediated_leaver(steered, play);
        if (leaver < 0 || leaver == player) {
            double payoff = game_payoff(game, steered->outcome[play], player) + (leaver < 0 ? 0 : bonus);
            double share = steered->chance[play] * scale_in(scale, payoff);
            value[seat->last[play]] += share;
            response->obeying += leaver < 0 ? share : 0;
        }
    }
    double gain = treeplex_best_value(&seat->treeplex, value) - response->obeying;
    response->gain = isnan(gain) ? INFINITY : fmax(gain, 0);
    find_departure(seat, value, response);
    return true;
}
