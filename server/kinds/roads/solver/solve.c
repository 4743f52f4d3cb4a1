/* The target on roads. The selfish and the best flow are always sought, so that a run can be set beside both.
 * With a cost on payments, the target is the best of the flows between them that a search over theta finds.
 */
#include "kinds/roads/solver/solve.h"

#include <math.h>

#include "kinds/roads/solver/parts.h"
#include "kinds/roads/solver/road_answer.h"

/* The relative gap while thetas are compared. */
#define SEARCH_GAP 1e-7
#define REFINEMENTS 5
/* The share of the net time that a theta for each part must save, to replace one for all. */
#define LEAST_GAIN_OF_PARTS 1e-5

enum road_stage {
    STAGE_SELFISH,
    STAGE_BEST,
    STAGE_SEARCH,
    STAGE_TARGET,
};

struct road_search {
    const struct problem *problem;
    const struct solve_watcher *watcher;
    double slack; /* a flow will do once it is within this of its bound */
    enum road_stage stage;
    struct flow_solver solver;
    struct road_findings findings;
    double theta;                 /* the best so far */
    double net_time;              /* its total time, and the cost of its price */
    struct assignment_worth own;  /* of the last flow, by the costs that it was solved for */
    struct assignment_worth last; /* by the true times: its excess is the price */
    double lower;                 /* the greatest net value of a flow that was met */
    int32_t surveys;              /* of this flow */
    int32_t next_offer;
    struct solution offered; /* under best effort: the best so far */
};

static bool is_certified(double relative_gap)
{
    return relative_gap <= ROUTING_CERTIFIED_GAP;
}

/* Total time is convex, and the costs of theta 1 are its gradient. */
static void note_best_bound(struct road_search *search, const struct assignment_worth *worth)
{
    double *bound = &search->findings.figures.least_time_bound;
    *bound = fmax(*bound, worth->time - fmax(worth->excess, 0));
}

/* Takes what a survey of the flow that is being solved proves, and reports the bounds. */
static void note_survey(struct road_search *search, const struct assignment_worth *worth)
{
    const struct solve_terms *terms = &search->problem->terms;
    struct road_findings *findings = &search->findings;
    if (search->stage == STAGE_SELFISH) {
        findings->figures.selfish_gap = fmax(worth->relative_gap, 0);
        findings->selfish_time_bound =
            fmax(findings->selfish_time_bound, worth->time - road_selfish_slack(worth));
    } else if (search->stage == STAGE_BEST) {
        findings->figures.best_gap = fmax(worth->relative_gap, 0);
        note_best_bound(search, worth);
    }
    if (!terms->selfish && (terms->payment_cost == 0 || search->stage == STAGE_SELFISH)) {
        search->lower = fmax(search->lower, -worth->time - terms->payment_cost * fmax(worth->excess, 0));
    }
    findings->method = search->solver.bushes ? "bushes" : "gradient projection";
    if (search->watcher != NULL && search->watcher->report != NULL) {
        search->watcher->report(search->watcher->context,
                                &(struct solve_progress){"assigning traffic", search->lower,
                                                         road_upper_bound(search->problem, findings), true});
    }
}

/* Works on a copy, since a survey changes the lists of routes, and with them the steps that follow. */
static enum status answer_for_now(struct road_search *search, const struct road_findings *findings,
                                  struct solution *solution, struct error *error)
{
    SCOPED(assignment_free) struct assignment copy = {0};
    TRY(assignment_copy(&copy, &search->solver.assignment, error));
    if (search->stage == STAGE_SELFISH) {
        assignment_keep(&copy);
    }
    return road_answer(search->problem, findings, &copy, solution, error);
}

/* Under best effort, hands the watcher the best flow so far: the present one, or an earlier one. Until the
 * selfish flow is found, that is the one nearest to it, since an answer holds both. */
static enum status offer(struct road_search *search, double relative_gap, bool finished, struct error *error)
{
    const struct problem *problem = search->problem;
    if (!problem->terms.best_effort || search->watcher == NULL || search->watcher->improve == NULL) {
        return STATUS_OK;
    }
    struct road_findings findings = search->findings;
    struct routing_figures *figures = &findings.figures;
    figures->theta = search->solver.assignment.theta;
    figures->relative_gap = fmax(relative_gap, fmax(figures->selfish_gap, figures->best_gap));
    findings.converged = finished && problem->terms.selfish && is_certified(relative_gap);
    struct solution solution = {0};
    enum status status = STATUS_OK;
    bool replaces = search->stage == STAGE_SELFISH &&
                    (finished || !solution_exists(&search->offered) ||
                     relative_gap < routing_read_figures(&search->offered.advice).selfish_gap);
    bool competes = search->stage != STAGE_SELFISH && !problem->terms.selfish;
    if (replaces || competes) {
        status = answer_for_now(search, &findings, &solution, error);
    }
    if (status == STATUS_OK && (replaces || (competes && solution.net_value > search->offered.net_value))) {
        solution_free(&search->offered);
        search->offered = solution;
    } else {
        solution_free(&solution);
    }
    if (status == STATUS_OK && (replaces || search->stage != STAGE_SELFISH)) {
        road_answer_update(problem, &search->findings, &search->offered);
        search->watcher->improve(search->watcher->context, &search->offered);
    }
    return status;
}

/* A flow that is as good as certified is finished, so that its figures are as exact as without a slack. */
static enum status watch(void *context, const struct assignment_worth *worth, bool *enough,
                         struct error *error)
{
    struct road_search *search = context;
    bool is_selfish_target = search->problem->terms.selfish && search->solver.assignment.theta == 0;
    double slack = is_selfish_target ? road_selfish_slack(worth) : worth->excess;
    *enough = slack <= search->slack && !is_certified(worth->relative_gap);
    note_survey(search, worth);
    if (search->surveys++ < search->next_offer && search->solver.bushes == NULL) {
        return STATUS_OK;
    }
    search->next_offer = search->surveys + search->surveys / 4;
    return offer(search, worth->relative_gap, false, error);
}

/* Gives the figures of a flow that has just been solved. */
static void note_flow(struct road_search *search)
{
    struct routing_figures *figures = &search->findings.figures;
    bool certified = is_certified(search->own.relative_gap);
    if (search->stage == STAGE_SELFISH && certified) {
        figures->selfish_time = search->last.time;
    } else if (search->stage == STAGE_BEST && certified) {
        figures->best_time = search->last.time;
        figures->best_price = search->last.excess;
    }
    if (search->stage != STAGE_SEARCH) {
        figures->relative_gap = fmax(figures->relative_gap, search->own.relative_gap);
    }
    note_survey(search, &search->own);
}

static enum status try_theta(struct road_search *search, enum road_stage stage, double theta,
                             struct error *error)
{
    const struct solve_terms *terms = &search->problem->terms;
    bool trial = stage == STAGE_SEARCH;
    struct flow_goal goal = {theta, trial ? SEARCH_GAP : FINE_GAP, trial, watch, search};
    search->stage = stage;
    search->surveys = search->next_offer = 0;
    TRY(flow_solve(&search->solver, &goal, &search->own, error));
    TRY(assignment_survey(&search->solver.assignment, 0, NULL, &search->last, error));
    bool is_free = theta == 0 && is_certified(search->own.relative_gap);
    double net_time = search->last.time + (is_free ? 0 : terms->payment_cost * search->last.excess);
    if (!(net_time >= search->net_time * (1 - SEARCH_GAP))) {
        search->net_time = net_time;
        search->theta = theta;
    }
    search->lower = terms->selfish ? NAN : fmax(search->lower, -net_time);
    note_flow(search);
    search->solver.assignment.theta = theta;
    return stage == STAGE_TARGET ? STATUS_OK : offer(search, search->own.relative_gap, true, error);
}

/* A grid, since the net time may have several dips, and then ever shorter steps to both sides of the best. */
static enum status search_thetas(struct road_search *search, struct error *error)
{
    for (int step = THETA_STEPS - 1; step > 0; step--) {
        TRY(try_theta(search, STAGE_SEARCH, (double)step / THETA_STEPS, error));
    }
    for (int round = 1; round <= REFINEMENTS; round++) {
        double middle = search->theta;
        for (int side = -1; side <= 1 && search->theta == middle; side += 2) {
            double theta = middle + side * ldexp(1.0 / THETA_STEPS, -round);
            if (theta > 0 && theta < 1) {
                TRY(try_theta(search, STAGE_SEARCH, theta, error));
            }
        }
    }
    return STATUS_OK;
}

/* Replaces the solution if the network has independent parts, and they do better with a theta each. */
static enum status try_parts(const struct road_search *search, struct solution *solution, struct error *error)
{
    struct road_findings findings = search->findings;
    SCOPED(flow_solver_free) struct flow_solver solver = {0};
    SCOPED(solution_free) struct solution found = {0};
    double gap = INFINITY;
    TRY(parts_search(&search->solver.assignment, search->problem->terms.payment_cost, &solver, &gap, error));
    if (!is_certified(gap)) {
        return STATUS_OK;
    }
    findings.figures.theta = NAN;
    findings.figures.relative_gap = fmax(findings.figures.relative_gap, gap);
    findings.converged = true;
    TRY(road_answer(search->problem, &findings, &solver.assignment, &found, error));
    if (found.net_value > solution->net_value * (1 - LEAST_GAIN_OF_PARTS)) {
        solution_free(solution);
        *solution = found;
        found = (struct solution){0};
    }
    return STATUS_OK;
}

/* No road is faster than when it is empty, which is how a new assignment has priced it. */
static enum status start(struct road_search *search, struct error *error)
{
    struct assignment *assignment = &search->solver.assignment;
    const struct network *network = search->problem->game.own;
    flow_solver_free(&search->solver);
    TRY(assignment_init(assignment, network, error));
    search->findings = (struct road_findings){.figures = ROUTING_FIGURES_UNKNOWN};
    search->findings.figures.least_time_bound = 0;
    search->net_time = search->lower = NAN;
    for (int32_t trip = 0; trip < network->trip_count; trip++) {
        search->findings.figures.least_time_bound +=
            network->trips[trip].drivers * assignment_cost(assignment, assignment->first[trip]);
    }
    return STATUS_OK;
}

static enum status find_target(struct road_search *search, struct solution *solution, struct error *error)
{
    const struct solve_terms *terms = &search->problem->terms;
    bool weighs = !terms->selfish && terms->payment_cost > 0;
    bool searches = weighs && search->slack == 0;
    TRY(start(search, error));
    TRY(try_theta(search, STAGE_SELFISH, 0, error));
    assignment_keep(&search->solver.assignment);
    TRY(try_theta(search, STAGE_BEST, 1, error));
    if (searches) {
        TRY(search_thetas(search, error));
    }
    double theta = weighs ? search->theta : !terms->selfish;
    if (theta == 0) {
        assignment_go_back(&search->solver.assignment);
    }
    TRY(try_theta(search, STAGE_TARGET, theta, error));
    search->findings.figures.theta = theta;
    search->findings.converged = is_certified(search->own.relative_gap);
    TRY(road_answer(search->problem, &search->findings, &search->solver.assignment, solution, error));
    return searches ? try_parts(search, solution, error) : STATUS_OK;
}

static bool is_within_gap(const struct road_search *search, const struct solution *solution)
{
    const struct solve_terms *terms = &search->problem->terms;
    double slack =
        terms->selfish ? road_selfish_slack(&search->own) : solution->upper_bound - solution->net_value;
    return terms->gap > 0 && slack <= terms->gap;
}

static enum status solve(struct road_search *search, struct solution *solution, struct error *error)
{
    const struct solve_terms *terms = &search->problem->terms;
    TRY(find_target(search, solution, error));
    /* With a cost on payments the bound may be out of reach, and then no slack is of use. */
    if (terms->gap > 0 && terms->payment_cost > 0 && !is_within_gap(search, solution)) {
        solution_free(solution);
        search->slack = 0;
        TRY(find_target(search, solution, error));
    }
    if (search->findings.converged || terms->best_effort || is_within_gap(search, solution)) {
        return STATUS_OK;
    }
    return error_set(error, STATUS_FAILED,
                     "the flows came no nearer than a relative gap of %.2g; --best-effort accepts that",
                     search->own.relative_gap);
}

enum status solve_roads(const struct problem *problem, const struct game_limits *limits,
                        const struct solve_watcher *watcher, struct solution *solution, struct error *error)
{
    (void)limits;
    struct road_search search = {problem, watcher, .slack = problem->terms.gap};
    *solution = (struct solution){0};
    enum status status = solve(&search, solution, error);
    solution_free(&search.offered);
    flow_solver_free(&search.solver);
    return status;
}
