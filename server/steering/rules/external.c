/* A rule whose payments come from a party outside, round by round. It only checks them, and keeps what that
 * party may see. */
#include <string.h>

#include "steering/rules/parts/observation.h"

/* All of it is doubles, in the rule's memory. */
struct external {
    double offered_round;
    double ending_count;
    double numbers[]; /* payments, weights, endings */
};

static void *start(const struct rule_view *view, struct arena *arena, struct rule_memory *memory)
{
    size_t endings = view->settings->feedback == FEEDBACK_FULL ? 0 : (size_t)view->settings->playouts;
    memory->count = sizeof(struct external) / sizeof(double) + 2 * (view->seating->sequences + endings);
    return arena_fill(arena, memory->numbers, memory->count);
}

static struct offer make_offer(const struct rule_view *view, int32_t player, double alpha)
{
    (void)alpha;
    return per_sequence_offer(view, player, view->settings->p_mult);
}

static bool waits(const struct rule_view *view)
{
    return settings_pay_in(view->settings, view->rounds + 1) &&
           ((const struct external *)view->state)->offered_round <= (double)view->rounds;
}

static enum status hear(const struct rule_view *view, struct cursor *answer, struct error *error)
{
    struct external *rule = view->state;
    size_t count = view->seating->sequences;
    if (answer->left != count * sizeof(double)) {
        return error_field(error, "payments",
                           "there are %zu bytes; expected %zu payments, one per sequence of each seat",
                           answer->left, count);
    }
    struct cursor amounts = *answer;
    for (int32_t player = 0; player < view->seating->players; player++) {
        double most = make_offer(view, player, 0).most;
        for (int32_t at = 0; at < view->seating->seats[player].treeplex.sequences; at++) {
            double amount = cursor_f64(&amounts);
            if (!(amount >= 0 && amount <= most)) {
                return error_field(
                    error, "payments",
                    "player %d's payment for sequence %d is %g; expected a number from 0 to %g%s", player + 1,
                    at, amount, most, most > 0 ? ", which is p_mult reward ranges" : "");
            }
        }
    }
    cursor_read(answer, rule->numbers, count * sizeof(double));
    rule->offered_round = (double)view->rounds + 1;
    return STATUS_OK;
}

static void pay_sequences(const struct rule_view *view, double *const *payments)
{
    const double *next = ((const struct external *)view->state)->numbers;
    for (int32_t player = 0; player < view->seating->players; player++) {
        size_t count = (size_t)view->seating->seats[player].treeplex.sequences;
        memcpy(payments[player], next, count * sizeof *next);
        next += count;
    }
}

static void weigh_plays(const struct rule_view *view, int32_t player, double *weights)
{
    const struct treeplex *tree = &view->seating->seats[player].treeplex;
    memcpy(weights, view->plays[player], (size_t)tree->sequences * sizeof *weights);
    for (int32_t infoset = tree->infosets - 1; infoset >= 0; infoset--) {
        for (int32_t at = tree->first[infoset]; at < tree->first[infoset + 1]; at++) {
            weights[tree->parent[infoset]] += weights[at];
        }
    }
    for (int32_t at = 0; at < tree->sequences; at++) {
        weights[at] /= (double)view->settings->playouts;
    }
}

static void learn(const struct rule_view *view)
{
    struct external *rule = view->state;
    double *next = rule->numbers + view->seating->sequences;
    for (int32_t player = 0; player < view->seating->players; player++) {
        const struct seat *seat = &view->seating->seats[player];
        if (view->settings->feedback == FEEDBACK_FULL) {
            memcpy(next, view->strategies[player], (size_t)seat->treeplex.sequences * sizeof *next);
        } else {
            weigh_plays(view, player, next);
        }
        next += seat->treeplex.sequences;
    }
    rule->ending_count = (double)view->ending_count;
    for (size_t at = 0; at < view->ending_count; at++) {
        *next++ = view->endings[at].terminal;
        *next++ = view->endings[at].plays / (double)view->settings->playouts;
    }
}

static struct observed_round observed(const struct rule_view *view)
{
    const struct external *rule = view->state;
    size_t sequences = view->seating->sequences;
    return (struct observed_round){view->rounds,
                                   rule->numbers + sequences,
                                   (size_t)rule->ending_count,
                                   rule->numbers + 2 * sequences,
                                   (int64_t)rule->offered_round,
                                   rule->numbers};
}

static const struct outside_answers payer = {.waits = waits, .hear = hear, .observed = observed};

const struct rule rule_external = {
    .name = "external",
    .summary = "takes each round's payments from a program of your own",
    .settings = "p_mult",
    .traits = RULE_PAYS_SEQUENCES | RULE_BLIND | RULE_EXTERNAL,
    .state = {.start = start, .learn = learn},
    .offer = make_offer,
    .pay_sequences = pay_sequences,
    .outside = &payer,
};
