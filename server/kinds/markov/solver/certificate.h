/* Checks a solver's answer, and trusts none of its work. It takes the stored advice and claimed values, and
 * goes once over the game's rows: if one step of dynamic programming changes no value by more than r, then
 * none is off by more than r times the longest play. */
#ifndef KINDS_MARKOV_SOLVER_CERTIFICATE_H
#define KINDS_MARKOV_SOLVER_CERTIFICATE_H

#include "kinds/markov/solver/worth.h"
#include "problem/problem.h"

/* Fills in the figures of a solution that has its advice. `optimum` claims, for each destination, the most
 * objective that any play gives from there on. */
enum status markov_certify(const struct advice_worth *claimed, const double *optimum,
                           const struct solve_terms *terms, struct solution *solution, struct error *error);

/* A price or a difference in value under this is taken as rounding. */
double markov_tolerance(const struct markov *game);

#endif
