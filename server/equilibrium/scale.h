/* The units in which payoffs and objectives are solved and certified, so that no answer depends on the
 * game's own. They follow the bulk of the numbers: one huge penalty does not hide all other differences. */
#ifndef EQUILIBRIUM_SCALE_H
#define EQUILIBRIUM_SCALE_H

#include "game/game.h"

struct scale {
    long double centre; /* the median */
    long double unit;   /* the median distance of the others from it, and at least 1e-6 of the largest */
};

struct scales {
    struct scale objective;
    struct scale *players; /* [players]; for free() */
};

/* False when memory is out. */
bool scales_make(struct scales *scales, const struct game *game, const double *objective);

static inline double scale_in(struct scale scale, double amount)
{
    return (double)((amount - scale.centre) / scale.unit);
}

static inline double scale_out(struct scale scale, double scaled)
{
    return (double)(scale.centre + scaled * scale.unit);
}

#endif
