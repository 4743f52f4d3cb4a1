/* A solved network: each seat's routes, with the shares of its drivers on them.
 *
 * The stored form is minus its version, as a double; the figures; a block with each road's best flow, or an
 * empty one; then per seat a u32 count of routes; and per route its two shares and a block of its roads.
 * Version 2 has only the first eight figures, and no best flows. Version 1 has five, and no number either. */
#ifndef KINDS_ROADS_ROUTING_H
#define KINDS_ROADS_ROUTING_H

#include <math.h>

#include "common/buffer.h"
#include "kinds/roads/network.h"

/* A flow has converged at this relative gap to shortest paths. */
#define ROUTING_CERTIFIED_GAP 1e-7

/* The marginal-cost tolls, under which the selfish flow is the best. */
struct toll_figures {
    double revenue;
    double largest;
    double worse_off; /* the share of drivers whose time and tolls come to more than their selfish time */
};

/* What the target means for single drivers. */
struct driver_figures {
    double slower;    /* the share whose trip takes longer than in the selfish flow */
    double worse_off; /* the share for whom that holds even after their payment */
    double longest_detour;
    double detoured_time; /* of the fastest route of the trip that has it */
};

/* The stored form holds these bytes. What is not known is NAN. */
struct routing_figures {
    double theta;        /* 0 if the target is the selfish flow, 1 if it is the best, and else NAN */
    double relative_gap; /* the largest to shortest paths, of the flows that were solved */
    double selfish_time; /* this and the next two only once their flow has converged */
    double best_time;
    double best_price;
    double selfish_gap; /* relative */
    double best_gap;
    double least_time_bound; /* no flow takes less */
    struct toll_figures tolls;
    struct driver_figures drivers;
};

#define ROUTING_FIGURES_UNKNOWN                                                                              \
    ((struct routing_figures){NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, {NAN, NAN, NAN}, {NAN, NAN, NAN, NAN}})

struct stored_route {
    double share;   /* under the target */
    double selfish; /* under the selfish flow */
    size_t first;   /* its roads, in the routing's list */
    size_t length;
};

struct routing {
    size_t *first; /* [seats + 1] each seat's routes */
    struct stored_route *routes;
    int32_t *roads;
    double *best; /* [roads] NAN unless the best flow is known */
};

/* These two append to the stored form. `best` may be NULL. */
void routing_put_head(struct buffer *bytes, const struct routing_figures *figures, const double *best,
                      int32_t roads);
void routing_put_route(struct buffer *bytes, double share, double selfish, const int32_t *roads,
                       int32_t length);

void routing_replace_figures(struct buffer *bytes, const struct routing_figures *figures);
struct routing_figures routing_read_figures(const struct buffer *bytes);
/* Checks that each route leads where its seat is going. */
enum status routing_load(const struct buffer *bytes, const struct network *network, struct arena *arena,
                         struct routing *routing, struct error *error);

#endif
