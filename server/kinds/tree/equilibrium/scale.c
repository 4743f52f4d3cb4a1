#include "kinds/tree/equilibrium/scale.h"

#include "common/array.h"

/* A sum of a terminal's payoffs that is under this share of them is a rounding error. */
#define RESIDUE 1e-12
/* Amounts under RESIDUE are rounding errors too, where all others are this many times as large. */
#define RESIDUE_GAP 1e9

static double amount_at(const struct game *game, const double *objective, int32_t player, int32_t terminal)
{
    return player < 0 ? objective[terminal] : game_payoff(game, terminal, player);
}

static int compare(const void *left, const void *right)
{
    long double a = *(const long double *)left;
    long double b = *(const long double *)right;
    return (a > b) - (a < b);
}

/* Overwrites `amounts`. */
static struct scale scale_of(long double *amounts, size_t count)
{
    qsort(amounts, count, sizeof *amounts, compare);
    struct scale scale = {amounts[count / 2], 1};
    size_t others = 0;
    for (size_t i = 0; i < count; i++) {
        if (amounts[i] != scale.centre) {
            amounts[others++] = fabsl(amounts[i] - scale.centre);
        }
    }
    if (others > 0) {
        qsort(amounts, others, sizeof *amounts, compare);
        scale.unit = fmaxl(amounts[(others - 1) / 2], amounts[others - 1] * 1e-6L);
    }
    return scale;
}

bool scales_make(struct scales *scales, const struct game *game, const double *objective)
{
    size_t count = (size_t)game->terminal_count;
    SCOPED_ARRAY(long double, amounts, count);
    scales->players = array_new((size_t)game->players, sizeof *scales->players);
    bool room = amounts && scales->players;
    for (int32_t player = -1; room && player < game->players; player++) {
        for (int32_t terminal = 0; terminal < game->terminal_count; terminal++) {
            amounts[terminal] = amount_at(game, objective, player, terminal);
        }
        *(player < 0 ? &scales->objective : &scales->players[player]) = scale_of(amounts, count);
    }
    return room;
}

static double size_at(const struct game *game, int32_t terminal, double amount)
{
    for (int32_t player = 0; player < game->players; player++) {
        if (fabs(amount) < RESIDUE * fabs(game_payoff(game, terminal, player))) {
            return 0;
        }
    }
    return fabs(amount);
}

/* Computed payoffs hold such leftovers as 0.1 + 0.2 - 0.3. Gives the size of the largest, or 0. */
static double largest_residue(const struct game *game, const double *objective, int32_t player)
{
    double below = 0;
    double above = INFINITY;
    for (int32_t terminal = 0; terminal < game->terminal_count; terminal++) {
        double size = fabs(amount_at(game, objective, player, terminal));
        below = size < RESIDUE ? fmax(below, size) : below;
        above = size < RESIDUE ? above : fmin(above, size);
    }
    return isfinite(above) && above >= RESIDUE_GAP * below ? below : 0;
}

struct scale scale_reached(const struct game *game, const double *objective, int32_t player,
                           const double *outcome)
{
    struct scale scale = {0, 0};
    long double least = INFINITY;
    double residue = largest_residue(game, objective, player);
    for (int32_t terminal = 0; terminal < game->terminal_count; terminal++) {
        double amount = amount_at(game, objective, player, terminal);
        amount = fabs(amount) > residue ? amount : 0;
        long double size = player < 0 ? size_at(game, terminal, amount) : fabs(amount);
        scale.centre += (long double)outcome[terminal] * amount;
        scale.unit += outcome[terminal] * size;
        least = size > 0 && size < least ? size : least;
    }
    if (isinf(least)) {
        scale.unit = 0;
    } else if (!(scale.unit >= least / 2)) {
        scale.unit = 1000 * least;
    }
    return scale;
}
