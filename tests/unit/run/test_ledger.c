/* Thinning a ledger keeps its order, its ends and its spikes. */
#include <jansson.h>

#include "common/rng.h"
#include "run/ledger.h"
#include "support/check.h"

#define COLUMNS (LEDGER_PAYMENTS + 2)

static void check_thinning(struct rng *rng)
{
    int32_t rounds = 1 + rng_below(rng, 3000);
    struct ledger_query query = {
        .from = 1 + rng_below(rng, rounds), .limit = 1, .thin = 1 + rng_below(rng, 20)};
    int64_t spike = query.from + rng_below(rng, rounds - (int32_t)query.from + 1);
    int32_t spiked_column = rng_below(rng, COLUMNS);
    double height = rng_below(rng, 2) ? 10 : -10;
    struct buffer text = buffer_make(BUFFER_LARGE);
    struct ledger_page page = ledger_page_open(&query, 2, rounds, &text);
    for (int64_t round = page.first; round <= page.last; round++) {
        double row[COLUMNS];
        for (int32_t column = 0; column < COLUMNS; column++) {
            row[column] = round == spike && column == spiked_column ? height : rng_unit(rng);
        }
        ledger_page_add(&page, round, row);
    }
    ledger_page_close(&page);

    json_t *document = json_loads(buffer_text(&text), 0, NULL);
    const json_t *rows = json_object_get(document, "rounds");
    int64_t previous = query.from - 1;
    bool kept = false;
    for (size_t i = 0; i < json_array_size(rows); i++) {
        int64_t round = json_integer_value(json_object_get(json_array_get(rows, i), "round"));
        assert_true((int64_t)i < query.thin ? round == previous + 1 : round > previous);
        kept |= round == spike;
        previous = round;
    }
    assert_true(kept);
    assert_int_equal(previous, rounds);
    int64_t spans = query.thin + 4; /* the early ones at least double in length */
    assert_in_range(json_array_size(rows), 1, query.thin + spans * 2 * COLUMNS + 1);
    json_decref(document);
    buffer_free(&text);
}

static void thinning_keeps_what_a_chart_needs(void **state)
{
    (void)state;
    struct rng rng = rng_make(1, 0);
    for (int trial = 0; trial < 200; trial++) {
        check_thinning(&rng);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(thinning_keeps_what_a_chart_needs)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
