/* The rules that put each player in a sandbox, where it earns what it would if all the others obeyed:
 *
 *     p_i(x) = alpha d_i . x_i + g(x_i) - min g,   g(y) = u_i(y, d_-i) - u_i(y, x_-i)
 *
 *   full-feedback   FullFeedbackSteer
 *   online          OnlineSteer: the same, while the mediator runs CFR+ on the utility
 *                   mu -> u_0(mu, d) / lambda - sum_i [u_i(mu, x_i, d_-i) - u_i(mu, d)]
 *
 * The paper sums d_i . x_i over the sequences that end a play. Here the sum is over all of them, the empty
 * one included, so that a learner can compute it from the vectors that it holds. */
#include <math.h>
#include <string.h>

#include "kinds/tree/mediated/mediated.h"
#include "steering/rules/parts/mediator_cfr.h"
#include "steering/rules/rule.h"

/* The rest but for `minus_g` is the online mediator's. Its utilities are per transcript, in the game's units.
 */
struct sandbox {
    double *minus_g; /* room for any seat's sequences */
    double *regrets; /* [edges] the memory */
    double *mu;
    double *obeyed; /* constant: u_0(., d) / lambda + sum_i u_i(., d) */
    double *utility;
    double *flows;
};

static double adapt_fixed(const struct rule_view *view, int32_t player, double leaving)
{
    return sqrt(leaving) / view->obedient_sequences[player];
}

/* A larger bonus would buy obedience to advice that is no equilibrium, and the mediator would learn to give
 * such advice. The theorem, too, has alpha fall as 1 / lambda^2. */
static double adapt_online(const struct rule_view *view, int32_t player, double leaving)
{
    double lambda = view->settings->lambda;
    return fmin(adapt_fixed(view, player, leaving), 1 / (lambda * lambda));
}

static struct offer make_offer(const struct rule_view *view, int32_t player, double alpha)
{
    return (struct offer){
        .form = PAYMENT_SANDBOX,
        .alpha = alpha,
        .bonus = alpha * view->range,
        .most = (alpha * view->obedient_sequences[player] + 2) * view->range,
    };
}

/* A sandbox also costs money while others disobey only at sets that play does not reach. If alpha followed
 * the chance of leaving alone, it would then be 0, and that cost would stay for good. So the cost counts too:
 * it is at most two ranges times the chance that another leaves on some strategy of this player's. */
static double latent_leaving(const struct rule_view *view, double cost)
{
    const double rounding = 1e-14;
    double chance = cost / view->range / 2;
    return chance > rounding ? fmin(chance, 1) : 0;
}

static struct strategy_payment pay_strategy(const struct rule_view *view, int32_t player,
                                            const double *strategy, double *utility)
{
    const struct mediated_seat *seat = &view->tree.mediated->seats[player];
    size_t sequences = (size_t)seat->treeplex.sequences;
    double bonus = view->offers[player].bonus;
    double *minus_g = ((struct sandbox *)view->state)->minus_g;
    memcpy(minus_g, utility, sequences * sizeof *utility);
    memset(utility, 0, sequences * sizeof *utility);
    expectations_accumulate(view->expectations, QUANTITY_SANDBOX, player, 1, utility);
    double g = 0;
    double obedience = 0;
    for (size_t at = 0; at < sequences; at++) {
        minus_g[at] -= utility[at];
        utility[at] += bonus * seat->obedient[at];
        g -= strategy[at] * minus_g[at];
        obedience += strategy[at] * seat->obedient[at];
    }
    double minus_min_g = treeplex_best_value(&seat->treeplex, minus_g);
    utility[0] += minus_min_g;
    return (struct strategy_payment){bonus * obedience + (g + minus_min_g),
                                     latent_leaving(view, g + minus_min_g)};
}

static void *start(const struct rule_view *view, struct arena *arena, struct rule_memory *memory)
{
    const struct mediated_game *mediated = view->tree.mediated;
    const struct mediator_dag *dag = mediated->dag;
    struct sandbox *sandbox = arena_array(arena, 1, sizeof *sandbox);
    if (sandbox == NULL || !arena_fill(arena, sandbox->minus_g, mediated_most_sequences(mediated)) ||
        dag == NULL) {
        return sandbox;
    }
    *memory = (struct rule_memory){arena_fill(arena, sandbox->regrets, dag->edges), (size_t)dag->edges};
    arena_fill(arena, sandbox->mu, dag->transcripts);
    arena_fill(arena, sandbox->obeyed, dag->transcripts);
    arena_fill(arena, sandbox->utility, dag->transcripts);
    arena_fill(arena, sandbox->flows, (size_t)dag->decisions + (size_t)dag->edges);
    for (size_t terminal = 0; !arena->failed && terminal < mediated->terminals; terminal++) {
        if (mediated_leaver(mediated, terminal) >= 0) {
            continue;
        }
        int32_t outcome = mediated->outcome[terminal];
        double amount = view_unit_objective(view, outcome) / view->settings->lambda * view->range;
        for (int32_t player = 0; player < mediated->players; player++) {
            amount += game_payoff(view->tree.game, outcome, player);
        }
        sandbox->obeyed[mediated->transcript[terminal]] += mediated->chance[terminal] * amount;
    }
    return sandbox;
}

static const double *advise(const struct rule_view *view)
{
    const struct sandbox *sandbox = view->state;
    mediator_cfr_strategy(view->tree.mediated->dag, sandbox->regrets, sandbox->mu, sandbox->flows);
    return sandbox->mu;
}

static void learn(const struct rule_view *view)
{
    const struct mediator_dag *dag = view->tree.mediated->dag;
    const struct sandbox *sandbox = view->state;
    memcpy(sandbox->utility, sandbox->obeyed, (size_t)dag->transcripts * sizeof *sandbox->utility);
    for (int32_t player = 0; player < view->tree.game->players; player++) {
        expectations_accumulate(view->expectations, QUANTITY_DEVIATION, player, -1, sandbox->utility);
    }
    mediator_cfr_observe(dag, sandbox->regrets, sandbox->utility, sandbox->flows);
}

/* |Z|. The proofs use d_i . d_i <= |Z|, which chains of forced moves can break. */
static double size_of(const struct theorem_terms *terms)
{
    return fmax(terms->terminals, terms->most_obedient);
}

static double full_feedback_theorem(const struct theorem_terms *terms, struct guarantee *guarantee)
{
    guarantee->theorem = "FullFeedbackSteer";
    guarantee->alpha = sqrt(4 * terms->players * terms->average_regret);
    guarantee->payment = guarantee->directness_gap = 3 * size_of(terms) * guarantee->alpha;
    return 1 / size_of(terms);
}

static double online_theorem(const struct theorem_terms *terms, struct guarantee *guarantee)
{
    double epsilon_root = cbrt((1 + 4 * terms->players) * terms->average_regret);
    double terminals_root = cbrt(size_of(terms));
    guarantee->theorem = "OnlineSteer";
    guarantee->caveat = ONLINE_CAVEAT;
    guarantee->alpha = epsilon_root * epsilon_root / terminals_root;
    guarantee->lambda = terminals_root * terminals_root / epsilon_root;
    guarantee->payment = guarantee->directness_gap = guarantee->optimality_gap =
        7 * size_of(terms) * terminals_root * epsilon_root;
    return 1 / size_of(terms);
}

const struct rule rule_full_feedback = {
    .name = "full-feedback",
    .summary = "pays each player as if all the others had obeyed, with a bonus for obeying",
    .settings = "alpha fade regret_constant",
    .traits = RULE_FULL | RULE_PAYS | RULE_BY_ALPHA | RULE_TRUE_PAYOFFS | RULE_PRICED | RULE_POSTS,
    .needs = OFFERS_TREE,
    .state = {.start = start},
    .offer = make_offer,
    .by_alpha = &(const struct alpha_payments){.adapt = adapt_fixed,
                                               .theorem = full_feedback_theorem,
                                               .pay_strategy = pay_strategy,
                                               .quantities = 1U << QUANTITY_SANDBOX},
};

const struct rule rule_online = {
    .name = "online",
    .summary = "pays as full-feedback, while the mediator learns the optimal equilibrium",
    .settings = "alpha fade lambda regret_constant",
    .traits = RULE_FULL | RULE_PAYS | RULE_BY_ALPHA | RULE_TRUE_PAYOFFS | RULE_ONLINE,
    .needs = OFFERS_TREE,
    .state = {.start = start, .learn = learn},
    .offer = make_offer,
    .by_alpha =
        &(const struct alpha_payments){.adapt = adapt_online,
                                       .theorem = online_theorem,
                                       .pay_strategy = pay_strategy,
                                       .quantities = 1U << QUANTITY_SANDBOX | 1U << QUANTITY_DEVIATION},
    .advice = &(const struct own_advice){.make = advise},
};
