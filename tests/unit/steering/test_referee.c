/* What the referee asks of a seat, and what it tells it. */
#include <string.h>

#include "common/array.h"
#include "support/games.h"
#include "support/random_game.h"
#include "trial.h"

static struct steering_settings sampled(const char *rule, int64_t playouts)
{
    struct steering_settings settings = trial_settings(rule);
    settings.feedback = FEEDBACK_TRAJECTORY;
    settings.playouts = playouts;
    return settings;
}

/* `resting` counts, per sequence, the seat's plays that have got that far and no further. */
static void follow_prompts(const struct trial *trial, int32_t player, const int32_t *prompts, size_t count,
                           int32_t *resting)
{
    const struct treeplex *treeplex = &trial->mediated->seats[player].treeplex;
    for (size_t at = 0; at < count; at++) {
        assert_true(at == 0 || prompts[at - 1] <= prompts[at]);
        assert_true(resting[treeplex->parent[prompts[at]]]-- > 0);
    }
    for (size_t at = 0; at < count; at++) {
        resting[treeplex->first[prompts[at]] + trial->actions[player][at]]++;
    }
}

static void check_results(const struct trial *trial, int32_t player, double most, int32_t *resting)
{
    struct play_results results = referee_results(trial->referee, player);
    assert_int_equal(results.count, trial->settings.playouts);
    double paid = 0;
    for (size_t at = 0; at < results.count; at++) {
        assert_true(resting[results.sequence[at]]-- > 0);
        assert_true(results.payment[at] >= 0 && results.payment[at] <= most);
        paid += results.payment[at];
        if (at > 0 && results.sequence[at - 1] >= results.sequence[at]) {
            assert_int_equal(results.sequence[at - 1], results.sequence[at]);
            assert_true(results.utility[at - 1] <= results.utility[at]);
            assert_true(results.utility[at - 1] < results.utility[at] ||
                        results.payment[at - 1] <= results.payment[at]);
        }
    }
    assert_near(steering_row(trial->steering)[LEDGER_PAYMENTS + player], paid / (double)results.count, 1e-12);
}

static void check_round(struct trial *trial, int32_t player)
{
    int32_t *resting = array_new((size_t)trial->mediated->seats[player].treeplex.sequences, sizeof *resting);
    int32_t *prompts = array_new((size_t)trial->settings.playouts, sizeof *prompts);
    double most = steering_offer(trial->steering, player).most;
    resting[0] = (int32_t)trial->settings.playouts;
    trial_randomise_all(trial);
    for (referee_deal(trial->referee); !referee_is_over(trial->referee);) {
        size_t count = 0;
        const int32_t *open = referee_prompts(trial->referee, player, &count);
        memcpy(prompts, open, count * sizeof *prompts);
        trial_step(trial, 0);
        follow_prompts(trial, player, prompts, count, resting);
    }
    check_results(trial, player, most, resting);
    free(prompts);
    free(resting);
}

static void prompts_and_results_are_the_seats_own_plays_in_order(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < TRIAL_SEEDS; seed++) {
        bool online = seed % 5 == 0;
        struct game *game =
            random_game(seed, (struct random_shape){.strategic = online, .actions = online ? 3 : 2});
        const char *aim = online ? (seed % 2 ? "ce" : "cce") : trial_concept(seed);
        struct trial trial = trial_make(
            game, aim, sampled(online ? "online-normal-form" : "trajectory", 1 + (int64_t)seed * 3));
        for (int32_t round = 0; round < 6; round++) {
            check_round(&trial, round % game->players);
        }
        trial_free(&trial);
    }
}

/* Plays a round, and returns the most steps in which any one set was prompted. */
static int most_batches(struct trial *trial)
{
    int *batches[TRIAL_SEATS] = {0};
    int most = 0;
    int32_t players = trial->game->players;
    for (int32_t player = 0; player < players; player++) {
        batches[player] = array_new((size_t)trial->mediated->seats[player].treeplex.infosets, sizeof(int));
        trial_seat(trial, player, "random");
    }
    uint32_t step = 1;
    for (referee_deal(trial->referee); !referee_is_over(trial->referee); trial_step(trial, step++)) {
        for (int32_t player = 0; player < players; player++) {
            size_t count = 0;
            const int32_t *prompts = referee_prompts(trial->referee, player, &count);
            for (size_t at = 0; at < count; at++) {
                batches[player][prompts[at]] += at == 0 || prompts[at - 1] != prompts[at];
                most = batches[player][prompts[at]] > most ? batches[player][prompts[at]] : most;
            }
        }
    }
    for (int32_t player = 0; player < TRIAL_SEATS; player++) {
        free(batches[player]);
    }
    return most;
}

/* In the stag hunt, player 2 must not learn from its batches whether player 1 has moved. In the ring each
 * player can follow each other one, so no timetable exists. */
static void a_set_is_prompted_in_one_batch_unless_it_lies_on_a_cycle(void **state)
{
    (void)state;
    const struct {
        const char *game;
        const char *aim;
        int batches;
    } cases[] = {
        {"stag-hunt", "NE,0,1,0,1", 1}, {"stag-hunt", "efcce", 1},          {"sheriff", "comm", 1},
        {"kuhn:ranks=3", "cert", 1},    {"stag-ring", "NE,0,1,0,1,0,1", 3},
    };
    for (size_t at = 0; at < ARRAY_LENGTH(cases); at++) {
        struct trial trial = trial_make(games_builtin(cases[at].game), cases[at].aim, sampled("none", 2000));
        assert_int_equal(most_batches(&trial), cases[at].batches);
        trial_free(&trial);
    }
}

static void seats_cannot_correlate_by_their_place_in_a_batch(void **state)
{
    (void)state;
    enum {
        PLAYS = 10000
    };
    struct trial trial = trial_make(games_builtin("matching"), "none", sampled("none", PLAYS));
    for (int32_t at = 0; at < PLAYS; at++) {
        trial.actions[0][at] = trial.actions[1][at] = at < PLAYS / 2;
    }
    for (referee_deal(trial.referee); !referee_is_over(trial.referee);) {
        referee_advance(trial.referee, (const int32_t *const *)trial.actions);
    }
    assert_near(steering_row(trial.steering)[LEDGER_OBJECTIVE], 0, 0.1);
    trial_free(&trial);
}

static void a_game_without_decisions_is_over_at_the_deal(void **state)
{
    (void)state;
    struct game *game = games_from_text("EFG 2 R \"\" { \"A\" }\n c \"\" 1 \"\" { \"x\" 1/4 \"y\" 3/4 } 0\n"
                                        "t \"\" 1 \"\" { 4 }\n t \"\" 2 \"\" { 0 }\n");
    struct trial trial = trial_make(game, "none", sampled("none", 10000));
    referee_deal(trial.referee);
    assert_true(referee_is_over(trial.referee));
    assert_near(steering_row(trial.steering)[LEDGER_OBJECTIVE], 1, 0.1);
    trial_free(&trial);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(prompts_and_results_are_the_seats_own_plays_in_order),
        cmocka_unit_test(a_set_is_prompted_in_one_batch_unless_it_lies_on_a_cycle),
        cmocka_unit_test(seats_cannot_correlate_by_their_place_in_a_batch),
        cmocka_unit_test(a_game_without_decisions_is_over_at_the_deal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
