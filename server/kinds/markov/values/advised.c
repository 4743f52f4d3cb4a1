#include "kinds/markov/values/advised.h"

#define STORED_ENTRY_SIZE (sizeof(uint32_t) + sizeof(double))

void advised_write_place(const double *chances, int32_t count, struct buffer *advice)
{
    uint32_t possible = 0;
    for (int32_t joint = 0; joint < count; joint++) {
        possible += chances[joint] > 0;
    }
    buffer_put_u32(advice, possible);
    for (int32_t joint = 0; joint < count; joint++) {
        if (chances[joint] > 0) {
            buffer_put_u32(advice, (uint32_t)joint);
            buffer_put_f64(advice, chances[joint]);
        }
    }
}

static bool read_advice(struct advised_game *advised, struct cursor stored)
{
    const struct markov *game = advised->modes.game;
    int32_t entry = 0;
    for (int32_t place = 0; place < modes_places(&advised->modes); place++) {
        uint32_t count = advised->has_advice ? cursor_u32(&stored) : 1;
        if (advised->has_advice && count > stored.left / STORED_ENTRY_SIZE) {
            return false;
        }
        double sum = 0;
        for (; count > 0; count--, entry++) {
            uint32_t joint = advised->has_advice ? cursor_u32(&stored) : 0;
            double chance = advised->has_advice ? cursor_f64(&stored) : 1;
            if (joint >= (uint32_t)markov_rows(game, place % game->states) || !(chance > 0)) {
                return false;
            }
            advised->entries[entry] = (struct advised_joint){(int32_t)joint, chance};
            sum += chance;
        }
        advised->first[place + 1] = entry;
        if (!(fabs(sum - 1) < 1e-9)) {
            return false;
        }
    }
    return stored.left == 0;
}

/* Adds the player's sets at a place, in the order of the actions that it is told. */
static void add_sets(struct advised_game *advised, int32_t player, int32_t place, double *chances,
                     int32_t *sets)
{
    const struct markov *game = advised->modes.game;
    struct advised_seat *seat = &advised->seats[player];
    int32_t state = place % game->states;
    int32_t actions = markov_actions(game, state, player);
    int32_t stride = markov_stride(game, state, player);
    memset(chances, 0, (size_t)actions * sizeof *chances);
    for (int32_t entry = advised->first[place]; entry < advised->first[place + 1]; entry++) {
        chances[advised->entries[entry].joint / stride % actions] += advised->entries[entry].chance;
    }
    for (int32_t action = 0; action < actions; action++) {
        if (chances[action] > 0) {
            int32_t set = sets[action] = seat->sets++;
            seat->place[set] = place;
            seat->told[set] = advised->has_advice ? action : -1;
            seat->chance[set] = chances[action];
            seat->first_choice[set + 1] = seat->first_choice[set] + actions;
        }
    }
    seat->first_set[place + 1] = seat->sets;
    for (int32_t entry = advised->first[place]; entry < advised->first[place + 1]; entry++) {
        advised->entry_sets[(size_t)entry * (size_t)game->players + (size_t)player] =
            sets[advised->entries[entry].joint / stride % actions];
    }
}

static enum status add_seat(struct advised_game *advised, int32_t player, struct error *error)
{
    const struct markov *game = advised->modes.game;
    struct advised_seat *seat = &advised->seats[player];
    int32_t places = modes_places(&advised->modes);
    int32_t entries = advised->first[places];
    int32_t most_actions = 0;
    double most_choices = 1;
    for (int32_t place = 0; place < places; place++) {
        int32_t actions = markov_actions(game, place % game->states, player);
        most_actions = actions > most_actions ? actions : most_actions;
        most_choices += actions * fmin(actions, advised->first[place + 1] - advised->first[place]);
    }
    SCOPED_ARRAY(double, chances, most_actions);
    SCOPED_ARRAY(int32_t, sets, most_actions);
    arena_fill(&advised->arena, seat->first_set, places + 1L);
    arena_fill(&advised->arena, seat->first_choice, entries + 1L);
    arena_fill(&advised->arena, seat->place, entries);
    arena_fill(&advised->arena, seat->told, entries);
    arena_fill(&advised->arena, seat->chance, entries);
    TRY(memory_status(chances && sets && !advised->arena.failed && most_choices < INT32_MAX, error));
    seat->first_choice[0] = 1;
    for (int32_t place = 0; place < places; place++) {
        add_sets(advised, player, place, chances, sets);
    }
    TRY(memory_status(arena_fill(&advised->arena, seat->obedient, advised_choices(seat)), error));
    advised->obedient[player] = seat->obedient;
    seat->obedient[0] = 1;
    for (int32_t set = 0; advised->has_advice && set < seat->sets; set++) {
        seat->obedient[seat->first_choice[set] + seat->told[set]] = 1;
    }
    return STATUS_OK;
}

enum status advised_open(struct advised_game *advised, struct modes modes, const struct buffer *advice,
                         struct error *error)
{
    const struct markov *game = modes.game;
    *advised = (struct advised_game){.modes = modes, .has_advice = advice->size > 0};
    size_t entries = advised->has_advice ? advice->size / STORED_ENTRY_SIZE : (size_t)modes_places(&modes);
    arena_fill(&advised->arena, advised->first, modes_places(&modes) + 1L);
    arena_fill(&advised->arena, advised->entries, entries);
    arena_fill(&advised->arena, advised->entry_sets, entries * (size_t)game->players);
    arena_fill(&advised->arena, advised->seats, game->players);
    arena_fill(&advised->arena, advised->obedient, game->players);
    arena_fill(&advised->arena, advised->order, modes_nodes(&modes));
    TRY(memory_status(!advised->arena.failed, error));
    if (!read_advice(advised, cursor_make(advice->data, advice->size))) {
        return solution_refuse(error);
    }
    for (int32_t at = 0; at < modes_nodes(&modes); at++) {
        advised->order[at] = modes_node(&modes, at % modes.count, game->order[at / modes.count]);
    }
    for (int32_t player = 0; player < game->players; player++) {
        TRY(add_seat(advised, player, error));
    }
    return STATUS_OK;
}

void advised_free(struct advised_game *advised)
{
    arena_free(&advised->arena);
}
