#include "steering/behaviour/price_controller.h"

#include <math.h>

#include "common/learners/portable_math.h"

/* A base moves by at most about this much a round, and rises faster where most leave. */
#define STEP 0.002
#define RISE 0.01
/* Around the aim, a base moves in proportion to the miss over this. */
#define SOFTNESS 0.02
#define MARGIN_GAIN 2.0

static int32_t obedient_at(const struct move_counts *moves, int32_t infoset)
{
    for (int32_t at = moves->treeplex->first[infoset]; at < moves->treeplex->first[infoset + 1]; at++) {
        if (moves->obedient[at] != 0) {
            return at;
        }
    }
    return -1;
}

/* A sampler that explores on purpose does so whatever it is paid. The usual schedule of such learners is the
 * cube root. */
double price_controller_tolerance(const struct move_counts *moves, double plays)
{
    return move_counts_are_exact(moves) ? PRICE_AIM : fmax(PRICE_AIM, portable_exp(-portable_log(plays) / 3));
}

static double change_of(double leaving, double tolerance)
{
    if (leaving > PRICE_AIM && leaving < tolerance) {
        return 0;
    }
    double aim = leaving < tolerance ? fmin(PRICE_AIM, tolerance) : tolerance;
    return STEP * (leaving - aim) / (leaving + SOFTNESS) + RISE * leaving;
}

void price_controller_learn(const struct move_counts *moves, const double *visits, double tolerance,
                            double most, double *bases)
{
    const struct treeplex *treeplex = moves->treeplex;
    for (int32_t infoset = 0; infoset < treeplex->infosets; infoset++) {
        int32_t obedient = obedient_at(moves, infoset);
        double visited = 0;
        for (int32_t at = treeplex->first[infoset]; at < treeplex->first[infoset + 1]; at++) {
            visited += visits[at];
        }
        if (obedient >= 0 && visited > 0) {
            double change = change_of(move_counts_leaving(moves, infoset, obedient), tolerance);
            bases[obedient] = fmin(fmax(bases[obedient] + change, 0), most);
        }
    }
}

void price_controller_pay(const struct move_counts *moves, const double *bases, double margin, double most,
                          double *payments)
{
    const struct treeplex *treeplex = moves->treeplex;
    for (int32_t infoset = 0; infoset < treeplex->infosets; infoset++) {
        int32_t obedient = obedient_at(moves, infoset);
        if (obedient >= 0) {
            double price =
                bases[obedient] + MARGIN_GAIN * margin * move_counts_leaving(moves, infoset, obedient);
            bool has_choice = treeplex_actions(treeplex, infoset) > 1;
            payments[obedient] = fmin(payments[treeplex->parent[infoset]] + (has_choice ? price : 0), most);
        }
    }
}
