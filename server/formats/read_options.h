/* What a user may give beside a game's file. */
#ifndef FORMATS_READ_OPTIONS_H
#define FORMATS_READ_OPTIONS_H

#include <stdint.h>

#include "common/text/span.h"

/* Both are in the order of their setting's words. */
enum table_kind {
    TABLE_AUTO,
    TABLE_PAIRS,
    TABLE_ZERO_SUM,
    TABLE_SYMMETRIC,
    TABLE_MATRICES,
    TABLE_PROFILES,
    /* Without the checks and layouts that came after version 1 of the store, whose runs keep their games. */
    TABLE_VERSION_1,
};

enum table_labels {
    LABELS_AUTO,
    LABELS_NONE,
    LABELS_ROWS,
    LABELS_COLUMNS,
    LABELS_BOTH,
};

/* The key of a stored body whose network was read by the names of its columns. No caller can give it. */
#define ROADS_BY_COLUMN "roads_by_column"
/* Likewise, of one whose tables were read with `aligns_labels`. */
#define TABLES_BY_LABEL "tables_by_label"

struct read_options {
    enum table_kind table;
    enum table_labels labels;
    /* Matches a table's second set of labels to its first, and refuses those that clash. Without it numbers
     * are taken by their places, as runs that were stored with that reading need. */
    bool aligns_labels;
    bool simultaneous; /* in a tree, moves in a row that are hidden from each other are made at once */
    /* The bytes of a road network's other files, while it is read. `start` is NULL for one that is absent. */
    struct span trips;
    struct span nodes;
    struct span config;
    /* What a unit of a link's toll and of its length count as, in place of what the file says. */
    bool has_toll_factor;
    bool has_distance_factor;
    double toll_factor;
    double distance_factor;
    bool brief; /* see the outline's `unlisted` */
    /* Reads a network's values by their position among those that a row has, whatever its heading and empty
     * cells say. Runs that were stored with that reading keep it. */
    bool roads_by_position;
    /* For a Markov game, or to repeat a table. The first two are 0 unless given. */
    double discount;
    int64_t horizon;
    int64_t memory;
    double forgive; /* the chance that a punishment ends; infinite if the mediator does not punish */
};

#endif
