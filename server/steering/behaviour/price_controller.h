/* Holds a seat to its advice from its moves alone: a controller at each information set finds the price
 * there. Amounts are in reward ranges. */
#ifndef STEERING_BEHAVIOUR_PRICE_CONTROLLER_H
#define STEERING_BEHAVIOUR_PRICE_CONTROLLER_H

#include "steering/behaviour/move_counts.h"

/* In both, `bases` has a number per sequence, which a rule keeps in its memory. They start as zeros. */

/* The rate of leaving under which a price falls. Without some leaving a controller could not tell that it
 * pays too much. */
#define PRICE_AIM 0.005

/* The rate of leaving that may be mere exploration, for a seat that has been seen in so many plays. */
double price_controller_tolerance(const struct move_counts *moves, double plays);

/* `visits` has the round's weight through each sequence, and the counts have seen that round. A price rises
 * only where more than `tolerance` leave. */
void price_controller_learn(const struct move_counts *moves, const double *visits, double tolerance,
                            double most, double *bases);
/* Sets the payments of the obedient sequences, each at most `most`. */
void price_controller_pay(const struct move_counts *moves, const double *bases, double margin, double most,
                          double *payments);

#endif
