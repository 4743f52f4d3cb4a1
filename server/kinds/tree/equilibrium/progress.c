#include "kinds/tree/equilibrium/progress.h"

#include <math.h>

#include "common/clock.h"
#include "kinds/tree/equilibrium/certificate/certificate.h"

#define LEAST_SECONDS_BETWEEN_PRICES 0.25
#define MOST_SHARE_OF_TIME 0.05

static bool is_watched(const struct solve_reporter *progress)
{
    return progress->watcher != NULL && progress->watcher->report != NULL;
}

static void report(const struct solve_reporter *progress)
{
    if (is_watched(progress)) {
        progress->watcher->report(progress->watcher->context, &progress->now);
    }
}

void progress_phase(struct solve_reporter *progress, const char *phase)
{
    progress->now.phase = phase;
    report(progress);
}

static void hand_over(const struct solve_watcher *watcher, const struct solve_problem *problem,
                      const struct tree_solution *solution)
{
    SCOPED(solution_free) struct solution exported = {0};
    if (tree_solution_export(solution, problem->game, &exported, &(struct error){0}) == STATUS_OK) {
        watcher->improve(watcher->context, &exported);
    }
}

void progress_solution(struct solve_reporter *progress, const struct solve_problem *problem,
                       const struct tree_solution *solution)
{
    struct solve_progress *now = &progress->now;
    bool stands_in = progress->standby && tree_solution_is_better(progress->standby, solution, problem);
    struct tree_solution best = stands_in ? *progress->standby : *solution;
    bool allowed = tree_solution_is_allowed(&best, problem);
    now->upper = fmin(now->upper, solution->upper_bound);
    if (allowed) {
        now->lower = fmin(fmax(now->lower, best.net_value), now->upper);
    }
    now->has_answer = true;
    report(progress);
    if (progress->watcher != NULL && progress->watcher->improve != NULL &&
        (!solution->optimal || solution == progress->standby) &&
        (solve_takes_unproved(&problem->terms) || !allowed)) {
        tree_solution_tighten(&best, now->upper, problem);
        hand_over(progress->watcher, problem, &best);
    }
}

void progress_value(struct solve_reporter *progress, double value)
{
    double lower = fmax(progress->now.lower, scale_out(progress->model->scales.objective, value));
    /* Rounding must not make the bounds cross. */
    progress->now.lower = lower > progress->now.upper ? progress->now.upper : lower;
    report(progress);
}

void progress_bound(struct solve_reporter *progress, double bound)
{
    double upper = scale_out(progress->model->scales.objective, bound);
    progress->now.upper = isfinite(upper) ? fmin(progress->now.upper, upper) : progress->now.upper;
    progress_value(progress, NAN);
}

void progress_proved_bound(struct solve_reporter *progress, double bound)
{
    double upper = scale_out(progress->model->scales.objective, bound);
    if (isfinite(upper)) {
        progress->proved_bound = fmin(progress->proved_bound, upper);
    }
    progress_bound(progress, bound);
}

bool progress_wants_prices(const struct solve_reporter *progress)
{
    return is_watched(progress) && clock_seconds() >= progress->next_prices;
}

void progress_prices(struct solve_reporter *progress, const double *prices)
{
    double start = clock_seconds();
    progress_bound(progress, certificate_bound(progress->model, prices));
    progress->next_prices =
        start + fmax(LEAST_SECONDS_BETWEEN_PRICES, (clock_seconds() - start) / MOST_SHARE_OF_TIME);
}
