/* Top-up: pays at each information set what obeying lacks there, and a margin. docs/concepts/top-up.md has
 * the rule and its proofs; the constants come from `bench/payments.py`. */
#include "steering/rules/top_up.h"

#include <math.h>
#include <string.h>

#include "steering/rules/parts/margin.h"
#include "steering/rules/stepwise.h"

/* Where obeying is ahead by this share of --strict, a rate of leaving under this one is taken as exploration.
 */
#define STRICT_LEAD 0.25
#define STRICT_LEAVING 0.2

/* A seat whose allowance runs low keeps at least this share of its margins. */
#define SCARCE_MARGIN 0.25

/* An information set at which the seat is still direct. */
struct direct_set {
    int32_t infoset;
    int32_t obedient; /* its obedient sequence */
    bool off_path;    /* it is reached only after somebody else has left */
};

struct top_up_seat {
    struct move_counts moves;
    struct direct_set *sets; /* parents first */
    int32_t set_count;
    bool priced;         /* obeying lacks something even against obedient others */
    double least_margin; /* --strict, if the target's price for this seat includes it */
    double *excused;     /* [sequences] the strategy that the others' payments are worked out against */
};

struct top_up {
    struct expectations beliefs;
    const struct move_counts *moves;
    const double *const *seen;
    const double *mu;
    struct top_up_seat *seats; /* [players] */
    const double **excused;    /* [players] */
    /* Each has room for any seat's sequences. */
    double *value;  /* the seat's utility vector against the excused strategies */
    double *reach;  /* the chance that chance and the others let play end in each sequence */
    double *paid;   /* the expected payment at and below each obedient sequence */
    double *unpaid; /* the share of the largest payment that an obedient sequence is not given */
};

struct offer top_up_offer(const struct rule_view *view, int32_t player, double alpha)
{
    (void)alpha;
    return per_sequence_offer(view, player,
                              1 + fmax(MARGINS_AT_MOST * view->settings->margin, view->settings->strict));
}

static void evaluate(const struct top_up *rule, const struct rule_view *view, int32_t player)
{
    size_t size = (size_t)view->seating->seats[player].treeplex.sequences * sizeof(double);
    expectations_accumulate(&rule->beliefs, QUANTITY_UTILITY, player, 1, memset(rule->value, 0, size));
    expectations_accumulate(&rule->beliefs, QUANTITY_REACH, player, 1, memset(rule->reach, 0, size));
    const struct seat *seat = &view->seating->seats[player];
    for (int32_t at = 0; rule->seen != NULL && at < seat->treeplex.sequences; at++) {
        if (rule->seen[player][at] == 0 && seat->obedient[at] == 0) {
            rule->value[at] = view->environment->believed_payoffs.least * rule->reach[at];
        }
    }
}

/* The beliefs are those of obedient play. */
static void find_sets(struct top_up *rule, const struct rule_view *view, int32_t player)
{
    const struct seat *own = &view->seating->seats[player];
    const struct treeplex *treeplex = &own->treeplex;
    struct top_up_seat *seat = &rule->seats[player];
    seat->set_count = 0;
    if (own->unadvised) {
        return;
    }
    evaluate(rule, view, player);
    double obeying = 0;
    for (int32_t at = 0; at < treeplex->sequences; at++) {
        obeying += own->obedient[at] * rule->value[at];
        rule->value[at] += (1 - own->obedient[at]) * rule->reach[at] * view->settings->strict * view->range;
    }
    seat->priced = treeplex_best_value(treeplex, rule->value) - obeying > 1e-7 * view->range;
    seat->least_margin = seat->priced ? view->settings->strict : 0;
    treeplex_best_value(treeplex, rule->reach);
    for (int32_t infoset = 0; infoset < treeplex->infosets; infoset++) {
        for (int32_t at = treeplex->first[infoset]; at < treeplex->first[infoset + 1]; at++) {
            if (own->obedient[at] != 0) {
                seat->sets[seat->set_count++] = (struct direct_set){infoset, at, rule->reach[at] == 0};
            }
        }
    }
}

struct top_up *top_up_new(const struct rule_view *view, struct arena *arena, const struct move_counts *moves,
                          const double *const *seen)
{
    const struct seating *seating = view->seating;
    struct top_up *rule = arena_array(arena, 1, sizeof *rule);
    if (arena->failed) {
        return NULL;
    }
    *rule = (struct top_up){.moves = moves, .seen = seen};
    arena_fill(arena, rule->seats, seating->players);
    arena_fill(arena, rule->excused, seating->players);
    arena_fill(arena, rule->value, seating->most_sequences);
    arena_fill(arena, rule->reach, seating->most_sequences);
    arena_fill(arena, rule->paid, seating->most_sequences);
    arena_fill(arena, rule->unpaid, seating->most_sequences);
    for (int32_t player = 0; !arena->failed && player < seating->players; player++) {
        const struct treeplex *treeplex = &seating->seats[player].treeplex;
        rule->seats[player].moves = moves ? moves[player] : (struct move_counts){.treeplex = treeplex};
        arena_fill(arena, rule->seats[player].sets, treeplex->infosets);
        rule->excused[player] = arena_fill(arena, rule->seats[player].excused, treeplex->sequences);
    }
    arena->failed = arena->failed || expectations_init(&rule->beliefs, view->environment, true,
                                                       1U << QUANTITY_UTILITY | 1U << QUANTITY_REACH,
                                                       &(struct error){0}) != STATUS_OK;
    return rule;
}

void top_up_free(struct top_up *rule)
{
    if (rule != NULL) {
        expectations_free(&rule->beliefs);
    }
}

void top_up_survey(struct top_up *rule, const struct rule_view *view, const double *mu)
{
    rule->mu = mu;
    expectations_evaluate_obedient(&rule->beliefs, mu);
    for (int32_t player = 0; player < view->seating->players; player++) {
        find_sets(rule, view, player);
    }
}

/* Counts the seat as obeying off the path. Else the others would be paid for ever for a punishment that it
 * never gets to learn. */
static void excuse(const struct top_up_seat *seat)
{
    const struct treeplex *treeplex = seat->moves.treeplex;
    double *strategy = seat->excused;
    const struct direct_set *set = seat->sets;
    for (int32_t infoset = 0; infoset < treeplex->infosets; infoset++) {
        bool direct = set < seat->sets + seat->set_count && set->infoset == infoset;
        double reach = strategy[treeplex->parent[infoset]];
        for (int32_t at = treeplex->first[infoset];
             (reach == 0 || (direct && set->off_path)) && at < treeplex->first[infoset + 1]; at++) {
            strategy[at] = reach * seat->moves.obedient[at];
        }
        set += direct;
    }
}

/* How far obeying is to be ahead at a set, given its lead without payments there. Both are in reward ranges
 * per visit. */
static double margin_at(const struct top_up_seat *seat, const struct rule_view *view,
                        const struct direct_set *set, double lead)
{
    if (seat->moves.counts == NULL) {
        return seat->least_margin;
    }
    const struct steering_settings *settings = view->settings;
    double leaving = move_counts_leaving(&seat->moves, set->infoset, set->obedient);
    if (settings->strict > 0 && lead > STRICT_LEAD * settings->strict && leaving < STRICT_LEAVING) {
        return seat->least_margin;
    }
    return fmax(top_up_margin(view, &seat->moves, leaving, set->off_path), seat->least_margin);
}

/* What a set is paid per visit, in reward ranges, while the seat's allowance runs low. Money goes furthest
 * where most leave: few plays collect it there, and many can be won. So a set whose rate of leaving is under
 * the scarcity gets only a part. A target's own price is never held back. */
static double ration(const struct top_up_seat *seat, const struct direct_set *set, double scarcity,
                     double margin, double lead)
{
    double rate = fmin(1, move_counts_leaving(&seat->moves, set->infoset, set->obedient) / scarcity);
    double needed = fmax(0, margin * fmax(SCARCE_MARGIN, 1 - 2 * scarcity) - lead);
    double owed = seat->priced ? fmax(0, seat->least_margin - lead) : 0;
    return owed + rate * rate * fmax(0, needed - owed);
}

/* What is to be paid at a set, given obeying's lead there. `unit` is a reward range on each of its visits. */
static double lack_at(const struct top_up_seat *seat, const struct rule_view *view,
                      const struct direct_set *set, double scarcity, double lead, double unit)
{
    double margin = margin_at(seat, view, set, lead / unit);
    return scarcity > 0 ? ration(seat, set, scarcity, margin, lead / unit) * unit : margin * unit - lead;
}

/* Goes up the seat's tree. What a set lacks is found by moving every obedient play below it the same share of
 * the way to the largest payment, so no sum of prices can pass that. */
static void pay_seat(const struct top_up *rule, const struct rule_view *view, int32_t player,
                     double *payments)
{
    const struct top_up_seat *seat = &rule->seats[player];
    const struct treeplex *treeplex = seat->moves.treeplex;
    double most = top_up_offer(view, player, 0).most;
    double scarcity = view->scarcity ? view->scarcity[player] : 0;
    double *value = rule->value;
    double *reach = rule->reach;
    double *paid = memset(rule->paid, 0, (size_t)treeplex->sequences * sizeof *paid);
    evaluate(rule, view, player);
    const struct direct_set *set = seat->sets + seat->set_count;
    for (int32_t infoset = treeplex->infosets - 1; infoset >= 0; infoset--) {
        bool direct = set > seat->sets && set[-1].infoset == infoset;
        set -= direct;
        int32_t obedient = direct ? set->obedient : -1;
        int32_t parent = treeplex->parent[infoset];
        double best = -INFINITY;
        for (int32_t at = treeplex->first[infoset]; at < treeplex->first[infoset + 1]; at++) {
            best = at != obedient && value[at] > best ? value[at] : best;
        }
        if (!direct) {
            value[parent] += best;
            continue;
        }
        double unit = view->range * reach[obedient];
        double lead = value[obedient] - best;
        double lack = unit > 0 ? lack_at(seat, view, set, scarcity, lead, unit) : 0;
        double room = most * reach[obedient] - paid[obedient];
        double share = lack > 0 && room > 0 ? fmin(lack / room, 1) : 0;
        rule->unpaid[obedient] = 1 - share;
        value[parent] += value[obedient] + share * room;
        paid[parent] += paid[obedient] + share * room;
        reach[parent] += reach[obedient];
    }
    rule->unpaid[0] = 1;
    for (set = seat->sets; set < seat->sets + seat->set_count; set++) {
        rule->unpaid[set->obedient] *= rule->unpaid[treeplex->parent[set->infoset]];
        payments[set->obedient] = most * (1 - rule->unpaid[set->obedient]);
    }
}

void top_up_pay(struct top_up *rule, const struct rule_view *view, double *const *payments)
{
    for (int32_t player = 0; player < view->seating->players; player++) {
        const struct top_up_seat *seat = &rule->seats[player];
        if (view->settings->feedback == FEEDBACK_FULL) {
            memcpy(seat->excused, view->strategies[player],
                   (size_t)seat->moves.treeplex->sequences * sizeof(double));
        } else {
            move_counts_estimate(&seat->moves, seat->excused);
        }
        excuse(seat);
    }
    expectations_evaluate(&rule->beliefs, rule->excused, rule->mu);
    for (int32_t player = 0; player < view->seating->players; player++) {
        pay_seat(rule, view, player, payments[player]);
    }
}

bool top_up_post_prices(const struct rule_view *view, const double *mu, double *const *amounts,
                        double *const *expected)
{
    SCOPED(arena_free) struct arena arena = {0};
    struct top_up *rule = top_up_new(view, &arena, NULL, NULL);
    bool made = !arena.failed;
    if (made) {
        top_up_survey(rule, view, mu);
    }
    for (int32_t player = 0; made && player < view->seating->players; player++) {
        if (rule->seats[player].priced) {
            pay_seat(rule, view, player, amounts[player]);
            expectations_weigh(&rule->beliefs, player, amounts[player], expected[player]);
        }
    }
    top_up_free(rule);
    return made;
}

static void *start(const struct rule_view *view, struct arena *arena, struct rule_memory *memory)
{
    memory->count = view->seating->sequences;
    arena_fill(arena, memory->numbers, memory->count);
    struct top_up *rule = top_up_new(view, arena, observation_start(view, arena, memory->numbers), NULL);
    if (!arena->failed) {
        top_up_survey(rule, view, NULL);
    }
    return rule;
}

static void stop(void *state)
{
    top_up_free(state);
}

static void pay_sequences(const struct rule_view *view, double *const *payments)
{
    top_up_pay(view->state, view, payments);
}

static void learn(const struct rule_view *view)
{
    const struct top_up *rule = view->state;
    for (int32_t player = 0; player < view->seating->players; player++) {
        observe_seat(view, rule->moves, player, rule->value);
    }
}

const struct rule rule_top_up = {
    .name = "top-up",
    .summary =
        "pays at each information set only what obeying lacks there, and a margin while the player leaves",
    .settings = "margin",
    .traits = RULE_PAYS_SEQUENCES | RULE_RATIONS,
    .in_steps = &rule_top_up_in_steps,
    .state = {.start = start, .stop = stop, .learn = learn},
    .offer = top_up_offer,
    .pay_sequences = pay_sequences,
};
