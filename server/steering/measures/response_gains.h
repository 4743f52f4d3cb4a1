/* Under trajectory feedback the mediator holds no strategies, and so knows no regrets. This estimates how far
 * the end of a run was from an equilibrium. Each seat is taken to play every action as often as it was seen
 * to of late, and to obey where it was not seen. The game's true payoffs then give what its best response to
 * the others would gain on that, without payments. */
#ifndef STEERING_MEASURES_RESPONSE_GAINS_H
#define STEERING_MEASURES_RESPONSE_GAINS_H

#include "steering/state.h"

/* [players] per play, in the game's units. NULL if no plays were counted, or the rule draws its own advice.
 * It is worked out once, so it is for a run that has ended. */
const double *response_gains(struct steering *steering);

#endif
