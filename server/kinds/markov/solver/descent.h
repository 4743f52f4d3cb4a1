/* Improves advice by sweeps: each place takes the best advice for its stage, against the values of the advice
 * so far. Where no play returns to a state, that is backward induction. Elsewhere it need not settle. */
#ifndef KINDS_MARKOV_SOLVER_DESCENT_H
#define KINDS_MARKOV_SOLVER_DESCENT_H

#include "kinds/markov/solver/stage.h"

/* Advice is here a chance for each row of each mode. */
struct descent {
    struct advice_worth worth;
    struct stage stage;
    size_t size;
    double *advice;
    double *proposal;
    double *direction;    /* in which each place last moved */
    double *stride;       /* [places] the share of the way to its proposal that it takes */
    double *mixture;      /* room for any place's advice */
    double programs_left; /* the work that linear programs may still take */
    struct intern solved; /* the fingerprints of this sweep's programs, */
    struct int_list solved_places;
    struct buffer stored; /* the advice whose worth was last found */
};

/* The caller checks the arena, and frees the descent in any case. */
void descent_init(struct descent *descent, struct modes modes, double tolerance, struct arena *arena);
void descent_free(struct descent *descent);

/* Works out the worth of `advice`. */
enum status descent_evaluate(struct descent *descent, bool with_visits, struct error *error);

/* Lets every place take whole steps again. */
void descent_restart(struct descent *descent);
/* `*moved` says whether the advice changed. The worth is then out of date. */
enum status descent_sweep(struct descent *descent, const struct stage_aim *aim, bool *moved,
                          struct error *error);

#endif
