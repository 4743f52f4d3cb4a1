/* The cases lie in data/. Each is a line "## name", a file's text, and a line "=> result". */
#include <string.h>

#include "common/array.h"
#include "common/rng.h"
#include "common/text/span.h"
#include "kinds/tree/game/objective.h"
#include "reading.h"
#include "support/check.h"
#include "support/games.h"

typedef enum status describe_function(const void *bytes, size_t size, struct buffer *text);

static enum status describe_objective(const void *bytes, size_t size, struct buffer *text)
{
    struct game *game = games_builtin("chicken");
    double objective[4];
    struct error error = {0};
    struct buffer note = buffer_make(BUFFER_LARGE);
    const struct values_file file = {"objective", {bytes, size}, &(struct read_options){0}, &note};
    enum status status = game_read_values(game, &file, objective, &error);
    status = status ? status : objective_check(game, objective, &error);
    buffer_free(&note);
    for (size_t terminal = 0; status == STATUS_OK && terminal < ARRAY_LENGTH(objective); terminal++) {
        buffer_printf(text, "%s%g", terminal > 0 ? " " : "", objective[terminal]);
    }
    buffer_append_text(text, error.message);
    assert_string_equal(error.field, status == STATUS_OK ? "" : "objective");
    game_free(game);
    return status;
}

/* Whatever is cut from a case or changed in it, the answer is a result or a refusal of the input. */
static void check_damage(describe_function *describe, struct span input)
{
    static const char alphabet[] = "\"\\{}(),;\t\n 0129-./etp#\xC2\xFF";
    struct rng rng = rng_make(input.size, 0);
    struct buffer damaged = buffer_make(BUFFER_LARGE);
    struct buffer result = buffer_make(BUFFER_LARGE);
    for (size_t at = 0; at < input.size; at++) {
        buffer_clear(&damaged);
        buffer_append(&damaged, input.start, input.size);
        damaged.data[at] = alphabet[rng_below(&rng, sizeof alphabet - 1)];
        assert_in_range(describe(input.start, at, &result), STATUS_OK, STATUS_LIMIT);
        assert_in_range(describe(damaged.data, damaged.size, &result), STATUS_OK, STATUS_LIMIT);
    }
    buffer_free(&damaged);
    buffer_free(&result);
}

static void check_cases(const char *path, describe_function *describe)
{
    struct buffer file = games_file_bytes(path);
    struct buffer result = buffer_make(BUFFER_LARGE);
    int cases = 0;
    int wrong = 0;
    for (const char *name = buffer_text(&file); (name = strstr(name, "## ")) != NULL; cases++) {
        const char *input = name + strcspn(name, "\n");
        const char *arrow = strstr(input++, "\n=> ");
        assert_non_null(arrow);
        struct span expected = {arrow + 4, strcspn(arrow + 4, "\n")};
        buffer_clear(&result);
        describe(input, (size_t)(arrow + 1 - input), &result);
        if (result.size != expected.size || memcmp(result.data, expected.start, result.size) != 0) {
            print_error("%.*s=> %s\n", (int)(input - name), name, result.data);
            wrong++;
        }
        check_damage(describe, (struct span){input, (size_t)(arrow + 1 - input)});
        name = expected.start;
    }
    buffer_free(&result);
    buffer_free(&file);
    assert_true(cases > 0);
    assert_int_equal(wrong, 0);
}

#define DATA SOURCE_DIR "/tests/unit/game/data/"

static void efg_cases(void **state)
{
    (void)state;
    check_cases(DATA "efg.txt", reading_describe);
}

static void nfg_cases(void **state)
{
    (void)state;
    check_cases(DATA "nfg.txt", reading_describe);
}

static void table_cases(void **state)
{
    (void)state;
    check_cases(DATA "tables.txt", reading_describe);
}

static void objective_cases(void **state)
{
    (void)state;
    check_cases(DATA "objectives.txt", describe_objective);
}

static void each_limit_is_named(void **state)
{
    (void)state;
    static const char text[] =
        "EFG 2 R \"\" { \"A\" \"B\" } p \"\" 1 1 { \"a\" } 0 p \"\" 2 1 { \"a\" \"b\" } 0 t \"\" 0 t \"\" 0";
    const int64_t size = sizeof text - 1;
    const struct {
        struct game_limits limits;
        const char *passed;
    } cases[] = {
        {{size, 2, 2, 2, .guard = NULL}, ""},
        {{size - 1, 2, 2, 2, .guard = NULL}, "max_game_bytes"},
        {{size, 1, 2, 2, .guard = NULL}, "max_depth"},
        {{size, 2, 1, 2, .guard = NULL}, "max_players"},
        {{size, 2, 2, 1, .guard = NULL}, "max_mediated_size"},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        struct error error = {0};
        struct game *game = NULL;
        assert_int_equal(games_read(text, (size_t)size, &cases[i].limits, &game, &error),
                         i ? STATUS_LIMIT : STATUS_OK);
        assert_string_equal(error.limit, cases[i].passed);
        assert_contains(error.message, cases[i].passed);
        game_free(game);
    }
}

static void the_deepest_game_is_read(void **state)
{
    (void)state;
    struct buffer text = buffer_make(BUFFER_LARGE);
    buffer_append_text(&text, "EFG 2 R \"\" { \"A\" }\n");
    for (int depth = 0; depth < DEFAULT_MAX_DEPTH; depth++) {
        buffer_printf(&text, "p \"\" 1 %d { \"stop\" \"go\" } 1 { 1 } t \"\" 0\n", depth);
    }
    buffer_append_text(&text, "t \"\" 1");
    struct game *game = games_from_text(buffer_text(&text));
    assert_int_equal(game->depth, DEFAULT_MAX_DEPTH);
    assert_near(game->payoff_max, DEFAULT_MAX_DEPTH + 1, 0);
    game_free(game);
    buffer_free(&text);
}

static void short_decimals_are_rounded_correctly(void **state)
{
    (void)state;
    struct rng rng = rng_make(1, 0);
    for (int i = 0; i < 20000; i++) {
        char text[64];
        snprintf(text, sizeof text, "%.*f", rng_below(&rng, 17), (rng_unit(&rng) - 0.5) / rng_unit(&rng));
        double value = 0;
        assert_true(span_number(span_of(text), &value));
        assert_near(value, strtod(text, NULL), 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(efg_cases),
        cmocka_unit_test(nfg_cases),
        cmocka_unit_test(table_cases),
        cmocka_unit_test(objective_cases),
        cmocka_unit_test(each_limit_is_named),
        cmocka_unit_test(the_deepest_game_is_read),
        cmocka_unit_test(short_decimals_are_rounded_correctly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
