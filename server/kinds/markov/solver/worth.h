/* What advice is worth from each node on, and to whom. */
#ifndef KINDS_MARKOV_SOLVER_WORTH_H
#define KINDS_MARKOV_SOLVER_WORTH_H

#include "kinds/markov/values/process.h"

/* Of a whole play. */
struct worth_figures {
    double value;
    double price;         /* of all players together */
    double largest_price; /* from any place on, on the path or off it */
    double steps;
};

/* Each vector has an entry per node. They are kept as the first guesses for the next advice. */
struct advice_worth {
    struct modes modes;
    double *objective; /* if all obey, as are the next three */
    double *steps;
    double *visits;
    double **obeying;     /* [players] */
    double **best;        /* [players] of its best response to obedient others, */
    double **best_visits; /* [players] and where that goes */
    struct worth_figures figures;
};

/* The caller checks the arena. */
void worth_init(struct advice_worth *worth, struct modes modes, struct arena *arena);

/* For advice in its stored form. The visits are left as they are unless asked for. */
enum status worth_find(struct advice_worth *worth, const struct buffer *advice, bool with_visits,
                       struct error *error);

#endif
