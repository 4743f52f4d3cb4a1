/* The coin game, after Lerer and Peysakhovich (2017), on a torus. */
#include <math.h>

#include "kinds/markov/game/sources.h"

enum {
    SIDE,
    DISCOUNT,
    PARAMETERS
};

/* The parts of a key. The first three are cells, counted row by row. */
enum {
    RED,
    BLUE,
    COIN,
    OWNER,
    KEY_SIZE
};

static const char *const colours[] = {"Red", "Blue"};

static const char *const action_names[] = {"up", "down", "left", "right", NULL};
static const struct direction {
    int32_t down;
    int32_t right;
} directions[] = {{-1, 0}, {1, 0}, {0, -1}, {0, 1}};

static void name_player(const void *context, int32_t player, struct buffer *name)
{
    (void)context;
    buffer_append_text(name, colours[player]);
}

/* Shares the chance among the cells on which the key has no player. */
static void drop_coin(int32_t cells, double chance, struct explorer *explorer)
{
    int32_t *key = explorer_key(explorer);
    int32_t free_cells = cells - (key[RED] == key[BLUE] ? 1 : 2);
    for (key[COIN] = 0; key[COIN] < cells; key[COIN]++) {
        if (key[COIN] != key[RED] && key[COIN] != key[BLUE]) {
            explorer_go(explorer, chance / free_cells);
        }
    }
}

static void start(const void *context, struct explorer *explorer)
{
    int32_t side = *(const int32_t *)context;
    int32_t cells = side * side;
    int32_t *key = explorer_key(explorer);
    for (key[OWNER] = RED; key[OWNER] <= BLUE; key[OWNER]++) {
        for (int32_t pair = 0; pair < cells * cells; pair++) {
            key[RED] = pair / cells;
            key[BLUE] = pair % cells;
            if (key[RED] != key[BLUE]) {
                drop_coin(cells, 0.5 / cells / (cells - 1), explorer);
            }
        }
    }
}

static void name_state(const void *context, const int32_t *state, struct buffer *name)
{
    int32_t side = *(const int32_t *)context;
    buffer_printf(name, "Red at %c%d, Blue at %c%d, %s's coin at %c%d", 'a' + state[RED] % side,
                  1 + state[RED] / side, 'a' + state[BLUE] % side, 1 + state[BLUE] / side,
                  colours[state[OWNER]], 'a' + state[COIN] % side, 1 + state[COIN] / side);
}

static void step(const void *context, struct move *move, struct explorer *explorer)
{
    int32_t side = *(const int32_t *)context;
    int32_t *next = memcpy(explorer_key(explorer), move->state, KEY_SIZE * sizeof *next);
    for (int32_t player = RED; player <= BLUE; player++) {
        const struct direction *to = &directions[move->actions[player]];
        next[player] = (next[player] / side + to->down + side) % side * side +
                       (next[player] % side + to->right + side) % side;
        if (next[player] == next[COIN]) {
            move->rewards[player] += 1;
            move->rewards[next[OWNER]] -= player == next[OWNER] ? 0 : 2;
        }
    }
    if (next[RED] != next[COIN] && next[BLUE] != next[COIN]) {
        explorer_go(explorer, 1);
        return;
    }
    next[OWNER] = BLUE - next[OWNER];
    drop_coin(side * side, 1, explorer);
}

static enum status make(const struct builtin_call *call, const struct game_limits *limits,
                        struct markov **game, struct error *error)
{
    int32_t side = builtin_call_count(call, SIDE, 2);
    double discount = builtin_call_amount(call, DISCOUNT);
    TRY(error->status);
    if (discount > 1) {
        return builtin_call_refuse(call, DISCOUNT, "a number from 0 to 1");
    }
    double cells = (double)side * side;
    struct markov_rules rules = {
        .players = 2,
        .key_size = KEY_SIZE,
        .key_bound = (int32_t)fmin(cells, INT32_MAX),
        .least_rows = 2 * cells * (cells - 1) * (cells - 1) * 16,
        .context = &side,
        .name_player = name_player,
        .start = start,
        .name_state = name_state,
        .actions = action_names,
        .step = step,
    };
    TRY(markov_explore(&rules, limits, game, error));
    (*game)->discount = discount;
    return STATUS_OK;
}

const struct markov_family family_coins = {
    {"coins", "A Markov game on a grid, where taking the other's coin brings 1 and costs its owner 2",
     PARAMETERS,
     (const struct builtin_parameter[]){{"side", "3", "The cells along a side, from 2"},
                                        {"discount", "0.96", "The chance that a play goes on after a step"}}},
    make};
