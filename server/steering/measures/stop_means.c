#include "steering/measures/stop_means.h"

void stop_means_init(struct stop_means *means, int64_t round, int32_t players, size_t row_size,
                     struct arena *arena)
{
    size_t size = row_size + PLAYER_FIGURES * (size_t)players;
    *means = (struct stop_means){round, players, row_size, .count = STOP_SIDES * size};
    arena_fill(arena, means->numbers, means->count);
    for (size_t side = 0; !arena->failed && side < STOP_SIDES; side++) {
        means->rows[side] = means->numbers + side * size;
        means->figures[side] = (struct player_figures *)(means->rows[side] + row_size);
    }
}

int64_t stop_means_rounds(const struct stop_means *means, enum stop_side side, int64_t played)
{
    if (means->count == 0 || (side == STOP_BEFORE && means->round == 0)) {
        return 0;
    }
    int64_t rounds = played - means->round;
    if (side == STOP_BEFORE) {
        rounds = (rounds < 0 ? rounds : 0) + last_tenth(means->round);
    }
    return rounds > 0 ? rounds : 0;
}

void stop_means_add(struct stop_means *means, int64_t round, const double *row,
                    const struct player_figures *figures)
{
    enum stop_side side = round > means->round ? STOP_AFTER : STOP_BEFORE;
    int64_t rounds = stop_means_rounds(means, side, round);
    if (rounds == 0) {
        return;
    }
    running_means(means->rows[side], row, means->row_size, rounds);
    running_figures(means->figures[side], figures, means->players, rounds);
}
