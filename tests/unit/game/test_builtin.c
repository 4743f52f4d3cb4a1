#include <string.h>

#include "common/array.h"
#include "kinds/tree/game/builtin.h"
#include "support/check.h"
#include "support/games.h"

static enum status make_within(const char *spec, int64_t terminals, struct error *error)
{
    struct game_limits limits = game_default_limits();
    limits.max_mediated_size = terminals;
    struct game_outline game;
    enum status status = games_make_any(spec, &limits, &game, error);
    assert_true((game.own != NULL) == (status == STATUS_OK));
    outline_free(&game);
    return status;
}

static void sizes_are_as_published_and_as_foreseen(void **state)
{
    (void)state;
    static const struct {
        const char *spec;
        int32_t terminals;
    } cases[] = {
        {"kuhn", 780},
        {"kuhn:ranks=4", 312},
        {"kuhn:players=2,ranks=3", 30},
        {"sheriff", 72},
        {" SHERIFF: Items = 10, ", 396},
        {"sheriff:items=5,bribe=3,rounds=2,value=1,penalty=2,compensation=3", 384},
        {"battleship", 1072},
        {"battleship:width=3,height=1", 135},
        {"battleship:width=3,height=1,ships=1+2,shots=1", 36},
        {"battleship:ships=2,shots=9", 16 * (2 * 4 + 10 * 2 + 8 * 10 + 12 * 8 + 12 * 12)},
        {"ridesharing", 400},
        {"ridesharing:steps=3", 66 * 66},
        {"stag-hunt", 5},
        {"stag-ring", 18},
        {"stag-ring:players=4", 28},
        {"chicken", 4},
        {"coordination", 4},
        {"matching", 4},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        struct game *game = games_builtin(cases[i].spec);
        assert_int_equal(game->terminal_count, cases[i].terminals);
        game_free(game);
        struct error error = {0};
        assert_ok(make_within(cases[i].spec, cases[i].terminals, &error), &error);
        assert_int_equal(make_within(cases[i].spec, cases[i].terminals - 1, &error), STATUS_LIMIT);
    }
}

static void a_forecast_is_the_count_of_the_game(void **state)
{
    (void)state;
    static const struct {
        const char *spec;
        bool opposed;
        bool exact;
    } cases[] = {
        {"kuhn", false, true},
        {"kuhn:players=4,ranks=6", false, true},
        {"kuhn:players=2,ranks=7", true, true},
        {"sheriff:items=5,bribe=3,rounds=3", false, true},
        {"sheriff:items=0,bribe=0", true, true},
        {"sheriff:value=0", true, true},
        {"ridesharing:steps=1", false, true},
        {"ridesharing:steps=4", false, true},
        {"battleship:width=3,shots=2", false, true},
        {"battleship:ships=2,shots=9,loss=1", true, true},
        {"battleship:width=3,ships=1+2,shots=1", false, false},
        {"battleship:ships=1+1,shots=3", false, false},
    };
    struct game_limits limits = game_default_limits();
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        struct game *game = games_builtin(cases[i].spec);
        struct builtin_forecast forecast;
        struct size_counts counts;
        struct error error = {0};
        assert_ok(builtin_foresee(cases[i].spec, &limits, &forecast, &error), &error);
        assert_true(size_counts_take(game, &counts));
        assert_int_equal(forecast.players, game->players);
        assert_int_equal(forecast.opposed, cases[i].opposed);
        assert_near(forecast.counts.plays, counts.plays, 0);
        assert_near(forecast.counts.moves, counts.moves, 0);
        assert_true(cases[i].exact ? forecast.counts.alternatives == counts.alternatives
                                   : forecast.counts.alternatives < counts.alternatives);
        game_free(game);
    }
}

/* Follows actions by their labels, given as "a|b|c", and returns the node. */
static const struct game_node *follow(const struct game *game, const char *play)
{
    const struct game_node *node = game->nodes;
    while (*play != '\0') {
        size_t size = strcspn(play, "|");
        assert_int_not_equal(node->player, GAME_TERMINAL);
        const struct game_infoset *infoset = &game->infosets[node->index];
        const char **labels = game->action_labels + infoset->first_action;
        int32_t action = 0;
        while (strlen(labels[action]) != size || strncmp(labels[action], play, size) != 0) {
            assert_true(++action < infoset->actions);
        }
        node = &game->nodes[game->children[node->first_child + action]];
        play += size + (play[size] == '|');
    }
    return node;
}

static void plays_pay_what_the_rules_say(void **state)
{
    (void)state;
    static const struct {
        const char *spec;
        const char *play;
        double payoffs[3];
    } cases[] = {
        {"kuhn", "card 2|card 5|card 3|check|check|check", {-1, 2, -1}},
        {"kuhn", "card 4|card 5|card 3|check|check|bet|call|fold", {3, -1, -2}},
        {"sheriff:items=3", "load 3|bribe 0|decline|bribe 2|accept", {13, 2}},
        {"sheriff:items=3,penalty=1.5", "load 2|bribe 2|accept|bribe 1|decline", {-3, 3}},
        {"sheriff:compensation=4", "load 0|bribe 0|accept|bribe 0|decline", {4, -4}},
        {"battleship", "place A1|place B2|fire B1|fire A2|fire A1|fire A1", {-2, 1}},
        {"battleship:ships=1+2",
         "place A1|place A2-B2|place B1|place A1-A2|fire B1|fire A2|fire A1|fire B2",
         {-1, -1}},
        {"ridesharing", "vertex 3|vertex 5|to 4|to 3", {5, 2}},
        {"ridesharing", "vertex 1|vertex 2|to 0|to 0", {0.5, 1.5}},
        {"stag-hunt", "player 2 alone|hare", {0, 3}},
        {"stag-hunt", "both|stag|stag", {4, 4}},
        {"stag-ring", "player 3 alone|hare", {0, 0, 0.5}},
        {"stag-ring", "all|player 2 first|stag|stag|stag", {1, 1, 1}},
        {"chicken", "dare|yield", {7, 2}},
        {"coordination", "A|A", {0.5, 0.5}},
        {"matching", "B|A", {-1, -1}},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        struct game *game = games_builtin(cases[i].spec);
        const struct game_node *node = follow(game, cases[i].play);
        assert_int_equal(node->player, GAME_TERMINAL);
        for (int32_t player = 0; player < game->players; player++) {
            assert_near(game_payoff(game, node->index, player), cases[i].payoffs[player], 0);
        }
        game_free(game);
    }
}

static void labels_say_what_the_player_knows(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"kuhn", "card 4|card 5|card 3|check|bet|call", "card 4 after check, bet, call"},
        {"sheriff", "load 1|bribe 2|decline", "loaded 1, bribe 2 declined"},
        {"sheriff", "load 1|bribe 2|decline|bribe 0", "bribe 2 declined, bribe 0"},
        {"battleship:ships=2", "place A1-B1|place B1-B2|fire B2|fire A2",
         "ship at A1-B1, hit B2, enemy missed A2"},
        {"ridesharing", "vertex 3|vertex 5|to 4", "at 5 (other at 3)"},
        {"ridesharing", "vertex 0|vertex 5", "at 0"},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        struct game *game = games_builtin(cases[i][0]);
        assert_string_equal(game->infosets[follow(game, cases[i][1])->index].label, cases[i][2]);
        game_free(game);
    }
}

static void bad_specs_are_refused(void **state)
{
    (void)state;
    static const char too_large[] =
        "the game has more than 50000000 terminals (max_mediated_size is 50000000)";
    static const char *const cases[][2] = {
        {"poker",
         "unknown game \"poker\"; expected kuhn, sheriff, battleship, ridesharing, stag-hunt, stag-ring, "
         "chicken, coordination, matching, public-goods, el-farol, volunteer, escape-room, coins or pricing"},
        {"kuhn:cards=3", "kuhn: unknown parameter \"cards\"; expected players or ranks"},
        {"chicken:x=1", "chicken: unknown parameter \"x\"; expected none"},
        {"kuhn:ranks", "kuhn: expected a value, as in ranks=5"},
        {"kuhn:ranks=4,RANKS=5", "kuhn: ranks is given twice"},
        {"kuhn:ranks=2", "kuhn: expected a whole number of at least 3 for ranks, found \"2\""},
        {"sheriff:items=1.5", "sheriff: expected a whole number of at least 0 for items, found \"1.5\""},
        {"sheriff:value=nan", "sheriff: expected a number of at least 0 for value, found \"nan\""},
        {"sheriff:items=9,value=1e308",
         "the payoffs are too large: their sums and their range must stay under 1.79e308"},
        {"battleship:ships=3", "battleship: expected lengths that fit on the board for ships, found \"3\""},
        {"battleship:ships=1+", "battleship: expected up to 16 lengths such as 1+2 for ships, found \"1+\""},
        {"stag-ring:players=65", "the game has more than 64 players (max_players is 64)"},
        {"kuhn:players=2000000000", "the game has more than 64 players (max_players is 64)"},
        {"kuhn:players=9,ranks=13", too_large},
        {"sheriff:items=2147483647", too_large},
        {"sheriff:items=99999999999999999999999", too_large},
        {"sheriff:rounds=2000000000", too_large},
        {"ridesharing:steps=2000000000", too_large},
        {"battleship:width=2000000000,height=2000000000,shots=2000000000", too_large},
        {"battleship:width=10,height=10,ships=2+3+3+4+5,shots=1", too_large},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        struct error error = {0};
        assert_int_not_equal(make_within(cases[i][0], DEFAULT_MAX_MEDIATED_SIZE, &error), STATUS_OK);
        assert_string_equal(error.message, cases[i][1]);
        assert_string_equal(error.field, "game");
    }
}

static void every_listed_game_is_made_by_its_own_title(void **state)
{
    (void)state;
    size_t count = 0;
    struct game_limits limits = game_default_limits();
    struct error error = {0};
    for (const struct builtin_info *info; (info = catalog_builtin_at(count)) != NULL; count++) {
        struct game_outline game;
        struct game_outline again;
        assert_ok(games_make_any(info->name, &limits, &game, &error), &error);
        assert_ok(games_make_any(game.title, &limits, &again, &error), &error);
        assert_int_equal(again.outcomes, game.outcomes);
        if ((outline_offers(&game) & OFFERS_TREE) != 0) {
            assert_int_equal(((struct game *)again.own)->node_count, ((struct game *)game.own)->node_count);
            free(games_objective(game.own, NULL));
        }
        outline_free(&again);
        outline_free(&game);
    }
    assert_int_equal(count, 15);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sizes_are_as_published_and_as_foreseen),
        cmocka_unit_test(a_forecast_is_the_count_of_the_game),
        cmocka_unit_test(plays_pay_what_the_rules_say),
        cmocka_unit_test(labels_say_what_the_player_knows),
        cmocka_unit_test(bad_specs_are_refused),
        cmocka_unit_test(every_listed_game_is_made_by_its_own_title),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
