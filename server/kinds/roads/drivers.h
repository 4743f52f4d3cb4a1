/* Roads at play. A seat's actions are its routes, and each of its drivers is advised one, drawn by the
 * target's shares. Drivers who get no advice have seats of their own, with the same routes. */
#ifndef KINDS_ROADS_DRIVERS_H
#define KINDS_ROADS_DRIVERS_H

#include "kinds/population/open.h"
#include "kinds/roads/routing.h"

/* The population's own. */
struct drivers {
    const struct network *network;
    struct routing routing;
    size_t routes;
    double *selfish; /* [roads] the selfish flow */
};

enum status drivers_open(const struct problem *problem, const struct solution *solution,
                         struct play_setup options, struct environment **environment, struct error *error);

#endif
