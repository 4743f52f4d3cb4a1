/* The proof that a solution is an optimal equilibrium. It takes nothing from a solver on trust, and shares no
 * code with one: it works on mediated games, not on the LP. */
#ifndef EQUILIBRIUM_CERTIFICATE_H
#define EQUILIBRIUM_CERTIFICATE_H

#include "equilibrium/mediated.h"
#include "equilibrium/scale.h"

/* Relative to the scale's unit, or to the amount's distance from the scale's centre if that is more. */
#define CERTIFICATE_TOLERANCE 1e-6

/* Sets the solution's value, upper bound and gains from its policy and plans, and `*flaw` to the largest
 * relative error in them. A flaw above the tolerance is STATUS_FAILED.
 *
 * `open` is the unilateral game under TARGET_OPEN. `prices` has an unused entry, and then one for each
 * sequence but the empty one of each of its seats in turn. Any numbers give a true bound, if a poor one. */
enum status certificate_check(const struct solve_problem *problem, const struct scales *scales,
                              const struct mediated_game *open, const double *prices,
                              struct solution *solution, double *flaw, struct error *error);

#endif
