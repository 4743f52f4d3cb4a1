/* Full feedback in a Markov game: the values of the round's policies, and of the best responses to them. All
 * guesses start from zeros, so that a result depends on the round's policies alone. */
#include "kinds/markov/play/play.h"
#include "kinds/markov/values/process.h"

struct policy_values {
    struct arena arena;
    const struct markov_environment *own;
    const struct markov *game;
    bool wants_visits;
    const double *const *policies;
    struct process *processes; /* [players] */
    double *visits;            /* [nodes] as is the next */
    double *values;
    double *amounts; /* room for any seat's sequences, as are the next two */
    double *policy;
    double *reach;
};

static enum status init(void *state, const struct environment *environment, bool believed, unsigned wanted,
                        struct error *error)
{
    (void)believed;
    struct policy_values *round = state;
    struct arena *arena = &round->arena;
    round->own = markov_environment_of(environment);
    round->game = round->own->advised.modes.game;
    round->wants_visits = wanted != 0;
    arena_fill(arena, round->processes, round->game->players);
    for (int32_t player = 0; !arena->failed && player < round->game->players; player++) {
        process_init(&round->processes[player], &round->own->advised, player, arena);
    }
    TRY(memory_status(!arena->failed, error));
    const struct chain_links *chain = &round->processes[0].chain.links;
    arena_fill(arena, round->visits, chain->nodes);
    arena_fill(arena, round->values, chain->nodes);
    arena_fill(arena, round->amounts, environment->seating.most_sequences);
    arena_fill(arena, round->policy, environment->seating.most_sequences);
    arena_fill(arena, round->reach, environment->seating.most_sequences);
    return memory_status(!arena->failed, error);
}

static void release(void *state)
{
    arena_free(&((struct policy_values *)state)->arena);
}

static void evaluate(void *state, const double *const *strategies, const double *mu)
{
    (void)mu;
    struct policy_values *round = state;
    round->policies = strategies;
    for (int32_t player = 0; player < round->game->players; player++) {
        process_face(&round->processes[player], strategies);
    }
    if (round->wants_visits) {
        process_follow(&round->processes[0], strategies[0]);
        process_visits(&round->processes[0], round->visits);
    }
}

/* Makes the amounts of a process, and clears the guess at its values. */
static const double *start_values(const struct policy_values *round, const struct process *process,
                                  bool with_rewards, const double *amounts)
{
    for (int32_t choice = 0; choice < advised_choices(process->seat); choice++) {
        round->amounts[choice] =
            (with_rewards ? process->reward[choice] : 0) + (amounts ? amounts[choice] : 0);
    }
    memset(round->values, 0, (size_t)process->chain.links.nodes * sizeof *round->values);
    return round->amounts;
}

double markov_best_values(void *state, int32_t player, bool with_rewards, const double *amounts,
                          double *values)
{
    struct policy_values *round = state;
    struct process *process = &round->processes[player];
    size_t choices = (size_t)advised_choices(process->seat);
    amounts = start_values(round, process, with_rewards, amounts);
    memcpy(round->policy, process->seat->obedient, choices * sizeof *round->policy);
    process_optimise(process, amounts, round->policy, round->values);
    values[0] = 0;
    for (int32_t choice = 1; (size_t)choice < choices; choice++) {
        values[choice] = process_choice_value(process, amounts, round->values, choice);
    }
    return round->values[modes_start(&process->modes)];
}

void markov_utility(void *state, int32_t player, const double *amounts, double *utility)
{
    struct policy_values *round = state;
    struct process *process = &round->processes[player];
    const struct advised_seat *seat = process->seat;
    amounts = start_values(round, process, true, amounts);
    process_follow(process, round->policies[player]);
    process_values(process, round->policies[player], amounts, round->values);
    utility[0] = 0;
    for (int32_t set = 0; set < seat->sets; set++) {
        for (int32_t choice = seat->first_choice[set]; choice < seat->first_choice[set + 1]; choice++) {
            utility[choice] =
                seat->chance[set] * process_choice_value(process, amounts, round->values, choice);
        }
    }
}

static double set_visits(const struct policy_values *round, const struct advised_seat *seat, int32_t set)
{
    return round->visits[seat->place[set]] * seat->chance[set];
}

static struct quantity_vector reach_of(const void *state, enum quantity quantity, int32_t player)
{
    (void)quantity;
    const struct policy_values *round = state;
    const struct advised_seat *seat = round->processes[player].seat;
    for (int32_t set = 0; set < seat->sets; set++) {
        for (int32_t choice = seat->first_choice[set]; choice < seat->first_choice[set + 1]; choice++) {
            round->reach[choice] = set_visits(round, seat, set);
        }
    }
    return (struct quantity_vector){.count = (size_t)advised_choices(seat), .values = round->reach};
}

static double value(const void *state, enum quantity quantity, int32_t player)
{
    const struct policy_values *round = state;
    const struct process *process = &round->processes[player];
    const double *amounts = quantity == QUANTITY_OBJECTIVE ? process->objective : process->reward;
    const struct advised_seat *seat = process->seat;
    double sum = 0;
    for (int32_t set = 0; set < seat->sets; set++) {
        for (int32_t choice = seat->first_choice[set]; choice < seat->first_choice[set + 1]; choice++) {
            sum += set_visits(round, seat, set) * round->policies[player][choice] * amounts[choice];
        }
    }
    return sum;
}

struct choice_counts {
    double all;
    double left;
};

static void count_choices(const struct policy_values *round, int32_t player, struct choice_counts *counts)
{
    const struct advised_seat *seat = round->processes[player].seat;
    for (int32_t set = 0; set < seat->sets; set++) {
        double visits =
            seat->first_choice[set + 1] - seat->first_choice[set] > 1 ? set_visits(round, seat, set) : 0;
        counts->all += visits;
        for (int32_t choice = seat->first_choice[set]; choice < seat->first_choice[set + 1]; choice++) {
            counts->left += visits * round->policies[player][choice] * (1 - seat->obedient[choice]);
        }
    }
}

static double share_left(struct choice_counts counts)
{
    return counts.all > 0 ? fmin(1, counts.left / counts.all) : 0;
}

double markov_obeyed(const void *state, int32_t player)
{
    struct choice_counts counts = {0};
    count_choices(state, player, &counts);
    return 1 - share_left(counts);
}

static double leaving(const void *state)
{
    const struct policy_values *round = state;
    struct choice_counts counts = {0};
    for (int32_t player = 0; player < round->game->players; player++) {
        count_choices(round, player, &counts);
    }
    return share_left(counts);
}

static void add_outcomes(const void *state, const double *const *strategies, const double *mu,
                         double *outcomes)
{
    (void)mu;
    const struct policy_values *round = state;
    for (int32_t player = 0; player < round->game->players; player++) {
        const struct advised_seat *seat = round->processes[player].seat;
        const int32_t *outcome = round->own->environment.seating.seats[player].outcomes;
        for (int32_t set = 0; set < seat->sets; set++) {
            for (int32_t choice = seat->first_choice[set]; choice < seat->first_choice[set + 1]; choice++) {
                outcomes[outcome[choice]] += set_visits(round, seat, set) * strategies[player][choice];
            }
        }
    }
}

/* The player's chances of its actions, when that entry of the advice is drawn. */
static const double *policy_at(const struct policy_values *round, int32_t entry, int32_t player)
{
    const struct advised_game *advised = &round->own->advised;
    return round->policies[player] + advised->seats[player].first_choice[advised_set(advised, entry, player)];
}

/* Adds the game's own gauges for one entry of the advice at a state. */
static void add_gauges(const struct policy_values *round, int32_t state, int32_t entry, double visits,
                       double *sums)
{
    const struct markov *game = round->game;
    for (int32_t joint = 0; joint < markov_rows(game, state); joint++) {
        double weight = visits;
        for (int32_t player = 0, rest = joint; weight > 0 && player < game->players;
             rest /= markov_actions(game, state, player++)) {
            weight *= policy_at(round, entry, player)[rest % markov_actions(game, state, player)];
        }
        for (int32_t gauge = 0; gauge < game->gauge_count; gauge++) {
            sums[gauge] += weight * game->gauges[(size_t)joint * (size_t)game->gauge_count + (size_t)gauge];
        }
    }
}

void markov_measure(const void *state, double *gauges)
{
    const struct policy_values *round = state;
    const struct advised_game *advised = &round->own->advised;
    int32_t count = round->game->gauge_count;
    memset(gauges, 0, (size_t)(1 + count) * sizeof *gauges);
    for (int32_t place = 0; place < modes_places(&advised->modes); place++) {
        gauges[0] += round->visits[place];
        for (int32_t entry = advised->first[place];
             count > 0 && round->visits[place] > 0 && entry < advised->first[place + 1]; entry++) {
            add_gauges(round, place % round->game->states, entry,
                       round->visits[place] * advised->entries[entry].chance, gauges + 1);
        }
    }
    for (int32_t gauge = 1; gauge <= count; gauge++) {
        gauges[gauge] /= gauges[0];
    }
}

void markov_keep_play(const void *state, struct rng rng, double *kept)
{
    const struct policy_values *round = state;
    const struct markov *game = round->game;
    struct shown_play shown = {0};
    for (struct play_progress play = play_begin(round->own, -1, &rng); play.fate == STEP_GOES_ON;) {
        int32_t joint = 0;
        for (int32_t player = game->players - 1; player >= 0; player--) {
            int32_t actions = markov_actions(game, play.place % game->states, player);
            joint = joint * actions + rng_choose(&rng, policy_at(round, play.entry, player), actions);
        }
        play = play_take_step(round->own, play, joint, &shown, &rng);
    }
    memcpy(kept, &shown, sizeof shown);
}

const struct expected_utilities markov_utilities = {
    .size = sizeof(struct policy_values),
    .init = init,
    .release = release,
    .evaluate = evaluate,
    .vector = reach_of,
    .value = value,
    .leaving = leaving,
    .add_outcomes = add_outcomes,
};
