#include "kinds/tree/equilibrium/methods/facts.h"

#include "kinds/tree/mediated/oversize.h"

#define LOW_PRICE 1e-3 /* reward ranges */

bool facts_out_of_reach(const struct solve_facts *facts)
{
    return facts->dag_is_large || facts->plays_refused;
}

bool facts_have_answer(const struct solve_facts *facts)
{
    return tree_solution_is_allowed(facts->best, facts->problem) ||
           tree_solution_is_allowed(facts->standby, facts->problem);
}

bool facts_have_equilibrium(const struct solve_facts *facts)
{
    const struct game *game = facts->problem->game;
    return (facts->best->policy && tree_solution_price(facts->best, game) == 0) ||
           (facts->standby->policy && tree_solution_price(facts->standby, game) == 0);
}

bool facts_trust_standby(const struct solve_facts *facts)
{
    return facts->problem->game->terminal_count > LARGE_GAME || facts_out_of_reach(facts);
}

bool gap_takes_price(const struct solve_problem *problem, const struct tree_solution *solution)
{
    return !problem->terms.priced && tree_solution_is_near(solution, problem->terms.gap) &&
           tree_solution_price(solution, problem->game) <= problem->terms.gap;
}

enum patience {
    PATIENCE_BRIEF,
    PATIENCE_MODERATE,
    PATIENCE_FOR_PROOF,
    PATIENCE_FULL
};

/* Where only the optimum will do and the plan DAG is refused, a relaxation must prove it. That has a chance
 * with two players, whose tuples are often exact, or if there is an equilibrium to prove, or no gap to close.
 */
static enum patience patience_if_refused(const struct solve_facts *facts)
{
    const struct solve_problem *problem = facts->problem;
    const struct tree_solution *standby = facts->standby;
    if (problem->terms.best_effort || problem->terms.capped || gap_takes_price(problem, standby)) {
        return PATIENCE_MODERATE;
    }
    if (problem->terms.gap > 0 || problem->terms.priced || standby->policy == NULL) {
        return PATIENCE_FULL;
    }
    bool has_no_gap = standby->upper_bound - standby->value <= 1e-9 * game_reward_range(problem->game);
    return problem->game->players == 2 || facts_have_equilibrium(facts) || has_no_gap ? PATIENCE_FOR_PROOF
                                                                                      : PATIENCE_BRIEF;
}

static enum patience patience_of(const struct solve_facts *facts)
{
    enum patience patience = patience_if_refused(facts);
    return facts->dag_refused || patience == PATIENCE_MODERATE ? patience : PATIENCE_FULL;
}

static const struct {
    double most_plays;
    struct work_limits work;
} patiences[] = {
    [PATIENCE_BRIEF] = {2e4, {1e8, 8e8}},
    [PATIENCE_MODERATE] = {1.2e6, {4e9, 1.5e10}},
    [PATIENCE_FOR_PROOF] = {1.2e6, {4e9, USUAL_COLUMN_WORK}},
    [PATIENCE_FULL] = {INFINITY, {INTERIOR_LONG, USUAL_COLUMN_WORK}},
};

struct work_limits facts_patience(const struct solve_facts *facts)
{
    return patiences[patience_of(facts)].work;
}

/* Learners who play apart may cycle, and their price then stays high. Advice that is correlated does better.
 */
static bool learners_fell_short(const struct solve_facts *facts)
{
    const struct game *game = facts->problem->game;
    return facts->learnt_rounds == MANY_ROUNDS && !facts_have_answer(facts) &&
           facts->standby->policy != NULL &&
           tree_solution_price(facts->standby, game) > LOW_PRICE * game_reward_range(game);
}

bool facts_favour_relaxing(const struct solve_facts *facts)
{
    const struct solve_problem *problem = facts->problem;
    double plays = oversize_least_plays(facts->counts, problem->game->players, problem->concept_info);
    double most = patiences[patience_of(facts)].most_plays;
    return plays <= (learners_fell_short(facts) ? 4 * most : most) || facts->standby->policy == NULL;
}

bool facts_rest_on_dag(const struct solve_facts *facts)
{
    return patience_if_refused(facts) == PATIENCE_BRIEF || !facts_favour_relaxing(facts);
}
