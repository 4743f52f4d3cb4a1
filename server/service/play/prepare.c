#include "service/play/prepare.h"

#include <math.h>
#include <stdarg.h>

#include "service/play/barrier.h"
#include "service/play/build_guard.h"
#include "service/play/hosting.h"
#include "service/play/solving.h"
#include "service/state/registry.h"
#include "service/storage/ending.h"
#include "service/storage/persist.h"
#include "service/storage/restore.h"
#include "service/storage/rollback.h"

#define MOST_ROUNDS_BY_HAND 99

__attribute__((format(printf, 3, 4))) static enum status notice(struct run *run, struct error *error,
                                                                const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    json_t *sentence = json_vsprintf(format, arguments);
    va_end(arguments);
    return memory_status(json_array_append_new(run->request->notices, sentence) == 0, error);
}

static enum status notice_costs(struct run *run, struct error *error)
{
    const struct steering_settings *settings = &run->request->steering;
    const struct rule *rule = settings->rule;
    double needed = steering_least_budget(run->engine->steering);
    bool allowed = isfinite(settings->allowance) && rule_is(rule, RULE_PAYS);
    if (needed > settings->budget && !allowed) {
        TRY(notice(run, error,
                   "the budget of %g is too small for a single offer of rule %s, which could cost "
                   "%.4g, so nothing is paid while players leave. Rule %s scales its offers to the "
                   "budget",
                   settings->budget, rule->name, needed, rule_for_prices()->name));
    }
    if (allowed && rule_is(rule, RULE_SOLVES) && run->request->problem.terms.priced) {
        TRY(notice(run, error,
                   "rule %s finds its own target, so it has no posted prices, and all that it pays counts "
                   "against the allowance%s",
                   rule->name,
                   rule_is(rule, RULE_BLIND) ? ". From offers that were cut it may learn wrong payoffs"
                                             : ""));
    }
    if (allowed || rule_is(rule, RULE_FIXED_ALPHA)) {
        double cost = outlook_greatest_cost(run->engine->steering);
        bool varies = run->engine->environment->steps != NULL && run->feedback == FEEDBACK_TRAJECTORY &&
                      cost > 0 && cost < settings->budget;
        /* Rounded up, so that it stays a bound. */
        TRY(notice(run, error, "whatever the players do, this run pays at most %.6g in all%s",
                   cost * (1 + 5e-6),
                   varies ? ", on average over the lengths of its plays; --budget sets a firm limit" : ""));
    }
    return STATUS_OK;
}

/* The defaults are for learners that get thousands of plays. */
static enum status notice_few_plays(struct run *run, struct error *error)
{
    const struct steering_settings *settings = &run->request->steering;
    if (settings->feedback == FEEDBACK_FULL || settings->playouts > 1 ||
        settings->rounds > MOST_ROUNDS_BY_HAND || !rule_is(settings->rule, RULE_PAYS)) {
        return STATUS_OK;
    }
    if (settings->burn_in > settings->rounds / 10) {
        long long unpaid = settings->burn_in < settings->rounds ? settings->burn_in : settings->rounds;
        TRY(notice(run, error,
                   "burn-in leaves the first %lld of the %lld rounds unpaid; --burn-in 0 pays from the start",
                   unpaid, (long long)settings->rounds));
    }
    if (rule_is(settings->rule, RULE_FIXED_ALPHA) || rule_is(settings->rule, RULE_EXTERNAL)) {
        return STATUS_OK;
    }
    double ranges =
        steering_largest_payment(run->engine->steering) / reward_range(run->engine->environment->payoffs);
    return notice(run, error,
                  "what rule %s pays depends on how the others or earlier rounds played, and may be up to "
                  "%g times the range of the payoffs. With so few plays, --rule posted is easier to read",
                  settings->rule->name, ranges < 10 ? round(ranges * 100) / 100 : round(ranges));
}

enum status run_notice_payments(struct run *run, struct error *error)
{
    TRY(notice_costs(run, error));
    return notice_few_plays(run, error);
}

/* With the lock, and a new engine. */
static enum status begin_play(struct run *run, struct error *error)
{
    TRY(run_check_open(run, error));
    TRY(run_notice_payments(run, error));
    if (run->resumed) {
        TRY(run_replay(run, error));
    }
    TRY(rollback_notice(run, error));
    while (!run->resumed && run_checkpoint(run, (struct store_parts){0}) != STATUS_OK) {
        TRY(run_await_store(run, error));
    }
    TRY(hosted_make_learners(&run->hosted, run->engine, error));
    if (run->engine->round == 0) {
        run_finish(run);
    } else {
        run_set_state(run, RUN_RUNNING);
        run_solve_if_asked(run);
    }
    return STATUS_OK;
}

/* A resumed run fitted the limits once, and is not held to today's. */
static enum status set_engine(struct run *run, const struct solution *solution, struct error *error)
{
    json_t *worth = problem_describe_worth(&run->request->problem, solution);
    run_show_progress(run, &(struct solve_progress){"building the steered game", .lower = NAN, .upper = NAN});
    const struct job_watcher watcher = {.is_cancelled = run_is_cancelled, .context = run};
    struct build_guard guard;
    build_guard_start(&guard, run->service->config, &watcher);
    struct request_limits limits = run->resumed ? request_no_limits() : guard.limits;
    struct last_exchange *exchanges = run->resumed ? run->exchanges : last_exchanges_new(run->seats);
    struct round_engine *engine = NULL;
    enum status status =
        exchanges ? round_engine_new(run->request, solution, &limits.game, exchanges, &engine, error)
                  : error_no_memory(error);

    SCOPED_LOCK(&run->lock);
    run->exchanges = exchanges;
    run->engine = engine;
    run->worth = worth;
    TRY(status);
    return begin_play(run, error);
}

static enum status prepare(struct run *run, struct solution *solution, struct error *error)
{
    pthread_mutex_lock(&run->lock);
    if (run_start_hosting(run, error) == STATUS_OK && run->resumed) {
        run_read_exchanges(run, error);
    }
    pthread_mutex_unlock(&run->lock);
    if (error->status == STATUS_OK && run->request == NULL) {
        struct request *request = NULL;
        run_read_request(run, &request, error);
        SCOPED_LOCK(&run->lock);
        run->request = request;
    }
    TRY(error->status);
    TRY(run_get_solution(run, solution, error));
    return run->seats > 0 ? set_engine(run, solution, error) : STATUS_OK;
}

static void prepare_or_fail(struct run *run)
{
    struct error error = {0};
    SCOPED(solution_free) struct solution solution = {0};
    enum status status = prepare(run, &solution, &error);
    SCOPED_LOCK(&run->lock);
    if (status == STATUS_OK && run->seats == 0) {
        run->worth = problem_describe_worth(&run->request->problem, &solution);
        run_finish(run);
    } else if (status != STATUS_OK && !run_is_cancelled(run)) {
        /* The store keeps a run that could not be resumed as it was: the next start may have more memory. */
        run_fail(run, &error, run->resumed);
    }
}

void run_start_preparing(struct run *run)
{
    struct error error = {0};
    if (run_start_thread(run, prepare_or_fail, &error) != STATUS_OK) {
        SCOPED_LOCK(&run->lock);
        run_fail(run, &error, run->request == NULL);
    }
}
