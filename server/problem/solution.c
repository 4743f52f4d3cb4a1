/* A solution's stored form: the version, the game's size, the value, the bound, the gains, the method, the
 * advice, and from version 2 the net value, the prices and whether it is optimal. */
#include "problem/solution.h"

#include <math.h>

#include "common/array.h"
#include "common/text/text.h"
#include "protocol/document.h"

#define SOLUTION_VERSION 2

enum status solution_start(struct solution *solution, int32_t players, struct error *error)
{
    *solution = (struct solution){.deviation_gains = array_new((size_t)players, sizeof(double)),
                                  .prices = array_new((size_t)players, sizeof(double))};
    return solution->deviation_gains && solution->prices ? STATUS_OK : error_no_memory(error);
}

void solution_free(struct solution *solution)
{
    buffer_free(&solution->advice);
    free(solution->deviation_gains);
    free(solution->prices);
    *solution = (struct solution){0};
}

double solution_price(const struct solution *solution, int32_t players)
{
    double sum = 0;
    for (int32_t player = 0; player < players; player++) {
        sum += solution->prices[player];
    }
    return sum;
}

json_t *solution_describe(const struct solution *solution, int32_t players)
{
    double largest_gain = 0;
    for (int32_t player = 0; player < players; player++) {
        largest_gain = fmax(largest_gain, solution->deviation_gains[player]);
    }
    return json_pack("{s:f, s:o, s:f, s:o, s:f, s:o, s:f, s:b}", "value", solution->value, "upper_bound",
                     document_number(solution->upper_bound), "max_deviation_gain", largest_gain,
                     "deviation_gains", document_numbers(solution->deviation_gains, (size_t)players), "price",
                     solution_price(solution, players), "prices",
                     document_numbers(solution->prices, (size_t)players), "net_value", solution->net_value,
                     "optimal", solution->optimal);
}

/* A tree's advice starts with its count of plans, and stands as it is. Any other is a block after a count of
 * 0. */
static bool is_bare(const struct game_outline *game)
{
    return (game->kind->offers & OFFERS_TREE) != 0;
}

void solution_save(const struct solution *solution, const struct game_outline *game, struct buffer *bytes)
{
    buffer_put_u32(bytes, SOLUTION_VERSION);
    buffer_put_u32(bytes, (uint32_t)game->players);
    buffer_put_u32(bytes, (uint32_t)game->infosets);
    buffer_put_f64(bytes, solution->value);
    buffer_put_f64(bytes, solution->upper_bound);
    buffer_append(bytes, solution->deviation_gains, (size_t)game->players * sizeof(double));
    buffer_put_block(bytes, solution->method, strlen(solution->method));
    if (is_bare(game)) {
        buffer_append(bytes, solution->advice.data, solution->advice.size);
    } else {
        buffer_put_u32(bytes, 0);
        buffer_put_block(bytes, solution->advice.data, solution->advice.size);
    }
    buffer_put_f64(bytes, solution->net_value);
    buffer_append(bytes, solution->prices, (size_t)game->players * sizeof(double));
    buffer_put_u32(bytes, solution->optimal);
    bytes->failed |= solution->advice.failed;
}

enum status solution_refuse(struct error *error)
{
    return error_set(error, STATUS_INVALID, "the stored equilibrium is damaged, or is for another game");
}

static bool read_finite(struct cursor *bytes, double *numbers, int32_t count)
{
    bool finite = true;
    for (int32_t at = 0; at < count; at++) {
        numbers[at] = cursor_f64(bytes);
        finite = finite && isfinite(numbers[at]);
    }
    return finite && !bytes->failed;
}

static bool read_method(struct cursor *bytes, struct solution *solution)
{
    char method[sizeof solution->method] = "";
    struct cursor name = cursor_block(bytes);
    if (bytes->failed || name.left >= sizeof method) {
        return false;
    }
    cursor_read(&name, method, name.left);
    text_copy(solution->method, sizeof solution->method, method);
    return true;
}

/* The advice is all but the last `after` bytes. */
static bool read_advice(struct cursor *bytes, size_t after, const struct game_outline *game,
                        struct solution *solution)
{
    if (bytes->left <= after) {
        return false;
    }
    struct cursor advice = cursor_make(bytes->next, bytes->left - after);
    *bytes = cursor_make(advice.next + advice.left, after);
    if (!is_bare(game)) {
        cursor_u32(&advice);
        advice = cursor_block(&advice);
    }
    buffer_append(&solution->advice, advice.next, advice.left);
    return advice.left > 0;
}

enum status solution_load(struct cursor *bytes, const struct game_outline *game, struct solution *solution,
                          struct error *error)
{
    int32_t players = game->players;
    TRY(solution_start(solution, players, error));
    uint32_t version = cursor_u32(bytes);
    if (!bytes->failed && (version < 1 || version > SOLUTION_VERSION)) {
        return error_set(error, STATUS_INVALID,
                         "the stored equilibrium has version %u; this release reads 1 to %d", version,
                         SOLUTION_VERSION);
    }
    size_t after = version > 1 ? (1 + (size_t)players) * sizeof(double) + sizeof(uint32_t) : 0;
    if (cursor_u32(bytes) != (uint32_t)players || cursor_u32(bytes) != (uint32_t)game->infosets ||
        !read_finite(bytes, &solution->value, 1) || !read_finite(bytes, &solution->upper_bound, 1) ||
        !read_finite(bytes, solution->deviation_gains, players) || !read_method(bytes, solution) ||
        !read_advice(bytes, after, game, solution)) {
        return solution_refuse(error);
    }
    solution->net_value = solution->value;
    if (version > 1 &&
        !(read_finite(bytes, &solution->net_value, 1) && read_finite(bytes, solution->prices, players))) {
        return solution_refuse(error);
    }
    solution->optimal = version == 1 || cursor_u32(bytes) != 0;
    return buffer_status(&solution->advice, error);
}
