#include "kinds/markov/solver/worth.h"

void worth_init(struct advice_worth *worth, struct modes modes, struct arena *arena)
{
    int32_t nodes = modes_nodes(&modes);
    *worth = (struct advice_worth){.modes = modes};
    arena_fill(arena, worth->objective, nodes);
    arena_fill(arena, worth->steps, nodes);
    arena_fill(arena, worth->visits, nodes);
    arena_fill(arena, worth->obeying, modes.game->players);
    arena_fill(arena, worth->best, modes.game->players);
    arena_fill(arena, worth->best_visits, modes.game->players);
    for (int32_t player = 0; !arena->failed && player < modes.game->players; player++) {
        arena_fill(arena, worth->obeying[player], nodes);
        arena_fill(arena, worth->best[player], nodes);
        arena_fill(arena, worth->best_visits[player], nodes);
    }
}

static enum status find_for_player(struct advice_worth *worth, const struct advised_game *advised,
                                   int32_t player, bool with_visits, struct error *error)
{
    SCOPED(arena_free) struct arena arena = {0};
    struct process process;
    const double *obedient = advised->obedient[player];
    size_t choices = (size_t)advised_choices(&advised->seats[player]);
    double *policy = arena_array(&arena, choices, sizeof *policy);
    process_init(&process, advised, player, &arena);
    TRY(memory_status(!arena.failed, error));
    process_face(&process, advised->obedient);
    process_follow(&process, obedient);
    process_values(&process, obedient, process.reward, worth->obeying[player]);
    if (player == 0) {
        process_values(&process, obedient, process.objective, worth->objective);
        process_values(&process, obedient, NULL, worth->steps);
    }
    if (player == 0 && with_visits) {
        process_visits(&process, worth->visits);
    }
    memcpy(policy, obedient, choices * sizeof *policy);
    process_optimise(&process, process.reward, policy, worth->best[player]);
    if (with_visits) {
        process_visits(&process, worth->best_visits[player]);
    }
    return STATUS_OK;
}

static double price_from(const struct advice_worth *worth, int32_t node)
{
    double sum = 0;
    for (int32_t player = 0; player < worth->modes.game->players; player++) {
        sum += fmax(0, worth->best[player][node] - worth->obeying[player][node]);
    }
    return sum;
}

enum status worth_find(struct advice_worth *worth, const struct buffer *advice, bool with_visits,
                       struct error *error)
{
    SCOPED(advised_free) struct advised_game advised = {0};
    TRY(buffer_status(advice, error));
    TRY(advised_open(&advised, worth->modes, advice, error));
    for (int32_t player = 0; player < worth->modes.game->players; player++) {
        TRY(find_for_player(worth, &advised, player, with_visits, error));
    }
    int32_t start = modes_start(&worth->modes);
    worth->figures =
        (struct worth_figures){worth->objective[start], price_from(worth, start), 0, worth->steps[start]};
    for (int32_t place = 0; place < modes_places(&worth->modes); place++) {
        worth->figures.largest_price = fmax(worth->figures.largest_price, price_from(worth, place));
    }
    return STATUS_OK;
}
