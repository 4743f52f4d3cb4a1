/* Where a row of a Markov game's table leads: the state or the list under to_state, or the chances under
 * phi_LABEL. */
#ifndef KINDS_MARKOV_GAME_TABLE_NEXT_STATES_H
#define KINDS_MARKOV_GAME_TABLE_NEXT_STATES_H

#include "kinds/markov/game/assembly.h"
#include "kinds/markov/game/table/columns.h"

struct next_states {
    struct state_table *table;
    const struct intern *states; /* labels with their NULs */
    int *listed_on;              /* [states] the last line whose list had each; zeros at first */
    struct buffer tickets;       /* of the row being read; the caller frees them */
    int rounded_line;            /* the first whose chances fall just short of 1 */
};

/* Hands those of the table's latest row to the assembly. The chances of the start must sum to 1. */
enum status next_states_read(struct next_states *next, bool is_start, struct assembly *assembly);

#endif
