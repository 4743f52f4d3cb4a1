/* Turns any flow into a solution that claims no more than its gaps prove. */
#ifndef KINDS_ROADS_SOLVER_ROAD_ANSWER_H
#define KINDS_ROADS_SOLVER_ROAD_ANSWER_H

#include "kinds/roads/routing.h"
#include "kinds/roads/solver/assignment.h"
#include "problem/problem.h"

/* What a solve knows so far. */
struct road_findings {
    struct routing_figures figures;
    double selfish_time_bound; /* the selfish flow takes at least this */
    bool converged;            /* the target has been found, to the certified gap */
    const char *method;
    /* Each is filled in once its flow has converged. */
    double *selfish_times; /* [trips] */
    double *best_flows;    /* [roads] */
};

/* How much less time the selfish flow may take than a flow that was surveyed with theta 0. */
double road_selfish_slack(const struct assignment_worth *worth);

/* On the net value. */
double road_upper_bound(const struct problem *problem, const struct road_findings *findings);

/* Each takes a flow that has converged, as it was surveyed with its own theta. The selfish one comes first.
 */
void road_note_selfish(struct road_findings *findings, const struct assignment *selfish);
void road_note_best(struct road_findings *findings, const struct assignment *best);

/* The assignment's flows are the target, as they were surveyed with theta 0, and those that it has kept are
 * the selfish flow. The caller frees the solution even on failure. */
enum status road_answer(const struct problem *problem, const struct road_findings *findings,
                        const struct assignment *target, const struct assignment_worth *worth,
                        struct solution *solution, struct error *error);
/* Gives a solution from before the present figures and bound. */
void road_answer_update(const struct problem *problem, const struct road_findings *findings,
                        struct solution *solution);

#endif
