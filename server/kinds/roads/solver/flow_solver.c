#include "kinds/roads/solver/flow_solver.h"

#include <math.h>

#include "kinds/roads/solver/sweep.h"

#define MOST_SURVEYS 400
/* Bushes stop once the gap has not halved in so many iterations, beyond thrice those that it took till then.
 */
#define PATIENCE 5000
#define PATIENCE_ONCE_CERTIFIED 100
#define MOST_FLOW_ITERATIONS 1000000

static enum status survey(struct flow_solver *solver, const struct flow_goal *goal,
                          struct assignment_worth *worth, bool *met, struct error *error)
{
    TRY(assignment_survey(&solver->assignment, goal->theta, worth, error));
    *met = worth->relative_gap <= goal->gap;
    return *met || goal->watch == NULL ? STATUS_OK : goal->watch(goal->context, worth, met, error);
}

/* Listing the routes costs more than an iteration, so the surveys grow rarer. */
static enum status solve_by_bushes(struct flow_solver *solver, const struct flow_goal *goal,
                                   struct assignment_worth *worth, struct error *error)
{
    double halved_gap = INFINITY;
    int32_t halved_at = 0;
    for (int32_t done = 0; done < MOST_FLOW_ITERATIONS;) {
        bool met = false;
        int32_t iterations = 4 + done / 4;
        TRY(bushes_improve(solver->bushes, iterations, error));
        TRY(survey(solver, goal, worth, &met, error));
        done += iterations;
        if (worth->relative_gap < halved_gap / 2) {
            halved_gap = worth->relative_gap;
            halved_at = done;
        }
        bool will_do = worth->relative_gap <= ROUTING_CERTIFIED_GAP;
        if (met || done > 4 * halved_at + (will_do ? PATIENCE_ONCE_CERTIFIED : PATIENCE)) {
            break;
        }
    }
    return STATUS_OK;
}

enum status flow_solve(struct flow_solver *solver, const struct flow_goal *goal,
                       struct assignment_worth *worth, struct error *error)
{
    bool met = false;
    TRY(survey(solver, goal, worth, &met, error));
    for (int surveys = 0; !met && solver->bushes == NULL && surveys < MOST_SURVEYS; surveys++) {
        sweep_until_even(&solver->assignment, worth->excess);
        TRY(survey(solver, goal, worth, &met, error));
    }
    if (met || (solver->bushes == NULL && worth->relative_gap <= ROUTING_CERTIFIED_GAP)) {
        return STATUS_OK;
    }
    if (solver->bushes == NULL) {
        solver->bushes = bushes_new(&solver->assignment, &solver->arena);
    }
    return solver->bushes ? solve_by_bushes(solver, goal, worth, error) : error_no_memory(error);
}

void flow_solver_free(struct flow_solver *solver)
{
    arena_free(&solver->arena);
    assignment_free(&solver->assignment);
    *solver = (struct flow_solver){0};
}
