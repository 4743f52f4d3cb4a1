/* Whenever a solve on roads is stopped, what it gives is true. A limit takes the last solution that the
 * watcher was given, so to check them all is to check every limit. */
#include <math.h>

#include "common/array.h"
#include "common/rng.h"
#include "kinds/roads/parts.h"
#include "kinds/roads/routing.h"
#include "kinds/roads/solver/flow_solver.h"
#include "support/check.h"
#include "support/games.h"

#define SIDE 4
#define NEAR 1e-7

/* What a solve to the end has found. */
struct truth {
    const struct game_outline *game;
    struct solve_terms terms;
    struct routing_figures figures;
    double net_value;
    int unconverged; /* solutions that were checked */
};

/* A grid with roads both ways, and a few trips across it. */
static struct game_outline random_network(uint64_t seed)
{
    static const double powers[] = {0.5, 1, 4, 4, 6};
    struct rng rng = rng_make(seed, 0);
    struct buffer text = buffer_make(BUFFER_LARGE);
    buffer_printf(&text, "<NUMBER OF ZONES> %d\n<NUMBER OF NODES> %d\n<FIRST THRU NODE> 1\n", SIDE * SIDE,
                  SIDE * SIDE);
    buffer_printf(&text, "<NUMBER OF LINKS> %d\n<END OF METADATA>\n", 4 * SIDE * (SIDE - 1));
    for (int from = 0; from < SIDE * SIDE; from++) {
        for (int to = 0; to < SIDE * SIDE; to++) {
            if (abs(from / SIDE - to / SIDE) + abs(from % SIDE - to % SIDE) == 1) {
                int capacity = 50 + rng_below(&rng, 100);
                int free_time = rng_below(&rng, 9);
                buffer_printf(&text, "%d %d %d 1 %d 0.5 %g 0 0 1;\n", from + 1, to + 1, capacity, free_time,
                              powers[rng_below(&rng, ARRAY_LENGTH(powers))]);
            }
        }
    }
    buffer_printf(&text, "<NUMBER OF ZONES> %d\n<END OF METADATA>\n", SIDE * SIDE);
    for (int origin = 1; origin <= SIDE; origin++) {
        buffer_printf(&text, "Origin %d\n%d : %d;\n", origin, SIDE * SIDE + 1 - origin,
                      50 + rng_below(&rng, 150));
    }
    struct game_outline game;
    struct error error = {0};
    assert_ok(games_read_any(buffer_text(&text), &(struct read_options){0}, &game, &error), &error);
    buffer_free(&text);
    return game;
}

static void check_bounds(void *context, const struct solve_progress *progress)
{
    const struct truth *truth = context;
    double most = truth->terms.selfish ? truth->net_value : -truth->figures.best_time;
    assert_true(progress->upper >= truth->net_value * (1 + NEAR));
    assert_false(progress->lower > most * (1 - NEAR));
}

static void check_figure(double figure, double gap, double right, double tolerance)
{
    if (!isnan(figure)) {
        assert_true(gap <= ROUTING_CERTIFIED_GAP);
        assert_near(figure, right, tolerance);
    }
}

static void check_solution(void *context, const struct solution *solution)
{
    struct truth *truth = context;
    struct routing_figures figures = routing_read_figures(&solution->advice);
    double tolerance = NEAR * truth->figures.selfish_time;
    check_figure(figures.selfish_time, figures.selfish_gap, truth->figures.selfish_time, tolerance);
    check_figure(figures.best_time, figures.best_gap, truth->figures.best_time, tolerance);
    check_figure(figures.best_price, figures.best_gap, truth->figures.best_price, 100 * tolerance);
    assert_true(figures.least_time_bound <= truth->figures.best_time + tolerance);
    assert_true(solution->upper_bound >= fmax(truth->net_value, solution->net_value) - tolerance);
    assert_true(!solution->optimal || fabs(solution->net_value - truth->net_value) <= tolerance);
    truth->unconverged += isnan(figures.selfish_time) || isnan(figures.best_time);

    struct arena arena = {0};
    struct error error = {0};
    assert_ok(routing_load(&solution->advice, truth->game->own, &arena, &(struct routing){0}, &error),
              &error);
    arena_free(&arena);
}

static struct solution solved(const struct game_outline *game, struct solve_terms terms,
                              const struct solve_watcher *watcher)
{
    struct solution solution = {0};
    struct error error = {0};
    assert_ok(solve_roads(&(struct problem){.game = *game, .terms = terms}, NULL, watcher, &solution, &error),
              &error);
    return solution;
}

static void check_stops(const struct game_outline *game, struct solve_terms terms)
{
    struct solution whole = solved(game, terms, NULL);
    struct solution best = solved(game, (struct solve_terms){.priced = true}, NULL);
    struct truth truth = {game, terms, routing_read_figures(&best.advice), whole.net_value, 0};
    solution_free(&best);
    const struct solve_watcher watcher = {check_bounds, check_solution, &truth};
    assert_true(truth.figures.best_time <= truth.figures.selfish_time);

    terms.best_effort = true;
    struct solution watched = solved(game, terms, &watcher);
    assert_true(truth.unconverged > 0);
    assert_int_equal(watched.advice.size, whole.advice.size);
    assert_memory_equal(watched.advice.data, whole.advice.data, whole.advice.size);
    solution_free(&watched);

    truth.unconverged = 0;
    terms.best_effort = false;
    for (int digits = 0; digits < 9; digits++) {
        terms.gap = truth.figures.selfish_time * pow(10, -digits);
        struct solution near = solved(game, terms, &watcher);
        check_solution(&truth, &near);
        assert_true(near.net_value >= truth.net_value - terms.gap);
        assert_true(terms.payment_cost > 0 || near.upper_bound - near.net_value <= terms.gap);
        solution_free(&near);
    }
    assert_true(truth.unconverged > 0);
    solution_free(&whole);
}

static void no_limit_or_gap_gives_a_false_figure(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 6; seed++) {
        struct game_outline outline = random_network(seed);
        const struct game_outline *game = &outline;
        check_stops(game, (struct solve_terms){.priced = true});
        check_stops(game, (struct solve_terms){.priced = true, .selfish = true});
        check_stops(game, (struct solve_terms){.priced = true, .payment_cost = 1});
        outline_free(&outline);
    }
}

static void check_limits(void *context, const struct solution *solution)
{
    struct truth *truth = context;
    const struct network *network = truth->game->own;
    double unadvised_gain = 0;
    for (int32_t seat = network_advised_seats(network); seat < network_seats(network); seat++) {
        unadvised_gain += solution->deviation_gains[seat];
        assert_true(solution->prices[seat] == 0);
    }
    assert_true(unadvised_gain <= -NEAR * solution->value);
    assert_true(solution_price(solution, truth->game->players) <= truth->terms.max_price);
    truth->net_value = fmax(truth->net_value, solution->net_value);
}

static void no_limit_gives_a_flow_past_the_cap_or_the_uptake(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 4; seed++) {
        struct game_outline game = random_network(seed);
        struct network *network = game.own;
        network->unadvised = seed % 2 ? 0.92 : 0;
        game.players = network_seats(network);
        struct solve_terms terms = {.priced = true, .capped = true, .max_price = 5, .best_effort = true};
        struct truth truth = {&game, terms, .net_value = -INFINITY};
        struct solution whole =
            solved(&game, terms, &(struct solve_watcher){.improve = check_limits, .context = &truth});
        assert_near(truth.net_value, whole.net_value, -NEAR * whole.net_value);
        assert_true(whole.net_value > -routing_read_figures(&whole.advice).selfish_time);
        check_limits(&truth, &whole);
        solution_free(&whole);
        outline_free(&game);
    }
}

static void bushes_find_the_flows_that_routes_do(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 40; seed++) {
        struct game_outline outline = random_network(seed);
        const struct game_outline *game = &outline;
        struct solution by_routes = solved(game, (struct solve_terms){.priced = true}, NULL);
        struct routing_figures figures = routing_read_figures(&by_routes.advice);
        struct flow_solver solver = {0};
        struct assignment_worth worth = {0};
        struct error error = {0};
        assert_ok(assignment_init(&solver.assignment, game->own, &error), &error);
        solver.bushes = bushes_new(&solver.assignment, &solver.arena);
        assert_non_null(solver.bushes);
        for (int theta = 0; theta <= 1; theta++) {
            assert_ok(
                flow_solve(&solver, &(struct flow_goal){.theta = theta, .gap = FINE_GAP}, &worth, &error),
                &error);
            assert_true(worth.relative_gap <= ROUTING_CERTIFIED_GAP);
            assert_near(worth.time, theta ? figures.best_time : figures.selfish_time, NEAR * worth.time);
        }
        flow_solver_free(&solver);
        solution_free(&by_routes);
        outline_free(&outline);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_limit_or_gap_gives_a_false_figure),
                                       cmocka_unit_test(no_limit_gives_a_flow_past_the_cap_or_the_uptake),
                                       cmocka_unit_test(bushes_find_the_flows_that_routes_do)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
