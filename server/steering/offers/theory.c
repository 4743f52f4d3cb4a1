#include "steering/offers/theory.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>

#include "common/text/number.h"
#include "kinds/tree/mediated/mediated.h"

/* Doubles count exactly up to here. */
#define LONGEST_HORIZON (INT64_C(1) << 53)

static struct theorem_terms measure_game(const struct rule_view *view)
{
    const struct game *game = view->tree.game;
    struct theorem_terms terms = {.players = game->players,
                                  .terminals = (double)view->tree.mediated->terminals};
    for (int32_t player = 0; player < game->players; player++) {
        terms.most_obedient = fmax(terms.most_obedient, view->obedient_sequences[player]);
    }
    for (int32_t infoset = 0; infoset < game->infoset_count; infoset++) {
        terms.most_actions = fmax(terms.most_actions, game->infosets[infoset].actions);
    }
    const struct mediated_seat *seat = &view->tree.mediated->seats[0];
    for (int32_t infoset = 0; infoset < seat->treeplex.infosets; infoset++) {
        terms.advised |= seat->prompts[infoset].kind != PROMPT_ACT || seat->prompts[infoset].advice >= 0;
    }
    return terms;
}

static bool holds(const struct steering_settings *settings, struct theorem_terms terms, int64_t rounds,
                  struct guarantee *guarantee)
{
    guarantee->regret_bound = settings->regret_constant * sqrt((double)rounds);
    terms.average_regret = settings->regret_constant / sqrt((double)rounds);
    double largest_alpha = settings->rule->by_alpha->theorem(&terms, guarantee);
    /* The least horizon is often a whole number, which rounding must not refuse. */
    return guarantee->alpha <= largest_alpha * (1 + 4 * DBL_EPSILON);
}

static enum status refuse_horizon(const struct steering_settings *settings, struct theorem_terms terms,
                                  struct error *error)
{
    struct guarantee guarantee = {0};
    int64_t too_few = settings->rounds;
    int64_t enough = LONGEST_HORIZON;
    bool reachable = holds(settings, terms, enough, &guarantee);
    while (reachable && enough - too_few > 1) {
        int64_t middle = too_few + (enough - too_few) / 2;
        *(holds(settings, terms, middle, &guarantee) ? &enough : &too_few) = middle;
    }
    return error_field(error, "rounds",
                       "alpha theory needs %s %" PRId64 " rounds here, not %" PRId64
                       ", for the theorem of %s with the regret bound %s sqrt(T); use that many rounds, a "
                       "smaller regret_constant, or alpha adaptive",
                       reachable ? "at least" : "more than", enough, settings->rounds, guarantee.theorem,
                       number_format(settings->regret_constant).text);
}

enum status theory_apply(const struct rule_view *view, struct steering_settings *settings,
                         struct guarantee *guarantee, char caveat[THEORY_CAVEAT_SIZE], struct error *error)
{
    struct theorem_terms terms = measure_game(view);
    if (!(settings->regret_constant > 0)) {
        return error_field(error, "regret_constant",
                           "alpha theory needs a regret_constant above 0, such as 1");
    }
    if (!holds(settings, terms, settings->rounds, guarantee)) {
        return refuse_horizon(settings, terms, error);
    }
    settings->alpha = guarantee->alpha;
    settings->p_mult = isnan(guarantee->p_mult) ? settings->p_mult : guarantee->p_mult;
    settings->lambda = isnan(guarantee->lambda) ? settings->lambda : guarantee->lambda;
    guarantee->payment *= view->range;
    guarantee->optimality_gap *= 2 * view->tree.objective_half_range;

    bool pays_always = settings->burn_in == 0 && settings->pay_until >= settings->rounds &&
                       isinf(settings->budget) && isinf(settings->allowance);
    snprintf(caveat, THEORY_CAVEAT_SIZE, "%s%s%s", guarantee->caveat,
             pays_always || guarantee->caveat[0] == '\0' ? "" : ". ",
             pays_always ? ""
                         : "The bounds do not allow for unpaid rounds: a burn-in, pay_until, or a budget or "
                           "allowance that runs out");
    guarantee->caveat = caveat;
    return STATUS_OK;
}
