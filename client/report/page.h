/* What the two reports share: the frame of the page, and the escaping of all that goes into it. */
#ifndef REPORT_PAGE_H
#define REPORT_PAGE_H

#include <jansson.h>

#include "common/buffer.h"

struct page {
    const char *kind;       /* "run" or "sweep" */
    const char *title;      /* these three are plain text */
    struct buffer sentence; /* what happened, and what it cost */
    const char *command;    /* or NULL */
    json_t *data;           /* what main.js draws; NULL if memory ran out */
};

/* The bytes that a part of the data takes in the page. */
size_t page_data_size(const json_t *data);

/* Frees the sentence and the data. */
void page_write_and_free(struct buffer *html, struct page *page);

/* Ledgers and strategy paths, cut down to what a chart can show. Both give a new reference: JSON null if
 * there is nothing to draw, and NULL if memory ran out. A curve is a flat list, [x, y, x, y, ...]. */
struct curves_detail {
    int spans;     /* a curve keeps at most two rounds of each, and its ends */
    int digits;    /* significant ones */
    bool gap;      /* whether to keep the directness gap */
    bool payments; /* and each player's payment */
};

/* {"objective": curve, "gap": curve, "payments": [curve, ...]}, against the round. */
json_t *curves_of_ledger(const json_t *ledger, struct curves_detail detail);

/* From [[x, y], ...], a curve of at most `most` points (at least 3) with the same ends. */
json_t *curves_of_path(const json_t *path, int most);

#endif
