/* Goes down the table of methods, and builds what each works on. The table alone decides which are tried. */
#include "kinds/tree/equilibrium/solve.h"

#include "common/array.h"
#include "kinds/tree/equilibrium/incentives/formulate.h"
#include "kinds/tree/equilibrium/methods/order.h"
#include "kinds/tree/equilibrium/methods/search.h"
#include "kinds/tree/equilibrium/profiles/profiles.h"
#include "kinds/tree/equilibrium/table.h"
#include "kinds/tree/mediated/dag/plan_dag.h"
#include "kinds/tree/mediated/oversize.h"
#include "lp/mps.h"

struct solving {
    const struct solve_problem *problem;
    struct solve_facts facts;
    struct mediated_game *plain; /* the game without a mediator, while rows need it */
    struct model model;
    struct solve_reporter progress;
    struct tree_solution *solution;
    struct tree_solution standby;
    double *profile;      /* [action_count] for `progress` */
    struct error refusal; /* why the optimum is out of reach, though a method may yet find it */
};

static bool is_solved(const struct solving *solving)
{
    const struct solve_problem *problem = solving->problem;
    return tree_solution_is_near(solving->solution, problem->terms.gap) ||
           (tree_solution_is_near(&solving->standby, problem->terms.gap) &&
            tree_solution_is_allowed(&solving->standby, problem) && facts_trust_standby(&solving->facts));
}

static double best_bound(const struct solving *solving)
{
    return solving->solution->policy ? solving->solution->upper_bound : INFINITY;
}

/* Column generation is to begin with plans from this Nash equilibrium. */
static void start_from(struct solving *solving, const struct tree_solution *equilibrium)
{
    solving->progress.profile =
        memcpy(solving->profile, equilibrium->policy->profile,
               (size_t)solving->problem->game->action_count * sizeof *solving->profile);
}

static enum status build_plain(struct solving *solving, struct error *error)
{
    const struct solve_problem *problem = solving->problem;
    return solving->plain ? STATUS_OK
                          : mediated_build(problem->game, &(struct target){.kind = TARGET_NONE}, false,
                                           &problem->limits, &solving->plain, error);
}

static enum status solve_game(struct solving *solving, const struct method *method, struct error *error)
{
    solving->facts.tried_game = true;
    progress_phase(&solving->progress, method->name);
    tree_solution_free(solving->solution);
    TRY(build_plain(solving, error));
    TRY(profiles_solve(solving->problem, solving->plain, solving->solution, error));
    if (solving->solution->policy != NULL) {
        start_from(solving, solving->solution);
        progress_solution(&solving->progress, solving->problem, solving->solution);
    }
    return STATUS_OK;
}

static enum status find_standby(struct solving *solving, const struct method *method, struct error *error)
{
    const struct solve_problem *problem = solving->problem;
    SCOPED(tree_solution_free) struct tree_solution found = {0};
    if (method->rounds > 0) {
        solving->facts.learnt_rounds = method->rounds;
    }
    progress_phase(&solving->progress, method->name);
    TRY(build_plain(solving, error));
    TRY(profiles_try((struct profile_search){problem, solving->plain, .rounds = method->rounds}, method->name,
                     method->find, &found, error));
    if (found.policy == NULL) {
        return STATUS_OK;
    }
    tree_solution_keep_better(&solving->standby, &found, problem);
    if (tree_solution_is_better(&solving->standby, solving->solution, problem)) {
        progress_solution(&solving->progress, problem, &solving->standby);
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

/* Keeps a refusal by size for the end, since later rows may do without what was refused. */
static enum status note_refusal(struct solving *solving, bool *refused, struct error *error)
{
    if (error->status != STATUS_LIMIT) {
        return error->status;
    }
    *refused = true;
    solving->refusal = *error;
    *error = (struct error){0};
    return STATUS_OK;
}

static enum status build_plays(struct solving *solving, const struct method *method, struct error *error)
{
    progress_phase(&solving->progress, method->name);
    mediated_free(solving->plain);
    solving->plain = NULL;
    model_make(solving->problem, &solving->model, error);
    solving->facts.plays = solving->model.plays;
    return note_refusal(solving, &solving->facts.plays_refused, error);
}

static enum status foresee_dag(struct solving *solving, const struct method *method, struct error *error)
{
    const struct solve_problem *problem = solving->problem;
    SCOPED(transcripts_free) struct transcripts obedient = {0};
    bool has_plays = solving->facts.plays > 0;
    const char *phase = solving->progress.now.phase;
    progress_phase(&solving->progress, method->name);
    if (!has_plays) {
        TRY(transcripts_init(&obedient, error));
        TRY(transcripts_add_obedient(&obedient, problem->game, error));
    }
    solving->facts.dag_is_large = plan_dag_foresee(problem->game, problem->concept_info,
                                                   has_plays ? &solving->model.open->transcripts : &obedient,
                                                   &problem->limits, error) == STATUS_LIMIT;
    progress_phase(&solving->progress, phase);
    return note_refusal(solving, &solving->facts.dag_refused, error);
}

static int64_t most_size(const struct solving *solving, const struct method *method)
{
    int64_t transcripts = solving->model.open->transcripts.tree.sequences;
    return method->size > 0 ? method->size + method->size_per_transcript * transcripts : INT64_MAX;
}

static enum status build_dag(struct solving *solving, const struct method *method, struct error *error)
{
    if (method->name != NULL) {
        progress_phase(&solving->progress, method->name);
    }
    int64_t size = most_size(solving, method);
    enum status status = model_build_dag(&solving->model, DAG_EXACT, size, error);
    solving->facts.has_dag = status == STATUS_OK;
    solving->facts.dag_is_large |= status == STATUS_LIMIT;
    if (status == STATUS_LIMIT && size < oversize_bound(&solving->problem->limits)) {
        *error = (struct error){0};
    }
    return note_refusal(solving, &solving->facts.dag_refused, error);
}

static enum status solve_relaxed(struct solving *solving, const struct method *method, struct error *error)
{
    const struct tree_solution *standby = &solving->standby;
    struct model *model = &solving->model;
    struct work_limits usual = model->most_work;
    double before = best_bound(solving);
    if (tree_solution_is_better(standby, solving->solution, solving->problem) &&
        tree_solution_price(standby, solving->problem->game) == 0) {
        start_from(solving, standby);
    }
    model->most_work = facts_patience(&solving->facts);
    enum dag_kind kind = method->task == ON_TUPLES ? DAG_TUPLES : DAG_TRANSCRIPTS;
    bool ended_well = model_build_dag(model, kind, most_size(solving, method), error) == STATUS_OK &&
                      passes_run(model, &solving->progress, solving->solution, error) == STATUS_OK;
    model->most_work = usual;
    solving->facts.relaxation_helped = ended_well && best_bound(solving) < before;
    return drop_failure(solving, error);
}

/* One search goes down all rows ON_DAG. */
static enum status solve_dag(struct solving *solving, struct error *error)
{
    if (passes_run(&solving->model, &solving->progress, solving->solution, error) != STATUS_OK) {
        solving->refusal = *error;
    }
    return drop_failure(solving, error);
}

static enum status try_method(struct solving *solving, const struct method *method, struct error *error)
{
    switch (method->task) {
    case ON_GAME:
        return solve_game(solving, method, error);
    case ON_STANDBY:
        return find_standby(solving, method, error);
    case ON_TABLE:
        return solve_table(solving, error);
    case BUILD_PLAYS:
        return build_plays(solving, method, error);
    case FORESEE_DAG:
        return foresee_dag(solving, method, error);
    case BUILD_DAG:
        return build_dag(solving, method, error);
    case ON_DAG:
        return solve_dag(solving, error);
    default:
        return solve_relaxed(solving, method, error);
    }
}

static enum status try_methods(struct solving *solving, struct error *error)
{
    TRY(memory_status(size_counts_take(solving->problem->game, &solving->facts.counts), error));
    for (size_t row = 0; row < method_count && !is_solved(solving); row++) {
        const struct method *method = &method_order[row];
        bool is_due = method->task == ON_DAG ? solving->facts.has_dag && method[-1].task != ON_DAG
                                             : method_is_due(method, &solving->facts);
        if (is_due) {
            TRY(try_method(solving, method, error));
        }
    }
    return STATUS_OK;
}

/* Adds what was found, and how to accept it, to the cause. */
static enum status refuse(const struct solving *solving, struct error *error)
{
    const struct solve_problem *problem = solving->problem;
    const struct tree_solution *solution = solving->solution;
    struct error cause = solving->refusal;
    error_set(&cause, STATUS_FAILED, "no method proved an optimum");
    if (solution->policy == NULL || problem->terms.outcome != NULL) {
        *error = cause;
        return cause.status;
    }
    double price = tree_solution_price(solution, problem->game);
    /* A gap of 0 would ask for an optimum again. */
    double gap = fmax(1.01 * (solution->upper_bound - solution->net_value), 1e-12);
    if (price == 0) {
        error_set(
            error, cause.status,
            "%s. The best equilibrium found has the value %.10g, and none has more than %.10g. To take it, "
            "give --best-effort, or --gap %.3g (best_effort or gap in a request)",
            cause.message, solution->net_value, solution->upper_bound, gap);
    } else {
        error_set(
            error, cause.status,
            "%s. The best advice found is no equilibrium: it has the value %.10g at the price %.4g, and the "
            "optimum is at most %.10g. To take it or better, give --best-effort (best_effort in a request)",
            cause.message, solution->value, price, solution->upper_bound);
    }
    memcpy(error->limit, cause.limit, sizeof error->limit);
    return cause.status;
}

static bool will_do(const struct tree_solution *solution, const struct solve_problem *problem)
{
    const struct solve_terms *terms = &problem->terms;
    if (tree_solution_is_allowed(solution, problem)) {
        return tree_solution_is_near(solution, terms->gap) || solve_takes_unproved(terms);
    }
    return solution->policy != NULL && (terms->best_effort || gap_takes_price(problem, solution));
}

/* Searches, and decides whether the best that was found will do. */
static enum status solve(struct solving *solving, struct error *error)
{
    const struct solve_problem *problem = solving->problem;
    struct tree_solution *solution = solving->solution;
    TRY(try_methods(solving, error));
    if (!tree_solution_is_near(solution, problem->terms.gap)) {
        tree_solution_keep_better(solution, &solving->standby, problem);
    }
    tree_solution_tighten(solution, solving->progress.proved_bound, problem);
    if (!will_do(solution, problem)) {
        return refuse(solving, error);
    }
    return memory_status(!solution->policy->profile || profiles_list_plans(problem, solution), error);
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
    solving.facts.standby = &solving.standby;
    solving.progress = (struct solve_reporter){.watcher = watcher,
                                               .model = &solving.model,
                                               .standby = &solving.standby,
                                               .now = {.lower = NAN, .upper = NAN},
                                               .proved_bound = INFINITY};
    enum status status = solving.profile ? solve(&solving, error) : error_no_memory(error);
    if (status != STATUS_OK) {
        tree_solution_free(solution);
    }
    mediated_free(solving.plain);
    model_free(&solving.model);
    tree_solution_free(&solving.standby);
    free(solving.profile);
    return status;
}

enum status solve_and_export(const struct solve_problem *problem, const struct solve_watcher *watcher,
                             struct solution *solution, struct error *error)
{
    SCOPED(tree_solution_free) struct tree_solution solved = {0};
    TRY(solve_optimum(problem, watcher, &solved, error));
    return tree_solution_export(&solved, problem->game, solution, error);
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

enum status solve_write_lp(const struct solve_problem *problem, FILE *file, struct error *error)
{
    TRY(check_objective(problem, error));
    if (problem->terms.capped) {
        return error_field(
            error, "max_price",
            "the linear program is not written with max_price; give payment_cost in its place");
    }
    SCOPED(model_free) struct model model = {0};
    SCOPED(incentive_lp_free) struct incentive_lp incentives = {0};
    SCOPED(lp_free) struct lp lp = {0};
    TRY(model_make(problem, &model, error));
    TRY(model_build_dag(&model, DAG_EXACT, INT64_MAX, error));
    TRY(incentive_lp_make(&model, &incentives, error));
    TRY(memory_status(formulate_flows(&incentives, false, &lp), error));
    if (!unscale_objective(model.scales.objective, incentives.seats.infosets, &lp)) {
        return error_field(error, "objective", "the objective's range is too large for the numbers of an LP");
    }
    /* Writing takes a copy of the matrix, so these make room for it. */
    incentive_lp_free(&incentives);
    model_free(&model);
    return mps_write(&lp, problem->concept_info->name, file, error);
}
