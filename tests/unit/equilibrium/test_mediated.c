/* The games that learners play. */
#include <math.h>
#include <pthread.h>

#include "common/array.h"
#include "common/rng.h"
#include "kinds/tree/game/profile.h"
#include "kinds/tree/mediated/oversize.h"
#include "solving.h"

enum {
    MOST_PLAYERS = 3
};

static void randomise(struct rng *rng, double *probabilities, int32_t count)
{
    double sum = 0;
    for (int32_t at = 0; at < count; at++) {
        sum += probabilities[at] = 0.1 + rng_unit(rng);
    }
    for (int32_t at = 0; at < count; at++) {
        probabilities[at] /= sum;
    }
}

static double *random_behaviour(struct rng *rng, const struct treeplex *tree)
{
    double *behaviour = array_new((size_t)tree->sequences, sizeof *behaviour);
    for (int32_t infoset = 0; infoset < tree->infosets; infoset++) {
        randomise(rng, behaviour + tree->first[infoset], treeplex_actions(tree, infoset));
    }
    return behaviour;
}

/* mu when the mediator takes each decision's edges with equal chance. */
static double *uniform_mu(const struct mediator_dag *dag)
{
    double *mu = array_new((size_t)dag->transcripts, sizeof *mu);
    double *inflow = array_new((size_t)dag->decisions, sizeof *inflow);
    inflow[0] = 1;
    for (int32_t decision = 0; decision < dag->decisions; decision++) {
        int32_t first = dag->first_edge[decision];
        int32_t end = dag->first_edge[decision + 1];
        for (int64_t at = dag->first_child[first]; at < dag->first_child[end]; at++) {
            assert_true(dag->children[at] > decision);
            inflow[dag->children[at]] += inflow[decision] / (end - first);
        }
        for (int64_t at = dag->first_realised[first]; at < dag->first_realised[end]; at++) {
            mu[dag->realised[at]] += inflow[decision] / (end - first);
        }
    }
    free(inflow);
    return mu;
}

/* Each terminal's probability, found from the tree. Nodes come in preorder. */
static double *walk_tree(const struct mediated_game *mediated, double *const *behaviours)
{
    double *reach = array_new(mediated->node_count, sizeof *reach);
    double *ends = array_new(mediated->terminals, sizeof *ends);
    reach[0] = 1;
    for (size_t at = 0; at < mediated->node_count; at++) {
        struct mediated_node node = mediated->nodes[at];
        if (node.player == MEDIATED_TERMINAL) {
            ends[node.index] = reach[at];
        }
        for (int32_t edge = 0; edge < node.edges; edge++) {
            double odds =
                node.player == MEDIATED_ADVICE ? 1.0 / node.edges
                : node.player == MEDIATED_CHANCE
                    ? mediated->edge_chance[node.first_edge + edge]
                    : behaviours[node.player][mediated->seats[node.player].treeplex.first[node.index] + edge];
            reach[mediated->edge_child[node.first_edge + edge]] = reach[at] * odds;
        }
    }
    free(reach);
    return ends;
}

/* Under any strategies the flat arrays must be a distribution, and the same one as the tree's. */
static void check_and_free(struct mediated_game *mediated, uint64_t seed)
{
    struct rng rng = rng_make(seed, 1);
    double *vectors[MOST_PLAYERS] = {0};
    for (int32_t player = 0; player < mediated->players; player++) {
        vectors[player] = random_behaviour(&rng, &mediated->seats[player].treeplex);
    }
    double *ends = walk_tree(mediated, vectors);
    double *mu = mediated->dag != NULL ? uniform_mu(mediated->dag) : NULL;
    for (int32_t player = 0; player < mediated->players; player++) {
        treeplex_strategy(&mediated->seats[player].treeplex, vectors[player], vectors[player]);
    }
    double total = 0;
    double distance = 0;
    for (size_t play = 0; play < mediated->terminals; play++) {
        double chance = mediated->chance[play] * (mu != NULL ? mu[mediated->transcript[play]] : 1);
        for (int32_t player = 0; player < mediated->players; player++) {
            chance *= vectors[player][mediated->seats[player].last[play]];
        }
        assert_true(chance > 0);
        total += chance;
        distance += fabs(chance - ends[play]);
    }
    assert_near(total, 1, 1e-11);
    assert_near(distance, 0, 1e-11);
    for (int32_t player = 0; player < MOST_PLAYERS; player++) {
        free(vectors[player]);
    }
    free(mu);
    free(ends);
    mediated_free(mediated);
}

static double obedient_value(const struct mediated_game *mediated, const double *objective)
{
    double value = 0;
    for (size_t play = 0; play < mediated->terminals; play++) {
        double chance = mediated->chance[play];
        for (int32_t player = 0; player < mediated->players; player++) {
            chance *= mediated->seats[player].obedient[mediated->seats[player].last[play]];
        }
        value += chance * objective[mediated->outcome[play]];
    }
    for (int32_t player = 0; player < mediated->players; player++) {
        const struct mediated_seat *seat = &mediated->seats[player];
        struct error error = {0};
        assert_ok(treeplex_check(&seat->treeplex, seat->obedient, (size_t)seat->treeplex.sequences, &error),
                  &error);
    }
    return value;
}

static void concepts_give_whole_games_in_which_obedience_gets_the_optimum(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < SEEDS(320); seed++) {
        struct game *game = random_game(seed, (struct random_shape){.strategic = seed % 5 == 0});
        struct solve_problem problem = problem_of(game, concept_at(seed % 8)->name, NULL);
        struct tree_solution solution = solution_of(&problem);
        struct target target = {TARGET_POLICY, NULL, problem.concept_info, solution.policy};
        struct mediated_game *mediated = mediated_of(game, target);
        assert_near(obedient_value(mediated, problem.objective), solution.value, 1e-10);
        check_and_free(mediated, seed);
        target.kind = TARGET_OPEN;
        check_and_free(mediated_of(game, target), seed);
        tree_solution_free(&solution);
        solve_problem_free(&problem);
        game_free(game);
    }
}

static void profiles_give_whole_games_in_which_obedience_plays_them(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < SEEDS(120); seed++) {
        struct rng rng = rng_make(seed, 2);
        struct game *game = random_game(seed, (struct random_shape){0});
        double *objective = games_objective(game, NULL);
        double *profile = array_new((size_t)game->action_count, sizeof *profile);
        for (int32_t infoset = 0; infoset < game->infoset_count; infoset++) {
            const struct game_infoset *set = &game->infosets[infoset];
            double *odds = profile + set->first_action;
            if (set->player < 0) {
                memcpy(odds, game->action_chance + set->first_action, (size_t)set->actions * sizeof *odds);
            } else if (seed % 2) {
                randomise(&rng, odds, set->actions);
            } else {
                odds[rng_below(&rng, set->actions)] = 1;
            }
        }
        double value = 0;
        struct error error = {0};
        assert_ok(profile_value(game, profile, objective, &value, &error), &error);
        struct mediated_game *mediated =
            mediated_of(game, (struct target){.kind = TARGET_PROFILE, .profile = profile});
        struct mediated_game *plain = mediated_of(game, (struct target){.kind = TARGET_NONE});
        assert_near(obedient_value(mediated, objective), value, 1e-10);
        assert_true(seed % 2 || mediated->terminals == plain->terminals);
        assert_null(plain->seats[0].obedient);
        check_and_free(mediated, seed);
        check_and_free(plain, seed);
        free(profile);
        free(objective);
        game_free(game);
    }
}

static uint64_t digest(uint64_t sum, const int32_t *numbers, size_t count)
{
    for (size_t at = 0; at < count; at++) {
        sum = rng_mix(sum + (uint64_t)numbers[at] + 1);
    }
    return sum;
}

/* Stored runs hold vectors in this numbering. If this fails, they can no longer be resumed. */
static void the_numbering_never_changes(void **state)
{
    (void)state;
    struct game *game = games_builtin("kuhn:players=2,ranks=3");
    uint64_t sum = 0;
    for (size_t i = 0; i < 8; i++) {
        struct mediated_game *mediated =
            mediated_of(game, (struct target){.kind = TARGET_OPEN, .concept_info = concept_at(i)});
        const struct mediator_dag *dag = mediated->dag;
        sum = digest(sum, mediated->outcome, mediated->terminals);
        sum = digest(sum, mediated->transcript, mediated->terminals);
        sum = digest(sum, mediated->seats[0].last, mediated->terminals);
        sum = digest(sum, mediated->seats[1].last, mediated->terminals);
        sum = digest(sum, dag->children, (size_t)dag->first_child[dag->edges]);
        sum = digest(sum, dag->realised, (size_t)dag->first_realised[dag->edges]);
        mediated_free(mediated);
    }
    assert_int_equal(sum, 0x2446854414be5f1d);
    game_free(game);
}

static void names_tell_what_the_seat_has_heard_and_done(void **state)
{
    (void)state;
    static const char text[] = "EFG 2 R \"\" { \"A\" } c \"\" 1 \"\" { \"h\" 1/2 \"t\" 1/2 } 0\n"
                               "p \"\" 1 1 \"high\" { \"go\" \"stop\" } 0\n"
                               " p \"\" 1 2 \"later\" { \"x\" \"y\" } 0 t \"\" 0 t \"\" 0 t \"\" 0\n"
                               "p \"\" 1 3 \"low\" { \"in\" \"out\" } 0 t \"\" 0 t \"\" 0\n";
    static const char *const cases[][2] = {
        {"nfcce", "before play: join; stay out;\nhigh (stayed out): go; stop;\n"},
        {"ccert", "high, before the advice: ask; leave;\n"},
        {"efce", "\nlater (left at high, advised stop): x; y;\n"},
        {"comm", "high, before the advice: claim high; claim low; fall silent;\n"},
        {"comm", "\nlow, claiming high, advised go (left at low, before the advice): in; out;\n"},
        {"comm", "\nlater, before the advice: claim later; fall silent;\n"},
    };
    struct game *game = games_from_text(text);
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        struct mediated_game *mediated = mediated_of(
            game, (struct target){.kind = TARGET_OPEN, .concept_info = concept_named(cases[i][0])});
        struct buffer names = buffer_make(BUFFER_LARGE);
        for (int32_t infoset = 0; infoset < mediated->seats[0].treeplex.infosets; infoset++) {
            mediated_name_infoset(game, mediated, 0, infoset, &names);
            buffer_append_text(&names, ":");
            for (int32_t action = 0; action < treeplex_actions(&mediated->seats[0].treeplex, infoset);
                 action++) {
                buffer_append_text(&names, " ");
                mediated_name_action(game, mediated, 0, infoset, action, &names);
                buffer_append_text(&names, ";");
            }
            buffer_append_text(&names, "\n");
        }
        assert_contains(buffer_text(&names), cases[i][1]);
        buffer_free(&names);
        mediated_free(mediated);
    }
    game_free(game);
}

static void what_passes_the_limit_is_refused_with_a_way_out(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"comm", "the mediated game of comm reached 200", "a cheaper concept is cert"},
        {"nfcce", "the plan DAG of nfcce reached 2", "a cheaper concept is nfccert"},
    };
    struct game *game = games_builtin("kuhn");
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        struct solve_problem problem = problem_of(game, cases[i][0], NULL);
        struct tree_solution solution;
        struct error error = {0};
        problem.limits.max_mediated_size = 20000;
        assert_int_equal(solve_optimum(&problem, NULL, &solution, &error), STATUS_LIMIT);
        assert_string_equal(error.limit, "max_mediated_size");
        assert_contains(error.message, "max_mediated_size (20000)");
        assert_contains(error.message, cases[i][1]);
        assert_contains(error.message, cases[i][2]);
        solve_problem_free(&problem);
    }
    game_free(game);
}

static void the_counts_give_the_plays_that_the_walk_finds(void **state)
{
    (void)state;
    struct game_limits limits = game_default_limits();
    for (uint64_t seed = 0; seed < SEEDS(800); seed++) {
        struct game *game = random_game(seed, (struct random_shape){.strategic = seed % 5 == 0});
        for (int32_t set = 0; seed % 3 == 0 && set < game->infoset_count; set++) {
            double *chance = game->action_chance + game->infosets[set].first_action;
            if (game->infosets[set].actions > 1) {
                chance[1] += chance[0];
                chance[0] = 0;
            }
        }
        struct target target = {.kind = TARGET_OPEN, .concept_info = concept_at(seed % 8)};
        const struct concept_info *concept_info = concept_in_game(target.concept_info, game->strategic);
        struct mediated_game *open = NULL;
        struct mediated_game *plain = NULL;
        struct size_counts counts;
        struct error error = {0};
        assert_true(size_counts_take(game, &counts));
        assert_ok(mediated_build_unilateral(game, &target, &limits, &open, &error), &error);
        assert_ok(mediated_build(game, &(struct target){.kind = TARGET_NONE}, false, &limits, &plain, &error),
                  &error);
        double least = oversize_least_plays(counts, game->players, concept_info);
        assert_true(concept_info->knowledge == KNOWS_CLAIMS ? least <= (double)open->terminals
                                                            : least == (double)open->terminals);
        assert_near(counts.plays, (double)plain->terminals, 0);
        mediated_free(plain);
        mediated_free(open);
        game_free(game);
    }
}

struct deep_build {
    struct game *game;
    struct mediated_game *mediated;
    struct error error;
};

static void *build_deep(void *context)
{
    struct deep_build *build = context;
    struct game_limits limits = game_default_limits();
    struct target target = {.kind = TARGET_OPEN, .concept_info = concept_named("efce")};
    mediated_build(build->game, &target, true, &limits, &build->mediated, &build->error);
    return NULL;
}

static void the_deepest_game_needs_little_stack(void **state)
{
    (void)state;
    struct buffer text = buffer_make(BUFFER_LARGE);
    buffer_append_text(&text, "EFG 2 R \"\" { \"A\" \"B\" }\n");
    for (int depth = 1; depth < DEFAULT_MAX_DEPTH; depth++) {
        buffer_printf(&text, "p \"\" %d %d \"\" { \"on\" } 0\n", 1 + depth % 2, depth);
    }
    buffer_append_text(&text,
                       "p \"\" 1 99999 \"\" { \"a\" \"b\" } 0 t \"\" 1 \"\" { 1 1 } t \"\" 2 \"\" { 0 5 }\n");
    struct deep_build build = {.game = games_from_text(buffer_text(&text))};
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, (size_t)128 << 10);
    assert_int_equal(pthread_create(&thread, &attributes, build_deep, &build), 0);
    pthread_join(thread, NULL);
    pthread_attr_destroy(&attributes);
    assert_ok(build.error.status, &build.error);
    assert_int_equal(build.mediated->terminals, 4);
    assert_near(optimum_of(build.game, "efce"), 2, 1e-8);
    mediated_free(build.mediated);
    game_free(build.game);
    buffer_free(&text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(concepts_give_whole_games_in_which_obedience_gets_the_optimum),
        cmocka_unit_test(profiles_give_whole_games_in_which_obedience_plays_them),
        cmocka_unit_test(the_numbering_never_changes),
        cmocka_unit_test(names_tell_what_the_seat_has_heard_and_done),
        cmocka_unit_test(what_passes_the_limit_is_refused_with_a_way_out),
        cmocka_unit_test(the_counts_give_the_plays_that_the_walk_finds),
        cmocka_unit_test(the_deepest_game_needs_little_stack),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
