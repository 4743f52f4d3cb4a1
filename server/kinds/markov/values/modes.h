/* A Markov game with what its mediator remembers. In mode 0 nobody has left; in mode 1 + i it punishes player
 * i. A mediator that does not remember has mode 0 alone.
 *
 * A *place* is a state in a mode. The *nodes* are the places, and then each mode's lotteries. */
#ifndef KINDS_MARKOV_VALUES_MODES_H
#define KINDS_MARKOV_VALUES_MODES_H

#include <math.h>

#include "kinds/markov/game/markov.h"

struct modes {
    const struct markov *game;
    int32_t count;
    double forgive; /* the chance that a punishment ends after a step */
};

/* `forgive` is infinite if the mediator does not remember. */
static inline struct modes modes_make(const struct markov *game, double forgive)
{
    return (struct modes){game, isfinite(forgive) ? 1 + game->players : 1, forgive};
}

static inline int32_t modes_places(const struct modes *modes)
{
    return modes->count * modes->game->states;
}

static inline int32_t modes_nodes(const struct modes *modes)
{
    return modes->count * markov_destinations(modes->game);
}

static inline int32_t modes_node(const struct modes *modes, int32_t mode, int32_t destination)
{
    const struct markov *game = modes->game;
    return destination < game->states
               ? mode * game->states + destination
               : modes_places(modes) + mode * game->lotteries.count + destination - game->states;
}

static inline int32_t modes_start(const struct modes *modes)
{
    return modes_node(modes, 0, modes->game->start);
}

/* The mode that follows a step in mode 0, in which that player was the first to leave; -1 for nobody. */
static inline int32_t modes_after_leaving(const struct modes *modes, int32_t leaver)
{
    return modes->count > 1 ? 1 + leaver : 0;
}

/* The discounted value of what follows a row, given the value of each node. */
static inline double modes_onward(const struct modes *modes, const double *values, int32_t mode, int32_t row,
                                  int32_t leaver)
{
    const struct markov *game = modes->game;
    int32_t next = game->next.items[row];
    if (mode == 0) {
        return game->discount * values[modes_node(modes, modes_after_leaving(modes, leaver), next)];
    }
    return game->discount * (modes->forgive * values[modes_node(modes, 0, next)] +
                             (1 - modes->forgive) * values[modes_node(modes, mode, next)]);
}

/* The value of a destination that is no state, from those of the places. */
static inline double modes_lottery_value(const struct modes *modes, const double *values, int32_t mode,
                                         int32_t destination)
{
    size_t count = 0;
    double sum = 0;
    for (const struct ticket *ticket = markov_tickets(modes->game, destination, &count); count-- > 0;
         ticket++) {
        sum += ticket->chance * values[modes_node(modes, mode, (int32_t)ticket->state)];
    }
    return sum;
}

#endif
