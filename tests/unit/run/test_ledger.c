/* Thinning a ledger keeps its order, its ends and its spikes, and every page is of bounded size. */
#include <jansson.h>

#include "common/rng.h"
#include "run/ledger.h"
#include "support/check.h"

#define COLUMNS (LEDGER_PAYMENTS + 2)
#define LONG_NUMBER (-0.000123456789012345)

static void check_thinning(struct rng *rng)
{
    int32_t rounds = 1 + rng_below(rng, 3000);
    struct ledger_query query = {
        .from = 1 + rng_below(rng, rounds), .limit = 1, .thin = 1 + rng_below(rng, 20)};
    int64_t spike = query.from + rng_below(rng, rounds - (int32_t)query.from + 1);
    int32_t spiked_column = rng_below(rng, COLUMNS);
    double height = rng_below(rng, 2) ? 10 : -10;
    struct buffer text = buffer_make(BUFFER_LARGE);
    struct ledger_page page = ledger_page_open(&query, (struct ledger_shape){.players = 2}, rounds, &text);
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

/* Feeds a page the same long number in every cell, but for one spike in the last player's payment. */
static struct ledger_page fill(const struct ledger_query *query, int32_t players, int64_t rounds,
                               int64_t spike, struct buffer *text)
{
    double *row = calloc(1, ledger_stored_size((struct ledger_shape){.players = players}));
    assert_non_null(row);
    for (size_t cell = 0; cell < ledger_stored_size((struct ledger_shape){.players = players}) / sizeof *row;
         cell++) {
        row[cell] = LONG_NUMBER;
    }
    struct ledger_page page =
        ledger_page_open(query, (struct ledger_shape){.players = players}, rounds, text);
    for (int64_t round = page.first; round <= page.last; round++) {
        row[LEDGER_PAYMENTS + players - 1] = round == spike ? 7777 : LONG_NUMBER;
        ledger_page_add(&page, round, row);
    }
    ledger_page_close(&page);
    free(row);
    assert_false(text->failed);
    return page;
}

static void a_full_page_ends_with_a_whole_round(void **state)
{
    (void)state;
    struct buffer text = buffer_make(LEDGER_PAGE_BYTES + 200000);
    struct ledger_query query = {.from = 3, .limit = 100000, .players = true};
    struct ledger_page page = fill(&query, 1000, 5000, 0, &text);
    assert_in_range(page.next, 100, 200);
    char last[64];
    snprintf(last, sizeof last, "{\"round\":%d,\"player\":1000,", (int)page.next - 1);
    assert_non_null(strstr(text.data + text.size - 200, last));
    buffer_free(&text);
}

static void the_pages_that_released_commands_ask_for_are_whole(void **state)
{
    (void)state;
    struct buffer text = buffer_make(BUFFER_LARGE);
    struct ledger_query query = {.from = 1, .limit = 501, .players = true, .csv = true};
    assert_int_equal(fill(&query, 1000, 240, 0, &text).written, 240);
    assert_true(text.size > LEDGER_PAGE_BYTES + 200000);
    buffer_free(&text);
}

static void a_thinned_ledger_of_many_players_is_one_page(void **state)
{
    (void)state;
    const struct {
        int32_t players;
        int64_t rounds;
        bool smooth;
        bool keeps_spike;
    } cases[] = {{5000, 900, false, true}, {5000, 900, true, false}, {100000, 30, false, false}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct buffer text = buffer_make(LEDGER_PAGE_BYTES);
        struct ledger_query query = {.from = 1, .limit = 1, .thin = 10000, .smooth = cases[i].smooth};
        struct ledger_page page = fill(&query, cases[i].players, cases[i].rounds, cases[i].rounds - 2, &text);
        assert_int_equal(page.next, 0);
        assert_int_equal(page.written, cases[i].rounds);
        assert_true(!cases[i].keeps_spike || strstr(text.data, ",7777]") != NULL);
        buffer_free(&text);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(thinning_keeps_what_a_chart_needs),
        cmocka_unit_test(a_full_page_ends_with_a_whole_round),
        cmocka_unit_test(the_pages_that_released_commands_ask_for_are_whole),
        cmocka_unit_test(a_thinned_ledger_of_many_players_is_one_page),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
