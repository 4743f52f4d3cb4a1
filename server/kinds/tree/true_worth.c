/* What a target that the mediator chose by its model is worth in the true game. */
#include <math.h>

#include "common/array.h"
#include "kinds/tree/equilibrium/certificate/certificate.h"
#include "kinds/tree/equilibrium/certificate/response.h"
#include "kinds/tree/game/outcome.h"
#include "kinds/tree/parts.h"
#include "protocol/document.h"

static bool find_gains(const struct problem *problem, const struct mediated_game *steered,
                       struct solution *figures)
{
    const struct game *game = problem->game.own;
    double range = game_reward_range(game);
    double cost = problem->terms.priced ? problem->terms.payment_cost : 1;
    for (int32_t player = 0; player < game->players; player++) {
        struct best_response plain;
        struct best_response strict;
        if (!response_find(game, steered, player, (struct scale){0, 1}, 0, &plain) ||
            !response_find(game, steered, player, (struct scale){0, 1}, problem->terms.strict * range,
                           &strict)) {
            return false;
        }
        figures->deviation_gains[player] = plain.gain;
        figures->prices[player] = strict.gain > CERTIFICATE_TOLERANCE * range ? strict.gain : 0;
        figures->net_value -= cost * figures->prices[player];
    }
    return true;
}

enum status tree_find_true_figures(const struct problem *problem, const struct policy *policy,
                                   struct solution *figures, struct error *error)
{
    TRY(solution_start(figures, problem->game.players, error));
    figures->upper_bound = NAN;
    struct target target = tree_target(problem, policy);
    struct game_limits limits = game_no_limits();
    SCOPED(mediated_end_scope) struct mediated_game *steered = NULL;
    TRY(mediated_build_unilateral(problem->game.own, &target, &limits, &steered, error));
    SCOPED_ARRAY(double, outcome, problem->game.outcomes);
    TRY(memory_status(outcome != NULL, error));
    for (size_t play = 0; play < steered->terminals; play++) {
        outcome[steered->outcome[play]] += mediated_leaver(steered, play) < 0 ? steered->chance[play] : 0;
    }
    figures->value =
        outcome_value(problem->game.own, outcome, problem->terms.worst_off ? NULL : problem->objective);
    figures->net_value = figures->value;
    return memory_status(find_gains(problem, steered, figures), error);
}

/* The model's value and price make way for the true ones, which are null if they cannot be found. */
json_t *tree_describe_worth(const struct problem *problem, const struct solution *solution)
{
    if (!problem_target_is_believed(problem) || !problem_has_target(problem)) {
        return json_object();
    }
    int32_t players = problem->game.players;
    struct error error = {0};
    SCOPED(tree_solution_free) struct tree_solution solved = {0};
    SCOPED(solution_free) struct solution truth = {0};
    bool found = (problem->profile ||
                  tree_solution_import(solution, problem->game.own, &solved, &error) == STATUS_OK) &&
                 tree_find_true_figures(problem, solved.policy, &truth, &error) == STATUS_OK;
    return json_pack("{s:o, s:o, s:{s:f, s:f}}", "optimum", document_number(found ? truth.value : NAN),
                     "price", document_number(found ? solution_price(&truth, players) : NAN), "model",
                     "optimum", solution->value, "price", solution_price(solution, players));
}
