/* Drives an assignment to a small relative gap: by its routes, and by bushes once those have been too slow.
 */
#ifndef KINDS_ROADS_SOLVER_FLOW_SOLVER_H
#define KINDS_ROADS_SOLVER_FLOW_SOLVER_H

#include "kinds/roads/routing.h"
#include "kinds/roads/solver/bushes.h"

/* The relative gap that an answer aims at. */
#define FINE_GAP 1e-10

/* Zero it, and then make its assignment. It must not move. */
struct flow_solver {
    struct assignment assignment;
    struct bushes *bushes; /* or NULL */
    struct arena arena;    /* holds them */
};

struct flow_goal {
    double theta;
    double gap; /* relative */
    /* Called, unless it is NULL, at each survey that falls short. It may set `*enough`. */
    enum status (*watch)(void *context, const struct assignment_worth *worth, bool *enough,
                         struct error *error);
    void *context;
};

/* Goes on from the present flows until the goal is met, or the gap no longer falls. */
enum status flow_solve(struct flow_solver *solver, const struct flow_goal *goal,
                       struct assignment_worth *worth, struct error *error);
void flow_solver_free(struct flow_solver *solver);

#endif
