/* Files of Gambit and OpenSpiel, and small ones modelled on faults in other tools. */
#include <string.h>

#include "common/array.h"
#include "common/text/span.h"
#include "reading.h"
#include "round_trip.h"
#include "support/check.h"
#include "support/games.h"

static void check_result_has(const char *path, const char *part)
{
    struct buffer bytes = games_shared_bytes(path);
    struct buffer result = buffer_make(BUFFER_LARGE);
    reading_describe(bytes.data, bytes.size, &result);
    assert_contains(buffer_text(&result), part);
    buffer_free(&result);
    buffer_free(&bytes);
}

static void public_files_have_their_listed_sizes_and_read_back(void **state)
{
    (void)state;
    struct buffer list = games_shared_bytes("games/public/optima.tsv");
    struct span rest = span_of(buffer_text(&list));
    struct span row;
    span_split(&rest, '\n', &row);
    int files = 0;
    for (; span_split(&rest, '\n', &row) && row.size > 0; files++) {
        struct span cells[4] = {0}; /* file, players, terminals, the first optimum */
        for (size_t i = 0; i < ARRAY_LENGTH(cells); i++) {
            assert_true(span_split(&row, '\t', &cells[i]));
        }
        char path[256];
        snprintf(path, sizeof path, "games/public/%.*s", (int)cells[0].size, cells[0].start);
        if (span_is(cells[3], "refuse")) {
            check_result_has(path, "lacks perfect recall at information set");
            continue;
        }
        struct game *game = games_from_shared(path);
        assert_int_equal(game->players, strtol(cells[1].start, NULL, 10));
        assert_int_equal(game->terminal_count, strtol(cells[2].start, NULL, 10));
        round_trip_check(game);
    }
    assert_true(files > 0);
    buffer_free(&list);
}

static void small_cases_give_their_results(void **state)
{
    (void)state;
    static const char chicken[] = "strategic 1{dare|yield} 2{dare|yield} pays 0,0 2,7 7,2 6,6";
    static const char *const cases[][2] = {
        {"games/cases/commas-and-rationals.efg", "{x 0.25|y 0.75} pays 4,8 0,1.33333"},
        {"games/cases/repeated-labels.efg",
         "1{go (action 1)|go (action 2)} 2{action 1|action 2} pays 2,2 0,0 0,0 1,1"},
        {"games/cases/inner-outcome.efg", "pays 3,1 3,0 2,0"},
        {"games/cases/rounded-thirds.efg", "{x 0.333333333|y 0.333333333|z 0.333333333}"},
        {"games/cases/all-ties.nfg", "pays 0,0 0,0 0,0 0,0"},
        {"games/cases/chicken.nfg", chicken},
        {"games/cases/chicken.csv", chicken},
        {"games/cases/too-few-payoffs.nfg", "8 payoffs expected, 7 found"},
        {"games/cases/word-for-a-payoff.efg", "line 5: expected a payoff, found \"oops\""},
        {"games/cases/odds-short-of-one.efg", "line 2: chance's probabilities sum to 0.9;"},
        {"games/cases/imperfect-recall.efg",
         "player A lacks perfect recall at information set 2, \"second\""},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        check_result_has(cases[i][0], cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(public_files_have_their_listed_sizes_and_read_back),
        cmocka_unit_test(small_cases_give_their_results),
    };
    return shared_is_present() ? cmocka_run_group_tests(tests, NULL, NULL) : EXIT_SKIPPED;
}
