/* Steps towards a flow with a low total time plus weighted excess. A group's *excess* is what its drivers
 * would save if each alone took its fastest route. That of the advised is the price, and that of the others
 * must be 0.
 */
#ifndef KINDS_ROADS_SOLVER_SEARCH_SADDLE_H
#define KINDS_ROADS_SOLVER_SEARCH_SADDLE_H

#include "kinds/roads/solver/route_flows.h"

struct saddle_weights {
    double advised;
    double unadvised;
};

struct saddle_group {
    struct assignment assignment;
    struct road_line *lines; /* [roads] */
};

struct saddle {
    struct arena arena;
    const struct network *network;
    struct saddle_weights weights;
    struct saddle_group advised;
    struct saddle_group unadvised; /* zeros if all are advised */
    struct saddle_group fastest;
    struct saddle_road *roads;
};

/* Starts from the assignment's flow, of which `unadvised` are the drivers who get no advice. They are this
 * share of each trip's, which may be 0. The caller frees the saddle even on failure. */
enum status saddle_init(struct saddle *saddle, struct assignment *start, const struct route_flows *unadvised,
                        double share, struct error *error);
void saddle_free(struct saddle *saddle);

/* Lists new routes, and takes a few steps among those listed. */
enum status saddle_advance(struct saddle *saddle, struct saddle_weights weights, struct error *error);
/* Gives the assignment the flow of both groups together. */
enum status saddle_read(const struct saddle *saddle, struct assignment *flow, struct error *error);

#endif
