/* The players' figures, the outcomes and what was paid where, on seeded random games. */
#include <math.h>

#include "common/array.h"
#include "support/random_game.h"
#include "trial.h"

static double chance_of(const struct trial *trial, size_t terminal)
{
    double chance = trial->mediated->chance[terminal];
    for (int32_t player = 0; player < trial->game->players; player++) {
        chance *= trial->strategies[player][trial->mediated->seats[player].last[terminal]];
    }
    return chance;
}

static void check_player(const struct trial *trial, const struct steering_summary *summary, int32_t player,
                         double noise)
{
    const struct mediated_seat *seat = &trial->mediated->seats[player];
    struct player_figures expected = {0};
    for (size_t terminal = 0; terminal < trial->mediated->terminals; terminal++) {
        double chance = chance_of(trial, terminal);
        expected.utility += chance * game_payoff(trial->game, trial->mediated->outcome[terminal], player);
        expected.obeyed += chance * seat->obedient[seat->last[terminal]];
    }
    assert_near(summary->tail.players[player].utility, expected.utility,
                noise * game_reward_range(trial->game));
    assert_near(summary->average.players[player].obeyed, expected.obeyed, noise);
    const double *amounts = steering_outcomes(trial->steering).paid[player];
    double paid = 0;
    for (int32_t at = 0; at < seat->treeplex.sequences; at++) {
        assert_true(amounts[at] <= seat->obedient[at] * summary->total_payment * 1.001);
        paid += amounts[at];
    }
    assert_near(paid, summary->average.payments[player] * (double)summary->rounds, 1e-9);
}

static void check_outcomes(const struct trial *trial, double noise)
{
    size_t count = (size_t)trial->game->terminal_count;
    struct outcome_shares shares = steering_outcomes(trial->steering);
    SCOPED_ARRAY(double, expected, count);
    for (size_t terminal = 0; terminal < trial->mediated->terminals; terminal++) {
        expected[trial->mediated->outcome[terminal]] += chance_of(trial, terminal);
    }
    double value = 0;
    for (size_t outcome = 0; outcome < count; outcome++) {
        assert_near(shares.played[outcome], expected[outcome], noise);
        value += shares.target[outcome] * trial->objective[outcome];
    }
    assert_near(value, trial->solution.value, 1e-6);
}

static void tallies_are_sums_over_the_terminals(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < TRIAL_SEEDS; seed++) {
        struct steering_settings settings = trial_settings(seed % 3 == 0 ? "none" : "trajectory");
        settings.feedback = seed / 8 % 2 ? FEEDBACK_FULL : FEEDBACK_TRAJECTORY;
        settings.rounds = 10;
        settings.playouts = 10000;
        struct trial trial = trial_make(random_game(seed, (struct random_shape){.actions = 2, .scale = 1}),
                                        trial_concept(seed), settings);
        trial_randomise_all(&trial);
        struct steering_summary summary = trial_finish(&trial);
        /* Five standard deviations of the mean of 10,000 samples from [0, 1]. */
        double noise = settings.feedback == FEEDBACK_FULL ? 1e-12 : 0.025;
        for (int32_t player = 0; player < trial.game->players; player++) {
            check_player(&trial, &summary, player, noise);
        }
        check_outcomes(&trial, noise);
        assert_near(summary.average.net, summary.average.objective - summary.total_payment / 10, 1e-9);
        trial_free(&trial);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(tallies_are_sums_over_the_terminals)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
