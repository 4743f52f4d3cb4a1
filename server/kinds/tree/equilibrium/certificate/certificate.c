/* Three checks, each one pass:
 *
 * - The policy is played out as the learners will meet it, and each player best-responds to it.
 * - Where the mediator only correlates, the policy must be the stated mixture of plans or, where those are
 *   too many to list, a flow in the plan DAG.
 * - The value must meet the upper bound that bound.c makes of the prices. */
#include "kinds/tree/equilibrium/certificate/certificate.h"

#include <float.h>

#include "common/array.h"
#include "common/containers/groups.h"
#include "kinds/tree/equilibrium/certificate/response.h"

/* A smaller price, relative to its scale, is a rounding error. */
#define NO_PRICE 1e-9

/* What playing the policy out has shown. The amounts are scaled. */
struct playout {
    double net_value;
    double gain; /* the largest relative one that must be 0 */
};

/* A scaled error in a player's `amount`, or for player -1 in the net value, relative to its scale. */
static double relative(const struct model *model, const struct tree_solution *solution, int32_t player,
                       double amount, double error)
{
    struct scale scale = player < 0 ? model->scales.objective : model->scales.players[player];
    struct scale reached = model_scale_reached(model, player, solution->outcome);
    if (!scale_is_too_coarse(scale, reached)) {
        return error / fmax(1, fabs(amount));
    }
    /* Nor can less than the rounding of scaled amounts be seen. */
    return (double)((error + 4 * DBL_EPSILON * fabs(amount)) * scale.unit / reached.unit);
}

static bool price_player(const struct model *model, const struct mediated_game *steered, int32_t player,
                         struct tree_solution *solution, struct playout *playout)
{
    const struct solve_problem *problem = model->problem;
    struct scale scale = model->scales.players[player];
    double bonus = problem->terms.strict * game_reward_range(problem->game);
    struct best_response response;
    bool room = response_find(problem->game, steered, player, scale, 0, &response);
    solution->deviation_gains[player] = (double)(response.gain * scale.unit);
    room = room && (bonus == 0 || response_find(problem->game, steered, player, scale, bonus, &response));
    double gain = relative(model, solution, player, response.obeying, response.gain);
    if (problem->terms.priced && gain > NO_PRICE) {
        solution->prices[player] = (double)(response.gain * scale.unit);
        playout->net_value -= model_cost(model, player) * response.gain;
        gain = relative(model, solution, player, response.obeying, 0);
    }
    playout->gain = fmax(playout->gain, gain);
    return room;
}

/* Sets the outcome, the values, the gains and the prices. */
static enum status play_out(const struct model *model, struct tree_solution *solution,
                            struct playout *playout, struct error *error)
{
    const struct solve_problem *problem = model->problem;
    const struct game *game = problem->game;
    struct target target = {TARGET_POLICY, NULL, problem->concept_info, solution->policy};
    SCOPED(mediated_end_scope) struct mediated_game *steered = NULL;
    TRY(memory_status(tree_solution_make_figures(solution, game), error));
    TRY(model_build_plays(problem, &target, &steered, error));
    double value = 0;
    for (size_t play = 0; play < steered->terminals; play++) {
        int32_t outcome = steered->outcome[play];
        if (mediated_leaver(steered, play) < 0) {
            solution->outcome[outcome] += steered->chance[play];
            value += steered->chance[play] * model_linear_part(model, outcome);
        }
    }
    double unmet = demands_unmet(&model->demands, solution->outcome);
    solution->value = scale_out(model->scales.objective, value - (problem->terms.worst_off ? unmet : 0));
    playout->net_value = value - (unmet > 0 ? model_cost(model, game->players) * unmet : 0);
    bool room = !isnan(unmet);
    for (int32_t player = 0; room && player < game->players; player++) {
        room = price_player(model, steered, player, solution, playout);
    }
    solution->net_value = scale_out(model->scales.objective, playout->net_value);
    return room ? STATUS_OK : error_no_memory(error);
}

/* Takes the plan's weight from each transcript that agrees with it. False if it lacks an entry. */
static bool follow_plan(const struct transcripts *transcripts, const struct groups *next,
                        const int32_t *actions, double weight, int32_t *stack, double *unexplained)
{
    stack[0] = 0;
    for (size_t depth = 1; depth > 0;) {
        int32_t transcript = stack[--depth];
        unexplained[transcript] -= weight;
        for (int32_t at = next->first[transcript]; at < next->first[transcript + 1]; at++) {
            int32_t decision = next->members[at];
            int32_t action = actions[transcripts_situation(transcripts, decision).infoset];
            if (action < 0 || action >= treeplex_actions(&transcripts->tree, decision)) {
                return false;
            }
            stack[depth++] = transcripts->tree.first[decision] + action;
        }
    }
    return true;
}

static enum status check_plans(const struct game *game, const struct tree_solution *solution, double *flaw,
                               struct error *error)
{
    const struct transcripts *transcripts = &solution->policy->transcripts;
    const struct treeplex *tree = &transcripts->tree;
    SCOPED(groups_free) struct groups next = {0};
    SCOPED_ARRAY(double, unexplained, tree->sequences);
    SCOPED_ARRAY(int32_t, stack, tree->sequences);
    TRY(memory_status(
        unexplained && stack && groups_make(&next, tree->parent, tree->infosets, tree->sequences), error));
    treeplex_strategy(tree, solution->policy->behaviour, unexplained);
    for (int32_t plan = 0; plan < solution->plan_count; plan++) {
        const int32_t *actions = solution->plan_actions + (size_t)plan * (size_t)game->infoset_count;
        double weight = solution->plan_weights[plan];
        if (!(weight >= 0) || !follow_plan(transcripts, &next, actions, weight, stack, unexplained)) {
            *flaw = INFINITY;
        }
    }
    for (int32_t transcript = 0; transcript < tree->sequences; transcript++) {
        *flaw = fmax(*flaw, fabs(unexplained[transcript]));
    }
    return STATUS_OK;
}

/* Sends a unit down the DAG, split at each decision as `flow` is. Whatever that is, `mu` mixes plans. */
static void send_unit(const struct mediator_dag *dag, const double *flow, double *inflow, double *mu)
{
    inflow[0] = 1;
    for (int32_t decision = 0; decision < dag->decisions; decision++) {
        int32_t first = dag->first_edge[decision];
        double sum = 0;
        for (int32_t edge = first; edge < dag->first_edge[decision + 1]; edge++) {
            sum += fabs(flow[edge]);
        }
        for (int32_t edge = first; edge < dag->first_edge[decision + 1]; edge++) {
            double share = inflow[decision] * (sum > 0 ? fabs(flow[edge]) / sum : edge == first);
            for (int64_t at = dag->first_child[edge]; at < dag->first_child[edge + 1]; at++) {
                inflow[dag->children[at]] += share;
            }
            for (int64_t at = dag->first_realised[edge]; at < dag->first_realised[edge + 1]; at++) {
                mu[dag->realised[at]] += share;
            }
        }
    }
}

static enum status check_flow(const struct model *model, const double *flow, const struct policy *policy,
                              double *flaw, struct error *error)
{
    const struct mediator_dag *dag = model->open->dag;
    const struct treeplex *tree = &policy->transcripts.tree;
    if (flow == NULL || dag->relaxed) {
        *flaw = INFINITY;
        return STATUS_OK;
    }
    SCOPED_ARRAY(double, inflow, dag->decisions);
    SCOPED_ARRAY(double, mu, dag->transcripts);
    SCOPED_ARRAY(double, stated, tree->sequences);
    SCOPED_ARRAY(int32_t, in_model, tree->sequences);
    TRY(memory_status(inflow && mu && stated && in_model, error));
    send_unit(dag, flow, inflow, mu);
    treeplex_strategy(tree, policy->behaviour, stated);
    for (int32_t decision = 0; decision < tree->infosets; decision++) {
        struct situation situation = transcripts_situation(&policy->transcripts, decision);
        situation.after = in_model[situation.after];
        int32_t same = transcripts_find(&model->open->transcripts, &situation);
        for (int32_t at = tree->first[decision]; at < tree->first[decision + 1]; at++) {
            in_model[at] =
                same >= 0 ? model->open->transcripts.tree.first[same] + at - tree->first[decision] : 0;
            double distance = fabs(stated[at] - mu[in_model[at]]);
            *flaw = same >= 0 && !isnan(distance) ? fmax(*flaw, distance) : INFINITY;
        }
    }
    return STATUS_OK;
}

enum status certificate_check(const struct model *model, const double *prices, const double *flow,
                              struct tree_solution *solution, double *flaw, struct error *error)
{
    const struct game *game = model->problem->game;
    struct playout playout = {0};
    double mismatch = 0;
    *flaw = INFINITY;
    TRY(play_out(model, solution, &playout, error));
    if (model->correlates) {
        TRY(solution->plan_count > 0 ? check_plans(game, solution, &mismatch, error)
                                     : check_flow(model, flow, solution->policy, &mismatch, error));
    }
    double value = playout.net_value;
    double bound = certificate_bound(model, prices);
    if (relative(model, solution, -1, value, bound - value) > CERTIFICATE_TOLERANCE) {
        bound = fmin(bound, certificate_bound(model, NULL));
    }
    if (isnan(bound)) {
        return error_no_memory(error);
    }
    /* A bound below the value is a flaw too: it shows that the value rests on a small gain. */
    double gap = relative(model, solution, -1, value, fabs(bound - value));
    solution->upper_bound = scale_out(model->scales.objective, fmax(bound, value));
    *flaw = isnan(gap) ? INFINITY : fmax(gap, fmax(playout.gain, mismatch));
    solution->optimal = *flaw <= CERTIFICATE_TOLERANCE;
    if (solution->optimal || (fmax(playout.gain, mismatch) <= CERTIFICATE_TOLERANCE && bound > value &&
                              isfinite(solution->upper_bound))) {
        return STATUS_OK;
    }
    return error_set(
        error, STATUS_FAILED,
        "the certificate failed: in relative terms a player gains %.3g by leaving, the value %.10g "
        "is %.3g from its bound, and the advice is %.3g from a mixture of plans; %g is allowed",
        playout.gain, solution->net_value, gap, mismatch, CERTIFICATE_TOLERANCE);
}

enum status certificate_check_mixture(const struct model *model, double bound, struct tree_solution *solution,
                                      struct error *error)
{
    struct playout playout = {0};
    double mismatch = 0;
    TRY(play_out(model, solution, &playout, error));
    if (solution->plan_count > 0) {
        TRY(check_plans(model->problem->game, solution, &mismatch, error));
    }
    if (fmax(playout.gain, mismatch) > CERTIFICATE_TOLERANCE) {
        return error_set(error, STATUS_FAILED, "the certificate of a mixture failed by %.3g",
                         fmax(playout.gain, mismatch));
    }
    double gap = scale_in(model->scales.objective, bound) - playout.net_value;
    solution->upper_bound = fmax(bound, solution->net_value);
    solution->optimal = relative(model, solution, -1, playout.net_value, fabs(gap)) <= CERTIFICATE_TOLERANCE;
    return STATUS_OK;
}
