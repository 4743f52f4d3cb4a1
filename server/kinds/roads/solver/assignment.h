/* Traffic assignment: flows on which every driver takes a cheapest route, where a road costs t + theta f t'.
 * With theta 0 that is the selfish flow, and with 1 the one of least total time. */
#ifndef KINDS_ROADS_SOLVER_ASSIGNMENT_H
#define KINDS_ROADS_SOLVER_ASSIGNMENT_H

#include "common/containers/intern.h"
#include "common/error.h"
#include "kinds/roads/route_search.h"

struct assigned_route {
    double flow;
    double kept;    /* the flow at route_flows_keep */
    size_t start;   /* of its roads, among those of all known routes */
    int32_t length; /* their number */
    int32_t next;   /* of the same trip, or -1 */
    int32_t trip;
    bool listed;
};

/* A cost that is a straight line in the flow. */
struct road_line {
    double intercept;
    double slope;
};

struct assignment {
    struct arena arena;
    const struct network *network;
    struct route_search search;
    double share; /* of each trip's drivers that it routes */
    double theta;
    const double *background;      /* [roads] or NULL: the other drivers, who count in `flows` */
    const struct road_line *lines; /* [roads] or NULL: costs in place of those of theta */
    struct intern known;           /* the roads of every route that was ever the cheapest */
    struct assigned_route *routes;
    size_t capacity;
    int32_t *first;    /* [trips] the start of each one's list */
    int32_t *choosers; /* the trips with several routes at the last survey */
    int32_t chooser_count;
    int32_t *restless; /* [trips] those of them that a sweep still visits */
    double *flows;     /* [roads], as are the next four */
    double *costs;
    double *slopes;
    int8_t *marks;  /* zeros between shifts */
    int32_t *apart; /* the roads that two routes do not share */
};

struct assignment_worth {
    double time;         /* of all drivers */
    double excess;       /* what its own would save in cost if each alone took its cheapest route */
    double relative_gap; /* that, over their cost */
    double steepness;    /* the sum over roads of f^2 times the steepest chord of t that ends at f */
};

/* The caller frees what these two make even on failure. The first puts all drivers on the routes that are
 * fastest on empty roads. A copy has the listed routes, and needs a survey. */
enum status assignment_init(struct assignment *assignment, const struct network *network,
                            struct error *error);
enum status assignment_copy(struct assignment *copy, const struct assignment *original, struct error *error);
void assignment_free(struct assignment *assignment);

static inline const int32_t *assignment_roads(const struct assignment *assignment, int32_t route)
{
    return (const int32_t *)(const void *)assignment->known.keys + assignment->routes[route].start;
}

double assignment_cost(const struct assignment *assignment, int32_t route);
/* Lists a route of the trip, without drivers, unless it is listed. NULL when memory is out. */
struct assigned_route *assignment_list(struct assignment *assignment, int32_t trip, const int32_t *roads,
                                       int32_t length);

/* Adds the roads' flows up from the routes, prices them, and drops the routes that have no drivers. */
struct assignment_worth assignment_load(struct assignment *assignment);
/* Does that by the costs of `theta`, measures the flows, and lists each trip's cheapest route. */
enum status assignment_survey(struct assignment *assignment, double theta, struct assignment_worth *worth,
                              struct error *error);
/* Sets the costs and slopes by the roads' flows. */
void assignment_price_roads(struct assignment *assignment);

/* The cost and the slope of one road. */
static inline void assignment_price_road(struct assignment *assignment, int32_t index)
{
    double flow = assignment->flows[index];
    if (assignment->lines != NULL) {
        assignment->slopes[index] = assignment->lines[index].slope;
        assignment->costs[index] = assignment->lines[index].intercept + assignment->slopes[index] * flow;
        return;
    }
    const struct road *road = &assignment->network->roads[index];
    double added = (1 + assignment->theta * road->power) * road_delay(road, flow);
    assignment->costs[index] = road->empty + added;
    assignment->slopes[index] = flow > 0 ? road->power * added / flow : 0;
}

#endif
