/* Goes down the table of methods, and builds what each works on. The table alone decides which are tried. */
#include "kinds/tree/equilibrium/solve.h"

#include "common/array.h"
#include "kinds/tree/equilibrium/incentives/formulate.h"
#include "kinds/tree/equilibrium/methods/order.h"
#include "kinds/tree/equilibrium/methods/passes.h"
#include "kinds/tree/equilibrium/profiles/profiles.h"
#include "kinds/tree/equilibrium/table.h"
#include "lp/mps.h"

struct solving {
    const struct solve_problem *problem;
    struct solve_facts facts;
    struct model model;
    struct solve_reporter progress;
    struct tree_solution *solution;
    double *profile;      /* [action_count] for `progress` */
    struct error refusal; /* of the mediated game, which a method may yet do without */
};

static bool is_solved(const struct solving *solving)
{
    return tree_solution_is_near(solving->solution, solving->problem->terms.gap);
}

static double best_bound(const struct solving *solving)
{
    return solving->solution->policy ? solving->solution->upper_bound : INFINITY;
}

static enum status solve_game(struct solving *solving, const struct method *method, struct error *error)
{
    const struct solve_problem *problem = solving->problem;
    solving->facts.tried_game = true;
    progress_phase(&solving->progress, method->name);
    tree_solution_free(solving->solution);
    TRY(method->solve(problem, solving->solution, error));
    if (solving->solution->policy != NULL) {
        solving->progress.profile = memcpy(solving->profile, solving->solution->policy->profile,
                                           (size_t)problem->game->action_count * sizeof *solving->profile);
        progress_solution(&solving->progress, problem, solving->solution);
    }
    return STATUS_OK;
}

/* After a search that others can follow: clears `error`, unless they could not help. */
static enum status drop_failure(struct solving *solving, struct error *error)
{
    if (error->status == STATUS_INVALID || error->status == STATUS_NO_MEMORY) {
        return error->status;
    }
    if (error->status != STATUS_OK && solving->problem->terms.outcome != NULL) {
        tree_solution_free(solving->solution);
    }
    *error = (struct error){0};
    return STATUS_OK;
}

static enum status solve_table(struct solving *solving, struct error *error)
{
    if (table_make_model(solving->problem, &solving->model, error) == STATUS_OK) {
        passes_run(&solving->model, &solving->progress, solving->solution, error);
    }
    model_free(&solving->model);
    return drop_failure(solving, error);
}

static enum status build_plays(struct solving *solving, const struct method *method, struct error *error)
{
    progress_phase(&solving->progress, method->name);
    enum status status = model_make(solving->problem, &solving->model, error);
    solving->facts.plays = solving->model.plays;
    if (status != STATUS_LIMIT) {
        return status;
    }
    solving->facts.plays_refused = true;
    solving->refusal = *error;
    *error = (struct error){0};
    return STATUS_OK;
}

static int64_t most_size(const struct solving *solving, const struct method *method)
{
    int64_t transcripts = solving->model.transcripts.tree.sequences;
    return method->size > 0 ? method->size + method->size_per_transcript * transcripts : INT64_MAX;
}

static enum status build_dag(struct solving *solving, const struct method *method, struct error *error)
{
    if (method->name != NULL) {
        progress_phase(&solving->progress, method->name);
    }
    enum status status = model_build_dag(&solving->model, DAG_EXACT, most_size(solving, method), error);
    solving->facts.has_dag = status == STATUS_OK;
    if (status != STATUS_LIMIT || method->size == 0) {
        return status;
    }
    solving->facts.dag_is_large = true;
    *error = (struct error){0};
    return STATUS_OK;
}

static enum status solve_relaxed(struct solving *solving, const struct method *method, struct error *error)
{
    double before = best_bound(solving);
    enum dag_kind kind = method->task == ON_TUPLES ? DAG_TUPLES : DAG_TRANSCRIPTS;
    bool ended_well =
        model_build_dag(&solving->model, kind, most_size(solving, method), error) == STATUS_OK &&
        passes_run(&solving->model, &solving->progress, solving->solution, error) == STATUS_OK;
    solving->facts.relaxation_helped = ended_well && best_bound(solving) < before;
    return drop_failure(solving, error);
}

static enum status try_method(struct solving *solving, const struct method *method, struct error *error)
{
    switch (method->task) {
    case ON_GAME:
        return solve_game(solving, method, error);
    case ON_TABLE:
        return solve_table(solving, error);
    case BUILD_PLAYS:
        return build_plays(solving, method, error);
    case BUILD_DAG:
        return build_dag(solving, method, error);
    default:
        return solve_relaxed(solving, method, error);
    }
}

static enum status try_methods(struct solving *solving, struct error *error)
{
    for (const struct method *method = method_order; method->task != ON_DAG && !is_solved(solving);
         method++) {
        if (method_is_due(method, &solving->facts)) {
            TRY(try_method(solving, method, error));
        }
    }
    return solving->facts.has_dag ? passes_run(&solving->model, &solving->progress, solving->solution, error)
                                  : STATUS_OK;
}

/* Adds what was found, and how to accept it, to the cause in `error`. */
static enum status refuse_gap(const struct tree_solution *solution, enum status status, struct error *error)
{
    /* A gap of 0 would ask for an optimum again. */
    double gap = fmax(1.01 * (solution->upper_bound - solution->net_value), 1e-12);
    struct error cause = *error;
    *error = (struct error){0};
    error_set(error, status,
              "%s. The best equilibrium found has the value %.10g, and none has more than %.10g. To take it, "
              "give --best-effort, or --gap %.3g (best_effort or gap in a request)",
              cause.message, solution->net_value, solution->upper_bound, gap);
    memcpy(error->limit, cause.limit, sizeof error->limit);
    return status;
}

/* Searches, and decides whether the best that was found will do. */
static enum status solve(struct solving *solving, struct error *error)
{
    const struct solve_terms *terms = &solving->problem->terms;
    struct tree_solution *solution = solving->solution;
    enum status status = try_methods(solving, error);
    if (solving->facts.plays_refused && !is_solved(solving)) {
        *error = solving->refusal;
        status = STATUS_LIMIT;
    }
    if (solution->policy == NULL || status == STATUS_INVALID || status == STATUS_NO_MEMORY ||
        (status != STATUS_OK && terms->outcome != NULL)) {
        return status;
    }
    if (is_solved(solving) || terms->best_effort) {
        *error = (struct error){0};
        bool room = !solution->policy->profile || profiles_list_plans(solving->problem, solution);
        return room ? STATUS_OK : error_no_memory(error);
    }
    if (status == STATUS_OK) {
        *error = (struct error){0};
        status = error_set(error, STATUS_FAILED, "no method proved an optimum");
    }
    return refuse_gap(solution, status, error);
}

static enum status check_objective(const struct solve_problem *problem, struct error *error)
{
    for (int32_t terminal = 0; terminal < problem->game->terminal_count; terminal++) {
        if (!isfinite(problem->objective[terminal])) {
            return error_field(error, "objective", "the objective is not finite at terminal %d",
                               terminal + 1);
        }
    }
    return STATUS_OK;
}

enum status solve_optimum(const struct solve_problem *problem, const struct solve_watcher *watcher,
                          struct tree_solution *solution, struct error *error)
{
    *solution = (struct tree_solution){0};
    TRY(check_objective(problem, error));
    struct solving solving = {
        .problem = problem, .facts = {.problem = problem, .best = solution}, .solution = solution};
    solving.profile = array_new((size_t)problem->game->action_count, sizeof *solving.profile);
    solving.progress = (struct solve_reporter){
        .watcher = watcher, .model = &solving.model, .now = {.lower = NAN, .upper = NAN}};
    enum status status = solving.profile ? solve(&solving, error) : error_no_memory(error);
    if (status != STATUS_OK) {
        tree_solution_free(solution);
    }
    model_free(&solving.model);
    free(solving.profile);
    return status;
}

/* Puts the objective back into its own units. The root's edge has flow 1, so it can carry the constant. */
static bool unscale_objective(struct scale scale, int32_t root, struct lp *lp)
{
    bool finite = true;
    for (int32_t column = 0; column < lp->matrix.columns; column++) {
        struct scale own = {column == root ? scale.centre : 0, scale.unit};
        lp->objective[column] = scale_out(own, lp->objective[column]);
        finite = finite && isfinite(lp->objective[column]);
    }
    return finite;
}

static enum status formulate(const struct solve_problem *problem, struct model *model,
                             struct incentive_lp *incentives, struct lp *lp, struct error *error)
{
    TRY(check_objective(problem, error));
    TRY(model_make(problem, model, error));
    TRY(model_build_dag(model, DAG_EXACT, INT64_MAX, error));
    TRY(incentive_lp_make(model, incentives, error));
    TRY(memory_status(formulate_flows(incentives, false, lp), error));
    if (!unscale_objective(model->scales.objective, incentives->seats.infosets, lp)) {
        return error_field(error, "objective", "the objective's range is too large for the numbers of an LP");
    }
    return STATUS_OK;
}

enum status solve_and_export(const struct solve_problem *problem, const struct solve_watcher *watcher,
                             struct solution *solution, struct error *error)
{
    SCOPED(tree_solution_free) struct tree_solution solved = {0};
    TRY(solve_optimum(problem, watcher, &solved, error));
    return tree_solution_export(&solved, problem->game, solution, error);
}

enum status solve_write_lp(const struct solve_problem *problem, FILE *file, struct error *error)
{
    struct model model = {0};
    struct incentive_lp incentives = {0};
    SCOPED(lp_free) struct lp lp = {0};
    enum status status = formulate(problem, &model, &incentives, &lp, error);
    incentive_lp_free(&incentives);
    model_free(&model);
    if (status == STATUS_OK) {
        status = mps_write(&lp, problem->concept_info->name, file, error);
    }
    return status;
}
