/* A road network with its trips. Nodes count from 0 here, and files and names give them by their labels. */
#ifndef KINDS_ROADS_NETWORK_H
#define KINDS_ROADS_NETWORK_H

#include <stdbool.h>
#include <stdint.h>

#include "common/containers/arena.h"
#include "common/learners/portable_math.h"

#define MOST_WHOLE_POWER 16

/* Its time at flow f is empty + free b (f / capacity)^power. That is the field's generalised cost. */
struct road {
    int32_t from;
    int32_t to;
    double capacity;
    double free;
    double empty; /* the free time, with what its toll and its length count as */
    double b;
    double power;
    bool parallel; /* another road has the same two ends */
};

/* The drivers of one origin and destination. */
struct trip {
    int32_t origin;
    int32_t destination;
    double drivers;
    int line; /* of its file */
};

struct network_label {
    char text[72];
};

struct network {
    int32_t nodes;
    int64_t *numbers; /* [nodes] NULL if they count from 1, or have labels that are no numbers */
    struct network_label *node_labels; /* [nodes] such labels, or NULL */
    int32_t first_through;             /* no route passes through a node before it */
    int32_t road_count;
    struct road *roads;
    struct network_label *road_labels; /* [roads] or NULL */
    int32_t trip_count;
    struct trip *trips;  /* sorted by origin, then destination */
    double unadvised;    /* the share of each trip's drivers who get no advice */
    double (*places)[2]; /* [nodes] coordinates, NAN where there are none; or NULL */
    int32_t epsg;        /* the code of their system, or 0 */
};

void network_free(void *own);

double network_all_drivers(const struct network *network);

static inline int64_t network_number(const struct network *network, int32_t node)
{
    return network->numbers ? network->numbers[node] : node + 1;
}

struct network_label network_label(const struct network *network, int32_t node);

/* Each trip has a seat for its advised drivers and one for the others, where there are such. Those of the
 * advised come first. */
static inline int32_t network_advised_seats(const struct network *network)
{
    return network->unadvised < 1 ? network->trip_count : 0;
}

static inline int32_t network_seats(const struct network *network)
{
    return network_advised_seats(network) + (network->unadvised > 0 ? network->trip_count : 0);
}

static inline const struct trip *network_trip_of(const struct network *network, int32_t seat)
{
    return &network->trips[seat < network->trip_count ? seat : seat - network->trip_count];
}

static inline double network_drivers_of(const struct network *network, int32_t seat)
{
    double share = seat < network_advised_seats(network) ? 1 - network->unadvised : network->unadvised;
    return share * network_trip_of(network, seat)->drivers;
}

/* What congestion adds to the road's time. It is the same on every machine. */
static inline double road_delay(const struct road *road, double flow)
{
    double delay = road->free * road->b;
    if (delay == 0 || road->power == 0) {
        return delay;
    }
    double load = flow / road->capacity;
    if (!(load > 0)) {
        return 0;
    }
    if (road->power > MOST_WHOLE_POWER || road->power != (int)road->power) {
        return delay * portable_exp(road->power * portable_log(load));
    }
    for (int factor = (int)road->power; factor > 0; factor--) {
        delay *= load;
    }
    return delay;
}

/* The time that one more driver costs all the others: f t'. */
static inline double road_marginal_toll(const struct road *road, double flow)
{
    return road->power * road_delay(road, flow);
}

#endif
