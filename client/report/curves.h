/* Ledgers and strategy paths, cut down to what a chart can show. Both give a new reference: JSON null if
 * there is nothing to draw, and NULL if memory ran out. A curve is a flat list, [x, y, x, y, ...]. */
#ifndef REPORT_CURVES_H
#define REPORT_CURVES_H

#include <jansson.h>
#include <stdbool.h>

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
