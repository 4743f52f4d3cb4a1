/* Kuhn poker for any number of players. Chance deals one card at a time; cards count from 1. */
#include <math.h>

#include "common/array.h"
#include "kinds/tree/game/builtin/family.h"

enum {
    PLAYERS,
    RANKS
};

static const struct builtin_parameter parameters[] = {
    [PLAYERS] = {"players", "3", "players; at least 2"},
    [RANKS] = {"ranks", "5", "cards in the deck; at least one per player"},
};

static const char *const before_bet[] = {"check", "bet"};
static const char *const after_bet[] = {"fold", "call"};

struct kuhn {
    int32_t players;
    int32_t ranks;
};

/* A deal is a position among the cards that are left, so putting the earlier cards back moves it up. */
static int32_t card_of(const int32_t *deals, int32_t player)
{
    int32_t card = deals[player];
    for (int32_t earlier = player - 1; earlier >= 0; earlier--) {
        card += card >= deals[earlier];
    }
    return card + 1;
}

static void deal(struct game_generator *generator, const struct kuhn *kuhn)
{
    struct game_builder *builder = &generator->builder;
    int32_t dealt = builder->depth;
    buffer_printf(&generator->label, "card of player %d", dealt + 1);
    for (int32_t player = 0; player < dealt; player++) {
        buffer_printf(&generator->label, "%s%d", player ? ", " : " after ",
                      card_of(builder->history, player));
    }
    if (generator_open(generator, GAME_CHANCE)) {
        for (int32_t card = 1; card <= kuhn->ranks; card++) {
            bool left = true;
            for (int32_t player = 0; player < dealt; player++) {
                left = left && card_of(builder->history, player) != card;
            }
            if (left) {
                generator_action(generator, 1.0 / (kuhn->ranks - dealt), "card %d", card);
            }
        }
    }
    builder_move(builder);
}

/* `bet` is the turn of the bet, or `turns` if all checked. */
static void show_down(struct game_generator *generator, const struct kuhn *kuhn, int32_t turns, int32_t bet)
{
    const int32_t *history = generator->builder.history;
    double pot = 0;
    int32_t winner = 0;
    int32_t best_card = 0;
    for (int32_t turn = turns - kuhn->players; turn < turns; turn++) {
        int32_t player = turn % kuhn->players;
        int32_t raised = history[kuhn->players + turn];
        generator->payoffs[player] = -1 - raised;
        pot += 1 + raised;
        if ((raised || bet == turns) && card_of(history, player) > best_card) {
            winner = player;
            best_card = card_of(history, player);
        }
    }
    generator->payoffs[winner] += pot;
    builder_terminal(&generator->builder, generator->payoffs);
}

static void add_node(struct game_generator *generator, const void *rules)
{
    const struct kuhn *kuhn = rules;
    int32_t turns = generator->builder.depth - kuhn->players;
    if (turns < 0) {
        deal(generator, kuhn);
        return;
    }
    const int32_t *moves = generator->builder.history + kuhn->players;
    int32_t bet = 0;
    while (bet < turns && moves[bet] == 0) {
        bet++;
    }
    if (turns == (bet < turns ? bet : 0) + kuhn->players) {
        show_down(generator, kuhn, turns, bet);
        return;
    }
    int32_t player = turns % kuhn->players;
    buffer_printf(&generator->label, "card %d", card_of(generator->builder.history, player));
    for (int32_t turn = 0; turn < turns; turn++) {
        buffer_append_text(&generator->label, turn ? ", " : " after ");
        buffer_append_text(&generator->label, (turn <= bet ? before_bet : after_bet)[moves[turn]]);
    }
    generator_either(generator, player, bet < turns ? after_bet : before_bet);
}

static void generate(struct game_generator *generator)
{
    struct kuhn kuhn = {.players = builtin_call_count(&generator->call, PLAYERS, 2)};
    if (!builder_expect(&generator->builder, kuhn.players, 1)) {
        return;
    }
    kuhn.ranks = builtin_call_count(&generator->call, RANKS, kuhn.players);
    double deals = 1;
    for (int32_t player = 0; player < kuhn.players; player++) {
        deals *= kuhn.ranks - player;
    }
    /* All check; or some check, one bets, and each of the others answers. */
    struct size_counts *counts = &generator->forecast.counts;
    size_counts_add(counts, deals, (struct size_counts){1, kuhn.players, kuhn.players});
    for (int32_t checks = 0; checks < kuhn.players; checks++) {
        double moves = (double)checks + kuhn.players;
        size_counts_add(counts, ldexp(deals, kuhn.players - 1), (struct size_counts){1, moves, moves});
    }
    generator->forecast.opposed = kuhn.players == 2;
    if (generator_players(generator, kuhn.players, counts->plays)) {
        builder_default_objective(&generator->builder, "player:1");
        generator_run(generator, add_node, &kuhn);
    }
}

const struct family family_kuhn = {
    {"kuhn", "Kuhn poker: ante 1, one card each, one bet. The default objective is player 1's payoff",
     ARRAY_LENGTH(parameters), parameters},
    .generate = generate,
};
