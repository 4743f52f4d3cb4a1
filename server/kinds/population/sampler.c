/* A population's plays take one step: all seats hear their advice, and all move. As in a tree, prompts and
 * results are sorted, and the actions for one set are dealt to its plays at random. */
#include <math.h>
#include <string.h>

#include "environment/play_sampler.h"
#include "kinds/population/population.h"

struct population_round {
    struct arena arena;
    const struct population *population;
    const struct seating *seating;
    struct rng rng;
    bool dealt;
    struct population_plays plays; /* once settled, a seat's utilities are sorted by sequence and size */
    struct population_totals totals;
    int32_t *prompts; /* [seats][plays] */
    int32_t *counts;  /* all seats' plays per sequence */
    int32_t *left;    /* [seats] the plays on which each left */
    int32_t *starts;  /* [a seat's sequences + 1] for counting sorts */
    int32_t *deck;    /* [plays] */
    double *spare;    /* [plays] */
};

static bool init(void *state, const struct environment *environment, int32_t plays)
{
    struct population_round *round = state;
    struct arena *arena = &round->arena;
    const struct seating *seating = round->seating = &environment->seating;
    size_t all = (size_t)plays * (size_t)seating->players;
    round->population = population_of(environment);
    round->plays.count = plays;
    arena_fill(arena, round->plays.sets, all);
    arena_fill(arena, round->plays.advice, all);
    arena_fill(arena, round->plays.actions, all);
    arena_fill(arena, round->plays.utilities, all);
    arena_fill(arena, round->totals.outcomes, environment->outcomes);
    arena_fill(arena, round->totals.work, round->population->work + (size_t)plays);
    arena_fill(arena, round->prompts, all);
    arena_fill(arena, round->counts, seating->sequences);
    arena_fill(arena, round->left, seating->players);
    arena_fill(arena, round->starts, seating->most_sequences + 1);
    arena_fill(arena, round->deck, plays);
    arena_fill(arena, round->spare, plays);
    return !arena->failed;
}

static void release(void *state)
{
    arena_free(&((struct population_round *)state)->arena);
}

static size_t first_play(const struct population_round *round, int32_t seat)
{
    return (size_t)seat * (size_t)round->plays.count;
}

/* Leaves in `starts` where each of a seat's keys would begin if they were sorted. */
static void count_keys(struct population_round *round, const int32_t *keys, int32_t kinds)
{
    int32_t *starts = memset(round->starts, 0, ((size_t)kinds + 1) * sizeof *starts);
    for (int32_t play = 0; play < round->plays.count; play++) {
        starts[keys[play] + 1]++;
    }
    for (int32_t key = 0; key < kinds; key++) {
        starts[key + 1] += starts[key];
    }
}

static void deal(void *state, struct rng rng, struct open_advice advice)
{
    (void)advice;
    struct population_round *round = state;
    round->rng = rng;
    round->population->rules->deal(round->population, &round->rng, &round->plays, round->totals.work);
    for (int32_t seat = 0; seat < round->seating->players; seat++) {
        int32_t *sorted = round->prompts + first_play(round, seat);
        int32_t infosets = round->seating->seats[seat].treeplex.infosets;
        count_keys(round, round->plays.sets + first_play(round, seat), infosets);
        for (int32_t set = 0; set < infosets; set++) {
            for (int32_t at = round->starts[set]; at < round->starts[set + 1]; at++) {
                sorted[at] = set;
            }
        }
    }
    round->dealt = true;
}

static const int32_t *prompts(const void *state, int32_t player, size_t *count)
{
    const struct population_round *round = state;
    *count = round->dealt ? (size_t)round->plays.count : 0;
    return round->prompts + first_play(round, player);
}

static void deal_actions(struct population_round *round, int32_t seat, const int32_t *actions)
{
    size_t first = first_play(round, seat);
    const int32_t *sets = round->plays.sets + first;
    int32_t *deck = round->deck;
    count_keys(round, sets, round->seating->seats[seat].treeplex.infosets);
    for (int32_t at = 0; at < round->plays.count; at++) {
        int32_t start = round->starts[round->prompts[first + (size_t)at]];
        int32_t other = start + rng_below(&round->rng, at - start + 1);
        deck[at] = deck[other];
        deck[other] = actions[at];
    }
    for (int32_t play = 0; play < round->plays.count; play++) {
        round->plays.actions[first + (size_t)play] = deck[round->starts[sets[play]]++];
    }
}

/* Moves the least values to the front, again and again: a round has few distinct ones. */
static void sort_utilities(double *values, int32_t count)
{
    for (int32_t done = 0; done < count;) {
        double least = values[done];
        for (int32_t at = done; at < count; at++) {
            least = values[at] < least ? values[at] : least;
        }
        for (int32_t at = done; at < count; at++) {
            if (!(values[at] > least)) {
                values[at] = values[done];
                values[done++] = least;
            }
        }
    }
}

static void sort_results(struct population_round *round, int32_t player)
{
    const struct seat *seat = &round->seating->seats[player];
    size_t first = first_play(round, player);
    int32_t plays = round->plays.count;
    double *utilities = round->plays.utilities + first;
    for (int32_t play = 0; play < plays; play++) {
        round->deck[play] = seat->treeplex.first[round->plays.sets[first + (size_t)play]] +
                            round->plays.actions[first + (size_t)play];
        round->spare[play] = utilities[play];
    }
    count_keys(round, round->deck, seat->treeplex.sequences);
    for (int32_t play = 0; play < plays; play++) {
        utilities[round->starts[round->deck[play]]++] = round->spare[play];
    }
    int32_t *counts = round->counts + round->population->first[player];
    round->left[player] = 0;
    for (int32_t at = 0, play = 0; at < seat->treeplex.sequences; play += counts[at++]) {
        counts[at] = round->starts[at] - play;
        sort_utilities(utilities + play, counts[at]);
        round->left[player] += seat_advice(seat) != NULL && seat->obedient[at] == 0 ? counts[at] : 0;
    }
}

static void advance(void *state, const int32_t *const *actions)
{
    struct population_round *round = state;
    for (int32_t seat = 0; seat < round->seating->players; seat++) {
        deal_actions(round, seat, actions[seat]);
    }
    round->population->rules->settle(round->population, &round->plays, &round->totals);
    for (int32_t seat = 0; seat < round->seating->players; seat++) {
        sort_results(round, seat);
    }
    round->dealt = false;
}

static bool is_over(const void *state)
{
    return !((const struct population_round *)state)->dealt;
}

static double leaving_of(const struct population_round *round, int32_t player)
{
    return (double)round->left[player] / round->plays.count;
}

static struct seat_plays list_lots(const void *state, int32_t player, struct lot *lots)
{
    const struct population_round *round = state;
    const struct seat *seat = &round->seating->seats[player];
    const int32_t *counts = round->counts + round->population->first[player];
    const double *utilities = round->plays.utilities + first_play(round, player);
    size_t count = 0;
    for (int32_t at = 0; at < seat->treeplex.sequences; utilities += counts[at++]) {
        if (counts[at] > 0) {
            lots[count++] = (struct lot){at, counts[at], counts[at], .utilities = utilities};
        }
    }
    return (struct seat_plays){count, round->plays.count,
                               seat_advice(seat) ? 1 - leaving_of(round, player) : NAN};
}

static struct round_totals totals(const void *state, double *outcomes)
{
    const struct population_round *round = state;
    for (int32_t outcome = 0; outcome < round->population->environment.outcomes; outcome++) {
        outcomes[outcome] += round->totals.outcomes[outcome];
    }
    double left = 0;
    for (int32_t seat = 0; seat < round->seating->players; seat++) {
        left += round->seating->seats[seat].weight * leaving_of(round, seat);
    }
    return (struct round_totals){round->totals.objective, .leaving = left / round->seating->weight};
}

const struct play_sampler population_sampler = {
    .size = sizeof(struct population_round),
    .init = init,
    .release = release,
    .deal = deal,
    .prompts = prompts,
    .advance = advance,
    .is_over = is_over,
    .lots = list_lots,
    .totals = totals,
};
