/* A file's weight is its size where that is plain, and never more. */
#include <string.h>

#include "common/array.h"
#include "run/request/upload_size.h"
#include "support/check.h"

static void weighs_only_the_game_file(void **state)
{
    (void)state;
    static const struct {
        const char *body;
        size_t weight;
    } cases[] = {
        {"{\"game_text\": \"abc\"}", 3},
        {"{\"label\":\"x\\\"\", \"game_text\"\n:\"a\\n\\\"\\u0041\\\\\"}", 5},
        {"{\"game_base64\": \"QUJD\\nRA==\"}", 4},
        {"{\"game_base64\": \"QUJD REU=\"}", 5},
        {"{\"game_text\": null, \"target\": \"NE,1,0\"}", 0},
        {"{\"label\": \"game_text\", \"target\": \"NE,1,0\"}", 0},
        {"{\"game_text\": \"abc\\u00", 0},
        {"{\"game_base64\": \"\\=\\=\"}", 0},
        {"", 0},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        assert_int_equal(upload_size(cases[i].body, strlen(cases[i].body)), cases[i].weight);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(weighs_only_the_game_file)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
