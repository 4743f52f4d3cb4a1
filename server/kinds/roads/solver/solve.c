/* The target on roads. The selfish flow is always found, so that a run can be set beside it. Unless it is the
 * target, the best flow follows. Where that is too dear, or needs more drivers than take advice, a search
 * goes on from the two. */
#include <math.h>

#include "kinds/roads/parts.h"
#include "kinds/roads/solver/flow_solver.h"
#include "kinds/roads/solver/road_answer.h"
#include "kinds/roads/solver/route_flows.h"
#include "kinds/roads/solver/search/flow_search.h"

enum road_stage {
    STAGE_SELFISH,
    STAGE_BEST,
    STAGE_TARGET,
};

struct road_search {
    const struct problem *problem;
    const struct solve_watcher *watcher;
    struct arena arena;
    double slack; /* a flow will do once it is within this of its bound */
    enum road_stage stage;
    struct flow_solver solver;
    struct road_findings findings;
    double theta;                 /* of the better of the two flows so far */
    double net_time;              /* its total time, and the cost of its price */
    struct assignment_worth own;  /* of the last flow, by the costs that it was solved for */
    struct assignment_worth last; /* by the true times: its excess is the price */
    double lower;                 /* the greatest net value of a flow that was met */
    int32_t surveys;              /* of this flow */
    int32_t next_offer;
    struct solution offered; /* under best effort: the best so far */
};

static void free_search(struct road_search *search)
{
    solution_free(&search->offered);
    flow_solver_free(&search->solver);
    arena_free(&search->arena);
}

/* Not every flow can be a target. */
static bool is_constrained(const struct problem *problem)
{
    return problem->terms.capped || ((const struct network *)problem->game.own)->unadvised > 0;
}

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

static void report(const struct road_search *search, const char *phase)
{
    const struct problem *problem = search->problem;
    if (search->watcher != NULL && search->watcher->report != NULL) {
        bool has_answer = !is_constrained(problem) || !isnan(search->findings.figures.selfish_time);
        search->watcher->report(search->watcher->context,
                                &(struct solve_progress){phase, search->lower,
                                                         road_upper_bound(problem, &search->findings),
                                                         has_answer});
    }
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
    if (!terms->selfish && !is_constrained(search->problem) &&
        (terms->payment_cost == 0 || search->stage == STAGE_SELFISH)) {
        search->lower = fmax(search->lower, -worth->time - terms->payment_cost * fmax(worth->excess, 0));
    }
    findings->method = search->solver.bushes ? "bushes" : "gradient projection";
    report(search, "assigning traffic");
}

/* Works on a copy, since a survey changes the lists of routes, and with them the steps that follow. */
static enum status answer_for_now(const struct road_search *search, const struct road_findings *findings,
                                  const struct assignment *flow, struct solution *solution,
                                  struct error *error)
{
    SCOPED(assignment_free) struct assignment copy = {0};
    struct assignment_worth worth = {0};
    TRY(assignment_copy(&copy, flow, error));
    if (search->stage == STAGE_SELFISH) {
        route_flows_keep(&copy);
    }
    TRY(assignment_survey(&copy, 0, &worth, error));
    return road_answer(search->problem, findings, &copy, &worth, solution, error);
}

static bool takes_offers(const struct road_search *search)
{
    return search->problem->terms.best_effort && search->watcher != NULL && search->watcher->improve != NULL;
}

/* Under best effort, hands the watcher the best flow so far: the present one, or an earlier one. Until the
 * selfish flow is found, that is the one nearest to it, since an answer holds both. Under constraints only
 * the finished selfish flow is known to meet them. */
static enum status offer(struct road_search *search, double relative_gap, bool finished, struct error *error)
{
    const struct problem *problem = search->problem;
    bool constrained = is_constrained(problem);
    if (!takes_offers(search) || (constrained && isnan(search->findings.figures.selfish_time))) {
        return STATUS_OK;
    }
    struct road_findings findings = search->findings;
    struct routing_figures *figures = &findings.figures;
    figures->theta = search->stage == STAGE_BEST ? 1 : search->solver.assignment.theta;
    figures->relative_gap = fmax(relative_gap, fmax(figures->selfish_gap, figures->best_gap));
    findings.converged = finished && search->stage == STAGE_SELFISH &&
                         (problem->terms.selfish || constrained) && is_certified(relative_gap);
    SCOPED(solution_free) struct solution solution = {0};
    bool replaces = search->stage == STAGE_SELFISH &&
                    (finished || !solution_exists(&search->offered) ||
                     relative_gap < routing_read_figures(&search->offered.advice).selfish_gap);
    bool competes = search->stage != STAGE_SELFISH && !problem->terms.selfish && !constrained;
    if (replaces || competes) {
        TRY(answer_for_now(search, &findings, &search->solver.assignment, &solution, error));
    }
    if (replaces || (competes && solution.net_value > search->offered.net_value)) {
        solution_free(&search->offered);
        search->offered = solution;
        solution = (struct solution){0};
    }
    if (replaces || search->stage != STAGE_SELFISH) {
        road_answer_update(problem, &search->findings, &search->offered);
        search->watcher->improve(search->watcher->context, &search->offered);
    }
    return STATUS_OK;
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

/* Gives the figures of a flow that has just been solved, and leaves it surveyed by the true times. */
static enum status note_flow(struct road_search *search, struct error *error)
{
    struct assignment *assignment = &search->solver.assignment;
    struct routing_figures *figures = &search->findings.figures;
    bool certified = is_certified(search->own.relative_gap);
    if (search->stage == STAGE_SELFISH && certified) {
        figures->selfish_time = search->own.time;
        road_note_selfish(&search->findings, assignment);
    } else if (search->stage == STAGE_BEST && certified) {
        road_note_best(&search->findings, assignment);
    }
    search->last = search->own;
    if (assignment->theta != 0) {
        TRY(assignment_survey(assignment, 0, &search->last, error));
    }
    if (search->stage == STAGE_BEST && certified) {
        figures->best_time = search->last.time;
        figures->best_price = search->last.excess;
    }
    figures->relative_gap = fmax(figures->relative_gap, search->own.relative_gap);
    return STATUS_OK;
}

/* Of the flow that has just been solved; INFINITY if it is not known to meet the constraints. */
static double net_time_of(const struct road_search *search, double theta)
{
    const struct solve_terms *terms = &search->problem->terms;
    const struct network *network = search->problem->game.own;
    if (theta == 0 && is_certified(search->own.relative_gap)) {
        return search->last.time;
    }
    bool fits =
        network->unadvised == 0 &&
        !(terms->capped && search->last.excess > terms->max_price - PRICE_ROUNDING * search->last.time);
    return fits ? search->last.time + terms->payment_cost * search->last.excess : INFINITY;
}

static enum status solve_flow(struct road_search *search, enum road_stage stage, double theta,
                              struct error *error)
{
    search->stage = stage;
    search->surveys = search->next_offer = 0;
    TRY(flow_solve(&search->solver, &(struct flow_goal){theta, FINE_GAP, watch, search}, &search->own,
                   error));
    TRY(note_flow(search, error));
    double net_time = net_time_of(search, theta);
    bool is_free = search->problem->terms.payment_cost == 0 && isfinite(net_time);
    if (is_free || net_time < search->net_time * (1 - ROUTING_CERTIFIED_GAP)) {
        search->net_time = net_time;
        search->theta = theta;
        search->lower = search->problem->terms.selfish ? NAN : fmax(search->lower, -net_time);
    }
    note_survey(search, &search->own);
    return stage == STAGE_TARGET ? STATUS_OK : offer(search, search->own.relative_gap, true, error);
}

static struct road_findings findings_of_search(const struct road_search *search, double relative_gap)
{
    struct road_findings findings = search->findings;
    findings.figures.theta = NAN;
    findings.figures.relative_gap = fmax(findings.figures.relative_gap, relative_gap);
    findings.method = "local search over routes";
    return findings;
}

static enum status hear_of_flow(void *context, const struct assignment *flow, double net_time,
                                double relative_gap, struct error *error)
{
    struct road_search *search = context;
    bool improves = -net_time > search->lower;
    search->lower = fmax(search->lower, -net_time);
    report(search, "searching for a cheaper flow");
    if (improves && takes_offers(search)) {
        SCOPED(solution_free) struct solution solution = {0};
        struct road_findings findings = findings_of_search(search, relative_gap);
        TRY(answer_for_now(search, &findings, flow, &solution, error));
        search->watcher->improve(search->watcher->context, &solution);
    }
    return STATUS_OK;
}

/* Replaces the solution if the search, which starts at the best flow, does better. */
static enum status search_flows(struct road_search *search, struct assignment *flow,
                                struct solution *solution, struct error *error)
{
    const struct solve_terms *terms = &search->problem->terms;
    const struct flow_search_goal goal = {terms->payment_cost, terms->capped ? terms->max_price : INFINITY,
                                          search->findings.figures.selfish_time, hear_of_flow, search};
    double relative_gap = NAN;
    struct assignment_worth worth = {0};
    TRY(flow_search(flow, &goal, &relative_gap, error));
    TRY(assignment_survey(flow, 0, &worth, error));
    if (isnan(relative_gap) || -worth.time - terms->payment_cost * worth.excess <= solution->net_value) {
        return STATUS_OK;
    }
    struct road_findings findings = findings_of_search(search, relative_gap);
    solution_free(solution);
    return road_answer(search->problem, &findings, flow, &worth, solution, error);
}

/* No road is faster than when it is empty, which is how a new assignment has priced it. */
static enum status start(struct road_search *search, struct error *error)
{
    struct assignment *assignment = &search->solver.assignment;
    const struct network *network = search->problem->game.own;
    flow_solver_free(&search->solver);
    TRY(assignment_init(assignment, network, error));
    search->findings = (struct road_findings){.figures = ROUTING_FIGURES_UNKNOWN};
    arena_fill(&search->arena, search->findings.selfish_times, network->trip_count);
    arena_fill(&search->arena, search->findings.best_flows, network->road_count);
    search->findings.figures.least_time_bound = search->theta = 0;
    search->net_time = INFINITY;
    search->lower = NAN;
    for (int32_t trip = 0; trip < network->trip_count; trip++) {
        search->findings.figures.least_time_bound +=
            network->trips[trip].drivers * assignment_cost(assignment, assignment->first[trip]);
    }
    return memory_status(!search->arena.failed, error);
}

static enum status find_target(struct road_search *search, struct solution *solution, struct error *error)
{
    const struct problem *problem = search->problem;
    struct assignment *assignment = &search->solver.assignment;
    SCOPED(assignment_free) struct assignment best = {0};
    TRY(start(search, error));
    TRY(solve_flow(search, STAGE_SELFISH, 0, error));
    route_flows_keep(assignment);
    if (!problem->terms.selfish) {
        TRY(solve_flow(search, STAGE_BEST, 1, error));
    }
    bool searches = !problem->terms.selfish && search->slack == 0 &&
                    !isnan(search->findings.figures.selfish_time) &&
                    (problem->terms.payment_cost > 0 || search->theta == 0);
    if (searches) {
        TRY(assignment_copy(&best, assignment, error));
    }
    if (search->theta == 0) {
        route_flows_go_back(assignment);
    }
    if (!problem->terms.selfish || search->own.relative_gap > FINE_GAP) {
        TRY(solve_flow(search, STAGE_TARGET, search->theta, error));
    }
    search->findings.figures.theta = search->theta;
    search->findings.converged = is_certified(search->own.relative_gap);
    TRY(road_answer(problem, &search->findings, assignment, &search->last, solution, error));
    return searches && !solution->optimal ? search_flows(search, &best, solution, error) : STATUS_OK;
}

static bool is_within_gap(const struct road_search *search, const struct solution *solution)
{
    const struct solve_terms *terms = &search->problem->terms;
    double slack =
        terms->selfish ? road_selfish_slack(&search->own) : solution->upper_bound - solution->net_value;
    return search->slack > 0 && slack <= search->slack;
}

enum status solve_roads(const struct problem *problem, const struct game_limits *limits,
                        const struct solve_watcher *watcher, struct solution *solution, struct error *error)
{
    (void)limits;
    const struct solve_terms *terms = &problem->terms;
    /* A flow that has not converged is not known to meet constraints. */
    SCOPED(free_search)
    struct road_search search = {problem, watcher, .slack = is_constrained(problem) ? 0 : terms->gap};
    *solution = (struct solution){0};
    TRY(find_target(&search, solution, error));
    /* With a cost on payments the bound may be out of reach, and then no slack is of use. */
    if (search.slack > 0 && terms->payment_cost > 0 && !is_within_gap(&search, solution)) {
        solution_free(solution);
        search.slack = 0;
        TRY(find_target(&search, solution, error));
    }
    bool takes_any = terms->best_effort && !is_constrained(problem);
    if (search.findings.converged || takes_any || is_within_gap(&search, solution)) {
        return STATUS_OK;
    }
    return error_set(error, STATUS_FAILED, "the flows came no nearer than a relative gap of %.2g%s",
                     search.own.relative_gap, is_constrained(problem) ? "" : "; --best-effort accepts that");
}
