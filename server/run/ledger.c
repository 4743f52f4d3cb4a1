#include "run/ledger.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "common/array.h"
#include "common/text/number.h"
#include "protocol/document.h"

/* Early spans are shorter, so that a chart with rounds on a log scale has no gaps. */
#define EARLY_SPAN_GROWTH 20
/* Past so many players, thinning keeps the extremes of the largest payment, and not of each. */
#define MOST_WATCHED_PLAYERS 64
/* No number is longer, with its comma; nor the rest of a row in JSON. */
#define MOST_CELL_BYTES 26
#define MOST_FRAME_BYTES 96
/* Released `steer`s ask for CSV pages of up to so many rounds times players, and one round more, and take
 * them to be whole. */
#define WHOLE_CSV_CELLS 500000

void ledger_store_row(const struct steering *steering, struct ledger_shape shape, struct buffer *rows)
{
    const double *row = steering_row(steering);
    bool has_seats = shape.players != LEDGER_TOTALS;
    buffer_append(rows, row, (has_seats ? steering_row_size(steering) : LEDGER_PAYMENTS) * sizeof *row);
    if (!has_seats) {
        buffer_put_f64(rows, steering_paid_in(steering, row));
    }
    for (size_t gauge = 0; gauge < json_array_size(shape.gauges); gauge++) {
        buffer_put_f64(rows, steering_gauges(steering)[gauge]);
    }
    if (has_seats) {
        buffer_append(rows, steering_players(steering),
                      (size_t)shape.players * sizeof(struct player_figures));
    }
}

static size_t row_size(const struct ledger_page *page)
{
    return (size_t)page->columns * sizeof(double);
}

static const char *gauge_name(const struct ledger_page *page, size_t gauge)
{
    return json_string_value(json_array_get(page->gauges, gauge));
}

struct past_round ledger_find_row(const struct buffer *rows, int64_t rounds, struct ledger_shape shape,
                                  int64_t position)
{
    size_t own_size = ledger_row_size(shape);
    size_t size = rows->size == (size_t)rounds * own_size ? own_size : ledger_stored_size(shape);
    if (position < 0 || position >= rounds || rows->size < (size_t)rounds * size) {
        return (struct past_round){0};
    }
    const double *row = (const void *)(rows->data + (size_t)position * size);
    const double *end = row + own_size / sizeof *row;
    return (struct past_round){row, shape.players == LEDGER_TOTALS, end - json_array_size(shape.gauges),
                               size > own_size ? (const void *)end : NULL};
}

static int count_extremes(const struct ledger_page *page)
{
    return 2 * page->watched;
}

static int64_t span_from(const struct ledger_page *page, int64_t round)
{
    int64_t before = round - page->first;
    int64_t early = before < page->thin ? 1 : 1 + before * EARLY_SPAN_GROWTH / page->thin;
    int64_t even = (page->last - page->first) / page->thin + 1;
    return early < even ? early : even;
}

static bool fits_thinned(const struct ledger_page *page)
{
    size_t row_bytes =
        MOST_FRAME_BYTES + ((size_t)page->columns + json_array_size(page->gauges)) * MOST_CELL_BYTES;
    int64_t room = (int64_t)(LEDGER_PAGE_BYTES / row_bytes);
    if (page->last - page->first < room) {
        return true;
    }
    int64_t per_span = page->watched > 0 ? count_extremes(page) : 1;
    room--; /* for the last round */
    for (int64_t round = page->first; round <= page->last && room >= 0;) {
        int64_t span = span_from(page, round);
        room -= span < per_span ? span : per_span;
        round += span;
    }
    return room >= 0;
}

/* Lowers `thin` from the query's until the page is sure to fit. False if even 1 is too many. */
static bool fit_spans(struct ledger_page *page)
{
    for (page->thin = page->query.thin; !fits_thinned(page); page->thin = page->thin * 3 / 4) {
        if (page->thin == 1) {
            return false;
        }
    }
    return true;
}

static void plan_thinning(struct ledger_page *page)
{
    if (!page->query.smooth) {
        page->watched = LEDGER_PAYMENTS + (page->players > MOST_WATCHED_PLAYERS ? 1 : page->players);
    }
    if (!fit_spans(page)) {
        page->watched = 0;
        fit_spans(page);
    }
    size_t rows = page->watched > 0 ? (size_t)count_extremes(page) : 1;
    page->extreme_rounds = array_new(rows, sizeof *page->extreme_rounds);
    page->extreme_rows = array_new(rows, row_size(page));
    page->text->failed |= page->extreme_rounds == NULL || page->extreme_rows == NULL;
    if (page->text->failed) {
        page->last = 0;
    }
    if (page->last - page->first < page->thin) {
        page->thin = 0;
    }
}

struct ledger_page ledger_page_open(const struct ledger_query *query, struct ledger_shape shape,
                                    int64_t rounds, struct buffer *text)
{
    int32_t players = shape.players;
    struct ledger_page page = {.first = query->from,
                               .last = rounds,
                               .players = players == LEDGER_TOTALS ? 1 : players,
                               .columns = (int32_t)(ledger_row_size(shape) / sizeof(double)),
                               .gauges = shape.gauges,
                               .query = *query,
                               .text = text};
    int64_t count = rounds - query->from + 1;
    if (query->thin == 0 && count > query->limit) {
        page.next = query->from + query->limit;
        page.last = page.next - 1;
    } else if (query->thin > 0 && count > 1) {
        plan_thinning(&page);
    }
    if (query->csv && query->players) {
        buffer_append_text(text, "round,player,utility,payment,obeyed\n");
    } else if (query->csv) {
        buffer_append_text(text, "round,objective,directness_gap,alpha");
        buffer_append_text(text, players == LEDGER_TOTALS ? ",paid" : "");
        for (int32_t player = 1; player <= players; player++) {
            buffer_printf(text, ",payment_%d", player);
        }
        for (size_t gauge = 0; gauge < json_array_size(page.gauges); gauge++) {
            buffer_printf(text, ",%s", gauge_name(&page, gauge));
        }
        buffer_append_text(text, "\n");
    } else {
        buffer_append_text(text, "{\"rounds\":[");
    }
    return page;
}

static struct number_text format_cell(double value, const char *missing)
{
    struct number_text cell = number_format(value + 0.0);
    if (!isfinite(value)) {
        snprintf(cell.text, sizeof cell.text, "%s", missing);
    }
    return cell;
}

static void write_players(const struct ledger_page *page, int64_t round, const double *row)
{
    const struct player_figures *figures = (const void *)(row + page->columns);
    const char *missing = page->query.csv ? "" : "null";
    for (int32_t player = 0; player < page->players; player++) {
        struct number_text utility = format_cell(figures[player].utility, missing);
        struct number_text payment = format_cell(row[LEDGER_PAYMENTS + player], missing);
        struct number_text obeyed = format_cell(figures[player].obeyed, missing);
        if (page->query.csv) {
            buffer_printf(page->text, "%" PRId64 ",%d,%s,%s,%s\n", round, player + 1, utility.text,
                          payment.text, obeyed.text);
        } else {
            buffer_printf(page->text,
                          "%s\n{\"round\":%" PRId64
                          ",\"player\":%d,\"utility\":%s,\"payment\":%s,\"obeyed\":%s}",
                          page->written || player > 0 ? "," : "", round, player + 1, utility.text,
                          payment.text, obeyed.text);
        }
    }
}

static void write_row(struct ledger_page *page, int64_t round, const double *row)
{
    struct buffer *text = page->text;
    if (page->query.players) {
        write_players(page, round, row);
    } else if (page->query.csv) {
        buffer_printf(text, "%" PRId64, round);
        for (int32_t column = 0; column < page->columns; column++) {
            buffer_append_text(text, ",");
            buffer_append_text(text, format_cell(row[column], "").text);
        }
        buffer_append_text(text, "\n");
    } else {
        buffer_printf(text,
                      "%s\n{\"round\":%" PRId64
                      ",\"objective\":%s,\"directness_gap\":%s,\"alpha\":%s,\"payments\":",
                      page->written ? "," : "", round, format_cell(row[LEDGER_OBJECTIVE], "null").text,
                      format_cell(row[LEDGER_DIRECTNESS_GAP], "null").text,
                      format_cell(row[LEDGER_ALPHA], "null").text);
        document_write_numbers(row + LEDGER_PAYMENTS, (size_t)page->players, text);
        for (size_t gauge = 0; gauge < json_array_size(page->gauges); gauge++) {
            buffer_printf(text, ",\"%s\":%s", gauge_name(page, gauge),
                          format_cell(row[LEDGER_PAYMENTS + (size_t)page->players + gauge], "null").text);
        }
        buffer_append_text(text, "}");
    }
    page->written = round;
}

static double *extreme_row(const struct ledger_page *page, int extreme)
{
    return page->extreme_rows + (size_t)extreme * (size_t)page->columns;
}

static double watched_value(const struct ledger_page *page, const double *row, int column)
{
    double value = row[column];
    if (column == LEDGER_PAYMENTS && page->players > MOST_WATCHED_PLAYERS) {
        for (int32_t player = 1; player < page->players; player++) {
            value = fmax(value, row[LEDGER_PAYMENTS + player]);
        }
    }
    return value;
}

static void note_extremes(struct ledger_page *page, int64_t round, const double *row)
{
    bool opens_span = round > page->span_end;
    if (opens_span) {
        page->span_end = round + span_from(page, round) - 1;
    }
    for (int extreme = 0; extreme < count_extremes(page); extreme++) {
        double *kept = extreme_row(page, extreme);
        double value = watched_value(page, row, extreme / 2);
        double record = watched_value(page, kept, extreme / 2);
        if (opens_span || (extreme % 2 ? value > record : value < record)) {
            page->extreme_rounds[extreme] = round;
            memcpy(kept, row, row_size(page));
        }
    }
}

/* In order, and each row once. */
static void write_extremes(struct ledger_page *page)
{
    for (;;) {
        int earliest = -1;
        for (int extreme = 0; extreme < count_extremes(page); extreme++) {
            int64_t round = page->extreme_rounds[extreme];
            if (round > page->written && (earliest < 0 || round < page->extreme_rounds[earliest])) {
                earliest = extreme;
            }
        }
        if (earliest < 0) {
            return;
        }
        write_row(page, page->extreme_rounds[earliest], extreme_row(page, earliest));
    }
}

static void add_to_means(struct ledger_page *page, int64_t round, const double *row)
{
    double *means = page->extreme_rows;
    if (round > page->span_end) {
        page->span_end = round + span_from(page, round) - 1;
        memset(means, 0, row_size(page));
    }
    for (int32_t column = 0; column < page->columns; column++) {
        running_mean(&means[column], row[column], round - (page->written ? page->written : page->first - 1));
    }
    if (round == page->span_end || round == page->last) {
        write_row(page, round, means);
    }
}

static bool is_full(const struct ledger_page *page)
{
    bool whole = page->query.csv && (page->query.limit - 1) * page->players <= WHOLE_CSV_CELLS;
    return page->query.thin == 0 && !whole && page->text->size >= LEDGER_PAGE_BYTES;
}

void ledger_page_add(struct ledger_page *page, int64_t round, const double *row)
{
    if (page->thin > 0 && page->query.smooth) {
        add_to_means(page, round, row);
    } else if (page->thin > 0) {
        note_extremes(page, round, row);
        if (round == page->span_end || round == page->last) {
            write_extremes(page);
        }
    }
    bool stands_for_span = page->watched == 0 && round == page->span_end;
    if (round > page->written && (page->thin == 0 || stands_for_span || round == page->last)) {
        write_row(page, round, row);
    }
    if (round < page->last && is_full(page)) {
        page->last = round;
        page->next = round + 1;
    }
}

void ledger_page_close(struct ledger_page *page)
{
    if (!page->query.csv && page->next > 0) {
        buffer_printf(page->text, "],\n\"next\":%" PRId64 "}\n", page->next);
    } else if (!page->query.csv) {
        buffer_append_text(page->text, "],\n\"next\":null}\n");
    }
    free(page->extreme_rounds);
    free(page->extreme_rows);
}
