/* The players learn in the game itself, one after another, by discounted regret matching. With two opposed
 * players their mean play nears a Nash equilibrium. Elsewhere it often does, and else the profile with the
 * least price so far is kept. Rare actions are dropped from it, since each swells the game that is steered.
 */
#include <math.h>

#include "common/array.h"
#include "common/containers/arena.h"
#include "common/learners/learner.h"
#include "kinds/tree/equilibrium/profiles/finders.h"

/* A large game gets fewer rounds than were asked for, so that they take no more multiplications than this, or
 * than this times their square. */
#define MOST_WORK 2e10
#define WORK_PER_SQUARED_ROUND 1e5
#define FIRST_LOOK 8

struct learning_seat {
    struct learner *learner;
    double *payoffs; /* [plays] times chance's share */
    /* Each is [sequences]. */
    double *mean; /* the strategies so far, each weighted by the square of its round */
    double *trial;
    double *utility;
};

struct learning {
    struct arena arena;
    const struct game *game;
    const struct mediated_game *plain;
    struct learning_seat *seats;
    const double **strategies; /* [players] those against which utilities are found */
    double *reach;             /* [plays] */
    double least_price;
};

static const struct treeplex *treeplex_of(const struct learning *learning, int32_t player)
{
    return &learning->plain->seats[player].treeplex;
}

static void find_utility(const struct learning *learning, int32_t player)
{
    const struct mediated_game *plain = learning->plain;
    const struct learning_seat *seat = &learning->seats[player];
    const double *weights = seat->payoffs;
    for (int32_t other = 0; other < plain->players; other++) {
        if (other != player) {
            const int32_t *last = plain->seats[other].last;
            for (size_t play = 0; play < plain->terminals; play++) {
                learning->reach[play] = weights[play] * learning->strategies[other][last[play]];
            }
            weights = learning->reach;
        }
    }
    memset(seat->utility, 0, (size_t)treeplex_of(learning, player)->sequences * sizeof *seat->utility);
    for (size_t play = 0; play < plain->terminals; play++) {
        seat->utility[plain->seats[player].last[play]] += weights[play];
    }
}

static void play_round(struct learning *learning, double weight)
{
    for (int32_t player = 0; player < learning->game->players; player++) {
        learning->strategies[player] = learner_strategy(learning->seats[player].learner);
    }
    for (int32_t player = 0; player < learning->game->players; player++) {
        const struct learning_seat *seat = &learning->seats[player];
        find_utility(learning, player);
        learner_observe_utility(seat->learner, seat->utility);
        learning->strategies[player] = learner_strategy(seat->learner);
        for (int32_t at = 0; at < treeplex_of(learning, player)->sequences; at++) {
            seat->mean[at] += weight * learning->strategies[player][at];
        }
    }
}

/* Writes each set's mean play into a behaviour profile, without the actions whose share is at most `rare`. */
static void write_profile(const struct learning *learning, double rare, double *profile)
{
    for (int32_t player = 0; player < learning->game->players; player++) {
        const struct mediated_seat *seat = &learning->plain->seats[player];
        const double *mean = learning->seats[player].mean;
        double *trial = learning->seats[player].trial;
        trial[0] = 1;
        for (int32_t infoset = 0; infoset < seat->treeplex.infosets; infoset++) {
            int32_t first = seat->treeplex.first[infoset];
            int32_t actions = treeplex_actions(&seat->treeplex, infoset);
            treeplex_normalise(mean + first, actions, rare * mean[seat->treeplex.parent[infoset]],
                               trial + first);
            memcpy(profile + learning->game->infosets[seat->prompts[infoset].infoset].first_action,
                   trial + first, (size_t)actions * sizeof *trial);
        }
        treeplex_strategy(&seat->treeplex, trial, trial);
        learning->strategies[player] = trial;
    }
}

static double price_of_trial(const struct learning *learning)
{
    double price = 0;
    for (int32_t player = 0; player < learning->game->players; player++) {
        const struct learning_seat *seat = &learning->seats[player];
        find_utility(learning, player);
        for (int32_t at = 0; at < treeplex_of(learning, player)->sequences; at++) {
            price -= seat->trial[at] * seat->utility[at];
        }
        price += treeplex_best_value(treeplex_of(learning, player), seat->utility);
    }
    return price;
}

static void keep_cheapest(struct learning *learning, double *scratch, double *profile)
{
    static const double rare[] = {0.5, 3e-2, 3e-3, 1e-4};
    size_t size = (size_t)learning->game->action_count * sizeof *profile;
    for (size_t at = 0; at < ARRAY_LENGTH(rare); at++) {
        write_profile(learning, rare[at], memcpy(scratch, profile, size));
        double price = price_of_trial(learning);
        if (price < learning->least_price) {
            learning->least_price = price;
            memcpy(profile, scratch, size);
        }
    }
}

static enum status seat_player(struct learning *learning, int32_t player, struct error *error)
{
    const struct game *game = learning->game;
    const struct mediated_game *plain = learning->plain;
    struct learning_seat *seat = &learning->seats[player];
    struct learner_setup setup = {treeplex_of(learning, player), .feedback = FEEDBACK_FULL, .playouts = 1,
                                  .payoff_max = 1};
    struct learner_spec spec;
    arena_fill(&learning->arena, seat->payoffs, plain->terminals);
    arena_fill(&learning->arena, seat->mean, setup.treeplex->sequences);
    arena_fill(&learning->arena, seat->trial, setup.treeplex->sequences);
    arena_fill(&learning->arena, seat->utility, setup.treeplex->sequences);
    TRY(memory_status(!learning->arena.failed, error));
    for (size_t play = 0; play < plain->terminals; play++) {
        double payoff = game_payoff(game, plain->outcome[play], player) - game->payoff_min;
        seat->payoffs[play] = plain->chance[play] * (payoff / game_reward_range(game));
    }
    TRY(learner_spec_parse("dcfr", &spec, error));
    return learner_new(&spec, &setup, &seat->learner, error);
}

static enum status learn(struct learning *learning, struct profile_search *search, struct error *error)
{
    const struct game *game = learning->game;
    SCOPED_ARRAY(double, scratch, game->action_count);
    arena_fill(&learning->arena, learning->seats, game->players);
    arena_fill(&learning->arena, learning->strategies, game->players);
    arena_fill(&learning->arena, learning->reach, learning->plain->terminals);
    TRY(memory_status(scratch && !learning->arena.failed, error));
    for (int32_t player = 0; player < game->players; player++) {
        TRY(seat_player(learning, player, error));
    }
    double work = (double)learning->plain->terminals * game->players * game->players;
    double asked = (double)search->rounds;
    double most_work = fmin(MOST_WORK, WORK_PER_SQUARED_ROUND * asked * asked);
    int32_t rounds = (int32_t)fmin(asked, ceil(most_work / work));
    int32_t next_look = rounds / 4 > FIRST_LOOK ? rounds / 4 : rounds;
    for (int32_t round = 1; round <= rounds && learning->least_price > 1e-14; round++) {
        play_round(learning, (double)round * round);
        if (round == next_look || round == rounds) {
            keep_cheapest(learning, scratch, search->profile);
            next_look *= 2;
        }
    }
    return STATUS_OK;
}

enum status find_by_learning(struct profile_search *search, struct error *error)
{
    struct learning learning = {
        .game = search->problem->game, .plain = search->plain, .least_price = INFINITY};
    enum status status = learn(&learning, search, error);
    for (int32_t player = 0; learning.seats != NULL && player < learning.game->players; player++) {
        learner_free(learning.seats[player].learner);
    }
    arena_free(&learning.arena);
    return status;
}
