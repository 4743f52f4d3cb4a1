/* A mediator that does not know which deviations the players have. It solves and pays as if they had only
 * those that it has seen, and solves again when it has seen more. */

#include "kinds/tree/mediated/repertoire.h"
#include "steering/rules/parts/running_advice.h"
#include "steering/rules/top_up.h"

/* Each solve comes so many times as many rounds on as the last. */
#define SPACING 1.05
/* Under full feedback, a smaller weight is a learner's rounding. */
#define UNPLAYED 1e-9

struct discover {
    struct top_up *top_up;
    struct move_counts *moves;
    double **seen; /* [players][sequences] in the memory */
    double *known; /* in the memory: how many deviations have been seen */
    struct running_advice *advice;
    double surveyed; /* the solves when top-up last took the advice */
    double *visits;
};

static void *start(const struct rule_view *view, struct arena *arena, struct rule_memory *memory)
{
    const struct seating *seating = view->seating;
    size_t sequences = seating->sequences;
    struct discover *rule = arena_array(arena, 1, sizeof *rule);
    memory->count = 2 * sequences + 1 + running_advice_numbers(view);
    double *next = arena_fill(arena, memory->numbers, memory->count);
    if (arena->failed) {
        return NULL;
    }
    rule->moves = observation_start(view, arena, next);
    rule->seen = seating_split(seating, arena, next + sequences);
    rule->known = next + 2 * sequences;
    rule->advice = (struct running_advice *)(rule->known + 1);
    rule->surveyed = -1;
    arena_fill(arena, rule->visits, seating->most_sequences);
    rule->top_up = top_up_new(view, arena, rule->moves, (const double *const *)rule->seen);
    running_advice_set(rule->advice, view, NULL);
    running_advice_ask(rule->advice, 0);
    return rule;
}

static void stop(void *state)
{
    top_up_free(((struct discover *)state)->top_up);
}

static const double *advise(const struct rule_view *view)
{
    struct discover *rule = view->state;
    if (rule->surveyed != rule->advice->solves) {
        rule->surveyed = rule->advice->solves;
        top_up_survey(rule->top_up, view, rule->advice->mu);
    }
    return rule->advice->mu;
}

static void pay_sequences(const struct rule_view *view, double *const *payments)
{
    top_up_pay(((struct discover *)view->state)->top_up, view, payments);
}

static void learn(const struct rule_view *view)
{
    struct discover *rule = view->state;
    double round = (double)view->rounds + 1;
    for (int32_t player = 0; player < view->seating->players; player++) {
        const struct seat *seat = &view->seating->seats[player];
        observe_seat(view, rule->moves, player, rule->visits);
        for (int32_t at = 1; at < seat->treeplex.sequences; at++) {
            if (rule->visits[at] > UNPLAYED && rule->seen[player][at] == 0 && seat->obedient[at] == 0) {
                rule->seen[player][at] = round;
                ++*rule->known;
            }
        }
    }
    running_advice_close_round(rule->advice, view);
    const struct solve_record *last = &rule->advice->records[(size_t)rule->advice->solves - 1];
    if (*rule->known > last->known && round + 2 >= SPACING * last->round) {
        running_advice_ask(rule->advice, *rule->known);
    }
}

static bool waits(const struct rule_view *view)
{
    return ((const struct discover *)view->state)->advice->waiting != 0;
}

static void ask(const struct rule_view *view, struct buffer *question)
{
    const struct discover *rule = view->state;
    buffer_put_u32(question, QUESTION_REPERTOIRE);
    for (int32_t player = 0; player < view->seating->players; player++) {
        repertoire_write(&view->tree.mediated->seats[player], rule->seen[player], question);
    }
}

static enum status hear(const struct rule_view *view, struct cursor *answer, struct error *error)
{
    return running_advice_hear(((struct discover *)view->state)->advice, view, answer, error);
}

static struct findings findings(const struct rule_view *view)
{
    const struct discover *rule = view->state;
    return (struct findings){(size_t)rule->advice->solves, rule->advice->records,
                             (const double *const *)rule->seen, NULL};
}

static const struct own_advice advice = {.make = advise};
static const struct outside_answers solver = {.waits = waits, .hear = hear, .ask = ask, .findings = findings};

const struct rule rule_discover = {
    .name = "discover",
    .summary = "finds the equilibrium from the deviations that it sees played, and holds it by top-up",
    .settings = "margin",
    .traits = RULE_PAYS_SEQUENCES | RULE_ONLINE | RULE_SOLVES | RULE_RATIONS,
    .needs = OFFERS_TREE,
    .state = {.start = start, .stop = stop, .learn = learn},
    .offer = top_up_offer,
    .pay_sequences = pay_sequences,
    .advice = &advice,
    .outside = &solver,
};
