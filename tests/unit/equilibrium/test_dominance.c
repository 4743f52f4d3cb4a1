/* Games whose optimum hangs on a long chain of dominated actions, and the search that finds such chains. */
#include "kinds/tree/equilibrium/certificate/certificate.h"
#include "kinds/tree/equilibrium/dominance.h"
#include "kinds/tree/equilibrium/methods/method.h"
#include "kinds/tree/game/joint_moves.h"
#include "solving.h"

/* Whoever stops gets 2 more than the other, and each pass adds 1 to both. Welfare is 2 if the first stops. */
static struct game *centipede(int moves)
{
    struct buffer text = buffer_make(BUFFER_LARGE);
    buffer_printf(&text, "EFG 2 R \"\" { \"A\" \"B\" }\n");
    for (int move = 0; move <= moves; move++) {
        int player = move % 2;
        if (move < moves) {
            buffer_printf(&text, "p \"\" %d %d \"\" { \"stop\" \"pass\" } 0\n", player + 1, move / 2 + 1);
        }
        buffer_printf(&text, "t \"\" %d \"\" { %d %d }\n", move + 1, move + 2 - 2 * player,
                      move + 2 * player);
    }
    return games_from_buffer(&text);
}

/* Both get the lower claim, and 2 goes from the higher claimant to the lower. The least claim is 2. */
static struct game *travellers(int claims)
{
    struct buffer text = buffer_make(BUFFER_LARGE);
    buffer_printf(&text, "NFG 1 R \"\" { \"A\" \"B\" } { %d %d }\n", claims, claims);
    for (int second = 2; second < claims + 2; second++) {
        for (int first = 2; first < claims + 2; first++) {
            int lower = first < second ? first : second;
            int reward = 2 * ((first < second) - (first > second));
            buffer_printf(&text, "%d %d\n", lower + reward, lower - reward);
        }
    }
    return games_from_buffer(&text);
}

static void a_long_centipede_ends_at_once_unless_the_players_commit(void **state)
{
    (void)state;
    static const char *const concepts[] = {"efcce", "efce", "ccert", "cert", "comm", "bce"};
    struct game *game = centipede(40);
    for (size_t i = 0; i < ARRAY_LENGTH(concepts); i++) {
        assert_near(optimum_of(game, concepts[i]), 2, 1e-7);
    }
    assert_near(optimum_of(game, "nfccert"), 82, 1e-7);
    game_free(game);
}

/* Whoever takes at move k gets 0.4 times 2^k, and the other a quarter of that. */
static void a_doubling_centipede_is_certified_at_the_scale_that_it_reaches(void **state)
{
    (void)state;
    for (int moves = 20; moves <= 200; moves += 45) {
        struct game *game = centipede(moves);
        for (int move = 0; move <= moves; move++) {
            game->payoffs[2 * move + move % 2] = ldexp(0.4, move);
            game->payoffs[2 * move + 1 - move % 2] = ldexp(0.1, move);
        }
        game->payoff_min = 0.1;
        game->payoff_max = ldexp(0.4, moves);
        struct solve_problem problem = problem_of(game, "efce", NULL);
        struct tree_solution solution = solution_of(&problem);
        assert_near(solution.value, 0.5, 1e-7);
        assert_near(solution.upper_bound, 0.5, 1e-7);
        assert_near(solution.deviation_gains[0] + solution.deviation_gains[1], 0, 1e-7);
        tree_solution_free(&solution);
        solve_problem_free(&problem);
        game_free(game);
    }
}

static void travellers_claim_the_least_also_when_written_as_a_tree(void **state)
{
    (void)state;
    struct game *game = travellers(32);
    assert_near(optimum_of(game, "efce"), 4, 1e-9);
    game->strategic = false;
    assert_near(optimum_of(game, "efce"), 4, 1e-9);
    game_free(game);
}

static void a_chain_through_a_table_takes_steps_as_the_cube_of_its_length(void **state)
{
    (void)state;
    enum {
        CLAIMS = 120
    };
    struct game *game = travellers(CLAIMS);
    bool unreached[CLAIMS * CLAIMS] = {false};
    assert_true(dominance_find(game, concept_named("efce"), (int64_t)10 * CLAIMS * CLAIMS * CLAIMS, false,
                               unreached));
    assert_false(unreached[0]);
    assert_null(memchr(unreached + 1, false, sizeof unreached - 1));
    game_free(game);
}

/* The optimum by the LP alone, which knows nothing of dominance. */
static double plain_optimum(const struct solve_problem *problem)
{
    struct model model;
    struct incentive_lp incentives;
    struct candidate candidate = {0};
    struct error error = {0};
    assert_ok(model_make(problem, &model, &error), &error);
    assert_ok(model_build_dag(&model, DAG_EXACT, INT64_MAX, &error), &error);
    assert_ok(incentive_lp_make(&model, &incentives, &error), &error);
    assert_ok(method_simplex(&incentives, NULL, &candidate, &error), &error);
    double bound = scale_out(model.scales.objective, certificate_bound(&model, candidate.prices));
    candidate_free(&candidate);
    incentive_lp_free(&incentives);
    model_free(&model);
    return bound;
}

static void no_equilibrium_reaches_what_is_ruled_out(void **state)
{
    (void)state;
    int games_with_findings = 0;
    for (uint64_t seed = 0; seed < SEEDS(1200); seed++) {
        struct game *game = random_game(seed, (struct random_shape){.depth = 3 + (int32_t)(seed / 8 % 2),
                                                                    .actions = 3,
                                                                    .strategic = seed % 5 == 0,
                                                                    .no_chance = seed % 3});
        size_t terminals = (size_t)game->terminal_count;
        bool *unreached = array_new(terminals, sizeof *unreached);
        double *marks = array_new(terminals, sizeof *marks);
        const struct concept_info *concept_info = concept_at(seed % 8);
        /* A search that is cut short must be sound too. */
        assert_true(seed % 13 > 3 || joint_moves_find(game, &game->joint));
        assert_true(dominance_find(game, concept_info, seed % 7 ? INT32_MAX : (int64_t)seed / 7,
                                   seed % 11 >= 5, unreached));
        for (size_t terminal = 0; terminal < terminals; terminal++) {
            marks[terminal] = unreached[terminal];
        }
        if (memchr(unreached, true, terminals) != NULL) {
            games_with_findings++;
            assert_near(plain_optimum(&(struct solve_problem){game, concept_info, marks,
                                                              .limits = game_default_limits()}),
                        0, 1e-9);
        }
        free(marks);
        free(unreached);
        game_free(game);
    }
    assert_true(games_with_findings > SEEDS(1200) / 3);
}

/* A gets more from "in" whatever follows, but only by asking does it hear the advice in the chicken below. */
static void one_who_leaves_before_the_advice_loses_all_later_advice(void **state)
{
    (void)state;
    struct game *game =
        games_from_text("EFG 2 R \"\" { \"A\" \"B\" } p \"\" 1 1 \"\" { \"out\" \"in\" } 0 "
                        "t \"\" 1 \"\" { 0 100 } p \"\" 1 2 \"\" { \"dare\" \"yield\" } 0 "
                        "p \"\" 2 1 \"\" { \"dare\" \"yield\" } 0 t \"\" 2 \"\" { 1 0 } "
                        "t \"\" 3 \"\" { 8 2 } p \"\" 2 1 0 t \"\" 4 \"\" { 3 7 } t \"\" 5 \"\" { 7 6 }");
    struct solve_problem problem = problem_of(game, "efcce", NULL);
    assert_near(optimum_of(game, "efcce"), plain_optimum(&problem), 1e-9);
    assert_near(optimum_of(game, "efcce"), 30, 1e-9);
    solve_problem_free(&problem);
    game_free(game);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_long_centipede_ends_at_once_unless_the_players_commit),
        cmocka_unit_test(a_doubling_centipede_is_certified_at_the_scale_that_it_reaches),
        cmocka_unit_test(travellers_claim_the_least_also_when_written_as_a_tree),
        cmocka_unit_test(a_chain_through_a_table_takes_steps_as_the_cube_of_its_length),
        cmocka_unit_test(one_who_leaves_before_the_advice_loses_all_later_advice),
        cmocka_unit_test(no_equilibrium_reaches_what_is_ruled_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
