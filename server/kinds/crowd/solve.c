/* A crowd's best advice: a linear program over the counts of players who are told the first action.
 *
 * Its columns are the counts' probabilities, and then two that let a player's gains pass 0. The program is
 * scaled to one player and one reward range. The answer is checked from the probabilities alone, and bounded
 * by the duals. Players who slip are a crowd like any other, whose actions are those that they mean to take.
 */
#include <math.h>

#include "common/array.h"
#include "common/text/text.h"
#include "kinds/crowd/parts.h"
#include "kinds/crowd/slips.h"
#include "lp/simplex.h"

#define CROWD_TOLERANCE 1e-8
#define EXACT_SIMPLEX_PLAYERS 2000

enum {
    TOTAL_ROW = 2, /* after the rows of the two gains */
    CAP_ROW,       /* only if the price is capped */
};

struct crowd_program {
    const struct problem *problem;
    const struct crowd *crowd;
    double range;
    bool coarse; /* a player decides before it hears its advice */
    double cost; /* of a gain; INFINITY if there may be none */
    double cap;  /* on the gains, or INFINITY */
};

/* What a player gains at a count by taking the other action whenever it is told `told`. */
static double gain_at(const struct crowd_program *program, int32_t count, int told, double strict)
{
    const struct crowd *crowd = program->crowd;
    double chance = (double)(told == 0 ? count : crowd->players - count) / crowd->players;
    const double *payoffs = chance > 0 ? crowd->payoffs[count - (told == 0)] : (const double[]){0, 0};
    return chance * (payoffs[1 - told] - payoffs[told]) / program->range +
           (program->coarse ? 1 : chance) * strict;
}

static double worth_at(const struct crowd_program *program, int32_t count)
{
    return (crowd_welfare(program->crowd, count) / program->crowd->players -
            program->problem->game.payoffs.least) /
           program->range;
}

static bool formulate(const struct crowd_program *program, struct lp *lp)
{
    int32_t counts = program->crowd->players + 1;
    int32_t gains = program->coarse ? 1 : 2;
    int32_t slacks = isinf(program->cost) ? 0 : gains;
    struct entries entries = {0};
    for (int32_t count = 0; count < counts; count++) {
        for (int told = 0; told < 2; told++) {
            entries_add(&entries, told, count, gain_at(program, count, told, program->problem->terms.strict));
        }
        entries_add(&entries, TOTAL_ROW, count, 1);
    }
    for (int told = 0; slacks > 0 && told < 2; told++) {
        entries_add(&entries, told, counts + told % slacks, -1);
    }
    bool capped = isfinite(program->cap);
    for (int32_t slack = 0; capped && slack < slacks; slack++) {
        entries_add(&entries, CAP_ROW, counts + slack, 1);
    }
    if (!lp_make(lp, CAP_ROW + capped, counts + slacks, &entries)) {
        return false;
    }
    if (capped) {
        lp->bound[CAP_ROW] = program->cap;
    }
    for (int32_t column = 0; column < counts + slacks; column++) {
        lp->objective[column] = column < counts ? worth_at(program, column) : -program->cost;
    }
    lp->bound[TOTAL_ROW] = 1;
    lp->is_equality[TOTAL_ROW] = true;
    return true;
}

static double best_gain(const struct crowd_program *program, const double *mu, double strict)
{
    double gains[2] = {0};
    for (int32_t count = 0; count <= program->crowd->players; count++) {
        gains[0] += mu[count] * gain_at(program, count, 0, strict);
        gains[1] += mu[count] * gain_at(program, count, 1, strict);
    }
    return program->coarse ? fmax(0, fmax(gains[0], gains[1])) : fmax(0, gains[0]) + fmax(0, gains[1]);
}

/* Any weights on the gains that their cost allows give a bound. A cap allows more, for that much of itself.
 */
static double bound_from(const struct crowd_program *program, const double *duals)
{
    double extra = isfinite(program->cap) ? fmax(duals[CAP_ROW], 0) : 0;
    double most = program->cost + extra;
    double weights[] = {fmin(fmax(duals[0], 0), most), fmin(fmax(duals[1], 0), most)};
    weights[1] = program->coarse ? fmin(weights[1], most - weights[0]) : weights[1];
    double strict = program->problem->terms.strict;
    double bound = -INFINITY;
    for (int32_t count = 0; count <= program->crowd->players; count++) {
        bound = fmax(bound, worth_at(program, count) - weights[0] * gain_at(program, count, 0, strict) -
                                weights[1] * gain_at(program, count, 1, strict));
    }
    bound += extra > 0 ? extra * program->cap : 0;
    return program->crowd->players * (bound * program->range + program->problem->game.payoffs.least);
}

/* Fills in all but the bound, and says whether the price is allowed. */
static bool measure(const struct crowd_program *program, const double *mu, struct solution *solution)
{
    int32_t players = program->crowd->players;
    solution->value = 0;
    for (int32_t count = 0; count <= players; count++) {
        solution->value += mu[count] * crowd_welfare(program->crowd, count);
    }
    double lack = best_gain(program, mu, program->problem->terms.strict);
    double price = isinf(program->cost) || lack < 1e-13 ? 0 : lack * program->range;
    double gain = best_gain(program, mu, 0) * program->range;
    for (int32_t player = 0; player < players; player++) {
        solution->deviation_gains[player] = gain;
        solution->prices[player] = price;
    }
    solution->net_value = solution->value - (price > 0 ? program->cost * price * players : 0);
    buffer_clear(&solution->advice);
    buffer_append(&solution->advice, mu, ((size_t)players + 1) * sizeof *mu);
    return isinf(program->cost) ? lack <= CROWD_TOLERANCE
                                : lack <= program->cap * (1 + CROWD_TOLERANCE) + 1e-13;
}

static bool certify(const struct crowd_program *program, struct lp_point *point, struct solution *solution)
{
    int32_t players = program->crowd->players;
    treeplex_normalise(point->primal, players + 1, 1e-13, point->primal);
    bool is_allowed = measure(program, point->primal, solution);
    solution->upper_bound = fmax(bound_from(program, point->dual), solution->net_value);
    solution->optimal =
        solution->upper_bound - solution->net_value <= CROWD_TOLERANCE * players * program->range;
    return solution->optimal && is_allowed;
}

static bool find_certified(const struct crowd_program *program, const struct lp *lp, struct lp_point *point,
                           struct solution *solution)
{
    if (simplex_solve_once(lp, point, &(struct error){0}) == STATUS_OK && certify(program, point, solution)) {
        return true;
    }
    return program->crowd->players <= EXACT_SIMPLEX_PLAYERS &&
           simplex_solve_exactly(lp, point, &(struct error){0}) == STATUS_OK &&
           certify(program, point, solution);
}

static enum status refuse(const struct solve_terms *terms, struct error *error)
{
    if (terms->strict > 0 && !terms->priced) {
        return error_field(
            error, "strict",
            "no equilibrium was found that is strict by %g. Lower strict, or buy strictness with "
            "--payment-cost 1 (payment_cost in a request)",
            terms->strict);
    }
    if (terms->strict > 0 && terms->capped) {
        return error_field(error, "max_price",
                           "no advice was found that is strict by %g at a price of at most %g; raise "
                           "max_price, or lower strict",
                           terms->strict, terms->max_price);
    }
    return error_set(error, STATUS_FAILED,
                     "no answer could be certified; the payoffs may differ too much in size");
}

static enum status optimise(const struct crowd_program *program, struct solution *solution,
                            struct error *error)
{
    SCOPED(lp_free) struct lp lp = {0};
    SCOPED(lp_point_free) struct lp_point point = {0};
    text_copy(solution->method, sizeof solution->method, "simplex over counts");
    TRY(memory_status(formulate(program, &lp) && lp_point_make(&point, &lp), error));
    return find_certified(program, &lp, &point, solution) ? STATUS_OK
                                                          : refuse(&program->problem->terms, error);
}

/* One advice alone has the outcome. */
static enum status price_outcome(const struct crowd_program *program, struct solution *solution,
                                 struct error *error)
{
    const struct solve_terms *terms = &program->problem->terms;
    text_copy(solution->method, sizeof solution->method, "the given count");
    if (!measure(program, terms->outcome, solution)) {
        return error_field(error, "max_price", "the outcome's price is %.6g, which is more than %g",
                           solution_price(solution, program->crowd->players), terms->max_price);
    }
    solution->upper_bound = solution->net_value;
    solution->optimal = true;
    return STATUS_OK;
}

enum status crowd_solve(const struct problem *problem, const struct game_limits *limits,
                        const struct solve_watcher *watcher, struct solution *solution, struct error *error)
{
    (void)limits;
    (void)watcher;
    const struct solve_terms *terms = &problem->terms;
    struct crowd meant = *(const struct crowd *)problem->game.own;
    SCOPED_ARRAY(double[2], payoffs, meant.players);
    TRY(solution_start(solution, meant.players, error));
    if (meant.slip > 0) {
        TRY(memory_status(payoffs != NULL && slips_expect_payoffs(&meant, payoffs), error));
        meant.payoffs = payoffs;
    }
    double range = reward_range(problem->game.payoffs);
    const struct crowd_program program = {problem,
                                          &meant,
                                          range,
                                          problem->concept_info->exit != LEAVE_AFTER_ADVICE,
                                          terms->priced ? terms->payment_cost : INFINITY,
                                          terms->capped ? terms->max_price / meant.players / range
                                                        : INFINITY};
    TRY((terms->outcome ? price_outcome : optimise)(&program, solution, error));
    return buffer_status(&solution->advice, error);
}
