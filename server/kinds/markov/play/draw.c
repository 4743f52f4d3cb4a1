/* The chance moves of a play: the next state, the advice, forgiveness and the cut-off. */
#include "environment/sample.h"
#include "kinds/markov/play/play.h"

/* -1 if the play ends. */
static int32_t draw_state(const struct markov_environment *own, int32_t destination, struct rng *rng)
{
    const struct markov *game = own->advised.modes.game;
    if (destination < game->states) {
        return destination;
    }
    size_t count = 0;
    const struct ticket *tickets = markov_tickets(game, destination, &count);
    const double *sums = own->ticket_sums + (tickets - markov_tickets(game, game->states, &(size_t){0}));
    if (count == 0 || (sums[count - 1] < 1 - 1e-9 && rng_unit(rng) >= sums[count - 1])) {
        return -1;
    }
    return (int32_t)tickets[sample_sums(rng, sums, (int32_t)count)].state;
}

struct play_progress play_begin(const struct markov_environment *own, int32_t place, struct rng *rng)
{
    const struct advised_game *advised = &own->advised;
    place = place >= 0 ? place : draw_state(own, advised->modes.game->start, rng);
    int32_t first = advised->first[place];
    int32_t count = advised->first[place + 1] - first;
    return (struct play_progress){
        place, first + (count > 1 ? sample_sums(rng, own->advice_sums + first, count) : 0), STEP_GOES_ON};
}

static int32_t next_mode(const struct advised_game *advised, struct play_progress play, int32_t joint,
                         struct rng *rng)
{
    const struct markov *game = advised->modes.game;
    int32_t told = advised->entries[play.entry].joint;
    if (play.place >= game->states) {
        return rng_unit(rng) < advised->modes.forgive ? 0 : play.place / game->states;
    }
    if (advised->modes.count == 1 || joint == told) {
        return 0;
    }
    int32_t leaver = 0;
    while (markov_action(game, play.place, joint, leaver) == markov_action(game, play.place, told, leaver)) {
        leaver++;
    }
    return modes_after_leaving(&advised->modes, leaver);
}

struct play_progress play_take_step(const struct markov_environment *own, struct play_progress play,
                                    int32_t joint, struct shown_play *shown, struct rng *rng)
{
    const struct advised_game *advised = &own->advised;
    const struct markov *game = advised->modes.game;
    int32_t state =
        draw_state(own, game->next.items[game->first_row.items[play.place % game->states] + joint], rng);
    struct play_progress next = {.place = -1, .fate = STEP_ENDED};
    if (state >= 0) {
        next = play_begin(own, modes_node(&advised->modes, next_mode(advised, play, joint, rng), state), rng);
        next.fate = rng_unit(rng) < game->discount ? STEP_GOES_ON : STEP_CUT_OFF;
    }
    if (shown != NULL) {
        if (shown->steps < SHOWN_STEPS) {
            shown->first[(int)shown->steps] =
                (struct shown_step){play.place, advised->entries[play.entry].joint, joint};
        }
        shown->steps++;
        shown->fate = next.fate;
    }
    return next;
}
