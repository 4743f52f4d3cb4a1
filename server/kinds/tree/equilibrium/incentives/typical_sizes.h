/* Guesses at the sizes of an LP's numbers, from strategies that take every action. The interior-point method
 * starts from them, and measures each number by them. In a large game they differ by many orders: a play's
 * weight is near 1, and its worth carries its small chance. */
#ifndef KINDS_TREE_EQUILIBRIUM_INCENTIVES_TYPICAL_SIZES_H
#define KINDS_TREE_EQUILIBRIUM_INCENTIVES_TYPICAL_SIZES_H

#include "kinds/tree/equilibrium/incentives/incentive_lp.h"
#include "lp/lp.h"

/* Gives guesses to an LP that formulate.h has laid out, where `weight` has the column of each
 * transcript's weight. False when memory is out. */
bool typical_sizes_guess(const struct incentive_lp *incentives, const int32_t *weight, struct lp *lp);

#endif
