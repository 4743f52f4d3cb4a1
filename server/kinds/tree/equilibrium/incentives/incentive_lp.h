/* The search for an optimal equilibrium, in numbers and with its structure kept:
 *
 *     maximise objective.mu over the mediator's flows, such that at every information set that a player
 *     reaches by obeying, obeying from there on is worth as much as any other way to go on.
 *
 * Its dual has a *price* on each sequence. A disobedient action at such a set has any price from 0 up, and
 * that price flows on down the treeplex as a strategy does. The obedient action has the price of its parent
 * less those of its siblings, and the empty sequence has 0. For any such prices, the best that the mediator
 * can get from objective - prices.utility is an upper bound.
 *
 * In a priced problem the mediator may make up what obeying lacks at a set, at a cost. In the dual, an
 * obedient sequence's price is then at least minus that cost. */
#ifndef KINDS_TREE_EQUILIBRIUM_INCENTIVES_INCENTIVE_LP_H
#define KINDS_TREE_EQUILIBRIUM_INCENTIVES_INCENTIVE_LP_H

#include "kinds/tree/equilibrium/model.h"
#include "lp/sparse.h"

/* Only a model that has been rescaled has larger amounts. The methods get them cut off, and the certificate
 * shows whether that mattered. */
static inline double incentive_cut_off(double amount)
{
    return fmax(-2e6, fmin(amount, 2e6));
}

/* All amounts are scaled. For a table, it has only the seats. */
struct incentive_lp {
    const struct model *model;
    const struct mediator_dag *dag; /* the model's */
    double *objective;              /* [transcripts] when all obey */
    /* Every seat's treeplex, the demands' too, one after another, with one empty sequence for all. */
    struct treeplex seats;
    bool *obedient;        /* [sequences] */
    double *cost;          /* [sequences] of a payment for it; INFINITY where none may be made */
    struct sparse utility; /* by sequence and transcript: the seat's payoff when the others obey */
};

/* The prices of the sequences are followed by one for each of the DAG's links. */
static inline size_t incentive_lp_prices(const struct incentive_lp *incentives)
{
    return (size_t)incentives->seats.sequences + (size_t)incentives->dag->links;
}

/* `model` must outlive the result. Free it even on failure. */
enum status incentive_lp_make(const struct model *model, struct incentive_lp *incentives,
                              struct error *error);
/* Also takes a zeroed struct. */
void incentive_lp_free(struct incentive_lp *incentives);

/* Sets, per transcript, whether its weight enters the objective or a utility. */
void incentive_lp_mark_what_matters(const struct incentive_lp *incentives, bool *matters);

#endif
