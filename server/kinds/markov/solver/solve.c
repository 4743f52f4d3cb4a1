/* Finds advice for a Markov game.
 *
 * The most objective is exact, by policy iteration over joint actions, and bounds every other answer. All
 * else is a search, which keeps the best advice that it meets:
 *
 *   1. among the joint actions that keep to the most objective, the cheapest;
 *   2. with a payment cost, advice for the objective less that cost;
 *   3. with a cost or a cap on the price, an equilibrium: the best at each place, or if that does not
 *      settle any;
 *   4. with a cap above 0, advice for the costs that lie between, and a mixture of the two nearest the cap.
 */
#include "kinds/markov/parts.h"
#include "kinds/markov/solver/certificate.h"
#include "kinds/markov/solver/descent.h"

/* The sweeps of one descent are so many rows over the game's, within these limits. */
#define ROWS_PER_DESCENT 4e6
#define FEWEST_SWEEPS 3
#define MOST_SWEEPS 300
/* A descent among ties ends after so many sweeps that found nothing better. */
#define IDLE_TIE_SWEEPS 3
#define MOST_WHIMS 12
#define MOST_COSTS_TRIED 8
#define MOST_MIXTURES_TRIED 60

struct kept_advice {
    double *advice;
    struct worth_figures figures;
    bool exists;
};

struct markov_search {
    const struct solve_terms *terms;
    const struct solve_watcher *watcher;
    struct arena arena;
    struct descent descent;
    double tolerance;
    double *optimum; /* [destinations] */
    struct kept_advice best;
    int64_t improvements;
    /* On either side of the cap, the ends of the line that lies highest there. */
    struct kept_advice cheap;
    struct kept_advice dear;
};

static void search_free(struct markov_search *search)
{
    descent_free(&search->descent);
    arena_free(&search->arena);
}

/* What the price is over the cap. */
static double excess(const struct markov_search *search, const struct worth_figures *figures)
{
    double over = search->terms->capped ? figures->price - search->terms->max_price : 0;
    return over > 10 * search->tolerance ? over : 0;
}

static double net_value(const struct markov_search *search, const struct worth_figures *figures)
{
    return figures->value - search->terms->payment_cost * figures->price;
}

static bool is_better(const struct markov_search *search, const struct worth_figures *one,
                      const struct worth_figures *other)
{
    if (excess(search, one) > 0 || excess(search, other) > 0) {
        return excess(search, one) < excess(search, other);
    }
    const double leads[] = {net_value(search, one) - net_value(search, other), other->price - one->price,
                            (other->steps - one->steps) * search->tolerance * 1e6,
                            other->largest_price - one->largest_price};
    for (size_t at = 0; at < ARRAY_LENGTH(leads); at++) {
        if (fabs(leads[at]) > 10 * search->tolerance) {
            return leads[at] > 0;
        }
    }
    return false;
}

static void keep(const struct markov_search *search, struct kept_advice *kept)
{
    memcpy(kept->advice, search->descent.advice, search->descent.size * sizeof(double));
    kept->figures = search->descent.worth.figures;
    kept->exists = true;
}

/* The value at the cap, on the line between advice under it and advice over it. */
static double value_at_cap(const struct markov_search *search, const struct worth_figures *cheap,
                           const struct worth_figures *dear)
{
    double share = (search->terms->max_price - cheap->price) / (dear->price - cheap->price);
    return net_value(search, cheap) + share * (net_value(search, dear) - net_value(search, cheap));
}

static void bracket(struct markov_search *search)
{
    const struct worth_figures *now = &search->descent.worth.figures;
    bool is_dear = excess(search, now) > 0;
    struct kept_advice *side = is_dear ? &search->dear : &search->cheap;
    const struct worth_figures *cheap = &search->cheap.figures;
    const struct worth_figures *dear = &search->dear.figures;
    bool has_line = search->cheap.exists && search->dear.exists;
    if (!side->exists ||
        (has_line ? value_at_cap(search, is_dear ? cheap : now, is_dear ? now : dear) >
                        value_at_cap(search, cheap, dear) + 10 * search->tolerance
                  : net_value(search, now) > net_value(search, &side->figures) - search->tolerance)) {
        keep(search, side);
    }
}

static enum status consider(struct markov_search *search, const char *phase, bool with_visits,
                            struct error *error)
{
    TRY(descent_evaluate(&search->descent, with_visits, error));
    if (!search->best.exists || is_better(search, &search->descent.worth.figures, &search->best.figures)) {
        keep(search, &search->best);
        search->improvements++;
    }
    if (search->terms->capped && search->terms->max_price > 0) {
        bracket(search);
    }
    if (search->watcher != NULL && search->watcher->report != NULL) {
        double lower =
            excess(search, &search->best.figures) > 0 ? NAN : net_value(search, &search->best.figures);
        double upper = search->optimum[search->descent.worth.modes.game->start];
        search->watcher->report(search->watcher->context,
                                &(struct solve_progress){phase, lower, upper, false});
    }
    return STATUS_OK;
}

static enum status go_back_to(struct markov_search *search, const struct kept_advice *kept, bool with_visits,
                              struct error *error)
{
    size_t size = search->descent.size * sizeof(double);
    if (!with_visits && memcmp(search->descent.advice, kept->advice, size) == 0) {
        return STATUS_OK;
    }
    memcpy(search->descent.advice, kept->advice, size);
    return descent_evaluate(&search->descent, with_visits, error);
}

static enum status descend(struct markov_search *search, const char *phase, struct stage_aim aim,
                           struct error *error)
{
    struct descent *descent = &search->descent;
    double sweeps = fmax(FEWEST_SWEEPS, fmin(MOST_SWEEPS, ROWS_PER_DESCENT / (double)descent->size));
    bool only_ties = aim.optimum != NULL && descent->worth.modes.count == 1;
    descent_restart(descent);
    for (int sweep = 0, idle = 0; sweep < sweeps && !(only_ties && idle >= IDLE_TIE_SWEEPS); sweep++) {
        bool moved = false;
        int64_t improvements = search->improvements;
        TRY(descent_sweep(descent, &aim, &moved, error));
        if (!moved) {
            break;
        }
        TRY(consider(search, phase, aim.by_visits, error));
        idle = search->improvements > improvements ? 0 : idle + 1;
    }
    return STATUS_OK;
}

/* Every mode starts with the advice that has the most objective. */
static enum status find_optimum(struct markov_search *search, const struct markov *game, struct error *error)
{
    SCOPED(arena_free) struct arena arena = {0};
    struct process process;
    double *policy = search->descent.advice;
    process_init_mediator(&process, game, &arena);
    TRY(memory_status(!arena.failed, error));
    process_optimise(&process, game->objective, policy, search->optimum);
    for (size_t at = game->next.count; at < search->descent.size; at++) {
        policy[at] = policy[at - game->next.count];
    }
    return STATUS_OK;
}

static enum status break_ties(struct markov_search *search, struct error *error)
{
    const struct stage_aim aims[] = {
        {.optimum = search->optimum},
        {.optimum = search->optimum, .mixes = true},
        {.optimum = search->optimum, .mixes = true, .by_visits = true},
    };
    bool is_large = (double)search->descent.size * FEWEST_SWEEPS > ROWS_PER_DESCENT;
    TRY(consider(search, "breaking ties", false, error));
    for (size_t at = 0; at < (is_large ? 1 : ARRAY_LENGTH(aims)); at++) {
        if (at == 0 || search->best.figures.price > 10 * search->tolerance) {
            TRY(go_back_to(search, &search->best, aims[at].by_visits, error));
            TRY(descend(search, "breaking ties", aims[at], error));
        }
    }
    return STATUS_OK;
}

static enum status descend_at_cost(struct markov_search *search, double cost, struct error *error)
{
    return descend(search, isinf(cost) ? "looking for an equilibrium" : "trading value for price",
                   (struct stage_aim){.payment_cost = cost, .mixes = true}, error);
}

static bool has_line(const struct markov_search *search)
{
    return search->cheap.exists && search->dear.exists &&
           net_value(search, &search->dear.figures) >
               net_value(search, &search->best.figures) + 10 * search->tolerance;
}

/* The line's slope is the cost at which its ends are equally good, so advice that is better at that cost lies
 * above it. */
static enum status raise_line(struct markov_search *search, struct error *error)
{
    const struct worth_figures *cheap = &search->cheap.figures;
    const struct worth_figures *dear = &search->dear.figures;
    for (int attempt = 0; attempt < MOST_COSTS_TRIED && has_line(search); attempt++) {
        double before = value_at_cap(search, cheap, dear);
        TRY(descend_at_cost(search, (dear->value - cheap->value) / (dear->price - cheap->price), error));
        if (value_at_cap(search, cheap, dear) <= before) {
            break;
        }
    }
    return STATUS_OK;
}

/* Mixes the line's ends at every place, and bisects for the share whose price meets the cap. */
static enum status mix_to_cap(struct markov_search *search, struct error *error)
{
    struct descent *descent = &search->descent;
    double cap = search->terms->max_price;
    double low = 0;
    double high = 1;
    double share =
        (cap - search->cheap.figures.price) / (search->dear.figures.price - search->cheap.figures.price);
    double tries = fmax(FEWEST_SWEEPS, fmin(MOST_MIXTURES_TRIED, ROWS_PER_DESCENT / (double)descent->size));
    for (int attempt = 0; attempt < tries && share > 0; attempt++) {
        for (size_t at = 0; at < descent->size; at++) {
            descent->advice[at] = (1 - share) * search->cheap.advice[at] + share * search->dear.advice[at];
        }
        TRY(descent_evaluate(descent, false, error));
        const struct worth_figures *now = &descent->worth.figures;
        bool fits = now->price <= cap + search->tolerance / 100;
        if (fits && is_better(search, now, &search->best.figures)) {
            keep(search, &search->best);
        }
        if (fits && now->price >= cap - search->tolerance) {
            break;
        }
        *(fits ? &low : &high) = share;
        share = (low + high) / 2;
    }
    return STATUS_OK;
}

static enum status trade_value_for_price(struct markov_search *search, struct error *error)
{
    if (search->terms->payment_cost > 0) {
        TRY(descend_at_cost(search, search->terms->payment_cost, error));
    }
    TRY(descend_at_cost(search, INFINITY, error));
    uint64_t whims =
        (uint64_t)fmin(MOST_WHIMS, ROWS_PER_DESCENT / MOST_SWEEPS / (double)search->descent.size);
    for (uint64_t whim = 1; whim <= whims && excess(search, &search->best.figures) > 0; whim++) {
        struct stage_aim aim = {.payment_cost = INFINITY, .whim = whim, .mixes = true};
        TRY(descend(search, "looking for another equilibrium", aim, error));
    }
    TRY(raise_line(search, error));
    return has_line(search) ? mix_to_cap(search, error) : STATUS_OK;
}

enum status markov_solve(const struct problem *problem, const struct game_limits *limits,
                         const struct solve_watcher *watcher, struct solution *solution, struct error *error)
{
    (void)limits;
    const struct markov *game = problem->game.own;
    SCOPED(search_free)
    struct markov_search search = {
        .terms = &problem->terms, .watcher = watcher, .tolerance = markov_tolerance(game)};
    TRY(solution_start(solution, game->players, error));
    descent_init(&search.descent, markov_modes(problem), search.tolerance / 10, &search.arena);
    arena_fill(&search.arena, search.optimum, markov_destinations(game));
    arena_fill(&search.arena, search.best.advice, search.descent.size);
    arena_fill(&search.arena, search.cheap.advice, search.descent.size);
    arena_fill(&search.arena, search.dear.advice, search.descent.size);
    TRY(memory_status(!search.arena.failed, error));
    TRY(find_optimum(&search, game, error));
    TRY(break_ties(&search, error));
    const struct worth_figures *best = &search.best.figures;
    bool searches = excess(&search, best) > 0 ||
                    search.terms->payment_cost * best->price > fmax(10 * search.tolerance, search.terms->gap);
    if (searches) {
        TRY(trade_value_for_price(&search, error));
    }
    if (excess(&search, best) > 0) {
        return error_field(
            error, "max_price",
            "the search found no advice with a price of at most %g, though some may exist. The "
            "cheapest that it found has the price %.3g and the value %.9g: raise --max-price "
            "(max_price in a request) above that price",
            search.terms->max_price, best->price, best->value);
    }
    TRY(go_back_to(&search, &search.best, false, error));
    snprintf(solution->method, sizeof solution->method, searches ? "search by states" : "policy iteration");
    buffer_append(&solution->advice, search.descent.stored.data, search.descent.stored.size);
    TRY(buffer_status(&solution->advice, error));
    return markov_certify(&search.descent.worth, search.optimum, search.terms, solution, error);
}
