/* A mediator that does not know the payoffs. Its view has no game, and its workings are in behaviour/, which
 * cannot include one. With a target it only holds that. Without one it first probes, and then solves the game
 * that it has learnt. */
#include <inttypes.h>
#include <math.h>

#include "steering/behaviour/price_controller.h"
#include "steering/behaviour/probe.h"
#include "steering/rules/parts/observation.h"
#include "steering/rules/parts/running_advice.h"

#define MOST_PAYMENT PROBE_MOST_PAYMENT
/* The share of the paid rounds that probing takes, within these bounds for each profile. */
#define PROBING_SHARE 0.4
#define LEAST_PHASE 40
#define LONGEST_PHASE 2000
#define MOST_PROFILES 256

struct blind {
    struct move_counts *moves;
    double **bases; /* [players][sequences] in the memory */
    double *visits;
    /* Only without a target: */
    struct probe probe;
    int32_t *profile; /* [players] */
    double *payoffs;  /* in the memory */
    struct running_advice *advice;
};

/* Leaves `more` numbers at the end of the memory. */
static struct blind *make(const struct rule_view *view, struct arena *arena, struct rule_memory *memory,
                          size_t more)
{
    const struct seating *seating = view->seating;
    size_t sequences = seating->sequences;
    struct blind *rule = arena_array(arena, 1, sizeof *rule);
    memory->count = 2 * sequences + more;
    double *next = arena_fill(arena, memory->numbers, memory->count);
    if (arena->failed) {
        return NULL;
    }
    rule->moves = observation_start(view, arena, next);
    rule->bases = seating_split(seating, arena, next + sequences);
    arena_fill(arena, rule->visits, seating->most_sequences);
    return rule;
}

static void *start(const struct rule_view *view, struct arena *arena, struct rule_memory *memory)
{
    return make(view, arena, memory, 0);
}

static struct offer make_offer(const struct rule_view *view, int32_t player, double alpha)
{
    (void)alpha;
    return per_sequence_offer(view, player, MOST_PAYMENT);
}

/* The rounds of probing so far; negative before it, and -1 also after it or with a target. */
static int64_t probed(const struct rule_view *view)
{
    const struct blind *rule = view->state;
    int64_t round = view->rounds - view->settings->burn_in;
    return round < rule->probe.profiles * rule->probe.phase_rounds ? round : -1;
}

/* Where the sequences begin that follow the player's advice while it is probed. */
static int32_t probed_first(const struct rule_view *view, int32_t player)
{
    return view->seating->seats[player].treeplex.first[((const struct blind *)view->state)->profile[player]];
}

static void pay_sequences(const struct rule_view *view, double *const *payments)
{
    const struct blind *rule = view->state;
    for (int32_t player = 0; player < view->seating->players; player++) {
        if (probed(view) >= 0) {
            probe_pay(&rule->probe, probed(view), player, payments[player] + probed_first(view, player));
        } else {
            price_controller_pay(&rule->moves[player], rule->bases[player], view->settings->margin,
                                 MOST_PAYMENT, payments[player]);
        }
        for (int32_t at = 0; at < view->seating->seats[player].treeplex.sequences; at++) {
            payments[player][at] *= view->range;
        }
    }
}

static void learn_from_probe(const struct rule_view *view, int32_t player)
{
    const struct blind *rule = view->state;
    double *shares = rule->visits + probed_first(view, player);
    double sum = 0;
    for (int32_t action = 0; action < rule->probe.actions[player]; action++) {
        sum += shares[action];
    }
    for (int32_t action = 0; action < rule->probe.actions[player]; action++) {
        shares[action] = sum > 0 ? shares[action] / sum : 1.0 / rule->probe.actions[player];
    }
    probe_learn(&rule->probe, probed(view), player, shares);
}

static double tolerance_of(const struct rule_view *view, int32_t player)
{
    const struct steering_settings *settings = view->settings;
    if (settings->tolerance > 0) {
        return settings->tolerance;
    }
    double plays = settings->feedback == FEEDBACK_TRAJECTORY ? (double)settings->playouts : 1;
    return price_controller_tolerance(&((const struct blind *)view->state)->moves[player],
                                      plays * (double)(view->rounds + 1));
}

static void learn(const struct rule_view *view)
{
    const struct blind *rule = view->state;
    for (int32_t player = 0; player < view->seating->players; player++) {
        observe_seat(view, rule->moves, player, rule->visits);
        if (probed(view) >= 0) {
            learn_from_probe(view, player);
        } else if (view->offers[player].form != PAYMENT_NONE) {
            price_controller_learn(&rule->moves[player], rule->visits, tolerance_of(view, player),
                                   MOST_PAYMENT, rule->bases[player]);
        }
    }
    if (rule->advice != NULL) {
        running_advice_close_round(rule->advice, view);
    }
    if (probed(view) >= 0 && probed(view) + 1 == rule->probe.profiles * rule->probe.phase_rounds) {
        probe_conclude(&rule->probe, rule->payoffs);
        for (int32_t at = 0; at < rule->probe.profiles * rule->probe.players; at++) {
            rule->payoffs[at] *= view->range;
        }
        running_advice_ask(rule->advice, 0);
    }
}

static int64_t phase_rounds(const struct steering_settings *settings, int32_t profiles)
{
    return (int64_t)fmin(PROBING_SHARE * (double)(settings->rounds - settings->burn_in) / profiles,
                         LONGEST_PHASE);
}

static enum status check(const struct steering_settings *settings, const struct problem *problem,
                         struct error *error)
{
    int32_t profiles = problem->game.outcomes;
    const char *otherwise = "or give it a target, an outcome or a model";
    if (concept_in_game(problem->concept_info, true)->exit != LEAVE_AFTER_ADVICE) {
        return error_field(error, "concept",
                           "rule blind learns the payoffs only under concept ce; use that, %s", otherwise);
    }
    if (profiles > MOST_PROFILES) {
        return error_field(
            error, "rule",
            "rule blind learns the payoffs of at most %d action profiles; use a smaller game, %s",
            MOST_PROFILES, otherwise);
    }
    if (phase_rounds(settings, profiles) < LEAST_PHASE) {
        return error_field(
            error, "rounds",
            "rule blind needs %" PRId64 " rounds or more to learn this game's payoffs; give it those, %s",
            settings->burn_in + (int64_t)ceil(LEAST_PHASE * profiles / PROBING_SHARE), otherwise);
    }
    int64_t probed_until = settings->burn_in + profiles * phase_rounds(settings, profiles);
    if (settings->pay_until < probed_until) {
        return error_field(error, "pay_until",
                           "rule blind learns this game's payoffs by paying until round %" PRId64
                           "; let it pay so long, %s",
                           probed_until, otherwise);
    }
    return isinf(settings->budget) ? STATUS_OK
                                   : error_field(error, "budget",
                                                 "rule blind would learn wrong payoffs from offers that a "
                                                 "budget had cut; drop the budget, %s",
                                                 otherwise);
}

/* A seat has a set for each piece of advice, in order, and those have the game's actions. */
static void *start_without_target(const struct rule_view *view, struct arena *arena,
                                  struct rule_memory *memory)
{
    int32_t players = view->seating->players;
    int32_t *actions = arena_array(arena, (size_t)players, sizeof *actions);
    struct probe probe = {.players = players, .actions = actions, .profiles = 1};
    for (int32_t player = 0; actions != NULL && player < players; player++) {
        probe.profiles *= actions[player] = treeplex_actions(&view->seating->seats[player].treeplex, 0);
    }
    size_t payoffs = (size_t)probe.profiles * (size_t)players;
    size_t more = actions ? probe_numbers(&probe) + payoffs + running_advice_numbers(view) : 0;
    struct blind *rule = make(view, arena, memory, more);
    if (arena->failed) {
        return NULL;
    }
    probe.phase_rounds = phase_rounds(view->settings, probe.profiles);
    probe.numbers = memory->numbers + memory->count - more;
    rule->probe = probe;
    rule->payoffs = probe.numbers + probe_numbers(&probe);
    rule->advice = (struct running_advice *)(rule->payoffs + payoffs);
    arena_fill(arena, rule->profile, players);
    running_advice_set(rule->advice, view, NULL);
    return rule;
}

static const double *advise(const struct rule_view *view)
{
    const struct blind *rule = view->state;
    if (probed(view) >= 0) {
        for (int32_t player = 0; player < rule->probe.players; player++) {
            rule->profile[player] =
                probe_action(&rule->probe, (int32_t)(probed(view) / rule->probe.phase_rounds), player);
        }
        running_advice_set(rule->advice, view, rule->profile);
    }
    return rule->advice->mu;
}

static bool waits(const struct rule_view *view)
{
    return ((const struct blind *)view->state)->advice->waiting != 0;
}

static void ask(const struct rule_view *view, struct buffer *question)
{
    const struct blind *rule = view->state;
    buffer_put_u32(question, QUESTION_PAYOFFS);
    buffer_append(question, rule->payoffs,
                  (size_t)rule->probe.profiles * (size_t)rule->probe.players * sizeof(double));
}

static enum status hear(const struct rule_view *view, struct cursor *answer, struct error *error)
{
    return running_advice_hear(((struct blind *)view->state)->advice, view, answer, error);
}

static struct findings findings(const struct rule_view *view)
{
    const struct blind *rule = view->state;
    size_t solves = (size_t)rule->advice->solves;
    return (struct findings){solves, rule->advice->records, NULL, solves > 0 ? rule->payoffs : NULL};
}

static const struct own_advice advice = {.make = advise};
static const struct outside_answers solver = {.waits = waits, .hear = hear, .ask = ask, .findings = findings};

static const struct rule without_target = {
    .name = "blind",
    .summary = "learns the payoffs by paying, finds the target itself, and holds it from obedience alone",
    .settings = "margin tolerance",
    .traits = RULE_PAYS_SEQUENCES | RULE_BLIND | RULE_ONLINE | RULE_SOLVES | RULE_HORIZON,
    .needs = OFFERS_TREE | OFFERS_STRATEGIC_FORM,
    .check = check,
    .state = {.start = start_without_target, .learn = learn},
    .offer = make_offer,
    .pay_sequences = pay_sequences,
    .advice = &advice,
    .outside = &solver,
};

const struct rule rule_blind = {
    .name = "blind",
    .summary = "holds the target from obedience alone; in a strategic game with no target or model, it first "
               "learns the payoffs",
    .settings = "margin tolerance",
    .traits = RULE_PAYS_SEQUENCES | RULE_BLIND,
    .needs = OFFERS_TREE,
    .without_target = &without_target,
    .state = {.start = start, .learn = learn},
    .offer = make_offer,
    .pay_sequences = pay_sequences,
};
