/* Trajectory feedback in a Markov game: all of a round's plays take their steps together. */
#include "kinds/markov/play/play.h"

struct stepping_seat {
    int32_t *play_at;   /* [plays] by the seat's own positions, which are shuffled in each round */
    int32_t *positions; /* of the plays that go on */
    int32_t *prompts;
    struct play_step *steps;
    double choices;
    double obeyed;
};

struct step_sampler {
    struct arena arena;
    const struct markov_environment *own;
    const struct markov *game;
    int32_t plays;
    int32_t going;   /* the plays that go on, */
    int32_t stepped; /* and those that took the last step */
    struct rng rng;
    struct play_progress *states; /* [plays] as are the next two */
    int32_t *joints;
    int32_t *rows;
    struct stepping_seat *seats;
    struct shown_play shown;
    double objective;
    double sums[MOST_GAUGES];
    double *kept;
    double *gauges;
};

static bool init(void *state, const struct environment *environment, int32_t plays)
{
    struct step_sampler *sampler = state;
    struct arena *arena = &sampler->arena;
    sampler->own = markov_environment_of(environment);
    sampler->game = sampler->own->advised.modes.game;
    sampler->plays = plays;
    arena_fill(arena, sampler->states, plays);
    arena_fill(arena, sampler->joints, plays);
    arena_fill(arena, sampler->rows, plays);
    arena_fill(arena, sampler->seats, sampler->game->players);
    for (int32_t player = 0; !arena->failed && player < sampler->game->players; player++) {
        arena_fill(arena, sampler->seats[player].play_at, plays);
        arena_fill(arena, sampler->seats[player].positions, plays);
        arena_fill(arena, sampler->seats[player].prompts, plays);
        arena_fill(arena, sampler->seats[player].steps, plays);
    }
    return !arena->failed;
}

static void release(void *state)
{
    arena_free(&((struct step_sampler *)state)->arena);
}

void markov_connect(void *state, double *kept, double *gauges)
{
    struct step_sampler *sampler = state;
    sampler->kept = kept;
    sampler->gauges = gauges;
}

static double *cut_off_places(const struct step_sampler *sampler)
{
    return sampler->kept + sizeof(struct shown_play) / sizeof(double);
}

static void deal(void *state, struct rng rng, struct open_advice advice)
{
    (void)advice;
    struct step_sampler *sampler = state;
    const struct advised_game *advised = &sampler->own->advised;
    for (int32_t play = 0; play < sampler->plays; play++) {
        double place = sampler->game->continuing ? cut_off_places(sampler)[play] - 1 : -1;
        bool exists = place >= 0 && place < modes_places(&advised->modes);
        sampler->states[play] = play_begin(sampler->own, exists ? (int32_t)place : -1, &rng);
    }
    for (int32_t player = 0; player < sampler->game->players; player++) {
        struct stepping_seat *seat = &sampler->seats[player];
        for (int32_t play = 0; play < sampler->plays; play++) {
            int32_t position = rng_below(&rng, play + 1);
            seat->play_at[play] = seat->play_at[position];
            seat->play_at[position] = play;
        }
        for (int32_t position = 0; position < sampler->plays; position++) {
            seat->positions[position] = position;
            seat->prompts[position] =
                advised_set(advised, sampler->states[seat->play_at[position]].entry, player);
        }
        seat->choices = seat->obeyed = 0;
    }
    sampler->rng = rng;
    sampler->going = sampler->plays;
    sampler->stepped = 0;
    sampler->shown = (struct shown_play){0};
    sampler->objective = 0;
    memset(sampler->sums, 0, sizeof sampler->sums);
}

static const int32_t *prompts(const void *state, int32_t player, size_t *count)
{
    const struct step_sampler *sampler = state;
    *count = (size_t)sampler->going;
    return sampler->seats[player].prompts;
}

/* From the last player down, so that the first one's action changes fastest. */
static void join_actions(const struct step_sampler *sampler, const int32_t *const *actions)
{
    for (int32_t player = sampler->game->players - 1; player >= 0; player--) {
        struct stepping_seat *seat = &sampler->seats[player];
        const struct advised_seat *sets = &sampler->own->advised.seats[player];
        for (int32_t at = 0; at < sampler->going; at++) {
            int32_t set = seat->prompts[at];
            int32_t count = sets->first_choice[set + 1] - sets->first_choice[set];
            int32_t *joint = &sampler->joints[seat->play_at[seat->positions[at]]];
            *joint = (player < sampler->game->players - 1 ? *joint * count : 0) + actions[player][at];
            seat->choices += count > 1;
            seat->obeyed += count > 1 && actions[player][at] == sets->told[set];
        }
    }
}

static void step_play(struct step_sampler *sampler, int32_t play)
{
    const struct markov *game = sampler->game;
    int32_t joint = sampler->joints[play];
    struct play_progress *state = &sampler->states[play];
    sampler->rows[play] = game->first_row.items[state->place % game->states] + joint;
    sampler->objective += game->objective[sampler->rows[play]];
    sampler->sums[0]++;
    for (int32_t gauge = 0; gauge < game->gauge_count; gauge++) {
        sampler->sums[1 + gauge] += game->gauges[(size_t)joint * (size_t)game->gauge_count + (size_t)gauge];
    }
    *state = play_take_step(sampler->own, *state, joint, play == 0 ? &sampler->shown : NULL, &sampler->rng);
}

/* Gives the number of plays that go on. */
static int32_t tell_seat(const struct step_sampler *sampler, int32_t player, const int32_t *actions)
{
    const struct advised_game *advised = &sampler->own->advised;
    struct stepping_seat *seat = &sampler->seats[player];
    int32_t going = 0;
    for (int32_t at = 0; at < sampler->stepped; at++) {
        int32_t position = seat->positions[at];
        int32_t play = seat->play_at[position];
        struct play_progress state = sampler->states[play];
        seat->steps[at] = (struct play_step){
            .reward = markov_reward(sampler->game, sampler->rows[play], player),
            .play = position,
            .sequence = advised->seats[player].first_choice[seat->prompts[at]] + actions[at],
            .next = state.fate == STEP_ENDED ? -1 : advised_set(advised, state.entry, player),
            .fate = state.fate,
        };
        if (state.fate == STEP_GOES_ON) {
            seat->positions[going] = position;
            seat->prompts[going++] = seat->steps[at].next;
        }
    }
    return going;
}

static void end_round(const struct step_sampler *sampler)
{
    memcpy(sampler->kept, &sampler->shown, sizeof sampler->shown);
    for (int32_t play = 0; sampler->game->continuing && play < sampler->plays; play++) {
        cut_off_places(sampler)[play] = sampler->states[play].place + 1;
    }
    for (int32_t gauge = 0; gauge <= sampler->game->gauge_count; gauge++) {
        sampler->gauges[gauge] = sampler->sums[gauge] / (gauge > 0 ? sampler->sums[0] : sampler->plays);
    }
}

static void advance(void *state, const int32_t *const *actions)
{
    struct step_sampler *sampler = state;
    join_actions(sampler, actions);
    sampler->stepped = sampler->going;
    for (int32_t at = 0; at < sampler->stepped; at++) {
        step_play(sampler, sampler->seats[0].play_at[sampler->seats[0].positions[at]]);
    }
    for (int32_t player = 0; player < sampler->game->players; player++) {
        sampler->going = tell_seat(sampler, player, actions[player]);
    }
    if (sampler->going == 0) {
        end_round(sampler);
    }
}

const struct play_step *markov_last_steps(const void *state, int32_t player, size_t *count)
{
    const struct step_sampler *sampler = state;
    *count = (size_t)sampler->stepped;
    return sampler->seats[player].steps;
}

const int32_t *markov_play_at(const void *state, int32_t player)
{
    return ((const struct step_sampler *)state)->seats[player].play_at;
}

static bool is_over(const void *state)
{
    return ((const struct step_sampler *)state)->going == 0;
}

static struct seat_plays lots(const void *state, int32_t player, struct lot *none)
{
    (void)none;
    const struct step_sampler *sampler = state;
    const struct stepping_seat *seat = &sampler->seats[player];
    double obeyed = seat->choices > 0 ? seat->obeyed / seat->choices : 1;
    return (struct seat_plays){0, sampler->plays, sampler->own->advised.has_advice ? obeyed : NAN};
}

/* The outcomes are added by whoever keeps the steps. */
static struct round_totals totals(const void *state,
                                  double *outcomes) /* NOLINT(readability-non-const-parameter) */
{
    (void)outcomes;
    const struct step_sampler *sampler = state;
    double choices = 0;
    double obeyed = 0;
    for (const struct stepping_seat *seat = sampler->seats; seat < sampler->seats + sampler->game->players;
         seat++) {
        choices += seat->choices;
        obeyed += seat->obeyed;
    }
    return (struct round_totals){.objective = sampler->objective / sampler->plays,
                                 .leaving = choices > 0 ? (choices - obeyed) / choices : 0};
}

const struct play_sampler markov_sampler = {
    .size = sizeof(struct step_sampler),
    .init = init,
    .release = release,
    .deal = deal,
    .prompts = prompts,
    .advance = advance,
    .is_over = is_over,
    .lots = lots,
    .totals = totals,
};
