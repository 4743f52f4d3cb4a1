/* CFR+ over the unit flows of a mediator's DAG. */
#ifndef STEERING_RULES_PARTS_MEDIATOR_CFR_H
#define STEERING_RULES_PARTS_MEDIATOR_CFR_H

#include "kinds/tree/mediated/dag/mediator_dag.h"

/* `regrets` has an entry per edge, and starts as zeros. `scratch` has room for the decisions and the edges.
 */

/* Fills mu, per transcript, with the current strategy. */
void mediator_cfr_strategy(const struct mediator_dag *dag, const double *regrets, double *mu,
                           double *scratch);

/* Updates the regrets, given the utility of each transcript. */
void mediator_cfr_observe(const struct mediator_dag *dag, double *regrets, const double *utility,
                          double *scratch);

#endif
