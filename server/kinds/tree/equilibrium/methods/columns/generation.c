/* Dantzig-Wolfe column generation, for a mediator with far more choices than the players have.
 *
 * The master LP mixes the plans found so far, and a source finds good plans at its prices. Those prices swing
 * from one vertex to another, so the search uses a blend with the prices of the best bound so far (Wentges's
 * smoothing), and moves towards the master's own only while the blend finds nothing new. The master's penalty
 * is raised until it pays none. */
#include "kinds/tree/equilibrium/methods/columns/generation.h"

#include <math.h>

#include "common/containers/arena.h"
#include "kinds/tree/equilibrium/certificate/certificate.h"
#include "kinds/tree/equilibrium/methods/columns/master.h"

#define SMOOTHING 0.85
#define FIRST_PENALTY 10
#define HARD_PENALTY 1e5
#define LAST_PENALTY 1e12
#define GAP 1e-10

struct plan_generator {
    const struct incentive_lp *incentives;
    struct solve_reporter *progress;
    struct candidate
        *candidate; /* its weights are those of the best equilibrium, and its prices of the best bound */
    const struct plan_source *source;
    struct master *master;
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

double *generator_column(struct plan_generator *generator)
{
    return memset(generator->column, 0, (size_t)generator->incentives->seats.sequences * sizeof(double));
}

enum status generator_offer(struct plan_generator *generator, double objective, bool *taken,
                            struct error *error)
{
    int32_t sequences = generator->incentives->seats.sequences;
    struct plans *plans = &generator->candidate->plans;
    size_t count = 0;
    double gain = objective;
    generator->column[0] = 1;
    for (int32_t sequence = 0; sequence < sequences; sequence++) {
        gain -= generator->duals[sequence] * generator->column[sequence];
    }
    plans_edges(plans, plans->ends.count - 1, &count);
    generator->work += 20.0 * (double)count + 2.0 * sequences;
    bool is_new = false;
    enum status status = STATUS_OK;
    if (!(gain <= PLAN_LEAST_GAIN)) {
        status = master_add_plan(generator->master, (int32_t)plans->ends.count - 1, objective,
                                 generator->column, &is_new, error);
    }
    if (!is_new) {
        plans_drop_last(plans);
    }
    *taken = *taken || is_new;
    return status;
}

/* Has the source offer its best plans at `prices`. */
static enum status respond(struct plan_generator *generator, enum plan_effort effort, bool *added,
                           struct error *error)
{
    const struct plan_source *source = generator->source;
    size_t size = (size_t)generator->incentives->seats.sequences * sizeof(double);
    struct plan_response response = {0};
    TRY(source->respond(source->context, generator, generator->prices, effort, &response, error));
    *added = response.added;
    generator->work += response.work;
    if (response.worth < generator->estimate) {
        generator->estimate = response.worth;
        memcpy(generator->centre, generator->prices, size);
    }
    if (source->is_exact && response.worth < generator->bound) {
        generator->bound = response.worth;
        memcpy(generator->candidate->prices, generator->prices, size);
        progress_bound(generator->progress, response.worth);
    }
    return STATUS_OK;
}

/* Leaves `*added` false only if the master is optimal for its penalty, as far as the search can tell. */
static enum status improve(struct plan_generator *generator, bool *added, struct error *error)
{
    double value = master_value(generator->master);
    master_prices(generator->master, generator->duals);
    *added = false;
    for (double share = 1; !*added && share > 0 && generator->bound - value > GAP * fmax(1, fabs(value));) {
        share = fmax(0, share - (1 - SMOOTHING));
        for (int32_t row = 0; row < generator->incentives->seats.sequences; row++) {
            generator->prices[row] = share * generator->centre[row] + (1 - share) * generator->duals[row];
        }
        TRY(respond(generator, share > 0 ? EFFORT_USUAL : EFFORT_LAST, added, error));
    }
    return STATUS_OK;
}

/* Solves the master, and keeps its mixture if that is the best equilibrium so far. */
static enum status solve(struct plan_generator *generator, struct error *error)
{
    struct candidate *candidate = generator->candidate;
    TRY(master_solve(generator->master, error));
    if (master_pays_penalty(generator->master) || master_value(generator->master) < generator->value) {
        return STATUS_OK;
    }
    generator->value = master_value(generator->master);
    generator->weighted = candidate->plans.ends.count;
    progress_value(generator->progress, generator->value);
    free(candidate->weights);
    candidate->weights = array_new(generator->weighted, sizeof *candidate->weights);
    TRY(memory_status(candidate->weights != NULL, error));
    master_weights(generator->master, candidate->weights);
    return STATUS_OK;
}

/* The plans so far may already make an equilibrium, which a low penalty hides. */
static enum status solve_at_hard_penalty(struct plan_generator *generator, struct error *error)
{
    master_set_penalty(generator->master, fmax(generator->penalty, HARD_PENALTY));
    TRY(solve(generator, error));
    master_set_penalty(generator->master, generator->penalty);
    return STATUS_OK;
}

static enum status add_plans(struct plan_generator *generator, struct error *error)
{
    const struct model *model = generator->incentives->model;
    const struct plans *plans = &generator->candidate->plans;
    double allowed = (double)(model->problem->terms.gap / model->scales.objective.unit);
    bool added = false;
    generator->duals[0] = -INFINITY; /* so that any plan is taken */
    TRY(respond(generator, EFFORT_FIRST, &added, error));
    size_t next_hard_solve = 1;
    while (added && generator->bound - generator->value > 0.999 * allowed) {
        if (plans->ends.count > generator->source->most_plans ||
            generator->work + master_work(generator->master) > model->most_work.columns) {
            return solve_at_hard_penalty(generator, error);
        }
        if (allowed > 0 && plans->ends.count >= next_hard_solve) {
            next_hard_solve = plans->ends.count * 5 / 4 + 1;
            TRY(solve_at_hard_penalty(generator, error));
        }
        TRY(solve(generator, error));
        bool pays = master_pays_penalty(generator->master);
        TRY(improve(generator, &added, error));
        if (!added && pays && generator->penalty < LAST_PENALTY) {
            generator->penalty *= 10;
            master_set_penalty(generator->master, generator->penalty);
            added = true;
        }
    }
    return STATUS_OK;
}

/* Leaves the candidate with the best equilibrium, even if the master has failed since. */
static enum status generate(struct plan_generator *generator, bool has_prices, struct error *error)
{
    const struct incentive_lp *incentives = generator->incentives;
    struct candidate *candidate = generator->candidate;
    TRY(master_new(incentives, FIRST_PENALTY, &generator->master, error));
    if (has_prices) {
        memcpy(generator->prices, candidate->prices, (size_t)incentives->seats.sequences * sizeof(double));
        generator->bound = certificate_bound(incentives->model, candidate->prices);
        progress_proved_bound(generator->progress, generator->bound);
    }
    enum status status = add_plans(generator, error);
    if (!has_prices && !generator->source->is_exact) {
        /* Local search has proved nothing, but any prices give a bound. */
        memcpy(candidate->prices, generator->centre, (size_t)incentives->seats.sequences * sizeof(double));
        progress_proved_bound(generator->progress, certificate_bound(incentives->model, candidate->prices));
    }
    if (generator->weighted == 0 && status == STATUS_OK) {
        return error_set(error, STATUS_FAILED, "%zu plans made no equilibrium", candidate->plans.ends.count);
    }
    if (generator->weighted == 0 || status == STATUS_NO_MEMORY) {
        return status;
    }
    while (candidate->plans.ends.count > generator->weighted) {
        plans_drop_last(&candidate->plans);
    }
    return STATUS_OK;
}

enum status generate_plans(const struct incentive_lp *incentives, const struct plan_source *source,
                           struct solve_reporter *progress, struct candidate *candidate, struct error *error)
{
    struct plan_generator generator = {incentives,
                                       progress,
                                       candidate,
                                       .source = source,
                                       .penalty = FIRST_PENALTY,
                                       .value = -INFINITY,
                                       .bound = INFINITY,
                                       .estimate = INFINITY};
    size_t rows = (size_t)incentives->seats.sequences;
    bool has_prices = candidate->prices != NULL;
    candidate->prices =
        has_prices ? candidate->prices : array_new(incentive_lp_prices(incentives), sizeof(double));
    SCOPED(arena_free) struct arena arena = {0};
    arena_fill(&arena, generator.centre, rows);
    arena_fill(&arena, generator.duals, rows);
    arena_fill(&arena, generator.prices, rows);
    arena_fill(&arena, generator.column, rows);
    enum status status =
        !arena.failed && candidate->prices ? generate(&generator, has_prices, error) : error_no_memory(error);
    master_free(generator.master);
    return status;
}
