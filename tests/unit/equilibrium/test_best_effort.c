/* What the solver gives where it cannot give the optimum, and within a cap on the price. */
#include <math.h>

#include "kinds/tree/equilibrium/certificate/response.h"
#include "kinds/tree/equilibrium/profiles/profiles.h"
#include "kinds/tree/mediated/dag/plan_dag.h"
#include "solving.h"

#define NEAR 1e-6

struct yardstick {
    const struct solve_problem *problem;
    double optimum;
    double optimum_at_cost; /* of the net value, when a unit of price costs COST */
    int answers;
    int priced;
};

#define COST 3

static double optimum_with(struct solve_problem problem, struct solve_terms terms)
{
    problem.terms = terms;
    problem.limits = game_default_limits();
    struct tree_solution solution = solution_of(&problem);
    double value = solution.net_value;
    assert_true(solution.optimal);
    tree_solution_free(&solution);
    return value;
}

/* The price and the value are found again, in the game that learners would meet. */
static void check_figures(const struct solve_problem *problem, const struct policy *policy, double value,
                          const double *prices)
{
    const struct game *game = problem->game;
    struct target target = {TARGET_POLICY, NULL, problem->concept_info, policy};
    struct game_limits limits = game_default_limits();
    struct mediated_game *steered = NULL;
    struct error error = {0};
    assert_ok(mediated_build_unilateral(game, &target, &limits, &steered, &error), &error);
    double mean = 0;
    double least = INFINITY;
    for (size_t play = 0; play < steered->terminals; play++) {
        mean += mediated_leaver(steered, play) < 0
                    ? steered->chance[play] * problem->objective[steered->outcome[play]]
                    : 0;
    }
    for (int32_t player = 0; player < game->players; player++) {
        struct best_response response;
        assert_true(response_find(game, steered, player, (struct scale){0, 1},
                                  problem->terms.strict * game_reward_range(game), &response));
        assert_near(prices[player], response.gain, NEAR);
        least = fmin(least, response.obeying);
    }
    assert_near(value, problem->terms.worst_off ? least : mean, NEAR);
    mediated_free(steered);
}

static void check_answer(void *context, const struct solution *answer)
{
    struct yardstick *yardstick = context;
    const struct game *game = yardstick->problem->game;
    struct tree_solution advice;
    struct error error = {0};
    assert_ok(tree_solution_import(answer, game, &advice, &error), &error);
    check_figures(yardstick->problem, advice.policy, answer->value, answer->prices);
    tree_solution_free(&advice);
    double price = solution_price(answer, game->players);
    assert_true(answer->upper_bound >= yardstick->optimum - NEAR);
    assert_true(answer->value - COST * price <= yardstick->optimum_at_cost + NEAR);
    assert_true((price > 0 && !yardstick->problem->terms.priced) ||
                answer->net_value <= yardstick->optimum + NEAR);
    assert_true(!answer->optimal || fabs(answer->net_value - yardstick->optimum) <= NEAR);
    yardstick->answers++;
    yardstick->priced += price > 0;
}

/* A limit on time or memory leaves the last answer that was handed over, so each of those is checked too. */
static void at_any_limit_a_best_effort_answers_truthfully(void **state)
{
    (void)state;
    int priced = 0;
    for (uint64_t seed = 0; seed < SEEDS(320); seed++) {
        struct game *game = random_game(seed, (struct random_shape){.players = 2 + (int32_t)(seed % 3 / 2),
                                                                    .depth = 4,
                                                                    .actions = 3,
                                                                    .strategic = seed % 7 == 0});
        struct solve_problem problem = problem_of(game, concept_at(seed % 8)->name, NULL);
        struct solve_terms terms = {.worst_off = seed % 5 == 0};
        if (seed % 11 == 0) {
            terms = (struct solve_terms){.strict = 0.01, .priced = true, .payment_cost = 2};
        }
        struct solve_terms at_cost = terms;
        at_cost.priced = true;
        at_cost.payment_cost = COST;
        struct yardstick yardstick = {&problem, optimum_with(problem, terms), optimum_with(problem, at_cost),
                                      0, 0};
        problem.terms = terms;
        problem.terms.best_effort = true;
        for (int64_t share = terms.strict > 0 ? 16 : 1; share <= 64; share *= 4) {
            struct solution answer;
            struct error error = {0};
            struct solve_watcher watcher = {.improve = check_answer, .context = &yardstick};
            int before = yardstick.answers;
            problem.limits.max_mediated_size = share * game->terminal_count;
            assert_ok(solve_and_export(&problem, &watcher, &answer, &error), &error);
            assert_true(answer.optimal || yardstick.answers > before);
            check_answer(&yardstick, &answer);
            solution_free(&answer);
        }
        priced += yardstick.priced;
        solve_problem_free(&problem);
        game_free(game);
    }
    assert_true(priced > SEEDS(20));
}

/* By duality, the best value within a cap is the least, over all costs, of the net value plus the cap's cost.
 */
static void a_cap_is_met_and_no_cost_shows_better(void **state)
{
    (void)state;
    int binding = 0;
    for (uint64_t seed = 0; seed < SEEDS(160); seed++) {
        struct game *game = random_game(
            seed, (struct random_shape){.players = 2, .depth = 4, .actions = 3, .strategic = seed % 3 == 0});
        struct solve_problem problem = problem_of(game, concept_at(seed % 8)->name, "player:1");
        double cap = 0.02 * (double)(1 + seed % 9);
        problem.terms = (struct solve_terms){.priced = true, .capped = true, .max_price = cap};
        struct tree_solution found = solution_of(&problem);
        double price = tree_solution_price(&found, game);
        check_figures(&problem, found.policy, found.value, found.prices);
        assert_true(found.optimal && price <= cap * (1 + 1e-9));
        binding += price > cap - NEAR;
        double costs[2] = {0, 9 / cap};
        double least = INFINITY;
        for (int step = 0; seed < 24 && step < 60; step++) {
            double bounds[2];
            double third = (costs[1] - costs[0]) / 3;
            for (int side = 0; side < 2; side++) {
                double cost = costs[0] + (1 + side) * third;
                bounds[side] =
                    optimum_with(problem, (struct solve_terms){.priced = true, .payment_cost = cost}) +
                    cost * cap;
                least = fmin(least, bounds[side]);
            }
            costs[bounds[0] < bounds[1]] += bounds[0] < bounds[1] ? -third : third;
        }
        assert_true(isinf(least) || fabs(least - found.value) < 1e-5);
        tree_solution_free(&found);
        solve_problem_free(&problem);
        game_free(game);
    }
    assert_true(binding > SEEDS(40));
}

static struct tree_solution found_by(const struct solve_problem *problem, profile_finder *find,
                                     int32_t rounds)
{
    struct mediated_game *plain = mediated_of(problem->game, (struct target){.kind = TARGET_NONE});
    struct tree_solution found;
    struct error error = {0};
    assert_ok(
        profiles_try((struct profile_search){problem, plain, .rounds = rounds}, "", find, &found, &error),
        &error);
    assert_non_null(found.policy);
    mediated_free(plain);
    return found;
}

/* Each of two sees one of three items, and says one of three words. Both gain if each names the other's item.
 */
static void players_who_need_a_code_find_one(void **state)
{
    (void)state;
    struct buffer text = buffer_make(BUFFER_LARGE);
    static const char three[] = "\"\" { \"a\" \"b\" \"c\" } 0\n";
    buffer_append_text(&text, "EFG 2 R \"\" { \"A\" \"B\" }\nc \"\" 1 \"\" {");
    for (int deal = 0; deal < 9; deal++) {
        buffer_append_text(&text, deal < 8 ? " \"\" 1/9" : " \"\" 1/9 } 0\n");
    }
    for (int play = 0; play < 729; play++) {
        int items[] = {play / 243, play / 81 % 3};
        for (int move = 0, span = 81; move < 4; move++, span /= 3) {
            int heard[] = {0, 1 + play / 27 % 3, 4 + play / 9 % 9, 4 + play / 9 % 9};
            if (play % span == 0) {
                buffer_printf(&text, "p \"\" %d %d %s", 1 + move % 2, 1 + items[move % 2] + 3 * heard[move],
                              three);
            }
        }
        int won = play / 3 % 3 == items[1] && play % 3 == items[0];
        buffer_printf(&text, "t \"\" %d \"\" { %d %d }\n", 1 + won, won, won);
    }
    struct game *game = games_from_buffer(&text);
    struct solve_problem problem = problem_of(game, "efce", NULL);
    struct tree_solution found = found_by(&problem, find_greedily, 0);
    assert_true(found.optimal);
    assert_near(found.value, 2, 1e-12);
    tree_solution_free(&found);
    solve_problem_free(&problem);
    game_free(game);
}

static void the_price_of_the_learners_play_falls(void **state)
{
    (void)state;
    struct game *game = games_builtin("kuhn:ranks=6");
    struct solve_problem problem = problem_of(game, "efce", NULL);
    double price = INFINITY;
    for (int32_t rounds = 8; rounds <= 512; rounds *= 8) {
        struct tree_solution found = found_by(&problem, find_by_learning, rounds);
        assert_true(tree_solution_price(&found, game) < price);
        price = tree_solution_price(&found, game);
        tree_solution_free(&found);
    }
    assert_true(price < 1e-3 * game_reward_range(game));
    solve_problem_free(&problem);
    game_free(game);
}

/* The limit is the least at which the DAG is built, to within a factor of 1.25. */
static void sampling_refuses_no_plan_dag_that_fits(void **state)
{
    (void)state;
    static const char *const specs[] = {"kuhn:ranks=4", "kuhn:players=2,ranks=6", "ridesharing",
                                        "battleship"};
    for (size_t at = 0; at < 2 * sizeof specs / sizeof specs[0]; at++) {
        struct game *game = games_builtin(specs[at / 2]);
        const struct concept_info *concept_info = concept_named(at % 2 ? "efce" : "nfcce");
        struct mediated_game *open = NULL;
        struct game_limits limits = game_default_limits();
        struct error error = {0};
        assert_ok(mediated_build_unilateral(game, &(struct target){TARGET_OPEN, .concept_info = concept_info},
                                            &limits, &open, &error),
                  &error);
        limits.max_mediated_size = 400;
        assert_int_equal(
            plan_dag_foresee(game, concept_info, &open->transcripts, &limits, &(struct error){0}),
            STATUS_LIMIT);
        while (mediator_dag_build(game, concept_info, &open->transcripts, DAG_EXACT, &limits, &open->dag,
                                  &(struct error){0})) {
            mediator_dag_free(open->dag);
            limits.max_mediated_size += limits.max_mediated_size / 4;
        }
        assert_ok(plan_dag_foresee(game, concept_info, &open->transcripts, &limits, &error), &error);
        mediated_free(open);
        game_free(game);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(at_any_limit_a_best_effort_answers_truthfully),
        cmocka_unit_test(a_cap_is_met_and_no_cost_shows_better),
        cmocka_unit_test(players_who_need_a_code_find_one),
        cmocka_unit_test(the_price_of_the_learners_play_falls),
        cmocka_unit_test(sampling_refuses_no_plan_dag_that_fits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
