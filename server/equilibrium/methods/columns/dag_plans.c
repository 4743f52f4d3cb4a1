/* Plans for column generation from a DAG. One pass over it finds the best plan. Where it is only a
 * relaxation, its LP gives the bound and the first prices, and plans come from local search. */
#include <math.h>

#include "equilibrium/methods/columns/climb.h"
#include "equilibrium/methods/columns/generation.h"
#include "mediated/policy.h"

#define FEW_PLANS 400
/* Local searches at each set of prices; and at the master's own, before giving up. */
#define CLIMBS 6
#define LAST_CLIMBS 300
/* Where they are cheap, more of them come last: players who must agree on a code have many local optima. */
#define MOST_CLIMBS 30000
#define PATIENT_WORK 1e9

struct dag_plans {
    const struct incentive_lp *incentives;
    struct plans *plans;
    const double *profile; /* a Nash equilibrium, or NULL */
    const double *flow;    /* near the relaxation's optimum, or NULL */
    struct pricing pricing;
    struct climb climb;
    struct sparse utility; /* by transcript */
};

static enum status offer_plan(struct dag_plans *source, struct plan_generator *generator, edge_picker *pick,
                              const void *context, bool *taken, struct error *error)
{
    const struct mediator_dag *dag = source->incentives->dag;
    if (!plans_add(source->plans, dag, pick, context)) {
        return error_no_memory(error);
    }
    size_t count = 0;
    const int32_t *edges = plans_edges(source->plans, source->plans->ends.count - 1, &count);
    double *column = generator_column(generator);
    double objective = 0;
    for (size_t i = 0; i < count; i++) {
        for (int64_t at = dag->first_realised[edges[i]]; at < dag->first_realised[edges[i] + 1]; at++) {
            objective += source->incentives->objective[dag->realised[at]];
            sparse_scatter(&source->utility, dag->realised[at], 1, column);
        }
    }
    return generator_offer(generator, objective, taken, error);
}

static int32_t pick_planned(const void *plan, const struct mediator_dag *dag, int32_t decision)
{
    return dag->first_edge[decision] + ((const int32_t *)plan)[dag->infoset[decision]];
}

static enum status offer_profile(struct dag_plans *source, struct plan_generator *generator, bool *taken,
                                 struct error *error)
{
    const struct game *game = source->incentives->model->problem->game;
    for (int32_t infoset = 0; infoset < game->infoset_count; infoset++) {
        const struct game_infoset *set = &game->infosets[infoset];
        source->climb.plan[infoset] =
            rng_choose(&source->climb.rng, source->profile + set->first_action, set->actions);
    }
    return offer_plan(source, generator, pick_planned, source->climb.plan, taken, error);
}

static int climbs_allowed(const struct climb *climb, bool insists)
{
    return !insists ? CLIMBS : climb->work < PATIENT_WORK ? MOST_CLIMBS : LAST_CLIMBS;
}

static enum status offer_climbs(struct dag_plans *source, struct plan_generator *generator, bool last,
                                struct plan_response *response, struct error *error)
{
    struct climb *climb = &source->climb;
    enum status status = STATUS_OK;
    climb->work = 0;
    response->worth = -INFINITY;
    for (int at = 0; status == STATUS_OK && at < climbs_allowed(climb, last && !response->added); at++) {
        if (climb->kept == 0 || at % 3 == 0) {
            climb_draw(climb, source->flow);
        } else {
            climb_recall(climb);
        }
        double found = climb_improve(climb);
        bool taken = false;
        if (isnan(found)) {
            status = error_no_memory(error);
        } else if (found > response->worth + PLAN_LEAST_GAIN) {
            response->worth = found;
            status = offer_plan(source, generator, pick_planned, climb->plan, &taken, error);
        }
        if (taken) {
            climb_keep(climb);
            response->added = true;
        }
    }
    response->work += climb->work;
    return status;
}

static enum status respond(void *context, struct plan_generator *generator, const double *prices,
                           enum plan_effort effort, struct plan_response *response, struct error *error)
{
    struct dag_plans *source = context;
    const struct mediator_dag *dag = source->incentives->dag;
    if (effort == EFFORT_FIRST && source->profile != NULL &&
        offer_profile(source, generator, &response->added, error) != STATUS_OK) {
        return error->status;
    }
    pricing_set(&source->pricing, prices);
    response->work = 4.0 * dag->transcripts;
    if (dag->relaxed) {
        return offer_climbs(source, generator, effort == EFFORT_LAST, response, error);
    }
    response->work += 6.0 * dag->edges;
    response->worth = pricing_respond(&source->pricing);
    return offer_plan(source, generator, pricing_pick, &source->pricing, &response->added, error);
}

/* Starts from the candidate's prices and flow, if it has them. */
static enum status solve_by_columns(const struct incentive_lp *incentives, size_t most_plans,
                                    struct solve_reporter *progress, struct candidate *candidate,
                                    struct error *error)
{
    double *flow = candidate->flow;
    struct dag_plans plans = {incentives, &candidate->plans, progress->profile, .flow = flow};
    struct plan_source source = {respond, &plans, !incentives->dag->relaxed, most_plans};
    candidate->flow = NULL;
    bool room = pricing_make(&plans.pricing, incentives) && climb_make(&plans.climb, &plans.pricing) &&
                sparse_transpose(&incentives->utility, &plans.utility);
    enum status status =
        room ? generate_plans(incentives, &source, progress, candidate, error) : error_no_memory(error);
    climb_free(&plans.climb);
    pricing_free(&plans.pricing);
    sparse_free(&plans.utility);
    free(flow);
    return status;
}

enum status method_columns(const struct incentive_lp *incentives, struct solve_reporter *progress,
                           struct candidate *candidate, struct error *error)
{
    return solve_by_columns(incentives, SIZE_MAX, progress, candidate, error);
}

enum status method_few_columns(const struct incentive_lp *incentives, struct solve_reporter *progress,
                               struct candidate *candidate, struct error *error)
{
    return solve_by_columns(incentives, FEW_PLANS, progress, candidate, error);
}

enum status method_relaxation(const struct incentive_lp *incentives, struct solve_reporter *progress,
                              struct candidate *candidate, struct error *error)
{
    enum status status = method_reduced(incentives, progress, candidate, error);
    return status ? status : method_columns(incentives, progress, candidate, error);
}
