#include "steering/steering.h"

#include <math.h>
#include <string.h>

#include "common/array.h"
#include "steering/measures/response_gains.h"

static void allocate(struct steering *steering)
{
    struct arena *arena = &steering->arena;
    const struct seating *seating = steering->seating;
    arena_fill(arena, steering->view.obedient_sequences, seating->players);
    arena_fill(arena, steering->row, steering_row_size(steering));
    arena_fill(arena, steering->average_row, steering_row_size(steering));
    arena_fill(arena, steering->tail_row, steering_row_size(steering));
    steering->view.offers = arena_fill(arena, steering->asked, seating->players);
    arena_fill(arena, steering->offers, seating->players);
    arena_fill(arena, steering->absent, seating->players);
    arena_fill(arena, steering->extras, seating->most_sequences);
    if (rule_is(steering->settings.rule, RULE_PER_SEQUENCE)) {
        payment_vectors_init(&steering->vectors, seating, arena);
    }
    arena_fill(arena, steering->zeros, seating->most_sequences);
    arena_fill(arena, steering->shares, 2 * (size_t)steering->environment->outcomes);
    tallies_init(&steering->tallies, steering->environment, arena);
    if (steering->settings.pay_until < PAY_FOR_EVER && rule_is(steering->settings.rule, RULE_PAYS)) {
        stop_means_init(&steering->stop, steering->settings.pay_until, seating->players,
                        steering_row_size(steering), arena);
    }
    recent_play_init(&steering->recent, steering->environment,
                     steering->settings.feedback == FEEDBACK_TRAJECTORY, steering->tallies.outcomes, arena);
    step_tallies_init(&steering->step_tallies, steering->environment, arena);
    if (steering->settings.feedback == FEEDBACK_FULL) {
        arena_fill(arena, steering->scratch, seating->most_sequences);
    }
    if (steering->settings.feedback == FEEDBACK_FULL && steering->environment->steps == NULL) {
        steering->missed_size = seating->sequences;
        arena_fill(arena, steering->missed, steering->missed_size);
        arena_fill(arena, steering->regrets, seating->players);
    }
}

static void open_view(struct steering *steering)
{
    const struct environment *environment = steering->environment;
    const struct rule *rule = steering->settings.rule;
    struct rule_view *view = &steering->view;
    view->settings = &steering->settings;
    view->seating = steering->seating;
    view->range = reward_range(environment->believed_payoffs);
    view->tree.mediated = environment->tree.mediated;
    if (!rule_is(rule, RULE_BLIND)) {
        view->environment = environment;
        view->tree = environment->tree;
    }
    view->expectations = rule_is(rule, RULE_PER_SEQUENCE) ? NULL : &steering->expectations;
    for (int32_t player = 0; steering_has_target(steering) && player < view->seating->players; player++) {
        const struct seat *seat = &view->seating->seats[player];
        for (int32_t sequence = 0; sequence < seat->treeplex.sequences; sequence++) {
            view->obedient_sequences[player] += seat->obedient[sequence];
        }
    }
}

/* Also refuses a run whose totals could overflow. */
static enum status bound_payments(struct steering *steering, struct error *error)
{
    const struct payoff_range payoffs = steering->environment->payoffs;
    for (int32_t player = 0; player < steering->seating->players; player++) {
        steering->largest_payment = fmax(steering->largest_payment, steering_most(steering, player, 1));
    }
    double payoff = fmax(fabs(payoffs.least), fabs(payoffs.most));
    if (!isfinite((payoff + steering->largest_payment) * 4 * steering->seating->players *
                  (double)steering->settings.rounds)) {
        return error_field(error, "game",
                           "payoffs of up to %g and payments of up to %g could overflow in a sum over all "
                           "rounds; scale the payoffs down, or lower alpha, p_mult or rounds",
                           payoff, steering->largest_payment);
    }
    return STATUS_OK;
}

/* A rule that finds its own target has none to post prices for. One that pays prices in its own way needs
 * them only for the allowance. */
static bool needs_prices(const struct steering *steering)
{
    const struct steering_settings *settings = &steering->settings;
    const struct rule *rule = settings->rule;
    if (!steering_has_target(steering) || rule_is(rule, RULE_ONLINE)) {
        return false;
    }
    return rule_is(rule, RULE_FIXED_ALPHA) ||
           (settings->priced && (rule_is(rule, RULE_POSTS) || allowance_exists(&steering->allowance)));
}

static double largest_price(const struct steering *steering)
{
    double most = 0;
    for (int32_t player = 0; player < steering->seating->players; player++) {
        most = fmax(most, posted_largest(&steering->prices, player));
    }
    return most;
}

static enum status prepare(struct steering *steering, struct error *error)
{
    const struct rule *rule = steering->settings.rule;
    allocate(steering);
    TRY(memory_status(!steering->arena.failed, error));
    open_view(steering);
    allowance_init(&steering->allowance, &steering->view, &steering->arena);
    if (needs_prices(steering)) {
        posted_prices_init(&steering->prices, &steering->settings, steering->environment, NULL,
                           &steering->arena);
    }
    TRY(memory_status(!steering->arena.failed, error));
    if (steering->settings.alpha_mode == ALPHA_THEORY) {
        TRY(theory_apply(&steering->view, &steering->settings, &steering->guarantee, steering->caveat,
                         error));
        steering->guarantee.payment += largest_price(steering);
    }
    if (steering->settings.feedback == FEEDBACK_FULL) {
        TRY(expectations_init(&steering->expectations, steering->environment, false,
                              strategy_round_quantities(steering), error));
    }
    if (rule->state.start != NULL) {
        steering->view.state = rule->state.start(&steering->view, &steering->arena, &steering->memory);
    }
    TRY(memory_status(!steering->arena.failed, error));
    return bound_payments(steering, error);
}

enum status steering_new(const struct environment *environment, const struct steering_settings *settings,
                         struct steering **steering, struct error *error)
{
    *steering = NULL;
    struct steering *made = array_new(1, sizeof *made);
    TRY(memory_status(made != NULL, error));
    made->environment = environment;
    made->seating = &environment->seating;
    made->settings = *settings;
    made->guarantee = (struct guarantee){NULL, "", NAN, NAN, NAN, NAN, NAN, NAN, NAN};
    made->progress.leaving = 1;
    enum status status = prepare(made, error);
    if (status != STATUS_OK) {
        steering_free(made);
        return status;
    }
    steering_open_round(made);
    *steering = made;
    return STATUS_OK;
}

void steering_free(struct steering *steering)
{
    if (steering == NULL) {
        return;
    }
    if (steering->view.state != NULL && steering->settings.rule->state.stop != NULL) {
        steering->settings.rule->state.stop(steering->view.state);
    }
    expectations_free(&steering->expectations);
    move_record_free(&steering->record);
    arena_free(&steering->arena);
    free(steering);
}

double steering_largest_payment(const struct steering *steering)
{
    return steering->largest_payment;
}

double steering_least_budget(const struct steering *steering)
{
    double sum = 0;
    for (int32_t player = 0;
         !rule_is(steering->settings.rule, RULE_PER_SEQUENCE) && player < steering->seating->players;
         player++) {
        sum += steering_most(steering, player, 1);
    }
    return sum;
}

/* Where leaving is a share of members, it is of all of them, and also of those who have no choice. */
static double share_with_choice(const struct environment *environment)
{
    const struct seating *seating = &environment->seating;
    double choosing = 0;
    for (const struct seat *seat = seating->seats; seat < seating->seats + seating->players; seat++) {
        choosing += treeplex_has_choice(&seat->treeplex) && !seat->unadvised ? seat->weight : 0;
    }
    return environment->counts_members ? choosing / seating->weight : 1;
}

static struct mean_measures read_measures(const struct steering *steering, const double *mean,
                                          const struct player_figures *players, int64_t rows)
{
    if (rows <= 0) {
        return MEASURES_UNKNOWN;
    }
    struct mean_measures measures = {
        .objective = steering->settings.worst_off ? tallies_least_utility(players, steering->seating->players)
                                                  : mean[LEDGER_OBJECTIVE],
        .directness_gap = mean[LEDGER_DIRECTNESS_GAP],
        .obeyed = 1 - mean[LEDGER_DIRECTNESS_GAP] / 2 / share_with_choice(steering->environment),
        .payments = mean + LEDGER_PAYMENTS,
        .players = players,
    };
    for (int32_t player = 0; player < steering->seating->players; player++) {
        measures.payment = fmax(measures.payment, measures.payments[player]);
        measures.paid += measures.payments[player];
    }
    if (measures.obeyed < 0) {
        measures.obeyed = 0; /* by rounding */
    }
    measures.net = measures.objective - measures.paid;
    return measures;
}

struct steering_summary steering_summarise(struct steering *steering)
{
    const double *missed = steering->missed;
    for (int32_t player = 0; missed != NULL && player < steering->seating->players; player++) {
        const struct treeplex *treeplex = &steering->seating->seats[player].treeplex;
        memcpy(steering->scratch, missed, (size_t)treeplex->sequences * sizeof *missed);
        steering->regrets[player] =
            treeplex_best_value(treeplex, steering->scratch) /
            (reward_range(steering->environment->payoffs) + steering->largest_payment);
        missed += treeplex->sequences;
    }
    const struct steering_progress *progress = &steering->progress;
    bool has_ended = progress->rounds == steering->settings.rounds;
    struct steering_summary summary = {
        .rounds = progress->rounds,
        .average =
            read_measures(steering, steering->average_row, steering->tallies.average, progress->rounds),
        .tail = read_measures(steering, steering->tail_row, steering->tallies.tail,
                              steering_tail_rounds(steering)),
        .total_payment = progress->total_payment,
        .settled_round = progress->settled_round,
        .budget_out_round = progress->budget_out_round,
        .allowance_cut_round = allowance_first_cut(&steering->allowance),
        .obeying = has_ended ? outlook_obeying(steering) : NULL,
        .regrets = steering->regrets,
        .response_gains =
            steering->settings.feedback == FEEDBACK_FULL && has_ended ? steering->step_tallies.gains : NULL,
        .steps = steering->step_tallies,
        .estimated_gains = has_ended ? response_gains(steering) : NULL,
        .recorded = steering->record.totals,
        .guarantee = steering->guarantee,
    };
    const struct stop_means *stop = &steering->stop;
    for (enum stop_side side = 0; side < STOP_SIDES; side++) {
        summary.stop_rounds[side] = stop_means_rounds(stop, side, progress->rounds);
        summary.stop[side] =
            read_measures(steering, stop->rows[side], stop->figures[side], summary.stop_rounds[side]);
    }
    return summary;
}

int64_t steering_outcome_rounds(const struct steering *steering)
{
    return steering_tail_rounds(steering) > 0 ? (int64_t)*steering->recent.open.rounds : 0;
}

const struct buffer *steering_recorded_round(const struct steering *steering)
{
    return &steering->record.last;
}

struct outcome_shares steering_outcomes(struct steering *steering)
{
    const struct environment *environment = steering->environment;
    int64_t rounds = steering_outcome_rounds(steering);
    double *target = steering->shares;
    double *played = target + environment->outcomes;
    environment->calls->target_outcomes(environment, target);
    for (int32_t outcome = 0; outcome < environment->outcomes; outcome++) {
        played[outcome] = rounds > 0 ? steering->tallies.outcomes[outcome] / (double)rounds : NAN;
    }
    return (struct outcome_shares){target, played, (const double *const *)steering->tallies.paid,
                                   steering->step_tallies.kept};
}

bool steering_waits(const struct steering *steering)
{
    const struct rule *rule = steering->settings.rule;
    bool asks = rule_is(rule, RULE_SOLVES) || rule_is(rule, RULE_EXTERNAL);
    return asks && steering->offers[0].round > 0 && rule->outside->waits(&steering->view);
}

void steering_ask(const struct steering *steering, struct buffer *question)
{
    steering->settings.rule->outside->ask(&steering->view, question);
}

enum status steering_hear(struct steering *steering, struct cursor *answer, struct error *error)
{
    TRY(steering->settings.rule->outside->hear(&steering->view, answer, error));
    if (rule_is(steering->settings.rule, RULE_EXTERNAL)) {
        steering_open_round(steering);
    }
    return STATUS_OK;
}

struct findings steering_findings(const struct steering *steering)
{
    return steering->settings.rule->outside->findings(&steering->view);
}

struct observed_round steering_observed_round(const struct steering *steering)
{
    return steering->settings.rule->outside->observed(&steering->view);
}
