/* A crowd at play. The mediator draws a count, and tells that many players, drawn evenly, to take the first
 * action.
 *
 * Under a coarse concept a player does not hear its advice: its actions are to follow it, or to take one of
 * the two. */
#include <math.h>
#include <string.h>

#include "kinds/crowd/parts.h"
#include "kinds/crowd/slips.h"
#include "kinds/population/open.h"

#define FOLLOW 0
#define MOST_PAYOFF_LINES 40
/* Added to a play's advice if the player slips in it. */
#define SLIPS 2

struct crowd_play {
    const struct crowd *crowd;
    double *mu;     /* [players + 1]; with no advice, all are taken to be told the second action */
    int32_t least;  /* the counts that it can draw lie from here */
    int32_t most;   /* to here */
    double told[2]; /* the chance of each advice */
    int32_t set[2]; /* at which a player hears it */
    bool coarse;
};

/* The chance that the player means to take the first action when it is told `told`. */
static double means_first(const struct crowd_play *advised, const double *strategy, int told)
{
    return advised->coarse ? strategy[2] + (told == 0 ? strategy[1 + FOLLOW] : 0)
                           : strategy[1 + 2 * advised->set[told]];
}

static double takes_first(const struct crowd_play *advised, const double *strategy, int told)
{
    double first = means_first(advised, strategy, told);
    return slips_mean(advised->crowd->slip, (double[]){first, 1 - first}, 0);
}

/* `earns[told][action]` is the payoff of an action when told so, times the chance of being told so. */
static double fill_utility(const struct crowd_play *advised, double earns[2][2], const double *strategy,
                           double *utility)
{
    memset(utility, 0, (advised->coarse ? 4 : 1 + 2 * ((size_t)advised->set[1] + 1)) * sizeof *utility);
    double payoff = 0;
    for (int told = 0; told < 2; told++) {
        double *own = utility + (advised->coarse ? 2 : 1 + 2 * advised->set[told]);
        double first = means_first(advised, strategy, told);
        double meant[] = {slips_mean(advised->crowd->slip, earns[told], 0),
                          slips_mean(advised->crowd->slip, earns[told], 1)};
        own[0] += meant[0];
        own[1] += meant[1];
        utility[1 + FOLLOW] += advised->coarse ? meant[told] : 0;
        payoff += first * meant[0] + (1 - first) * meant[1];
    }
    return payoff;
}

/* Tables are indexed by how many of some players were told the first action, and how many took it. */
static double *row_of(const struct crowd_play *advised, double *tables, int32_t table, int32_t told)
{
    size_t side = (size_t)advised->crowd->players + 1;
    return tables + ((size_t)table * side + (size_t)told) * side;
}

/* The counts told among the first `players` from which the mediator's own can be reached. */
static int32_t least_told(const struct crowd_play *advised, int32_t players)
{
    int32_t least = advised->least - (advised->crowd->players - players);
    return least > 0 ? least : 0;
}

static int32_t most_told(const struct crowd_play *advised, int32_t players)
{
    return players < advised->most ? players : advised->most;
}

/* Table i sums, over the ways to advise the players before i, the chance of each count taking the first
 * action. */
static void sum_forward(const struct crowd_play *advised, const double *const *strategies, double *tables)
{
    tables[0] = 1;
    for (int32_t player = 0; player < advised->crowd->players; player++) {
        for (int32_t told = least_told(advised, player + 1); told <= most_told(advised, player + 1); told++) {
            double *row =
                memset(row_of(advised, tables, player + 1, told), 0, ((size_t)player + 2) * sizeof *row);
            for (int advice = 0; advice < 2; advice++) {
                int32_t before = told - (advice == 0);
                if (before < 0 || before > player) {
                    continue;
                }
                const double *earlier = row_of(advised, tables, player, before);
                double first = takes_first(advised, strategies[player], advice);
                for (int32_t took = 0; took <= player; took++) {
                    row[took] += (1 - first) * earlier[took];
                    row[took + 1] += first * earlier[took];
                }
            }
        }
    }
}

/* The last two tables hold what each action is worth to a player, given the advice so far and the others
 * before it. This takes one more player into them, and gives what that player earns. */
static void sum_backward(const struct crowd_play *advised, int32_t player, const double *strategy,
                         double *tables, double earns[2][2])
{
    double first[] = {takes_first(advised, strategy, 0), takes_first(advised, strategy, 1)};
    for (int action = 0; action < 2; action++) {
        for (int32_t told = least_told(advised, player); told <= most_told(advised, player); told++) {
            const double *before = row_of(advised, tables, player, told);
            double *second = row_of(advised, tables, advised->crowd->players + 1 + action, told);
            const double *after[] = {row_of(advised, tables, advised->crowd->players + 1 + action, told + 1),
                                     second};
            for (int32_t took = 0; took <= player; took++) {
                earns[0][action] += before[took] * after[0][took];
                earns[1][action] += before[took] * after[1][took];
                second[took] = first[0] * after[0][took + 1] + (1 - first[0]) * after[0][took] +
                               first[1] * after[1][took + 1] + (1 - first[1]) * after[1][took];
            }
        }
    }
}

/* Exact for any strategies, in time that grows with the cube of the players. */
static void evaluate_exactly(const struct population *population, const double *const *strategies,
                             double *utilities, struct population_totals *totals)
{
    const struct crowd_play *advised = population->own;
    int32_t players = advised->crowd->players;
    double *tables = totals->work;
    sum_forward(advised, strategies, tables);
    memset(row_of(advised, tables, players + 1, 0), 0,
           2 * ((size_t)players + 1) * ((size_t)players + 1) * sizeof *tables);
    double ways = 1;
    for (int32_t told = 0; told <= advised->most; ways = ways * (players - told) / (told + 1), told++) {
        double chance = advised->mu[told] / ways;
        for (int32_t took = 0; chance > 0 && took <= players; took++) {
            totals->outcomes[took] += chance * row_of(advised, tables, players, told)[took];
            for (int action = 0; took < players && action < 2; action++) {
                row_of(advised, tables, players + 1 + action, told)[took] =
                    chance * advised->crowd->payoffs[took][action];
            }
        }
    }
    for (int32_t player = players - 1; player >= 0; player--) {
        double earns[2][2] = {0};
        sum_backward(advised, player, strategies[player], tables, earns);
        totals->objective +=
            fill_utility(advised, earns, strategies[player], utilities + population->first[player]);
    }
}

/* For a larger crowd each player is taken to meet others who all play the crowd's mean strategy. That is
 * exact if they play alike. It serves only as the mediator's belief under trajectory feedback, and gives no
 * outcomes. */
static void evaluate_pooled(const struct population *population, const double *const *strategies,
                            double *utilities, struct population_totals *totals)
{
    const struct crowd_play *advised = population->own;
    int32_t players = advised->crowd->players;
    double first[2] = {0};
    for (int32_t player = 0; player < players; player++) {
        first[0] += takes_first(advised, strategies[player], 0);
        first[1] += takes_first(advised, strategies[player], 1);
    }
    double earns[2][2] = {0};
    for (int32_t count = advised->least; count <= advised->most; count++) {
        for (int told = 0; told < 2; told++) {
            double chance = advised->mu[count] * (told == 0 ? count : players - count) / players;
            if (chance == 0) {
                continue;
            }
            int32_t others = count - (told == 0);
            struct binomial obeying = binomial_make(others, first[0] / players, totals->work);
            struct binomial leaving =
                binomial_make(players - 1 - others, first[1] / players, totals->work + players);
            for (int32_t one = obeying.least; one <= obeying.most; one++) {
                for (int32_t other = leaving.least; other <= leaving.most; other++) {
                    double weight = chance * obeying.chances[one] * leaving.chances[other];
                    earns[told][0] += weight * advised->crowd->payoffs[one + other][0];
                    earns[told][1] += weight * advised->crowd->payoffs[one + other][1];
                }
            }
        }
    }
    for (int32_t player = 0; player < players; player++) {
        totals->objective +=
            fill_utility(advised, earns, strategies[player], utilities + population->first[player]);
    }
}

static void evaluate(const struct population *population, const double *const *strategies, double *utilities,
                     struct population_totals *totals)
{
    int32_t players = population->environment.seating.players;
    totals->objective = 0;
    memset(totals->outcomes, 0, ((size_t)players + 1) * sizeof *totals->outcomes);
    (players <= CROWD_EXACT_PLAYERS ? evaluate_exactly : evaluate_pooled)(population, strategies, utilities,
                                                                          totals);
}

/* Selection sampling: `work` has, per play, how many are still to be told the first action. */
static void deal(const struct population *population, struct rng *rng, const struct population_plays *plays,
                 double *work)
{
    const struct crowd_play *advised = population->own;
    int32_t players = advised->crowd->players;
    for (int32_t play = 0; play < plays->count; play++) {
        work[play] = advised->least +
                     rng_choose(rng, advised->mu + advised->least, advised->most - advised->least + 1);
    }
    size_t at = 0;
    for (int32_t left = players; left > 0; left--) {
        for (int32_t play = 0; play < plays->count; play++, at++) {
            bool first = rng_below(rng, left) < work[play];
            work[play] -= first;
            bool slips = advised->crowd->slip > 0 && rng_unit(rng) < advised->crowd->slip;
            plays->advice[at] = !first + slips * SLIPS;
            plays->sets[at] = advised->set[!first];
        }
    }
}

static int action_in(const struct crowd_play *advised, const struct population_plays *plays, size_t at)
{
    int32_t action = plays->actions[at];
    if (advised->coarse) {
        action = action == FOLLOW ? plays->advice[at] % SLIPS : action - 1;
    }
    return plays->advice[at] >= SLIPS ? 1 - action : action;
}

static void settle(const struct population *population, const struct population_plays *plays,
                   struct population_totals *totals)
{
    const struct crowd_play *advised = population->own;
    size_t players = (size_t)advised->crowd->players;
    size_t count = (size_t)plays->count;
    double *took = memset(totals->work, 0, count * sizeof *took);
    for (size_t at = 0; at < players * count; at += count) {
        for (size_t play = 0; play < count; play++) {
            took[play] += action_in(advised, plays, at + play) == 0;
        }
    }
    for (size_t at = 0; at < players * count; at += count) {
        for (size_t play = 0; play < count; play++) {
            int action = action_in(advised, plays, at + play);
            plays->utilities[at + play] =
                advised->crowd->payoffs[(int32_t)took[play] - (action == 0)][action];
        }
    }
    totals->objective = 0;
    memset(totals->outcomes, 0, (players + 1) * sizeof *totals->outcomes);
    for (size_t play = 0; play < count; play++) {
        totals->objective += crowd_welfare(advised->crowd, (int32_t)took[play]);
        totals->outcomes[(size_t)took[play]] += 1.0 / plays->count;
    }
    totals->objective /= plays->count;
}

/* A label that is empty, or that another action has too, gets its position. */
static void name_action(const struct population *population, int32_t player, int32_t action,
                        struct buffer *name)
{
    (void)player;
    const struct crowd_play *advised = population->own;
    const char *all[] = {"follow the advice", advised->crowd->actions[0], advised->crowd->actions[1]};
    const char *const *labels = all + !advised->coarse;
    int alike = 0;
    for (int other = 0; other < 2 + advised->coarse; other++) {
        alike += strcmp(labels[other], labels[action]) == 0;
    }
    if (labels[action][0] == '\0') {
        buffer_printf(name, "action %d", action + 1);
    } else if (alike > 1) {
        buffer_printf(name, "%s (action %d)", labels[action], action + 1);
    } else {
        buffer_append_text(name, labels[action]);
    }
}

/* The last count of others, from this one on, with the same two payoffs. */
static int32_t last_alike(const struct crowd *crowd, int32_t others)
{
    int32_t last = others;
    while (last + 1 < crowd->players && crowd->payoffs[last + 1][0] == crowd->payoffs[others][0] &&
           crowd->payoffs[last + 1][1] == crowd->payoffs[others][1]) {
        last++;
    }
    return last;
}

/* A line for each span of counts that pay alike; or if there are too many of those, for some of the counts.
 */
static void describe_payoffs(const struct population *population, int32_t player, struct buffer *text)
{
    const struct crowd_play *advised = population->own;
    const struct crowd *crowd = advised->crowd;
    int32_t spans = 0;
    for (int32_t others = 0; others < crowd->players; others = last_alike(crowd, others) + 1) {
        spans++;
    }
    int32_t stride =
        spans > MOST_PAYOFF_LINES ? (crowd->players + MOST_PAYOFF_LINES - 1) / MOST_PAYOFF_LINES : 1;
    buffer_printf(text, "Your payoff depends on how many of the other %d players choose ",
                  crowd->players - 1);
    name_action(population, player, advised->coarse, text);
    buffer_append_text(text, stride > 1 ? ". For example:\n" : ":\n");
    for (int32_t others = 0, last = 0; others < crowd->players; others = last + stride) {
        last = last_alike(crowd, others);
        buffer_printf(text, "- %d", others);
        if (last > others) {
            buffer_printf(text, " to %d", last);
        }
        for (int32_t action = 0; action < 2; action++) {
            buffer_append_text(text, action == 0 ? ": " : ", ");
            name_action(population, player, action + advised->coarse, text);
            buffer_printf(text, " gets %g", crowd->payoffs[others][action]);
        }
        buffer_append_text(text, "\n");
    }
    if (crowd->slip > 0) {
        buffer_printf(text, "Each player takes the other action by mistake with a chance of %g%%.\n",
                      100 * crowd->slip);
    }
}

static const struct population_rules rules = {
    .evaluate = evaluate,
    .deal = deal,
    .settle = settle,
    .name_action = name_action,
    .describe_payoffs = describe_payoffs,
    .decision = "choice",
};

bool crowd_read_advice(const struct crowd *crowd, const struct buffer *advice, double *mu)
{
    struct cursor cursor = cursor_make(advice->data, advice->size);
    double sum = 0;
    for (int32_t count = 0; count <= crowd->players; count++) {
        sum += mu[count] = cursor_f64(&cursor);
        cursor.failed |= !(mu[count] >= 0);
    }
    return !cursor.failed && fabs(sum - 1) < 1e-9;
}

static void survey_advice(struct crowd_play *advised)
{
    int32_t players = advised->crowd->players;
    advised->least = players;
    for (int32_t count = 0; count <= players; count++) {
        double chance = advised->mu[count];
        advised->least = chance > 0 && count < advised->least ? count : advised->least;
        advised->most = chance > 0 ? count : advised->most;
        advised->told[0] += chance * count / players;
        advised->told[1] += chance * (players - count) / players;
    }
    advised->set[1] = !advised->coarse && advised->told[0] > 0 && advised->told[1] > 0;
}

enum status crowd_open(const struct problem *problem, const struct solution *solution,
                       struct play_setup options, struct environment **environment, struct error *error)
{
    const struct concept_info *concept_info = problem->concept_info;
    int32_t players = problem->game.players;
    size_t side = (size_t)players + 1;
    TRY(population_start(&problem->game, &rules, options, environment, error));
    struct population *made = (struct population *)*environment;
    struct crowd_play *advised = made->own = arena_array(&made->arena, 1, sizeof *advised);
    if (advised == NULL || !arena_fill(&made->arena, advised->mu, side)) {
        return error_no_memory(error);
    }
    made->work = players <= CROWD_EXACT_PLAYERS ? (side + 2) * side * side : 2 * side;
    advised->crowd = problem->game.own;
    made->environment.seating.slip = advised->crowd->slip;
    advised->coarse = concept_info != NULL && concept_info->exit != LEAVE_AFTER_ADVICE;
    if (concept_info == NULL) {
        advised->mu[0] = 1;
    } else if (crowd_read_advice(advised->crowd, &solution->advice, advised->mu)) {
        survey_advice(advised);
        memcpy(made->target, advised->mu, side * sizeof *made->target);
        TRY(memory_status(slips_spread_counts(players, advised->crowd->slip, made->target), error));
    } else {
        return error_set(error, STATUS_INVALID, "the stored advice is damaged, or is for another crowd");
    }
    const double *shares = concept_info && !advised->coarse ? advised->told : NULL;
    for (int32_t player = 0; player < players; player++) {
        TRY(population_add_seat(made, 1, 2 + advised->coarse, shares, advised->coarse ? FOLLOW : -1, error));
    }
    return STATUS_OK;
}
