/* Writes one page of a ledger, as JSON or CSV, from rows that are fed to it in order. */
#ifndef RUN_LEDGER_H
#define RUN_LEDGER_H

#include "steering/steering.h"

/* In place of a number of players: each row has the sum of their payments, and no figures of theirs. */
#define LEDGER_TOTALS (-1)

/* A page ends with the round that takes it past this. A thinned ledger is one page, and is thinned to fit. */
#define LEDGER_PAGE_BYTES ((size_t)16 << 20)

/* What a run's rows have: the first columns, the payments, and the game's gauges. */
struct ledger_shape {
    int32_t players;      /* or LEDGER_TOTALS */
    const json_t *gauges; /* a list of their names; NULL if there are none */
};

struct ledger_query {
    int64_t from;
    int64_t limit;
    int64_t thin; /* spans to thin all rows from `from` on to; 0 for every row up to `limit` */
    bool smooth;  /* a span gives its means, and not its extremes */
    bool players; /* a line per round and player, in place of the ledger's own columns */
    bool csv;
};

struct ledger_page {
    int64_t first; /* the rounds to feed it; none if first > last */
    int64_t last;  /* comes down when the page is full */
    int64_t next;  /* where the next page starts; 0 if there is none */

    int32_t players; /* 1 for totals */
    int32_t columns;
    const json_t *gauges;
    struct ledger_query query;
    struct buffer *text;
    int64_t written;  /* the last round in `text`, or 0 */
    int64_t thin;     /* as in the query, or fewer to fit; 0 if no row is left out */
    int64_t span_end; /* the last round of those that are being thinned together */
    int32_t watched;  /* the columns whose extremes are kept; with none, a span gives its last row */
    /* For each of them, the span's row with its least value and that with its greatest. */
    int64_t *extreme_rounds;
    double *extreme_rows; /* when smoothing, the first has the means */
};

static inline size_t ledger_row_size(struct ledger_shape shape)
{
    size_t payments = shape.players == LEDGER_TOTALS ? 1 : (size_t)shape.players;
    return (LEDGER_PAYMENTS + payments + json_array_size(shape.gauges)) * sizeof(double);
}

/* A stored row is the ledger's and then the players' figures, which the first release did not store. */
static inline size_t ledger_stored_size(struct ledger_shape shape)
{
    return ledger_row_size(shape) +
           (size_t)(shape.players == LEDGER_TOTALS ? 0 : shape.players) * sizeof(struct player_figures);
}

/* Appends the stored row of the round last played. */
void ledger_store_row(const struct steering *steering, struct ledger_shape shape, struct buffer *rows);

/* The row at `position` among `rounds` stored ones, whose recorded moves may follow them. Zeros if it is not
 * there. */
struct past_round ledger_find_row(const struct buffer *rows, int64_t rounds, struct ledger_shape shape,
                                  int64_t position);

/* For a ledger of `rounds` rows. Running out of memory fails `text`. */
struct ledger_page ledger_page_open(const struct ledger_query *query, struct ledger_shape shape,
                                    int64_t rounds, struct buffer *text);
/* `row` is a stored row, which needs the figures only if the query asks for the players. */
void ledger_page_add(struct ledger_page *page, int64_t round, const double *row);
void ledger_page_close(struct ledger_page *page);

#endif
