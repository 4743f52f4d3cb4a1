#include <string.h>

#include "common/array.h"
#include "common/rng.h"
#include "common/text/number.h"
#include "support/check.h"

static void reals_are_read(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        double value;
    } cases[] = {
        {"3", 3},    {"-1/3", -1.0 / 3}, {".25", 0.25},  {"3.", 3},           {"+3", 3},
        {"-0.0", 0}, {"1e-05", 1e-5},    {"1e+06", 1e6}, {"1e400/1e399", 10}, {"100000000000000000000", 1e20},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        double value = -1;
        assert_true(number_parse_real(cases[i].text, strlen(cases[i].text), &value));
        assert_near(value, cases[i].value, 0);
    }
}

static void other_text_is_refused(void **state)
{
    (void)state;
    static const char *const cases[] = {"",     ".",  "-",     "1/0", "nan",   "inf",
                                        "0x10", "1e", "1e999", "1,5", "1/2/3", " 1"};
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        double value = 0;
        assert_false(number_parse_real(cases[i], strlen(cases[i]), &value));
    }
}

static void integers_stop_at_64_bits(void **state)
{
    (void)state;
    int64_t value = 0;
    assert_true(number_parse_integer("-9223372036854775808", 20, &value));
    assert_true(value == INT64_MIN);
    assert_false(number_parse_integer("9223372036854775808", 19, &value));
    assert_false(number_parse_integer("1.0", 3, &value));
}

static void formatted_numbers_read_back(void **state)
{
    (void)state;
    assert_string_equal(number_format(0.1).text, "0.1");
    struct rng rng = rng_make(1, 0);
    for (int i = 0; i < 1000; i++) {
        double value = (rng_unit(&rng) - 0.5) / rng_unit(&rng);
        struct number_text text = number_format(value);
        double back = 0;
        assert_true(number_parse_real(text.text, strlen(text.text), &back));
        assert_near(back, value, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reals_are_read),
        cmocka_unit_test(other_text_is_refused),
        cmocka_unit_test(integers_stop_at_64_bits),
        cmocka_unit_test(formatted_numbers_read_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
