/* Makes the environment of a Markov game. */
#include "kinds/markov/parts.h"
#include "kinds/markov/play/play.h"

/* A round's steps are kept until it is paid, for each seat. */
#define MOST_STEPS_OF_A_ROUND 2e7
#define MOST_REVEALED_ROWS 64

void markov_name_place(const struct modes *modes, int32_t place, struct buffer *name)
{
    buffer_append_text(name, markov_state_label(modes->game, place % modes->game->states));
    if (place >= modes->game->states) {
        buffer_printf(name, ", punishing %s",
                      markov_player_name(modes->game, place / modes->game->states - 1));
    }
}

static void name_action(const struct environment *environment, int32_t player, int32_t infoset,
                        int32_t action, struct buffer *name)
{
    const struct advised_game *advised = &markov_environment_of(environment)->advised;
    const struct markov *game = advised->modes.game;
    buffer_append_text(name, markov_action_label(game, advised->seats[player].place[infoset] % game->states,
                                                 player, action));
}

static void name_infoset(const struct environment *environment, int32_t player, int32_t infoset,
                         struct buffer *name)
{
    const struct advised_game *advised = &markov_environment_of(environment)->advised;
    markov_name_place(&advised->modes, advised->seats[player].place[infoset], name);
    if (advised->has_advice) {
        buffer_append_text(name, ", advised ");
        name_action(environment, player, infoset, advised->seats[player].told[infoset], name);
    }
}

/* The rewards of the state's first joint actions. */
static void describe_payoffs(const struct environment *environment, int32_t player, int32_t infoset,
                             struct buffer *text)
{
    const struct advised_game *advised = &markov_environment_of(environment)->advised;
    const struct markov *game = advised->modes.game;
    int32_t state = infoset >= 0 ? advised->seats[player].place[infoset] % game->states : -1;
    buffer_append_text(text, state >= 0 ? "The payoffs of this step:\n" : "");
    for (int32_t joint = 0; state >= 0 && joint < markov_rows(game, state); joint++) {
        if (joint == MOST_REVEALED_ROWS) {
            buffer_printf(text, "This step has %d more joint actions.\n", markov_rows(game, state) - joint);
            return;
        }
        for (int32_t other = 0; other < game->players; other++) {
            buffer_printf(text, "%s%s plays %s and gets %g", other > 0 ? "; " : "",
                          markov_player_name(game, other),
                          markov_action_label(game, state, other, markov_action(game, state, joint, other)),
                          markov_reward(game, game->first_row.items[state] + joint, other));
        }
        buffer_append_text(text, ".\n");
    }
}

static void target_outcomes(const struct environment *environment, double *outcomes)
{
    SCOPED(expectations_free) struct expectations truth = {0};
    bool known =
        seating_has_target(&environment->seating) &&
        expectations_init(&truth, environment, false, 1U << QUANTITY_REACH, &(struct error){0}) == STATUS_OK;
    for (int32_t outcome = 0; outcome < environment->outcomes; outcome++) {
        outcomes[outcome] = known ? 0 : NAN;
    }
    if (known) {
        expectations_evaluate_obedient(&truth, NULL);
        expectations_add_outcomes(&truth, truth.obedient, NULL, outcomes);
    }
}

static void free_environment(struct environment *environment)
{
    advised_free(&((struct markov_environment *)environment)->advised);
    free(environment);
}

static const struct environment_calls calls = {
    .utilities = &markov_utilities,
    .sampler = &markov_sampler,
    .name_infoset = name_infoset,
    .name_action = name_action,
    .describe_payoffs = describe_payoffs,
    .target_outcomes = target_outcomes,
    .free = free_environment,
};

static const struct step_calls step_calls = {
    .best_values = markov_best_values,
    .utility = markov_utility,
    .obeyed = markov_obeyed,
    .measure = markov_measure,
    .keep_play = markov_keep_play,
    .connect = markov_connect,
    .play_at = markov_play_at,
    .last_steps = markov_last_steps,
};

static void add_seat(struct markov_environment *own, int32_t player)
{
    struct advised_game *advised = &own->advised;
    const struct advised_seat *sets = &advised->seats[player];
    struct seat *seat = &own->environment.seating.seats[player];
    int32_t *outcomes = arena_array(&advised->arena, (size_t)advised_choices(sets), sizeof *outcomes);
    *seat = (struct seat){
        .weight = 1,
        .treeplex = {.infosets = sets->sets, .sequences = advised_choices(sets), .first = sets->first_choice},
        .obedient = advised->has_advice ? sets->obedient : NULL,
        .outcomes = outcomes,
    };
    arena_fill(&advised->arena, seat->treeplex.parent, sets->sets);
    for (int32_t set = 0; !advised->arena.failed && set < sets->sets; set++) {
        for (int32_t choice = sets->first_choice[set]; choice < sets->first_choice[set + 1]; choice++) {
            outcomes[choice] = markov_outcome(advised->modes.game, sets->place[set], player) + choice -
                               sets->first_choice[set];
        }
    }
    seating_count_next(&own->environment.seating);
}

static void sum_chances(struct markov_environment *own)
{
    struct advised_game *advised = &own->advised;
    const struct markov *game = advised->modes.game;
    int32_t places = modes_places(&advised->modes);
    double *sums = arena_fill(&advised->arena, own->ticket_sums, markov_ticket_count(game));
    arena_fill(&advised->arena, own->advice_sums, advised->first[places]);
    for (int32_t lottery = game->states; !advised->arena.failed && lottery < markov_destinations(game);
         lottery++) {
        size_t count = 0;
        double sum = 0;
        for (const struct ticket *ticket = markov_tickets(game, lottery, &count); count-- > 0; ticket++) {
            *sums++ = sum += ticket->chance;
        }
    }
    for (int32_t place = 0; !advised->arena.failed && place < places; place++) {
        double sum = 0;
        for (int32_t entry = advised->first[place]; entry < advised->first[place + 1]; entry++) {
            own->advice_sums[entry] = sum += advised->entries[entry].chance;
        }
    }
}

static struct step_rules make_rules(const struct game_outline *outline, struct play_setup options)
{
    const struct markov *game = outline->own;
    struct payoff_range step = outline->payoffs;
    if (game->can_end) {
        step = (struct payoff_range){fmin(step.least, 0), fmax(step.most, 0)};
    }
    size_t places = options.sampled && game->continuing ? (size_t)options.playouts : 0;
    return (struct step_rules){.calls = &step_calls,
                               .discount = game->discount,
                               .longest = game->longest,
                               .spread = game->longest * reward_range(step),
                               .gauges = outline->gauges.count,
                               .kept = sizeof(struct shown_play) / sizeof(double) + places};
}

enum status markov_open(const struct problem *problem, const struct solution *solution,
                        struct play_setup options, struct environment **environment, struct error *error)
{
    const struct markov *game = problem->game.own;
    double steps = (double)options.playouts * game->longest * game->players;
    if (options.sampled && steps > MOST_STEPS_OF_A_ROUND) {
        return error_field(
            error, "playouts",
            "a round's plays could take %.3g steps, counted for each player, and the most is %g; "
            "use fewer playouts, a lower discount or feedback full",
            steps, MOST_STEPS_OF_A_ROUND);
    }
    struct markov_environment *own = array_new(1, sizeof *own);
    TRY(memory_status(own, error));
    *environment = &own->environment;
    own->rules = make_rules(&problem->game, options);
    own->environment = (struct environment){.calls = &calls,
                                            .payoffs = problem->game.payoffs,
                                            .believed_payoffs = problem->game.payoffs,
                                            .outcomes = problem->game.outcomes,
                                            .steps = &own->rules};
    TRY(advised_open(&own->advised, markov_modes(problem), &solution->advice, error));
    TRY(memory_status(arena_fill(&own->advised.arena, own->environment.seating.seats, game->players), error));
    for (int32_t player = 0; player < game->players; player++) {
        add_seat(own, player);
    }
    sum_chances(own);
    return memory_status(!own->advised.arena.failed, error);
}
