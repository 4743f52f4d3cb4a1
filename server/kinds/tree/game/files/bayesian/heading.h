/* The heading of a Bayesian table, which says what each column holds. */
#ifndef KINDS_TREE_GAME_FILES_BAYESIAN_HEADING_H
#define KINDS_TREE_GAME_FILES_BAYESIAN_HEADING_H

#include "common/containers/intern.h"
#include "formats/csv.h"

enum bayesian_role {
    ROLE_ABSENT, /* the column has no name */
    ROLE_ASIDE,  /* it numbers the rows, or has remarks */
    ROLE_PRIOR,
    ROLE_WORLD,
    ROLE_OBJECTIVE,
    ROLE_TYPE, /* these three are a player's */
    ROLE_ACTION,
    ROLE_PAYOFF,
};

struct bayesian_column {
    enum bayesian_role role;
    int32_t player;
    struct span name; /* in the file */
};

struct bayesian_player {
    struct csv_cell name;
    unsigned roles; /* a bit for each column that it has */
};

struct bayesian_heading {
    struct csv body; /* just after the heading */
    int32_t column_count;
    struct bayesian_column *columns;
    int32_t player_count;
    struct bayesian_player *players; /* in the order of their first columns */
    unsigned roles;                  /* a bit for each that some column has */
};

/* Whether one of the first rows is such a heading. If so, `*sheet` is in that row, before its first cell. */
bool bayesian_heading_find(struct stream stream, struct csv *sheet);

/* The caller frees the heading even on failure. */
enum status bayesian_heading_read(struct csv sheet, struct bayesian_heading *heading, struct error *error);
void bayesian_heading_free(struct bayesian_heading *heading);

#endif
