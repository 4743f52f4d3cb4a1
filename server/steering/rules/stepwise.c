/* A payment now changes what earlier steps are worth, so these rules are a fixed point. Let a player get a
 * margin each time that it leaves, and find its best values by dynamic programming. Each obedient choice is
 * paid what it then lacks of the best other one. With those payments obeying has the same values, and is
 * ahead by the margin everywhere. */
#include "steering/rules/stepwise.h"

#include <math.h>
#include <string.h>

#include "common/array.h"
#include "common/learners/portable_math.h"
#include "steering/rules/parts/margin.h"
#include "steering/rules/parts/observation.h"

/* A fading margin falls by this share at a time, since each change takes a new fixed point. */
#define MARGIN_NOTCH 0.02

struct stepwise_rule {
    struct expectations beliefs;
    double *margins; /* room for any seat's sequences, as is the next */
    double *values;
    /* Top-up's: */
    const struct move_counts *moves;
    double **others; /* [players] the policies that sampled rounds' payments are worked out against */
    /* Posted's: */
    double alpha;     /* that its amounts are for */
    double **amounts; /* [players][sequences] */
    double *largest;  /* [players][2] amount, with no margin and with the whole */
};

/* It starts with obedient others. */
static struct stepwise_rule *rule_new(const struct rule_view *view, unsigned wanted, struct arena *arena)
{
    const struct seating *seating = view->seating;
    struct stepwise_rule *rule = arena_array(arena, 1, sizeof *rule);
    if (rule == NULL) {
        return NULL;
    }
    arena_fill(arena, rule->margins, seating->most_sequences);
    arena_fill(arena, rule->values, seating->most_sequences);
    arena->failed = arena->failed || expectations_init(&rule->beliefs, view->environment, true, wanted,
                                                       &(struct error){0}) != STATUS_OK;
    if (!arena->failed) {
        expectations_evaluate_obedient(&rule->beliefs, NULL);
    }
    return rule;
}

static void stop(void *state)
{
    expectations_free(&((struct stepwise_rule *)state)->beliefs);
}

/* Takes the margins that the rule holds. Fills in the obedient sequences, and gives the largest amount. */
static double pay_lacks(const struct stepwise_rule *rule, const struct rule_view *view, int32_t player,
                        double most, double *payments)
{
    const struct seat *seat = &view->seating->seats[player];
    const struct step_rules *steps = view->environment->steps;
    const double *values = rule->values;
    steps->calls->best_values(rule->beliefs.state, player, true, rule->margins, rule->values);
    double largest = 0;
    for (int32_t infoset = 0; infoset < seat->treeplex.infosets; infoset++) {
        int32_t first = seat->treeplex.first[infoset];
        int32_t obedient = first + seat_obedient_action(seat, infoset);
        int32_t best = array_largest(values, first, seat->treeplex.first[infoset + 1]);
        double lack = values[best] - values[obedient];
        payments[obedient] = lack > STEP_ROUNDING * steps->spread ? fmin(lack, most) : 0;
        largest = fmax(largest, payments[obedient]);
    }
    return largest;
}

static double pay_evenly(const struct stepwise_rule *rule, const struct rule_view *view, int32_t player,
                         double alpha, double *payments)
{
    const struct seat *seat = &view->seating->seats[player];
    for (int32_t at = 0; at < seat->treeplex.sequences; at++) {
        rule->margins[at] = (1 - seat->obedient[at]) * alpha * view->range;
    }
    return pay_lacks(rule, view, player, INFINITY, payments);
}

bool stepwise_post_prices(const struct rule_view *view, double *const *amounts, double *const *expected)
{
    SCOPED(arena_free) struct arena arena = {0};
    struct stepwise_rule *rule = rule_new(view, 1U << QUANTITY_REACH, &arena);
    for (int32_t player = 0; !arena.failed && player < view->seating->players; player++) {
        pay_evenly(rule, view, player, 0, amounts[player]);
        expectations_weigh(&rule->beliefs, player, amounts[player], expected[player]);
    }
    if (rule != NULL) {
        stop(rule);
    }
    return !arena.failed;
}

static void *start_posted(const struct rule_view *view, struct arena *arena, struct rule_memory *memory)
{
    (void)memory;
    struct stepwise_rule *rule = rule_new(view, 0, arena);
    if (arena->failed) {
        return rule;
    }
    rule->alpha = view->settings->alpha;
    rule->amounts = seating_vectors(view->seating, arena);
    arena_fill(arena, rule->largest, 2 * view->seating->players);
    for (int32_t player = 0; !arena->failed && player < view->seating->players; player++) {
        double *largest = rule->largest + 2 * (size_t)player;
        largest[0] = pay_evenly(rule, view, player, 0, rule->amounts[player]);
        largest[1] = fmax(largest[0], pay_evenly(rule, view, player, rule->alpha, rule->amounts[player]));
    }
    return rule;
}

/* The most falls evenly with alpha, so that the run's greatest cost is known beforehand. */
static struct offer offer_posted(const struct rule_view *view, int32_t player, double alpha)
{
    const double *largest = ((const struct stepwise_rule *)view->state)->largest + 2 * (size_t)player;
    double share = alpha < view->settings->alpha ? alpha / view->settings->alpha : 1;
    double most = share < 1 ? largest[0] + share * (largest[1] - largest[0]) : largest[1];
    return (struct offer){.form = PAYMENT_PER_SEQUENCE, .alpha = alpha, .most = most};
}

static void pay_posted(const struct rule_view *view, double *const *payments)
{
    struct stepwise_rule *rule = view->state;
    double whole = view->settings->alpha;
    double alpha = view->offers[0].alpha;
    if (alpha > 0 && alpha < whole) {
        alpha = whole * portable_exp(MARGIN_NOTCH * floor(portable_log(alpha / whole) / MARGIN_NOTCH));
    }
    for (int32_t player = 0; player < view->seating->players; player++) {
        if (alpha != rule->alpha) {
            pay_evenly(rule, view, player, alpha, rule->amounts[player]);
        }
        const double *amounts = rule->amounts[player];
        double most = view->offers[player].most;
        for (int32_t at = 0; at < view->seating->seats[player].treeplex.sequences; at++) {
            payments[player][at] = amounts[at] < most ? amounts[at] : most;
        }
    }
    rule->alpha = alpha;
}

const struct rule rule_posted_in_steps = {
    .name = "posted",
    .summary =
        "pays at each step what puts obeying ahead by alpha against obedient others, whatever was played",
    .settings = "alpha fade",
    .traits = RULE_PAYS_SEQUENCES | RULE_FIXED_ALPHA,
    .needs = OFFERS_STEPS,
    .state = {.start = start_posted, .stop = stop},
    .offer = offer_posted,
    .pay_sequences = pay_posted,
};

static void *start_top_up(const struct rule_view *view, struct arena *arena, struct rule_memory *memory)
{
    memory->count = view->seating->sequences;
    arena_fill(arena, memory->numbers, memory->count);
    struct stepwise_rule *rule = rule_new(view, 0, arena);
    if (!arena->failed) {
        rule->moves = observation_start(view, arena, memory->numbers);
        rule->others = seating_vectors(view->seating, arena);
    }
    return rule;
}

/* No two values differ by more, with a margin at each step. */
static struct offer offer_top_up(const struct rule_view *view, int32_t player, double alpha)
{
    (void)alpha;
    const struct step_rules *steps = view->environment->steps;
    return per_sequence_offer(view, player,
                              steps->spread / view->range +
                                  steps->longest * MARGINS_AT_MOST * view->settings->margin);
}

/* A set that was never visited gets no margin: it would make the way there worth leaving for. */
static void set_margins(const struct stepwise_rule *rule, const struct rule_view *view, int32_t player)
{
    const struct seat *seat = &view->seating->seats[player];
    const struct move_counts *moves = &rule->moves[player];
    for (int32_t infoset = 0; infoset < seat->treeplex.infosets; infoset++) {
        int32_t first = seat->treeplex.first[infoset];
        int32_t end = seat->treeplex.first[infoset + 1];
        int32_t obedient = first + seat_obedient_action(seat, infoset);
        double margin = 0;
        if (moves->counts[array_largest(moves->counts, first, end)] > 0) {
            margin = top_up_margin(view, moves, move_counts_leaving(moves, infoset, obedient), false);
        }
        for (int32_t at = first; at < end; at++) {
            rule->margins[at] =
                at == obedient ? 0 : view->range * fmin(margin, MARGINS_AT_MOST * view->settings->margin);
        }
    }
}

static void pay_top_up(const struct rule_view *view, double *const *payments)
{
    struct stepwise_rule *rule = view->state;
    bool is_full = view->settings->feedback == FEEDBACK_FULL;
    for (int32_t player = 0; !is_full && player < view->seating->players; player++) {
        move_counts_estimate(&rule->moves[player], rule->others[player]);
    }
    expectations_evaluate(&rule->beliefs, is_full ? view->strategies : (const double *const *)rule->others,
                          NULL);
    for (int32_t player = 0; player < view->seating->players; player++) {
        set_margins(rule, view, player);
        pay_lacks(rule, view, player, view->offers[player].most, payments[player]);
    }
}

static void learn(const struct rule_view *view)
{
    const struct stepwise_rule *rule = view->state;
    for (int32_t player = 0; player < view->seating->players; player++) {
        observe_seat(view, rule->moves, player, rule->values);
    }
}

const struct rule rule_top_up_in_steps = {
    .name = "top-up",
    .summary =
        "pays at each step only what obeying lacks from there on, and a margin while the player leaves",
    .settings = "margin",
    .traits = RULE_PAYS_SEQUENCES,
    .needs = OFFERS_STEPS,
    .state = {.start = start_top_up, .stop = stop, .learn = learn},
    .offer = offer_top_up,
    .pay_sequences = pay_top_up,
};
