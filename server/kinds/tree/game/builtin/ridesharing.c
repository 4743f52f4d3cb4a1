/* Ridesharing, on the paper's map. In each step driver 1 and then driver 2 gets to a vertex, by chance in the
 * first step and by choice later. Neither sees the other's move before the step is over. */
#include <string.h>

#include "common/array.h"
#include "kinds/tree/game/builtin/family.h"

enum {
    STEPS
};

static const struct builtin_parameter parameters[] = {
    [STEPS] = {"steps", "2", "time steps, the random start included; at least 1"},
};

enum {
    VERTICES = 7
};

static const struct map_vertex {
    double fare;
    int32_t degree;
    int32_t roads[VERTICES];
} map[VERTICES] = {
    {1, 2, {1, 2}}, {0.5, 3, {0, 3, 5}}, {1.5, 3, {0, 3, 6}}, {0.5, 5, {1, 2, 4, 5, 6}},
    {4.5, 1, {3}},  {2, 3, {1, 3, 6}},   {1.5, 3, {2, 3, 5}},
};

static bool can_see(int32_t own, int32_t other)
{
    bool near = own == other;
    for (int32_t road = 0; road < map[own].degree; road++) {
        near = near || map[own].roads[road] == other;
    }
    return near;
}

/* Moves both drivers to where they are after `step`, from where they were before it. */
static void drive(const int32_t *history, int32_t step, int32_t at[2])
{
    for (int32_t driver = 0; driver < 2; driver++) {
        int32_t action = history[2 * step + driver];
        at[driver] = step == 0 ? action : map[at[driver]].roads[action];
    }
}

static void collect_fares(struct game_generator *generator, int32_t steps)
{
    bool gone[VERTICES] = {false};
    int32_t at[2] = {0};
    for (int32_t step = 0; step < steps; step++) {
        drive(generator->builder.history, step, at);
        for (int32_t driver = 0; driver < 2; driver++) {
            generator->payoffs[driver] += gone[at[driver]] || at[0] == at[1] ? 0 : map[at[driver]].fare;
            gone[at[driver]] = true;
        }
    }
    builder_terminal(&generator->builder, generator->payoffs);
}

static void place_driver(struct game_generator *generator, int32_t driver)
{
    buffer_printf(&generator->label, "start of driver %d", driver + 1);
    if (generator_open(generator, GAME_CHANCE)) {
        for (int32_t vertex = 0; vertex < VERTICES; vertex++) {
            generator_action(generator, 1.0 / VERTICES, "vertex %d", vertex);
        }
    }
    builder_move(&generator->builder);
}

static void choose_road(struct game_generator *generator, int32_t driver, int32_t steps_done)
{
    int32_t at[2] = {0};
    for (int32_t step = 0; step < steps_done; step++) {
        drive(generator->builder.history, step, at);
        buffer_printf(&generator->label, "%sat %d", step ? ", then " : "", at[driver]);
        if (can_see(at[driver], at[1 - driver])) {
            buffer_printf(&generator->label, " (other at %d)", at[1 - driver]);
        }
    }
    if (generator_open(generator, driver)) {
        for (int32_t road = 0; road < map[at[driver]].degree; road++) {
            generator_action(generator, 0, "to %d", map[at[driver]].roads[road]);
        }
    }
    builder_move(&generator->builder);
}

static void add_node(struct game_generator *generator, const void *rules)
{
    const int32_t *steps = rules;
    int32_t steps_done = generator->builder.depth / 2;
    int32_t driver = generator->builder.depth % 2;
    if (steps_done == 0) {
        place_driver(generator, driver);
    } else if (steps_done < *steps) {
        choose_road(generator, driver, steps_done);
    } else {
        collect_fares(generator, *steps);
    }
}

/* Of the routes that one driver can take; or, where those are more than any game can hold, of a part. */
static struct size_counts count_routes(int32_t steps)
{
    struct size_counts ending_at[VERTICES] = {{0}};
    struct size_counts routes = {0};
    for (int32_t step = 0; step < steps && routes.plays < INT32_MAX; step++) {
        struct size_counts next[VERTICES] = {{0}};
        routes = (struct size_counts){0};
        for (int32_t vertex = 0; vertex < VERTICES; vertex++) {
            next[vertex].plays = step == 0;
            for (int32_t road = 0; road < map[vertex].degree; road++) {
                int32_t from = map[vertex].roads[road];
                size_counts_add(&next[vertex], 1, ending_at[from]);
                size_counts_add(&next[vertex], ending_at[from].plays,
                                (struct size_counts){0, 1, map[from].degree - 1});
            }
            size_counts_add(&routes, 1, next[vertex]);
        }
        memcpy(ending_at, next, sizeof next);
    }
    return routes;
}

static void generate(struct game_generator *generator)
{
    int32_t steps = builtin_call_count(&generator->call, STEPS, 1);
    struct size_counts routes = count_routes(steps);
    size_counts_add(&generator->forecast.counts, routes.plays,
                    (struct size_counts){routes.plays, 2 * routes.moves, 2 * routes.alternatives});
    if (builder_expect(&generator->builder, 2, generator->forecast.counts.plays)) {
        builder_player(&generator->builder, "Driver 1");
        builder_player(&generator->builder, "Driver 2");
        generator_run(generator, add_node, &steps);
    }
}

const struct family family_ridesharing = {
    {"ridesharing", "Two drivers compete for the fares on a map of seven vertices", ARRAY_LENGTH(parameters),
     parameters},
    .generate = generate,
};
