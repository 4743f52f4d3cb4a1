/* Two lists of labels for one player's actions, which need not be in one order. */
#ifndef KINDS_TREE_GAME_FILES_TABLE_LABELS_H
#define KINDS_TREE_GAME_FILES_TABLE_LABELS_H

#include "formats/csv.h"

enum label_fit {
    FIT_IN_ORDER, /* the same labels, or one list does not name actions */
    FIT_REORDERED,
    FIT_OTHER_NAMES, /* but none that the two share is in another place */
    FIT_CLASHING,
};

struct label_match {
    enum label_fit fit;
    struct span odd; /* for the last two fits: a given label that shows it */
};

/* Either list may be NULL. Letter case counts only where it tells labels apart. `places` gets where each own
 * label is among the given: 0, 1, 2... unless they are reordered. */
enum status labels_match(const struct csv_cell *own, const struct csv_cell *given, int64_t count,
                         int32_t *places, struct label_match *match, struct error *error);

#endif
