/* A target that is not simply the best flow: payments have a cost or a cap, or some drivers get no advice. */
#ifndef KINDS_ROADS_SOLVER_SEARCH_FLOW_SEARCH_H
#define KINDS_ROADS_SOLVER_SEARCH_FLOW_SEARCH_H

#include "kinds/roads/solver/assignment.h"

/* The share of the total time by which a price stays under its cap, so that no order of summing passes it. */
#define PRICE_ROUNDING 1e-13

struct flow_search_goal {
    double payment_cost;
    double max_price; /* or INFINITY */
    double selfish_time;
    /* Called with flows that will do, among them the best so far. The gap is that of the unadvised drivers.
     */
    enum status (*improve)(void *context, const struct assignment *flow, double net_time, double relative_gap,
                           struct error *error);
    void *context;
};

/* The assignment has the best flow, and has kept the selfish one. It is left with the least time plus cost of
 * payments that the search finds. `*relative_gap` is as above, or NAN if nothing beats the selfish flow. */
enum status flow_search(struct assignment *flow, const struct flow_search_goal *goal, double *relative_gap,
                        struct error *error);

#endif
