/* Each method on its own, and the certificate that judges them. */
#include <math.h>

#include "common/rng.h"
#include "kinds/tree/equilibrium/certificate/certificate.h"
#include "kinds/tree/equilibrium/incentives/reduce.h"
#include "kinds/tree/equilibrium/methods/order.h"
#include "kinds/tree/mediated/policy.h"
#include "solving.h"

struct method_trial {
    struct game *game;
    struct solve_problem problem;
    struct model model;
    struct incentive_lp incentives;
    struct candidate candidate;
    struct tree_solution solution;
    struct error error;
};

static void trial_start_on(struct method_trial *trial, struct game *game, const char *concept_name,
                           const char *objective, struct solve_terms terms)
{
    *trial = (struct method_trial){.game = game, .problem = problem_of(game, concept_name, objective)};
    trial->problem.terms = terms;
    assert_ok(model_make(&trial->problem, &trial->model, &trial->error), &trial->error);
    assert_ok(model_build_dag(&trial->model, DAG_EXACT, INT64_MAX, &trial->error), &trial->error);
    assert_ok(model_apply_dominance(&trial->model, &trial->error), &trial->error);
    assert_ok(incentive_lp_make(&trial->model, &trial->incentives, &trial->error), &trial->error);
}

static void trial_start(struct method_trial *trial, struct game *game, const char *concept_name,
                        const char *objective)
{
    trial_start_on(trial, game, concept_name, objective, (struct solve_terms){0});
}

static void trial_end(struct method_trial *trial)
{
    tree_solution_free(&trial->solution);
    candidate_free(&trial->candidate);
    incentive_lp_free(&trial->incentives);
    model_free(&trial->model);
    solve_problem_free(&trial->problem);
    game_free(trial->game);
}

static enum status certify(struct method_trial *trial)
{
    double flaw = 0;
    return certificate_check(&trial->model, trial->candidate.prices, trial->candidate.flow, &trial->solution,
                             &flaw, &trial->error);
}

static double certified_value(struct method_trial *trial, method_run *run)
{
    struct solve_reporter progress = {.model = &trial->model};
    tree_solution_free(&trial->solution);
    candidate_free(&trial->candidate);
    assert_ok(run(&trial->incentives, &progress, &trial->candidate, &trial->error), &trial->error);
    assert_ok(candidate_clean(&trial->candidate, &trial->model, 1e-10, &trial->solution, &trial->error),
              &trial->error);
    assert_ok(certify(trial), &trial->error);
    assert_true(trial->solution.optimal);
    return trial->solution.net_value;
}

static void methods_agree_on_random_games(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < SEEDS(600); seed++) {
        struct method_trial trial;
        struct solve_terms priced = {.strict = seed % 7 < 3 ? 0.02 : 0, .priced = true, .payment_cost = 0.7};
        trial_start_on(&trial,
                       random_game(seed, (struct random_shape){.depth = 4 + (int32_t)(seed % 5 == 0)}),
                       concept_at(seed % 8)->name, seed % 3 ? "welfare" : "player:1",
                       seed / 8 % 3 ? (struct solve_terms){0} : priced);
        double value = certified_value(&trial, method_simplex);
        assert_near(certified_value(&trial, method_interior), value, 1e-8);
        assert_near(certified_value(&trial, method_reduced), value, 1e-8);
        assert_near(certified_value(&trial, method_columns), value, 1e-8);
        assert_near(certified_value(&trial, method_broken_rows), value, 1e-8);
        if (method_rows(&trial.incentives) <= 50) {
            assert_near(certified_value(&trial, method_exact), value, 1e-8);
        }
        trial_end(&trial);
    }
}

/* Defecting is better for each whatever the other does. So one who is told to defect needs no other choice.
 */
static void a_reduction_drops_dominated_actions_and_keeps_obeying(void **state)
{
    (void)state;
    struct method_trial trial;
    struct reduction reduction;
    trial_start(&trial, games_from_text("NFG 1 R \"\" { \"A\" \"B\" } { 2 2 } 3 3 5 0 0 5 1 1"), "efce",
                NULL);
    assert_true(reduction_make(&reduction, &trial.incentives));
    assert_int_equal(trial.incentives.seats.infosets, 4);
    assert_int_equal(reduction.reduced.seats.infosets, 2);
    for (int32_t infoset = 0; infoset < 2; infoset++) {
        assert_true(reduction.reduced.obedient[reduction.reduced.seats.first[infoset]]);
        assert_int_equal(treeplex_actions(&reduction.reduced.seats, infoset), 2);
    }
    reduction_free(&reduction);
    assert_near(certified_value(&trial, method_reduced), 2, 1e-9);
    trial_end(&trial);
}

/* Wider games than above, in which both sides have much to drop. */
static void reduced_lps_keep_their_optima(void **state)
{
    (void)state;
    int64_t whole[2] = {0};
    int64_t left[2] = {0};
    for (uint64_t seed = 0; seed < SEEDS(200); seed++) {
        struct method_trial trial;
        struct reduction reduction;
        struct solve_terms terms = {.priced = seed % 3 == 0, .payment_cost = 2};
        trial_start_on(&trial,
                       random_game(seed, (struct random_shape){.players = 2, .depth = 5, .actions = 3}),
                       concept_at(3 + seed % 5)->name, "welfare", terms);
        assert_true(reduction_make(&reduction, &trial.incentives));
        whole[0] += trial.incentives.seats.sequences;
        whole[1] += trial.incentives.dag->edges;
        left[0] += reduction.reduced.seats.sequences;
        left[1] += reduction.reduced.dag->edges;
        reduction_free(&reduction);
        double value = certified_value(&trial, method_simplex);
        assert_near(certified_value(&trial, method_reduced), value, 1e-8);
        trial_end(&trial);
    }
    assert_true(left[0] < whole[0] && left[1] < whole[1]);
}

/* The second player's payoff is a draw of its own less `opposed` times the first's. */
static struct game *random_table(int actions, int opposed)
{
    struct rng rng = rng_make(1, 0);
    struct buffer text = buffer_make(BUFFER_LARGE);
    buffer_printf(&text, "NFG 1 R \"\" { \"A\" \"B\" } { %d %d }\n", actions, actions);
    for (int cell = 0; cell < actions * actions; cell++) {
        int first = (int)(100 * rng_unit(&rng));
        buffer_printf(&text, "%d %d\n", first, (int)(100 * rng_unit(&rng)) - opposed * first);
    }
    return games_from_buffer(&text);
}

static void a_large_table_gets_row_generation_unless_most_rows_bind(void **state)
{
    (void)state;
    static const struct {
        int opposed;
        const char *method;
    } cases[] = {{0, "row generation"}, {50, "interior point"}};
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        struct method_trial trial;
        trial_start(&trial, random_table(24, cases[i].opposed), "efce", "player:1");
        struct tree_solution solution = solution_of(&trial.problem);
        assert_string_equal(solution.method, cases[i].method);
        assert_near(solution.value, certified_value(&trial, method_interior), 1e-7);
        tree_solution_free(&solution);
        trial_end(&trial);
    }
}

static void payoffs_of_very_different_sizes_get_exact_arithmetic(void **state)
{
    (void)state;
    struct method_trial trial;
    trial_start(&trial, games_from_text("0,-1,1\n1,775820368541,-1\n-1,1,0\n"), "efce", "welfare");
    struct tree_solution solution = solution_of(&trial.problem);
    assert_string_equal(solution.method, "exact simplex");
    assert_near(solution.value, 0, 1e-9);
    assert_near(solution.deviation_gains[0] + solution.deviation_gains[1], 0, 1e-3);
    tree_solution_free(&solution);
    trial_end(&trial);
}

/* Replaces chicken's policy by one that always advises these actions. Dare is 0 and yield is 1. */
static void advise_always(struct method_trial *trial, int32_t first, int32_t second)
{
    const struct transcripts *all = &trial->model.open->transcripts;
    double *mu = array_new((size_t)all->tree.sequences, sizeof *mu);
    for (int32_t decision = 0; decision < all->tree.infosets; decision++) {
        mu[all->tree.first[decision] + (transcripts_situation(all, decision).infoset == 0 ? first : second)] =
            1;
    }
    policy_free(trial->solution.policy);
    assert_ok(policy_make(trial->game, all, mu, 0, &trial->solution.policy, &trial->error), &trial->error);
    free(mu);
    trial->solution.plan_count = 1;
    trial->solution.plan_weights[0] = 1;
    trial->solution.plan_actions[0] = first;
    trial->solution.plan_actions[1] = second;
}

static void the_certificate_rejects_what_is_no_equilibrium(void **state)
{
    (void)state;
    struct method_trial trial;
    trial_start(&trial, games_builtin("chicken"), "ce", NULL);
    certified_value(&trial, method_simplex);
    advise_always(&trial, 1, 1);
    /* Without prices the bound is 12, which this advice reaches: only the gains are wrong. */
    memset(trial.candidate.prices, 0, (size_t)trial.incentives.seats.sequences * sizeof(double));
    assert_int_equal(certify(&trial), STATUS_FAILED);
    assert_contains(trial.error.message, "the certificate failed");
    assert_near(trial.solution.value, 12, 1e-12);
    assert_near(trial.solution.upper_bound, 12, 1e-12);
    assert_near(trial.solution.deviation_gains[1], 1, 1e-12);
    trial_end(&trial);
}

static void the_certificate_rejects_what_is_not_optimal(void **state)
{
    (void)state;
    struct method_trial trial;
    trial_start(&trial, games_builtin("chicken"), "ce", NULL);
    certified_value(&trial, method_simplex);
    advise_always(&trial, 0, 1);
    assert_ok(certify(&trial), &trial.error);
    assert_false(trial.solution.optimal);
    assert_near(trial.solution.deviation_gains[0] + trial.solution.deviation_gains[1], 0, 1e-12);
    assert_near(trial.solution.value, 9, 1e-12);
    assert_near(trial.solution.upper_bound, 10.5, 1e-9);
    trial_end(&trial);
}

static void the_certificate_rejects_advice_that_is_not_its_plans(void **state)
{
    (void)state;
    struct method_trial trial;
    trial_start(&trial, games_builtin("chicken"), "ce", NULL);
    certified_value(&trial, method_simplex);
    trial.solution.plan_weights[0] -= 1e-3;
    trial.solution.plan_weights[1] += 1e-3;
    assert_int_equal(certify(&trial), STATUS_FAILED);
    trial_end(&trial);
}

static void advice_without_plans_must_be_a_flow_of_the_plan_dag(void **state)
{
    (void)state;
    struct method_trial trial;
    struct candidate again = {0};
    trial_start(&trial, games_builtin("kuhn:players=2,ranks=3"), "efce", NULL);
    certified_value(&trial, method_simplex);
    trial.solution.plan_count = 0;
    assert_int_equal(certify(&trial), STATUS_FAILED);
    assert_int_equal(method_simplex(&trial.incentives, NULL, &again, &trial.error), STATUS_OK);
    trial.candidate.flow = again.flow;
    again.flow = NULL;
    assert_int_equal(certify(&trial), STATUS_OK);
    memset(trial.candidate.flow, 0, (size_t)trial.incentives.dag->edges * sizeof(double));
    assert_int_equal(certify(&trial), STATUS_FAILED);
    candidate_free(&again);
    trial_end(&trial);
}

static void any_prices_give_a_true_bound(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < SEEDS(160); seed++) {
        struct method_trial trial;
        struct rng rng = rng_make(seed, 0);
        trial_start(&trial, random_game(seed, (struct random_shape){0}), concept_at(seed % 8)->name, NULL);
        double value = certified_value(&trial, method_simplex);
        for (int32_t at = 0; at < trial.incentives.seats.sequences; at++) {
            trial.candidate.prices[at] += (rng_unit(&rng) - 0.5) * (seed % 2 ? 0.01 : 10);
        }
        double bound = certificate_bound(&trial.model, trial.candidate.prices);
        assert_true(scale_out(trial.model.scales.objective, bound) >= value - 1e-9);
        trial_end(&trial);
    }
}

struct watched {
    double optimum;
    struct solve_progress last;
};

static void watch(void *context, const struct solve_progress *progress)
{
    struct watched *watched = context;
    assert_non_null(progress->phase);
    assert_false(progress->lower > watched->optimum + 1e-7 || progress->upper < watched->optimum - 1e-7);
    assert_false(progress->lower < watched->last.lower - 1e-9 || progress->upper > watched->last.upper);
    watched->last = *progress;
}

static void bounds_close_on_the_optimum_and_watching_changes_nothing(void **state)
{
    (void)state;
    static const char *const cases[][3] = {{"kuhn:ranks=4", "nfcce", "column generation"},
                                           {"sheriff:items=10", "efce", "interior point"},
                                           {"chicken", "efce", "simplex"}};
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        struct game *game = games_builtin(cases[i][0]);
        struct solve_problem problem = problem_of(game, cases[i][1], NULL);
        struct tree_solution solutions[2] = {solution_of(&problem)};
        struct buffer bytes[2] = {buffer_make(BUFFER_LARGE), buffer_make(BUFFER_LARGE)};
        struct watched watched = {solutions[0].value, {.lower = NAN, .upper = NAN}};
        struct error error = {0};
        assert_ok(
            solve_optimum(&problem, &(struct solve_watcher){watch, NULL, &watched}, &solutions[1], &error),
            &error);
        assert_string_equal(solutions[1].method, cases[i][2]);
        assert_near(watched.last.lower, watched.last.upper, 1e-7);
        for (int run = 0; run < 2; run++) {
            store_solution(&solutions[run], game, &bytes[run]);
            tree_solution_free(&solutions[run]);
        }
        assert_int_equal(bytes[0].size, bytes[1].size);
        assert_memory_equal(bytes[0].data, bytes[1].data, bytes[0].size);
        buffer_free(&bytes[0]);
        buffer_free(&bytes[1]);
        solve_problem_free(&problem);
        game_free(game);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(methods_agree_on_random_games),
        cmocka_unit_test(a_reduction_drops_dominated_actions_and_keeps_obeying),
        cmocka_unit_test(reduced_lps_keep_their_optima),
        cmocka_unit_test(a_large_table_gets_row_generation_unless_most_rows_bind),
        cmocka_unit_test(payoffs_of_very_different_sizes_get_exact_arithmetic),
        cmocka_unit_test(the_certificate_rejects_what_is_no_equilibrium),
        cmocka_unit_test(the_certificate_rejects_what_is_not_optimal),
        cmocka_unit_test(the_certificate_rejects_advice_that_is_not_its_plans),
        cmocka_unit_test(advice_without_plans_must_be_a_flow_of_the_plan_dag),
        cmocka_unit_test(any_prices_give_a_true_bound),
        cmocka_unit_test(bounds_close_on_the_optimum_and_watching_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
