/* Sheriff: the smuggler loads its cargo in secret, then offers bribes, of which only the last one binds. */
#include <math.h>

#include "common/array.h"
#include "kinds/tree/game/builtin/family.h"

enum {
    ITEMS,
    BRIBE,
    ROUNDS,
    VALUE,
    PENALTY,
    COMPENSATION
};

static const struct builtin_parameter parameters[] = {
    [ITEMS] = {"items", "1", "the most illegal items that can be loaded; at least 0"},
    [BRIBE] = {"bribe", "2", "the largest bribe; a whole number, at least 0"},
    [ROUNDS] = {"rounds", "2", "rounds of bargaining; at least 1"},
    [VALUE] = {"value", "5", "what an item that gets through is worth; at least 0"},
    [PENALTY] = {"penalty", "1", "the fine for each item that is found; at least 0"},
    [COMPENSATION] = {"compensation", "1", "what the sheriff pays for searching a clean cargo; at least 0"},
};

enum {
    SMUGGLER,
    SHERIFF
};
enum {
    ACCEPT,
    DECLINE
};

static const char *const answers[] = {[ACCEPT] = "accept", [DECLINE] = "decline"};

struct sheriff {
    int32_t items;
    int32_t bribe;
    int32_t rounds;
    double value;
    double penalty;
    double compensation;
};

static void settle(struct game_generator *generator, const struct sheriff *sheriff)
{
    struct game_builder *builder = &generator->builder;
    int32_t items = builder->history[0];
    int32_t bribe = builder->history[builder->depth - 2];
    if (builder->history[builder->depth - 1] == ACCEPT) {
        builder_terminal(builder, (double[]){sheriff->value * items - bribe, bribe});
    } else {
        double fine = items > 0 ? sheriff->penalty * items : -sheriff->compensation;
        builder_terminal(builder, (double[]){-fine, fine});
    }
}

static void choose_amount(struct game_generator *generator, const char *verb, int32_t most)
{
    if (generator_open(generator, SMUGGLER)) {
        for (int32_t amount = 0; amount <= most; amount++) {
            generator_action(generator, 0, "%s %d", verb, amount);
        }
    }
    builder_move(&generator->builder);
}

static void add_node(struct game_generator *generator, const void *rules)
{
    const struct sheriff *sheriff = rules;
    const int32_t *history = generator->builder.history;
    int32_t depth = generator->builder.depth;
    struct buffer *label = &generator->label;
    if (depth == 0) {
        buffer_append_text(label, "cargo");
        choose_amount(generator, "load", sheriff->items);
        return;
    }
    if (depth == 1 + 2 * sheriff->rounds) {
        settle(generator, sheriff);
        return;
    }
    bool offering = depth % 2 == 1;
    if (offering) {
        buffer_printf(label, "loaded %d", history[0]);
    }
    for (int32_t offer = 1; offer < depth; offer += 2) {
        buffer_printf(label, "%sbribe %d", label->size ? ", " : "", history[offer]);
        if (offer + 1 < depth) {
            buffer_append_text(label, history[offer + 1] == ACCEPT ? " accepted" : " declined");
        }
    }
    if (offering) {
        choose_amount(generator, "bribe", sheriff->bribe);
    } else {
        generator_either(generator, SHERIFF, answers);
    }
}

static void generate(struct game_generator *generator)
{
    struct sheriff sheriff;
    sheriff.items = builtin_call_count(&generator->call, ITEMS, 0);
    sheriff.bribe = builtin_call_count(&generator->call, BRIBE, 0);
    sheriff.rounds = builtin_call_count(&generator->call, ROUNDS, 1);
    sheriff.value = builtin_call_amount(&generator->call, VALUE);
    sheriff.penalty = builtin_call_amount(&generator->call, PENALTY);
    sheriff.compensation = builtin_call_amount(&generator->call, COMPENSATION);
    double terminals = (sheriff.items + 1.0) * pow(2 * (sheriff.bribe + 1.0), sheriff.rounds);
    struct size_counts play = {1, 1 + 2.0 * sheriff.rounds,
                               sheriff.items + sheriff.rounds * (sheriff.bribe + 1.0)};
    size_counts_add(&generator->forecast.counts, terminals, play);
    generator->forecast.opposed = sheriff.value * sheriff.items == 0;
    if (builder_expect(&generator->builder, 2, terminals)) {
        builder_player(&generator->builder, "Smuggler");
        builder_player(&generator->builder, "Sheriff");
        generator_run(generator, add_node, &sheriff);
    }
}

const struct family family_sheriff = {
    {"sheriff", "A smuggler bargains over a bribe with a sheriff who may search its cargo",
     ARRAY_LENGTH(parameters), parameters},
    .generate = generate,
};
