/* Optima that a separate implementation computed. */
#include <math.h>

#include "common/array.h"
#include "common/text/number.h"
#include "solving.h"

#define CONCEPTS 8

/* Under sanitizers these take from seconds to minutes, and smaller games go the same ways. */
static bool is_left_out(const char *game, const struct concept_info *concept_info)
{
#ifdef STEER_SANITIZED
    bool large = strcmp(game, "kuhn") == 0 || strcmp(game, "battleship") == 0 || strstr(game, "leduc");
    return large || (concept_info->knowledge == KNOWS_CLAIMS && strchr(game, '/') == NULL);
#else
    (void)game;
    (void)concept_info;
    return false;
#endif
}

static void expect(const struct game *game, const char *name, const struct concept_info *concept_info,
                   double expected)
{
    if (is_left_out(name, concept_info)) {
        print_message("skipped under sanitizers: %s under %s\n", name, concept_info->name);
        return;
    }
    double value = optimum_of(game, concept_info->name);
    if (!(fabs(value - expected) <= 1e-8 * fmax(1, fabs(expected)))) {
        fail_msg("%s under %s: %.10g, not %.10g", name, concept_info->name, value, expected);
    }
}

static void some_optima_need_no_shared_files(void **state)
{
    (void)state;
    static const struct {
        const char *game;
        double optima[CONCEPTS];
    } rows[] = {
        {"chicken", {10.5, 10.5, 10.5, 12, 10.5, 10.5, 10.5, 10.5}},
        {"stag-hunt", {4, 4, 4, 5.5, 5.5, 5.5, 5.5, 5.5}},
        {"sheriff:items=10", {13.636363636, 9.565217391, 9.077669903, 50, 10, 10, 0.819672131, 10}},
        {"kuhn:ranks=4",
         {-0.018240343, -0.019903706, -0.020833333, 0.058333333, 0.044791667, 0.043536325, 0.016118258,
          0.25}},
    };
    /* The table below holds these rows too. */
    for (size_t row = 0; row < (shared_is_present() ? 2 : ARRAY_LENGTH(rows)); row++) {
        struct game *game = games_builtin(rows[row].game);
        for (size_t column = 0; column < CONCEPTS; column++) {
            expect(game, rows[row].game, concept_at(column), rows[row].optima[column]);
        }
        game_free(game);
    }
}

static struct game *public_game(const char *name)
{
    struct buffer path = buffer_make(BUFFER_LARGE);
    buffer_printf(&path, "games/public/%s", name);
    struct game *game = games_from_shared(buffer_text(&path));
    buffer_free(&path);
    return game;
}

/* A table's columns are the game, two that do not matter here, and the concepts in their order. */
static void check_table(const char *path, struct game *(*make)(const char *name), int least_games)
{
    struct buffer table = games_shared_bytes(path);
    char *rest = table.data;
    int games = 0;
    assert_contains(strsep(&rest, "\n"), "\tnfcce\tefcce\tefce\tnfccert\tccert\tcert\tcomm\tbce");
    for (char *line = NULL; (line = strsep(&rest, "\n")) != NULL;) {
        if (*line == '\0' || strstr(line, "\trefuse") != NULL) {
            continue;
        }
        const char *name = strsep(&line, "\t");
        struct game *game = make(name);
        strsep(&line, "\t");
        strsep(&line, "\t");
        for (size_t column = 0; column < CONCEPTS; column++) {
            const char *cell = strsep(&line, "\t");
            double expected = NAN;
            assert_true(cell != NULL && number_parse_real(cell, strlen(cell), &expected));
            expect(game, name, concept_at(column), expected);
        }
        game_free(game);
        games++;
    }
    assert_true(games >= least_games);
    buffer_free(&table);
}

static void built_in_games_have_the_reference_optima(void **state)
{
    (void)state;
    check_table("reference/optima.tsv", games_builtin, 14);
}

static void public_games_have_the_reference_optima(void **state)
{
    (void)state;
    check_table("games/public/optima.tsv", public_game, 80);
}

static void small_cases_have_their_stated_optima(void **state)
{
    (void)state;
    static const struct {
        const char *path;
        double optimum;
    } cases[] = {
        {"games/cases/commas-and-rationals.efg", 4},
        {"games/cases/repeated-labels.efg", 4},
        {"games/cases/inner-outcome.efg", 4},
        {"games/cases/rounded-thirds.efg", 2},
        {"games/cases/all-ties.nfg", 0},
        {"games/cases/chicken.nfg", 10.5},
        {"games/cases/chicken.csv", 10.5},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        struct game *game = games_from_shared(cases[i].path);
        expect(game, cases[i].path, concept_named("efce"), cases[i].optimum);
        game_free(game);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(some_optima_need_no_shared_files),
        cmocka_unit_test(built_in_games_have_the_reference_optima),
        cmocka_unit_test(public_games_have_the_reference_optima),
        cmocka_unit_test(small_cases_have_their_stated_optima),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
