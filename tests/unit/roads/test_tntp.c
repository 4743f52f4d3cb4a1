/* Road networks: each file is read rightly or refused, and never as another network. */
#include <inttypes.h>
#include <string.h>

#include "common/array.h"
#include "common/rng.h"
#include "kinds/roads/files/tntp/lines.h"
#include "support/check.h"
#include "support/games.h"

#define LINKS 4
#define COLUMNS 10
#define HEADER                                                                                               \
    "<NUMBER OF ZONES> 2\n<NUMBER OF NODES> 2\n<FIRST THRU NODE> 1\n<NUMBER OF LINKS> 1\n<END OF "           \
    "METADATA>\n"
#define TRIPS "<NUMBER OF ZONES> 2\n<END OF METADATA>\n"

enum {
    FROM,
    TO,
    CAPACITY,
    LENGTH,
    FREE_TIME,
    FACTOR,
    POWER
};

static struct game_outline *read_text(const char *text, const char *trips, const char *nodes,
                                      struct error *error)
{
    struct read_options options = {.trips = span_of(trips),
                                   .nodes = nodes ? span_of(nodes) : (struct span){0}};
    static struct game_outline game;
    if (games_read_any(text, &options, &game, error) != STATUS_OK) {
        outline_free(&game);
        return NULL;
    }
    return &game;
}

static void free_game(struct game_outline *game)
{
    if (game != NULL) {
        outline_free(game);
    }
}

static const struct network *network_of(const struct game_outline *game)
{
    return game->own;
}

/* A ring of links, and a way to write it. */
struct sample {
    int64_t values[LINKS][COLUMNS];
    bool emptied[LINKS][COLUMNS];
    int order[COLUMNS];
    int width;
    bool has_heading;
    const char *separator;
    const char *margin;
    const char *ending;
    bool lacks_required;
    bool has_empty;
    bool has_empty_end;
};

static bool is_required(int column)
{
    return column <= POWER && column != LENGTH;
}

static void draw_columns(struct rng *rng, struct sample *sample)
{
    int dropped = rng_below(rng, 2) * rng_below(rng, 4);
    sample->has_heading = rng_below(rng, 4) > 0;
    sample->width = COLUMNS;
    for (int at = 0; at < COLUMNS; at++) {
        int other = sample->has_heading ? rng_below(rng, at + 1) : at;
        sample->order[at] = sample->order[other];
        sample->order[other] = at;
    }
    for (; dropped > 0; dropped--) {
        int at = rng_below(rng, sample->width--);
        sample->lacks_required |= is_required(sample->order[at]);
        memmove(sample->order + at, sample->order + at + 1, (size_t)(sample->width - at) * sizeof(int));
    }
}

static struct sample draw_sample(struct rng *rng)
{
    static const char *const separators[] = {"\t", "\t", " ", "   ", ";"};
    static const char *const endings[] = {";\n", "\t;\n", " ;\r\n", "\n"};
    struct sample sample = {.separator = separators[rng_below(rng, ARRAY_LENGTH(separators))],
                            .margin = rng_below(rng, 2) ? "\t" : "",
                            .ending = endings[rng_below(rng, ARRAY_LENGTH(endings))]};
    draw_columns(rng, &sample);
    int64_t first = rng_below(rng, 2) ? 1 : rng_below(rng, 3) * INT64_C(4000000000);
    int64_t step = first == 1 ? 1 : 1 + rng_below(rng, 900);
    int emptied = rng_below(rng, 2) ? rng_below(rng, sample.width) : -1;
    bool in_all = rng_below(rng, 2);
    for (int link = 0; link < LINKS; link++) {
        for (int column = 0; column < COLUMNS; column++) {
            sample.values[link][column] = 1 + rng_below(rng, 9);
        }
        sample.values[link][FROM] = first + step * link;
        sample.values[link][TO] = first + step * ((link + 1) % LINKS);
        if (emptied >= 0 && (in_all || rng_below(rng, 2))) {
            sample.emptied[link][sample.order[emptied]] = sample.has_empty = true;
            sample.has_empty_end = emptied == 0 || emptied == sample.width - 1;
            sample.lacks_required |= is_required(sample.order[emptied]);
        }
    }
    return sample;
}

static void write_sample(struct rng *rng, const struct sample *sample, struct buffer *text)
{
    static const char *const names[][COLUMNS] = {
        {"init_node", "term_node", "capacity", "length", "free_flow_time", "b", "power", "speed", "toll",
         "link_type"},
        {"Init node", "Term node", "Capacity (veh/h)", "Length (ft)", "Free Flow Time (min)", "B", "Power",
         "Speed limit", "Toll", "Type"},
        {"from", "to", "cap", "length_km", "free time", "alpha", "beta", "speed", "toll", "type"}};
    int style = rng_below(rng, ARRAY_LENGTH(names));
    buffer_printf(text, "<NUMBER OF ZONES> %d\n<NUMBER OF NODES> %d\n<FIRST THRU NODE> 1\n", LINKS, LINKS);
    buffer_printf(text, "<NUMBER OF LINKS> %d\n<END OF METADATA>\n~ The roads from here to there\n", LINKS);
    for (int at = 0; sample->has_heading && at < sample->width; at++) {
        buffer_printf(text, "%s%s%s%s", at == 0 ? "~" : "", at == 0 ? sample->margin : sample->separator,
                      names[style][sample->order[at]], at + 1 == sample->width ? sample->ending : "");
    }
    for (int link = 0; link < LINKS; link++) {
        for (int at = 0; at < sample->width; at++) {
            buffer_append_text(text, at == 0 ? sample->margin : sample->separator);
            if (!sample->emptied[link][sample->order[at]]) {
                buffer_printf(text, "%" PRId64, sample->values[link][sample->order[at]]);
            }
        }
        buffer_append_text(text, sample->ending);
    }
}

static bool has_links_of(const struct network *network, const struct sample *sample)
{
    bool same = network->road_count == LINKS;
    for (int link = 0; same && link < LINKS; link++) {
        const struct road *road = &network->roads[link];
        const int64_t *values = sample->values[link];
        same = network_number(network, road->from) == values[FROM] &&
               network_number(network, road->to) == values[TO] &&
               road->capacity == (double)values[CAPACITY] && road->free == (double)values[FREE_TIME] &&
               road->b == (double)values[FACTOR] && road->power == (double)values[POWER];
    }
    return same;
}

static void shuffled_dropped_and_emptied_columns_are_read_rightly_or_refused(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 5000; seed++) {
        struct rng rng = rng_make(seed, 0);
        struct sample sample = draw_sample(&rng);
        struct buffer text = buffer_make(BUFFER_LARGE);
        struct error error = {0};
        char trips[128];
        snprintf(trips, sizeof trips,
                 "<NUMBER OF ZONES> %d\n<END OF METADATA>\nOrigin %" PRId64 "\n%" PRId64 " : 1;", LINKS,
                 sample.values[0][FROM], sample.values[2][TO]);
        write_sample(&rng, &sample, &text);
        struct game_outline *game = read_text(buffer_text(&text), trips, NULL, &error);
        bool is_plain = !sample.lacks_required && (sample.has_heading || sample.width == COLUMNS) &&
                        (!sample.has_empty || (sample.separator[0] != ' ' && !sample.has_empty_end));
        if (game ? sample.lacks_required || !has_links_of(network_of(game), &sample)
                 : is_plain || error.line == 0) {
            fail_msg("seed %d is %s: %s\n%s", (int)seed, game ? "misread" : "refused", error.message,
                     text.data);
        }
        free_game(game);
        buffer_free(&text);
    }
}

/* The result is the link's capacity, free time, B and power and then the note; or else the refusal. */
static void headings_are_told_from_prose(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"1\t2\t100\t\t10\t0.15\t4\t60\t0\t1\t;", "100 10 0.15 4 ."},
        {"1\t2\t100\t1\t\t0.15\t4\t60\t0\t1\t;", "line 6: the free time, in column 5, is empty"},
        {"1\t2\t100\t1\t10\t0.15\t4\t\t\t\t;", "100 10 0.15 4 ."},
        {"1\t\t2\t\t100 1\t10\t0.15\t4\t0\t0\t1", "100 10 0.15 4 ."},
        {"1 2 100 10 0.15 4 60 0 1;", "line 6: the link has 9 values; expected 10, or a heading"},
        {"~ from to capacity time b power\n1 2 100 10 0.15 4", "100 10 0.15 4 ."},
        {"to from power b time capacity\n2 1 4 0.15 10 100", "100 10 0.15 4 ."},
        {"My town\n~ from to time capacity b power\n1 2 10 100 0.15 4", "100 10 0.15 4 ."},
        {"~ Columns: from, to, time, capacity, b, power\n1 2 10 100 0.15 4", "100 10 0.15 4 ."},
        {"~ from\tto\tyear built\ttime\tcapacity\tb\tpower\n1\t2\t1970\t10\t100\t0.15\t4", "100 10 0.15 4 ."},
        {"~ from to capacity length time b power\n1 2 100 1 10 0.15 4 0 0 1;", "100 10 0.15 4 ."},
        {"~ from to capacity time b power\n1 2 100 1 10 0.15 4;",
         "line 7: the link has 7 values, and the heading"},
        {"~ from to capacity length b power\n1 2 100 1 0.15 4;",
         "line 6: the heading has no column for the free"},
        {"~ from to cap time time b power\n1 2 100 1 10 0.15 4;",
         "line 6: the heading names the free time twice"},
        {"~ A B cap len time alpha beta\n1 2 100 1 10 0.15 4;",
         "column 2 of the links is taken for the second"},
        {"~ capacity in veh/h, length in km, time in min\n1 2 100 1 10 0.15 4 0 0 1;", "100 10 0.15 4 ."},
        {"~ we give from and to and then the time and capacity and length\n1 2 10 100 1 0.15 4 0 0 1;",
         "line 6: the heading has no column"},
        {"~ q w e r t y u i o p\n1 2 100 1 10 0.15 4 0 0 1;", "line 6 is no heading that is known"},
        {"1 2 100 1 10 0.15 4 0 25 1;", "100 10 0.15 4 the file has tolls on 1 link, which are ignored"},
        {"1 2.5 100 1 10 0.15 4 0 0 1;", "line 6: the second node is \"2.5\"; expected a whole number"},
    };
    for (size_t at = 0; at < ARRAY_LENGTH(cases); at++) {
        char text[1024];
        struct error error = {0};
        snprintf(text, sizeof text, HEADER "%s", cases[at][0]);
        struct game_outline *game = read_text(text, TRIPS "Origin 1\n2 : 1;", NULL, &error);
        if (game != NULL) {
            const struct road *road = network_of(game)->roads;
            snprintf(text, sizeof text, "%g %g %g %g %s.", road->capacity, road->free, road->b, road->power,
                     game->note);
        }
        assert_contains(game ? text : error.message, cases[at][1]);
        free_game(game);
    }
}

/* The result is the place of node 70. */
static void trips_and_coordinates_are_read_rightly_or_refused(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"Origin 70\n9 : 1; 5 : 0;", "Node\tX\tY\t;\n70\t3\t4\t;", "(3, 4)"},
        {"Origin 70\n9 : 1;", "lat lon node\n4 3 70", "(3, 4)"},
        {"Origin 70\n9 : 1;", "~ node y x height\n70 4 3 12", "(3, 4)"},
        {"Origin 70\n9 : 1;", "Node\tX\tY\tZ\n70\t\t4\t12",
         "line 2: the coordinate X, in column 2, is empty"},
        {"Origin 70\n9 : 1;", "1 70 3 4", "line 1: the node has 4 values"},
        {"Origin 70\n9 : 1;", "70 3 4\n70 3 5", "line 2: node 70 has other coordinates"},
        {"Origin 70\n9 : 1;", "1 3 4", "line 1: the network has no node 1"},
        {"Origin 1\n2 : 1;", "70 3 4", "line 4: there are trips from 1 to 2, but no link has the node 1"},
        {"Origin 70\n70 : ; 9 : 1;", "70 3 4", "line 4: the count of trips to 70 is empty"},
    };
    for (size_t at = 0; at < ARRAY_LENGTH(cases); at++) {
        char text[256];
        struct error error = {0};
        snprintf(text, sizeof text, TRIPS "%s", cases[at][0]);
        struct game_outline *game =
            read_text(HEADER "70 9 100 1 10 0.15 4 0 0 1;", text, cases[at][1], &error);
        if (game != NULL) {
            const double *place = network_of(game)->places[tntp_find_node(network_of(game), 70)];
            snprintf(text, sizeof text, "(%g, %g)", place[0], place[1]);
        }
        assert_contains(game ? text : error.message, cases[at][2]);
        free_game(game);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shuffled_dropped_and_emptied_columns_are_read_rightly_or_refused),
        cmocka_unit_test(headings_are_told_from_prose),
        cmocka_unit_test(trips_and_coordinates_are_read_rightly_or_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
