/* What follows from a run's settings and target, whatever is played. */
#ifndef STEERING_OFFERS_OUTLOOK_H
#define STEERING_OFFERS_OUTLOOK_H

#include "steering/round.h"

/* No play makes the run's total payment larger. */
double outlook_greatest_cost(const struct steering *steering);

/* [players] what each earns in a round of the last tenth if all obey: its true utility, and while payments
 * last its price and the bonus of a fixed alpha. The advice is the latest. NULL without a target or a rule
 * that pays, and when memory is out. NULL too under a rule that draws its advice, whose mu is per profile. */
const double *outlook_obeying(struct steering *steering);

#endif
