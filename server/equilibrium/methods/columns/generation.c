/* Dantzig-Wolfe column generation, for a mediator whose DAG is far larger than the players' treeplexes.
 *
 * The master LP mixes the plans found so far, and one pass over the DAG finds the best plan at its prices.
 * Those prices swing from one vertex to another, so the search uses a blend with the prices of the best bound
 * so far (Wentges's smoothing), and moves towards the master's own only while the blend finds nothing new.
 * The master's penalty is raised until it pays none.
 *
 * Where the DAG is a relaxation, its own LP gives the bound and the first prices, and plans come from local
 * search. */
#include <math.h>

#include "equilibrium/certificate/certificate.h"
#include "equilibrium/methods/columns/climb.h"
#include "equilibrium/methods/columns/master.h"
#include "equilibrium/methods/method.h"
#include "mediated/policy.h"

#define FEW_PLANS 400
#define SMOOTHING 0.85
#define FIRST_PENALTY 10
#define HARD_PENALTY 1e5
#define LAST_PENALTY 1e12
#define GAP 1e-10
/* A plan must beat the master by more than GLPK's own tolerance, or it would be offered for ever. */
#define LEAST_GAIN 2e-10
/* Local searches at each set of prices; and at the master's own, before giving up. */
#define CLIMBS 6
#define LAST_CLIMBS 300

struct plan_generator {
    const struct incentive_lp *incentives;
    struct solve_reporter *progress;
    struct candidate
        *candidate; /* its weights are those of the best equilibrium, and its prices of the best bound */
    struct arena arena;
    struct pricing pricing;
    struct climb climb;
    struct sparse utility; /* by transcript */
    struct master *master;
    const double *flow; /* the relaxation's optimum, or NULL */
    double penalty;
    double value;    /* of the best equilibrium */
    size_t weighted; /* the plans that there were then */
    double bound;
    double estimate; /* the worth of the best plan found at `centre` */
    double work;
    /* Each is [sequences]. */
    double *centre;
    double *duals; /* the master's */
    double *prices;
    double *column;
};

/* Adds the plan that `pick` gives, if the master would take it. */
static enum status offer_plan(struct plan_generator *generator, edge_picker *pick, const void *context,
                              bool *added, struct error *error)
{
    const struct incentive_lp *incentives = generator->incentives;
    const struct mediator_dag *dag = incentives->dag;
    struct plans *plans = &generator->candidate->plans;
    if (!plans_add(plans, dag, pick, context)) {
        return error_no_memory(error);
    }
    size_t count = 0;
    const int32_t *edges = plans_edges(plans, plans->ends.count - 1, &count);
    double *column = memset(generator->column, 0, (size_t)incentives->seats.sequences * sizeof *column);
    double objective = 0;
    column[0] = 1;
    for (size_t i = 0; i < count; i++) {
        for (int64_t at = dag->first_realised[edges[i]]; at < dag->first_realised[edges[i] + 1]; at++) {
            objective += incentives->objective[dag->realised[at]];
            sparse_scatter(&generator->utility, dag->realised[at], 1, column);
        }
    }
    double gain = objective;
    for (int32_t sequence = 0; sequence < incentives->seats.sequences; sequence++) {
        gain -= generator->duals[sequence] * column[sequence];
    }
    generator->work += 20.0 * (double)count + 2.0 * incentives->seats.sequences;
    if (gain <= LEAST_GAIN) {
        plans_drop_last(plans);
        return STATUS_OK;
    }
    *added = true;
    return master_add_plan(generator->master, (int32_t)plans->ends.count - 1, objective, column, error);
}

static int32_t pick_planned(const void *plan, const struct mediator_dag *dag, int32_t decision)
{
    return dag->first_edge[decision] + ((const int32_t *)plan)[dag->infoset[decision]];
}

static enum status offer_climbs(struct plan_generator *generator, int climbs, double *worth, bool *added,
                                struct error *error)
{
    struct climb *climb = &generator->climb;
    enum status status = STATUS_OK;
    *worth = -INFINITY;
    for (int at = 0; status == STATUS_OK && at < (*added ? CLIMBS : climbs); at++) {
        if (climb->kept == 0 || at % 3 == 0) {
            climb_draw(climb, generator->flow);
        } else {
            climb_recall(climb);
        }
        double found = climb_improve(climb);
        bool taken = false;
        if (isnan(found)) {
            status = error_no_memory(error);
        } else if (found > *worth + LEAST_GAIN) {
            *worth = found;
            status = offer_plan(generator, pick_planned, climb->plan, &taken, error);
        }
        if (taken) {
            climb_keep(climb);
            *added = true;
        }
    }
    return status;
}

/* Offers the best plans at `prices`. */
static enum status respond(struct plan_generator *generator, int climbs, bool *added, struct error *error)
{
    const struct incentive_lp *incentives = generator->incentives;
    size_t size = (size_t)incentives->seats.sequences * sizeof(double);
    double worth = 0;
    enum status status = STATUS_OK;
    pricing_set(&generator->pricing, generator->prices);
    generator->work +=
        4.0 * incentives->dag->transcripts + (incentives->dag->relaxed ? 0 : 6.0 * incentives->dag->edges);
    if (incentives->dag->relaxed) {
        status = offer_climbs(generator, climbs, &worth, added, error);
    } else {
        worth = pricing_respond(&generator->pricing);
        status = offer_plan(generator, pricing_pick, &generator->pricing, added, error);
    }
    if (worth < generator->estimate) {
        generator->estimate = worth;
        memcpy(generator->centre, generator->prices, size);
    }
    if (!incentives->dag->relaxed && worth < generator->bound) {
        generator->bound = worth;
        memcpy(generator->candidate->prices, generator->prices, size);
        progress_bound(generator->progress, worth);
    }
    return status;
}

/* Leaves `*added` false only if the master is optimal for its penalty, as far as the search can tell. */
static enum status improve(struct plan_generator *generator, bool *added, struct error *error)
{
    enum status status = STATUS_OK;
    double value = master_value(generator->master);
    master_prices(generator->master, generator->duals);
    *added = false;
    for (double share = 1; status == STATUS_OK && !*added && share > 0 &&
                           generator->bound - value > GAP * fmax(1, fabs(value));) {
        share = fmax(0, share - (1 - SMOOTHING));
        for (int32_t row = 0; row < generator->incentives->seats.sequences; row++) {
            generator->prices[row] = share * generator->centre[row] + (1 - share) * generator->duals[row];
        }
        status = respond(generator, share > 0 ? CLIMBS : LAST_CLIMBS, added, error);
    }
    return status;
}

/* Solves the master, and keeps its mixture if that is the best equilibrium so far. */
static enum status solve(struct plan_generator *generator, struct error *error)
{
    struct candidate *candidate = generator->candidate;
    enum status status = master_solve(generator->master, error);
    if (status != STATUS_OK || master_pays_penalty(generator->master) ||
        master_value(generator->master) < generator->value) {
        return status;
    }
    generator->value = master_value(generator->master);
    generator->weighted = candidate->plans.ends.count;
    progress_value(generator->progress, generator->value);
    free(candidate->weights);
    candidate->weights = array_new(generator->weighted, sizeof *candidate->weights);
    if (candidate->weights == NULL) {
        return error_no_memory(error);
    }
    master_weights(generator->master, candidate->weights);
    return STATUS_OK;
}

/* The plans so far may already make an equilibrium, which a low penalty hides. */
static enum status insist(struct plan_generator *generator, struct error *error)
{
    master_set_penalty(generator->master, fmax(generator->penalty, HARD_PENALTY));
    enum status status = solve(generator, error);
    if (status == STATUS_OK) {
        master_set_penalty(generator->master, generator->penalty);
    }
    return status;
}

static enum status offer_first_plans(struct plan_generator *generator, struct error *error)
{
    const struct game *game = generator->incentives->model->problem->game;
    const double *profile = generator->progress->profile;
    bool added = false;
    enum status status = STATUS_OK;
    generator->duals[0] = -INFINITY; /* so that any plan is taken */
    for (int32_t infoset = 0; profile != NULL && infoset < game->infoset_count; infoset++) {
        const struct game_infoset *set = &game->infosets[infoset];
        generator->climb.plan[infoset] =
            rng_choose(&generator->climb.rng, profile + set->first_action, set->actions);
    }
    if (profile != NULL) {
        status = offer_plan(generator, pick_planned, generator->climb.plan, &added, error);
    }
    return status ? status : respond(generator, CLIMBS, &added, error);
}

static enum status generate(struct plan_generator *generator, size_t most_plans, double most_work,
                            struct error *error)
{
    const struct model *model = generator->incentives->model;
    const struct plans *plans = &generator->candidate->plans;
    double allowed = (double)(model->problem->terms.gap / model->scales.objective.unit);
    enum status status = offer_first_plans(generator, error);
    size_t next_insisting = 1;
    for (bool added = true;
         status == STATUS_OK && added && generator->bound - generator->value > 0.999 * allowed;) {
        bool spent = plans->ends.count > most_plans ||
                     generator->work + generator->climb.work + master_work(generator->master) > most_work;
        if (spent || (allowed > 0 && plans->ends.count >= next_insisting)) {
            next_insisting = plans->ends.count * 5 / 4 + 1;
            status = insist(generator, error);
        }
        if (spent || status != STATUS_OK || (status = solve(generator, error)) != STATUS_OK) {
            break;
        }
        bool pays = master_pays_penalty(generator->master);
        status = improve(generator, &added, error);
        if (status == STATUS_OK && !added && pays && generator->penalty < LAST_PENALTY) {
            generator->penalty *= 10;
            master_set_penalty(generator->master, generator->penalty);
            added = true;
        }
    }
    if (generator->weighted == 0 || status == STATUS_NO_MEMORY) {
        return status ? status
                      : error_set(error, STATUS_FAILED, "%zu plans made no equilibrium", plans->ends.count);
    }
    while (plans->ends.count > generator->weighted) {
        plans_drop_last(&generator->candidate->plans);
    }
    return STATUS_OK;
}

/* Starts from the candidate's prices and flow, if it has them. */
static enum status solve_by_columns(const struct incentive_lp *incentives, size_t most_plans,
                                    double most_work, struct solve_reporter *progress,
                                    struct candidate *candidate, struct error *error)
{
    double *flow = candidate->flow;
    struct plan_generator generator = {
        incentives,         progress,          candidate,           .flow = flow, .penalty = FIRST_PENALTY,
        .value = -INFINITY, .bound = INFINITY, .estimate = INFINITY};
    size_t rows = (size_t)incentives->seats.sequences;
    candidate->flow = NULL;
    candidate->prices =
        candidate->prices ? candidate->prices : array_new(incentive_lp_prices(incentives), sizeof(double));
    arena_fill(&generator.arena, generator.centre, rows);
    arena_fill(&generator.arena, generator.duals, rows);
    arena_fill(&generator.arena, generator.prices, rows);
    arena_fill(&generator.arena, generator.column, rows);
    bool room = !generator.arena.failed && candidate->prices &&
                pricing_make(&generator.pricing, incentives) &&
                climb_make(&generator.climb, &generator.pricing) &&
                sparse_transpose(&incentives->utility, &generator.utility);
    enum status status =
        room ? master_new(incentives, FIRST_PENALTY, &generator.master, error) : error_no_memory(error);
    if (status == STATUS_OK && flow != NULL) {
        memcpy(generator.prices, candidate->prices, rows * sizeof(double));
        generator.bound = certificate_bound(incentives->model, candidate->prices);
        progress_bound(progress, generator.bound);
    }
    status = status ? status : generate(&generator, most_plans, most_work, error);
    master_free(generator.master);
    climb_free(&generator.climb);
    pricing_free(&generator.pricing);
    sparse_free(&generator.utility);
    arena_free(&generator.arena);
    free(flow);
    return status;
}

enum status method_columns(const struct incentive_lp *incentives, struct solve_reporter *progress,
                           struct candidate *candidate, struct error *error)
{
    return solve_by_columns(incentives, SIZE_MAX, METHOD_MOST_WORK, progress, candidate, error);
}

enum status method_few_columns(const struct incentive_lp *incentives, struct solve_reporter *progress,
                               struct candidate *candidate, struct error *error)
{
    return solve_by_columns(incentives, FEW_PLANS, METHOD_MOST_WORK, progress, candidate, error);
}

enum status method_relaxation(const struct incentive_lp *incentives, struct solve_reporter *progress,
                              struct candidate *candidate, struct error *error)
{
    enum status status = method_reduced(incentives, progress, candidate, error);
    return status ? status : method_columns(incentives, progress, candidate, error);
}
