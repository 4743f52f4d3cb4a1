/* The answers that need no plan DAG, against the exact ones. */
#include <math.h>

#include "kinds/tree/equilibrium/methods/search.h"
#include "kinds/tree/equilibrium/profiles/profiles.h"
#include "kinds/tree/mediated/policy.h"
#include "solving.h"

#define NEAR 1e-6

static void assert_brackets(const struct tree_solution *solution, double optimum)
{
    assert_true(solution->net_value <= optimum + NEAR && solution->upper_bound >= optimum - NEAR);
    assert_true(!solution->optimal || solution->upper_bound - solution->net_value <= NEAR);
}

static void oppose(struct game *game)
{
    for (int32_t terminal = 0; terminal < game->terminal_count; terminal++) {
        game->payoffs[2 * (size_t)terminal + 1] = 3 - game_payoff(game, terminal, 0);
    }
    game->payoff_min = -3;
    game->payoff_max = 6;
}

/* The listed plans, when mixed, make each action as likely as the profile does. */
static void assert_plans_mix_to_profile(const struct game *game, const struct tree_solution *solution)
{
    for (int32_t infoset = 0; solution->plan_count > 0 && infoset < game->infoset_count; infoset++) {
        const struct game_infoset *set = &game->infosets[infoset];
        double reach = 0;
        double first = 0;
        for (size_t plan = 0; plan < (size_t)solution->plan_count; plan++) {
            int32_t action = solution->plan_actions[plan * (size_t)game->infoset_count + (size_t)infoset];
            reach += action >= 0 ? solution->plan_weights[plan] : 0;
            first += action == 0 ? solution->plan_weights[plan] : 0;
        }
        assert_near(first, reach * solution->policy->profile[set->first_action], 1e-9);
        assert_true(set->player == GAME_CHANCE || set->parent_action >= 0 || fabs(reach - 1) < 1e-9);
    }
}

static void a_nash_profile_and_its_bound_bracket_the_optimum(void **state)
{
    (void)state;
    int optimal[2] = {0};
    int short_of_it = 0;
    for (uint64_t seed = 0; seed < SEEDS(1600); seed++) {
        bool opposed = seed / 8 % 2;
        struct game *game = random_game(
            seed, (struct random_shape){.players = opposed ? 2 : 0, .depth = 5, .strategic = seed % 11 == 0});
        if (opposed) {
            oppose(game);
        }
        struct solve_problem problem = problem_of(game, concept_at(seed % 8)->name,
                                                  seed % 3            ? "player:1"
                                                  : game->players > 1 ? "player:2"
                                                                      : NULL);
        struct tree_solution exact = solution_of(&problem);
        struct tree_solution found;
        struct error error = {0};
        struct mediated_game *plain = mediated_of(game, (struct target){.kind = TARGET_NONE});
        assert_ok(profiles_solve(&problem, plain, &found, &error), &error);
        mediated_free(plain);
        assert_true(found.policy != NULL || !opposed);
        if (found.policy != NULL) {
            assert_brackets(&found, exact.value);
            assert_true(profiles_list_plans(&problem, &found));
            assert_plans_mix_to_profile(game, &found);
            optimal[opposed] += found.optimal;
            short_of_it += found.value < exact.value - NEAR;
        }
        assert_true(found.optimal || !opposed || seed % 8 > 2);
        tree_solution_free(&found);
        tree_solution_free(&exact);
        solve_problem_free(&problem);
        game_free(game);
    }
    assert_true(optimal[0] > SEEDS(200) && optimal[1] > SEEDS(400) && short_of_it > SEEDS(80));
}

static struct tree_solution relaxed_solution(const struct solve_problem *problem, enum dag_kind kind)
{
    struct model model;
    struct tree_solution solution = {0};
    struct error error = {0};
    assert_ok(model_make(problem, &model, &error), &error);
    assert_ok(model_build_dag(&model, kind, INT64_MAX, &error), &error);
    struct solve_reporter progress = {&(struct solve_watcher){0}, &model,
                                      .now = {.lower = NAN, .upper = NAN}};
    assert_ok(search_methods(&model, &progress, &solution, &error), &error);
    assert_true(progress.now.lower <=
                solution.net_value + NEAR); /* the relaxation's value is no lower bound */
    model_free(&model);
    return solution;
}

static void the_relaxation_and_local_search_bracket_the_optimum(void **state)
{
    (void)state;
    int optimal = 0;
    for (uint64_t seed = 0; seed < SEEDS(600); seed++) {
        struct game *game =
            random_game(seed, (struct random_shape){.players = 2 + (int32_t)(seed % 2), .depth = 5});
        struct solve_problem problem = problem_of(game, concept_at(seed % 3)->name, NULL);
        if (seed % 5 == 0) {
            problem.terms = (struct solve_terms){.strict = 0.01, .priced = true, .payment_cost = 2};
        }
        struct tree_solution exact = solution_of(&problem);
        struct tree_solution found = relaxed_solution(&problem, DAG_TUPLES);
        struct tree_solution looser = relaxed_solution(&problem, DAG_TRANSCRIPTS);
        assert_brackets(&found, exact.net_value);
        assert_brackets(&looser, exact.net_value);
        assert_true(found.upper_bound <= looser.upper_bound + NEAR);
        tree_solution_free(&looser);
        optimal += found.optimal;
        tree_solution_free(&found);
        tree_solution_free(&exact);
        solve_problem_free(&problem);
        game_free(game);
    }
    assert_true(optimal > SEEDS(540));
}

static void in_poker_the_relaxation_is_near_but_not_exact(void **state)
{
    (void)state;
    struct game *game = games_builtin("kuhn");
    struct solve_problem problem = problem_of(game, "nfcce", NULL);
    struct tree_solution found = relaxed_solution(&problem, DAG_TUPLES);
    assert_brackets(&found, -0.011026252);
    assert_near(found.value, -0.011026252, 1e-6);
    assert_true(!found.optimal && found.upper_bound < found.value + 0.002);
    tree_solution_free(&found);
    solve_problem_free(&problem);
    game_free(game);
}

/* A short cut finds an equilibrium but no useful bound, and the tuple tree is far too large. */
static void the_transcripts_prove_a_pure_equilibrium_of_five_players_optimal(void **state)
{
    (void)state;
    struct game *game = games_builtin("kuhn:players=5,ranks=5");
    struct solve_problem problem = problem_of(game, "efce", NULL);
    struct tree_solution found = solution_of(&problem);
    assert_true(found.optimal);
    assert_near(found.value, 0, NEAR);
    tree_solution_free(&found);
    solve_problem_free(&problem);
    game_free(game);
}

/* The LP of this game's tuple tree would take hours to factorise. */
static void poker_with_four_players_has_a_best_effort(void **state)
{
    (void)state;
    struct game *game = games_builtin("kuhn:players=4,ranks=5");
    struct solve_problem problem = problem_of(game, "efce", NULL);
    problem.terms.gap = 1;
    struct tree_solution found = solution_of(&problem);
    assert_string_equal(found.method, "relaxation and local search");
    assert_true(found.upper_bound - found.value <= 1 && found.value <= optimum_of(game, "cert"));
    for (int32_t player = 0; player < game->players; player++) {
        assert_true(found.deviation_gains[player] <= NEAR);
    }
    tree_solution_free(&found);
    solve_problem_free(&problem);
    game_free(game);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_nash_profile_and_its_bound_bracket_the_optimum),
        cmocka_unit_test(the_relaxation_and_local_search_bracket_the_optimum),
        cmocka_unit_test(in_poker_the_relaxation_is_near_but_not_exact),
        cmocka_unit_test(the_transcripts_prove_a_pure_equilibrium_of_five_players_optimal),
        cmocka_unit_test(poker_with_four_players_has_a_best_effort),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
