/* The same inputs give the same bits: after a save and a load, and on any engine. */
#include <string.h>

#include "support/games.h"
#include "trial.h"

/* Appends all that a round gives out. */
static void record_round(struct trial *trial, struct buffer *record)
{
    trial_randomise_all(trial);
    buffer_append(record, trial_play(trial), steering_row_size(trial->steering) * sizeof(double));
    for (int32_t player = 0; player < trial->game->players; player++) {
        buffer_put_f64(record, steering_offer(trial->steering, player).most);
        if (trial->referee != NULL) {
            struct play_results results = referee_results(trial->referee, player);
            buffer_append(record, results.payment, results.count * sizeof(double));
        } else {
            size_t sequences = (size_t)trial->mediated->seats[player].treeplex.sequences;
            buffer_append(record, trial->utilities[player], sequences * sizeof(double));
        }
    }
}

static void reload(struct trial *trial)
{
    struct buffer bytes = buffer_make(BUFFER_LARGE);
    steering_save(trial->steering, &bytes);
    trial_restart(trial);
    struct cursor cursor = cursor_make(bytes.data, bytes.size);
    struct error error = {0};
    assert_ok(steering_load(trial->steering, &cursor, &error), &error);
    assert_int_equal(cursor.left, 0);
    buffer_free(&bytes);
}

static struct buffer record_run(struct trial *trial, bool reloading)
{
    struct buffer record = buffer_make(BUFFER_LARGE);
    trial->rng = rng_make(1, 1);
    while (steering_offer(trial->steering, 0).round != 0) {
        record_round(trial, &record);
        if (reloading) {
            reload(trial);
        }
    }
    steering_save(trial->steering, &record);
    return record;
}

static void assert_same_run(struct trial *trial, bool reloading, const struct buffer *expected)
{
    struct buffer record = record_run(trial, reloading);
    assert_int_equal(record.size, expected->size);
    assert_true(memcmp(record.data, expected->data, record.size) == 0);
    buffer_free(&record);
}

static void a_loaded_run_goes_on_alike(void **state)
{
    (void)state;
    for (size_t at = 0; rule_at(at / 2) != NULL; at++) {
        if (rule_is(rule_at(at / 2), RULE_SOLVES) || rule_is(rule_at(at / 2), RULE_EXTERNAL)) {
            continue; /* it needs the daemon, whose tests restart it */
        }
        struct steering_settings settings = trial_settings(rule_at(at / 2)->name);
        settings.feedback = at % 2 == 1 && rule_is(settings.rule, RULE_PAYS | RULE_SAMPLED)
                                ? FEEDBACK_TRAJECTORY
                                : settings.feedback;
        settings.rounds = 40;
        settings.burn_in = 3;
        settings.budget = 200;
        struct trial trial = trial_make(games_builtin("chicken"), "ce", settings);
        struct buffer expected = record_run(&trial, false);
        trial_restart(&trial);
        assert_same_run(&trial, true, &expected);
        buffer_free(&expected);
        trial_free(&trial);
    }
}

static void a_damaged_state_is_refused_and_changes_nothing(void **state)
{
    (void)state;
    struct trial trial = trial_make(games_builtin("chicken"), "ce", trial_settings("online"));
    struct buffer bytes = buffer_make(BUFFER_LARGE);
    trial_play(&trial);
    steering_save(trial.steering, &bytes);
    trial_restart(&trial);
    for (size_t size = 0; size <= bytes.size; size++) {
        bytes.data[0] = (char)(size == bytes.size ? 99 : bytes.data[0]);
        struct cursor cursor = cursor_make(bytes.data, size);
        struct error error = {0};
        assert_int_equal(steering_load(trial.steering, &cursor, &error), STATUS_INVALID);
        assert_contains(error.message, size == bytes.size ? "version 99" : "damaged");
        assert_int_equal(steering_offer(trial.steering, 0).round, 1);
    }
    buffer_free(&bytes);
    trial_free(&trial);
}

static void thread_counts_agree_to_the_bit(void **state)
{
    (void)state;
    struct steering_settings settings = trial_settings("online");
    settings.rounds = 4;
    struct trial trial = trial_make(games_builtin("kuhn"), "cert", settings);
    /* Enough for several threads to get a part each. */
    assert_true(circuit_size(expectations_circuit(&trial.steering->expectations)) > 100000);
    struct buffer start = buffer_make(BUFFER_LARGE);
    steering_save(trial.steering, &start);
    struct buffer expected = record_run(&trial, false);
    for (int threads = 1; threads <= 5; threads += 2) {
        struct cursor cursor = cursor_make(start.data, start.size);
        struct error error = {0};
        assert_ok(steering_load(trial.steering, &cursor, &error), &error);
        assert_true(circuit_use_threads(expectations_circuit(&trial.steering->expectations), threads));
        assert_same_run(&trial, false, &expected);
    }
    buffer_free(&start);
    buffer_free(&expected);
    trial_free(&trial);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_loaded_run_goes_on_alike),
        cmocka_unit_test(a_damaged_state_is_refused_and_changes_nothing),
        cmocka_unit_test(thread_counts_agree_to_the_bit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
