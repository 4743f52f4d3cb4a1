#include "run/ledger.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "common/array.h"
#include "common/number.h"
#include "protocol/document.h"

struct ledger_page ledger_page_open(const struct ledger_query *query, int32_t players, int64_t rounds,
                                    struct buffer *text)
{
    struct ledger_page page = {
        .first = query->from, .last = rounds, .players = players, .csv = query->csv, .text = text};
    int64_t count = rounds - query->from + 1;
    if (query->thin == 0 && count > query->limit) {
        page.next = query->from + query->limit;
        page.last = page.next - 1;
    } else if (query->thin > 0 && count > query->thin) {
        page.whole = query->thin;
        page.extreme_rows = array_new(LEDGER_EXTREMES, ledger_row_size(players));
        page.span = page.extreme_rows ? (count + query->thin - 1) / query->thin : 0;
        text->failed |= page.extreme_rows == NULL;
    }
    if (page.csv) {
        buffer_append_text(text, "round,objective,directness_gap,alpha");
        for (int32_t player = 1; player <= players; player++) {
            buffer_printf(text, ",payment_%d", player);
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

static void write_row(struct ledger_page *page, int64_t round, const double *row)
{
    struct buffer *text = page->text;
    if (page->csv) {
        buffer_printf(text, "%" PRId64, round);
        for (int32_t column = 0; column < LEDGER_PAYMENTS + page->players; column++) {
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
        buffer_append_text(text, "}");
    }
    page->written = round;
}

static double *extreme_row(const struct ledger_page *page, int extreme)
{
    return page->extreme_rows + (size_t)extreme * (size_t)(LEDGER_PAYMENTS + page->players);
}

static void note_extremes(struct ledger_page *page, int64_t round, const double *row)
{
    double paid = 0;
    for (int32_t player = 0; player < page->players; player++) {
        paid += row[LEDGER_PAYMENTS + player];
    }
    bool opens_span = (round - page->first) % page->span == 0;
    for (int extreme = 0; extreme < LEDGER_EXTREMES; extreme++) {
        double value = extreme / 2 < LEDGER_PAYMENTS ? row[extreme / 2] : paid;
        value = extreme % 2 ? value : -value;
        if (opens_span || value > page->extreme_values[extreme]) {
            page->extreme_values[extreme] = value;
            page->extreme_rounds[extreme] = round;
            memcpy(extreme_row(page, extreme), row, ledger_row_size(page->players));
        }
    }
}

/* In order, and each row once. */
static void write_extremes(struct ledger_page *page)
{
    for (;;) {
        int earliest = -1;
        for (int extreme = 0; extreme < LEDGER_EXTREMES; extreme++) {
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

void ledger_page_add(struct ledger_page *page, int64_t round, const double *row)
{
    if (page->span > 0) {
        note_extremes(page, round, row);
        if (round == page->last || (round - page->first + 1) % page->span == 0) {
            write_extremes(page);
        }
    }
    if (round > page->written &&
        (page->span == 0 || round - page->first < page->whole || round == page->last)) {
        write_row(page, round, row);
    }
}

void ledger_page_close(struct ledger_page *page)
{
    if (!page->csv && page->next > 0) {
        buffer_printf(page->text, "],\n\"next\":%" PRId64 "}\n", page->next);
    } else if (!page->csv) {
        buffer_append_text(page->text, "],\n\"next\":null}\n");
    }
    free(page->extreme_rows);
    page->extreme_rows = NULL;
}
