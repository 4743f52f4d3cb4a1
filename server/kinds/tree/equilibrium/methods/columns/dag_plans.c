/* Plans for column generation from a DAG. One pass over it finds the best plan. Where it is only a
 * relaxation, its LP gives the bound and the first prices, and plans come from local search. */
#include <math.h>

#include "kinds/tree/equilibrium/methods/columns/generation.h"
#include "kinds/tree/equilibrium/methods/columns/local_search.h"
#include "kinds/tree/mediated/policy.h"

#define FEW_PLANS 400
/* Local searches at each set of prices; and at the master's own, before giving up. */
#define SEARCHES 6
#define LAST_SEARCHES 300
/* Where they are cheap, more of them come last: players who must agree on a code have many local optima. */
#define MOST_SEARCHES 30000
#define CHEAP_WORK 1e9

struct dag_plans {
    const struct incentive_lp *incentives;
    struct plans *plans;
    const double *profile; /* a Nash equilibrium, or NULL */
    const double *flow;    /* near the relaxation's optimum, or NULL */
    struct pricing pricing;
    struct local_search search;
    struct sparse utility; /* by transcript */
};

static enum status offer_plan(struct dag_plans *source, struct plan_generator *generator, edge_picker *pick,
                              const void *context, bool *taken, struct error *error)
{
    const struct mediator_dag *dag = source->incentives->dag;
    TRY(memory_status(plans_add(source->plans, dag, pick, context), error));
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
        source->search.plan[infoset] =
            rng_choose(&source->search.rng, source->profile + set->first_action, set->actions);
    }
    return offer_plan(source, generator, pick_planned, source->search.plan, taken, error);
}

static int searches_allowed(const struct local_search *search, bool is_last_chance)
{
    if (!is_last_chance) {
        return SEARCHES;
    }
    return search->work < CHEAP_WORK ? MOST_SEARCHES : LAST_SEARCHES;
}

static enum status offer_local_optima(struct dag_plans *source, struct plan_generator *generator, bool last,
                                      struct plan_response *response, struct error *error)
{
    struct local_search *search = &source->search;
    search->work = 0;
    response->worth = -INFINITY;
    for (int at = 0; at < searches_allowed(search, last && !response->added); at++) {
        if (search->kept == 0 || at % 3 == 0) {
            local_search_draw(search, source->flow);
        } else {
            local_search_recall(search);
        }
        double found = local_search_improve(search);
        bool taken = false;
        if (isnan(found)) {
            return error_no_memory(error);
        }
        if (found > response->worth + PLAN_LEAST_GAIN) {
            response->worth = found;
            TRY(offer_plan(source, generator, pick_planned, search->plan, &taken, error));
        }
        if (taken) {
            local_search_keep(search);
            response->added = true;
        }
    }
    response->work += search->work;
    return STATUS_OK;
}

static enum status respond(void *context, struct plan_generator *generator, const double *prices,
                           enum plan_effort effort, struct plan_response *response, struct error *error)
{
    struct dag_plans *source = context;
    const struct mediator_dag *dag = source->incentives->dag;
    if (effort == EFFORT_FIRST && source->profile != NULL) {
        TRY(offer_profile(source, generator, &response->added, error));
    }
    pricing_set(&source->pricing, prices);
    response->work = 4.0 * dag->transcripts;
    if (dag->relaxed) {
        return offer_local_optima(source, generator, effort == EFFORT_LAST, response, error);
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
    bool room = pricing_make(&plans.pricing, incentives) &&
                local_search_make(&plans.search, &plans.pricing) &&
                sparse_transpose(&incentives->utility, &plans.utility);
    enum status status =
        room ? generate_plans(incentives, &source, progress, candidate, error) : error_no_memory(error);
    local_search_free(&plans.search);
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
    /* No easier LP is left after that of the transcripts. Without it the search can prove little, but may
     * still find an equilibrium. */
    const struct solve_terms *terms = &incentives->model->problem->terms;
    bool goes_on = incentives->dag->is_transcript_tree && (solve_takes_unproved(terms) || terms->gap > 0);
    TRY(status == STATUS_FAILED && goes_on ? STATUS_OK : status);
    if (status != STATUS_OK) {
        *error = (struct error){0};
        free(candidate->prices);
        candidate->prices = NULL;
        for (int32_t edge = 0; edge < incentives->dag->edges; edge++) {
            candidate->flow[edge] = 1;
        }
    }
    return method_columns(incentives, progress, candidate, error);
}
