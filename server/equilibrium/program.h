/* The search for an optimal equilibrium, in numbers and with its structure kept:
 *
 *     maximise objective.mu over the mediator's space, such that at every information set that a player
 *     reaches by obeying, obeying from there on is worth as much as any other way to go on.
 *
 * Its dual has a *price* on each sequence. A disobedient action at such a set has any price from 0 up, and
 * that price flows on down the treeplex as a strategy does. The obedient action has the price of its parent
 * less those of its siblings, and the empty sequence has 0. For any such prices, the best that the mediator
 * can get from objective - prices.utility is an upper bound. */
#ifndef EQUILIBRIUM_PROGRAM_H
#define EQUILIBRIUM_PROGRAM_H

#include "equilibrium/mediated.h"
#include "equilibrium/scale.h"
#include "equilibrium/sparse.h"

/* All amounts are scaled. */
struct program {
    const struct mediator_space *space;
    double *objective; /* [transcripts] when all obey */
    /* Every seat's treeplex, one after another, with one empty sequence for all. */
    struct treeplex seats;
    bool *obedient;        /* [sequences] */
    struct sparse utility; /* by sequence and transcript: the seat's payoff when the others obey */
};

/* `open` is the unilateral game under TARGET_OPEN, and must outlive the result. Free it even on failure. */
enum status program_make(const struct game *game, const struct mediated_game *open, const double *objective,
                         const struct scales *scales, struct program *program, struct error *error);
/* Also takes a zeroed struct. */
void program_free(struct program *program);

#endif
