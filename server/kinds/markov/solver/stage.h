/* One place of a Markov game as a game in strategic form, whose payoffs include the values of what follows;
 * and the best advice for it. */
#ifndef KINDS_MARKOV_SOLVER_STAGE_H
#define KINDS_MARKOV_SOLVER_STAGE_H

#include "common/containers/fingerprint.h"
#include "kinds/markov/solver/worth.h"

/* What advice is chosen for while nobody has left. A punishment is always the equilibrium that is worst for
 * the leaver. */
struct stage_aim {
    const double *optimum; /* [destinations] if given, only the cheapest of the rows that keep to it */
    double payment_cost;   /* else the objective less this times the price; infinite for an equilibrium */
    bool by_visits;        /* a player's gains count as often as its best response comes there */
    uint64_t whim; /* if not 0, an equilibrium is chosen by random numbers from this, not by the objective */
    bool mixes;    /* else each place advises one joint action */
};

struct stage {
    struct advice_worth *worth;
    double tolerance; /* values that differ by less are equal */
    int32_t place;
    int32_t state;
    int32_t rows;
    bool is_strict; /* nobody may gain by leaving */
    /* Advice scores the mean of `score`, less each player's `penalty` times what it gains by leaving. */
    double *score;   /* [rows] -INFINITY for one that is ruled out */
    double *steps;   /* [rows] */
    double *penalty; /* [players] */
    double **keep;   /* [players][rows] its value if the row was advised, */
    double **leave;  /* [players][rows] and if it alone left for that row */
    double *gains;   /* room for a number per row */
};

/* The caller checks the arena. */
void stage_init(struct stage *stage, struct advice_worth *worth, double tolerance, struct arena *arena);
void stage_fill(struct stage *stage, const struct stage_aim *aim, int32_t place);

/* In the following, `advice` has a chance for each row. */

double stage_score(const struct stage *stage, const double *advice);
double stage_steps(const struct stage *stage, const double *advice);
/* Fills in the best single row, and of equal ones that with the shortest play. True if no mixture is better.
 */
bool stage_choose_row(const struct stage *stage, double *advice);
/* Fills in the best mixture, by a linear program. STATUS_FAILED if there is none. */
enum status stage_choose_mixture(const struct stage *stage, double *advice, struct error *error);
/* Stages that differ by a constant in each payoff, or by less than the tolerance, mostly have the same. */
struct fingerprint stage_fingerprint(const struct stage *stage);

/* Takes the place's values under that advice into the worth. */
void stage_take(const struct stage *stage, const double *advice);

#endif
