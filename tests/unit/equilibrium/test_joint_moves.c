/* Trees whose hidden moves are made at once. */
#include <math.h>

#include "kinds/tree/game/files.h"
#include "kinds/tree/game/joint_moves.h"
#include "solving.h"

static struct game *joined(struct game *game)
{
    assert_true(joint_moves_find(game, &game->joint));
    return game;
}

/* The same nodes, with nothing to say that it was a table. */
static struct game *as_tree(struct game *table)
{
    struct error error = {0};
    struct buffer text = buffer_make(BUFFER_LARGE);
    table->strategic = false;
    assert_ok(game_write_efg(table, &text, &error), &error);
    table->strategic = true;
    return games_from_buffer(&text);
}

static void a_table_as_a_tree_keeps_its_value_under_every_concept(void **state)
{
    (void)state;
    int changed = 0;
    for (uint64_t seed = 0; seed < SEEDS(80); seed++) {
        struct game *table = random_game(
            seed, (struct random_shape){.players = 2 + (int32_t)(seed % 2), .actions = 3, .strategic = true});
        struct game *in_order = as_tree(table);
        struct game *at_once = joined(as_tree(table));
        for (size_t at = 0; concept_at(at) != NULL; at++) {
            double value = optimum_of(table, concept_at(at)->name);
            assert_near(optimum_of(at_once, concept_at(at)->name), value, 1e-7);
            changed += fabs(optimum_of(in_order, concept_at(at)->name) - value) > 1e-6;
        }
        game_free(table);
        game_free(in_order);
        game_free(at_once);
    }
    assert_true(changed > 0);
}

static void the_concepts_keep_their_order_and_their_advice_can_be_played(void **state)
{
    (void)state;
    static const char *const pairs[][2] = {
        {"comm", "cert"}, {"cert", "ccert"}, {"ccert", "nfccert"}, {"efcce", "ccert"}, {"efce", "bce"}};
    int with_joint_moves = 0;
    for (uint64_t seed = 0; seed < SEEDS(240); seed++) {
        struct game *game =
            joined(random_game(seed, (struct random_shape){.players = 2 + (int32_t)(seed % 2), .depth = 5}));
        with_joint_moves += game->joint != NULL;
        for (size_t at = 0; game->joint != NULL && at < sizeof pairs / sizeof pairs[0]; at++) {
            struct solve_problem problem = problem_of(game, pairs[at][1], NULL);
            struct tree_solution solution = solution_of(&problem);
            assert_true(solution.value >= optimum_of(game, pairs[at][0]) - 1e-7);
            mediated_free(mediated_of(
                game, (struct target){TARGET_POLICY, NULL, problem.concept_info, solution.policy}));
            tree_solution_free(&solution);
            solve_problem_free(&problem);
        }
        game_free(game);
    }
    assert_true(with_joint_moves > SEEDS(40));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_table_as_a_tree_keeps_its_value_under_every_concept),
        cmocka_unit_test(the_concepts_keep_their_order_and_their_advice_can_be_played),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
