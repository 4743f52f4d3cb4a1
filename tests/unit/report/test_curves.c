#include <math.h>

#include "report/page.h"
#include "support/check.h"

enum {
    SPANS = 50
};
static const struct curves_detail detail = {SPANS, 7, .gap = true, .payments = true};

static void add_round(json_t *ledger, int round, double objective, double payment)
{
    json_array_append_new(json_object_get(ledger, "rounds"),
                          json_pack("{s:i, s:f, s:n, s:[f, f]}", "round", round, "objective", objective,
                                    "directness_gap", "payments", 0.0, payment));
}

static double entry(const json_t *curve, size_t position)
{
    return json_number_value(json_array_get(curve, position));
}

/* NaN if the curve has no such point. */
static double height_at(const json_t *curve, double x)
{
    for (size_t i = 0; i < json_array_size(curve); i += 2) {
        if (entry(curve, i) == x) {
            return entry(curve, i + 1);
        }
    }
    return NAN;
}

static void assert_json(const json_t *actual, const char *expected)
{
    char *text = json_dumps(actual, JSON_COMPACT | JSON_ENCODE_ANY | JSON_REAL_PRECISION(12));
    assert_string_equal(text, expected);
    free(text);
}

static void each_column_keeps_its_own_spikes(void **state)
{
    (void)state;
    enum {
        ROUNDS = 2000
    };
    for (int spike = 1; spike < ROUNDS; spike += 331) {
        json_t *ledger = json_pack("{s:[]}", "rounds");
        for (int round = 1; round <= ROUNDS; round++) {
            add_round(ledger, round, round == spike ? -9 : sin(round), round == spike + 1 ? 9 : cos(round));
        }
        json_t *curves = curves_of_ledger(ledger, detail);
        const json_t *objective = json_object_get(curves, "objective");
        const json_t *payment = json_array_get(json_object_get(curves, "payments"), 1);
        assert_near(height_at(objective, spike), -9, 0);
        assert_near(height_at(payment, spike + 1), 9, 0);
        assert_near(height_at(payment, 1), cos(1), 1e-7);
        assert_near(height_at(payment, ROUNDS), cos(ROUNDS), 1e-7);
        assert_in_range(json_array_size(objective) / 2, SPANS, 2 * SPANS + 2);
        for (size_t i = 2; i < json_array_size(objective); i += 2) {
            assert_true(entry(objective, i - 2) < entry(objective, i));
        }
        json_decref(curves);
        json_decref(ledger);
    }
}

static void level_stretches_keep_their_ends_and_nulls_vanish(void **state)
{
    (void)state;
    json_t *ledger = json_pack("{s:[]}", "rounds");
    for (int round = 1; round <= 8; round++) {
        add_round(ledger, round, round <= 4 ? 1 : 2 + 1e-12 * round, round == 5 ? 0.5 : 0);
    }
    json_t *curves = curves_of_ledger(ledger, detail);
    assert_json(curves, "{\"objective\":[1,1.0,4,1.0,5,2.0,8,2.0],\"gap\":[],"
                        "\"payments\":[[1,0.0,8,0.0],[1,0.0,4,0.0,5,0.5,6,0.0,8,0.0]]}");
    json_decref(curves);
    json_decref(ledger);
}

static void one_round_is_one_point_and_none_is_null(void **state)
{
    (void)state;
    json_t *ledger = json_pack("{s:[]}", "rounds");
    assert_true(json_is_null(curves_of_ledger(ledger, detail)));
    assert_true(json_is_null(curves_of_ledger(NULL, detail)));
    assert_true(json_is_null(curves_of_path(NULL, 10)));
    add_round(ledger, 1, 1.0 / 3, 0);
    json_t *curves = curves_of_ledger(ledger, (struct curves_detail){SPANS, 3, false, false});
    assert_json(curves, "{\"objective\":[1,0.333],\"gap\":[],\"payments\":[]}");
    json_decref(curves);
    json_decref(ledger);
}

static void a_path_spends_its_points_where_it_moves(void **state)
{
    (void)state;
    json_t *path = json_array();
    for (int round = 0; round <= 1000; round++) {
        json_array_append_new(path, json_pack("[f, f]", fmin(round / 16.0, 1), 0.25));
    }
    json_t *curve = curves_of_path(path, 6);
    assert_json(curve, "[0.0,0.25,0.312,0.25,0.625,0.25,0.938,0.25,1.0,0.25]");
    json_decref(curve);
    json_decref(path);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_column_keeps_its_own_spikes),
        cmocka_unit_test(level_stretches_keep_their_ends_and_nulls_vanish),
        cmocka_unit_test(one_round_is_one_point_and_none_is_null),
        cmocka_unit_test(a_path_spends_its_points_where_it_moves),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
