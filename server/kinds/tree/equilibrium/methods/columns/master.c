/* Rows and columns are both vectors over the sequences, and an entry of the LP is their product. A row is a
 * deviation less obedience. A plan's column is its utilities, and a payment's has a 1 at its sequence. */
#include "kinds/tree/equilibrium/methods/columns/master.h"

#include <math.h>

#include "common/containers/arena.h"
#include "common/containers/int_list.h"
#include "lp/simplex.h"

#define LEAST_DEVIATION_GAIN 5e-10
#define NO_ENTRY 1e-14
/* Where the mixture does not go, a deviation answers the sum of all plans, which is given this weight. */
#define TIE_BREAK 1e-13
/* Solves for which a row or a plan may be idle. */
#define MOST_IDLE_SOLVES 30

struct line {
    struct int_list sequences;
    double *values;
    double objective; /* of a plan; else 0 */
    int32_t plan;     /* of a column; else -1 */
    int32_t idle;
};

struct lines {
    struct line *items;
    size_t count;
    size_t capacity;
};

struct master {
    const struct incentive_lp *incentives;
    struct arena arena;
    struct simplex *simplex;
    struct lines rows;
    struct lines columns;
    struct groups next; /* by sequence, the sets that follow it */
    double penalty;
    double work;
    double value_at_drop;
    bool *has_payment; /* [sequences] */
    int32_t *best;     /* [infosets] the deviation's sequence */
    /* Each is [sequences]. */
    double *dense; /* zeros between uses */
    double *typical;
    double *mixed;
    double *value;
    double *entries; /* a number per row or per column */
    size_t entry_capacity;
    struct int_list list;
};

static double product(const struct line *line, const double *dense)
{
    double sum = 0;
    for (size_t i = 0; i < line->sequences.count; i++) {
        sum += line->values[i] * dense[line->sequences.items[i]];
    }
    return fabs(sum) > NO_ENTRY ? sum : 0;
}

static void scatter(const struct line *line, double weight, double *dense)
{
    for (size_t i = 0; weight != 0 && i < line->sequences.count; i++) {
        dense[line->sequences.items[i]] += weight * line->values[i];
    }
}

static void line_free(struct line *line)
{
    free(line->sequences.items);
    free(line->values);
}

/* Moves the sequences in `list`, with their values in `dense`, into a new line, and finds its products with
 * the others. */
static bool add_line(struct master *master, struct lines *lines, int32_t plan, const struct lines *others)
{
    struct line line = {.values = array_new(master->list.count, sizeof *line.values), .plan = plan};
    int_list_append(&line.sequences, master->list.items, master->list.count);
    if (line.values == NULL || line.sequences.failed || master->list.failed ||
        !array_reserve(lines->items, lines->capacity, lines->count + 1) ||
        !array_reserve(master->entries, master->entry_capacity, lines->count + others->count + 1)) {
        line_free(&line);
        return false;
    }
    for (size_t other = 0; other < others->count; other++) {
        master->entries[other] = product(&others->items[other], master->dense);
        master->work += (double)others->items[other].sequences.count;
    }
    for (size_t i = 0; i < line.sequences.count; i++) {
        line.values[i] = master->dense[line.sequences.items[i]];
        master->dense[line.sequences.items[i]] = 0;
    }
    lines->items[lines->count++] = line;
    master->list.count = 0;
    return true;
}

/* Rounding can make a row seem broken, or a plan seem to gain, though the LP has it. It would then be added
 * for ever. Empties `list` if it makes one of the lines. */
static bool drop_repeat(struct master *master, const struct lines *lines, double objective)
{
    for (size_t at = 0; at < lines->count; at++) {
        const struct line *line = &lines->items[at];
        bool same = line->objective == objective && line->sequences.count == master->list.count;
        for (size_t i = 0; same && i < line->sequences.count; i++) {
            same = line->values[i] == master->dense[line->sequences.items[i]];
        }
        if (same) {
            scatter(line, -1, master->dense);
            master->list.count = 0;
            return true;
        }
    }
    return false;
}

static void put(struct master *master, int32_t sequence, double value)
{
    int_list_push(&master->list, sequence);
    master->dense[sequence] = value;
}

enum status master_new(const struct incentive_lp *incentives, double penalty, struct master **master,
                       struct error *error)
{
    const struct treeplex *seats = &incentives->seats;
    struct master *made = *master = array_new(1, sizeof *made);
    TRY(memory_status(made != NULL, error));
    *made = (struct master){.incentives = incentives, .penalty = penalty, .value_at_drop = -INFINITY};
    arena_fill(&made->arena, made->has_payment, seats->sequences);
    arena_fill(&made->arena, made->best, seats->infosets);
    arena_fill(&made->arena, made->dense, seats->sequences);
    arena_fill(&made->arena, made->typical, seats->sequences);
    arena_fill(&made->arena, made->mixed, seats->sequences);
    arena_fill(&made->arena, made->value, seats->sequences);
    SCOPED(lp_free) struct lp lp = {0};
    bool room = !made->arena.failed &&
                groups_make(&made->next, seats->parent, seats->infosets, seats->sequences) &&
                lp_make(&lp, 1, 0, &(struct entries){0});
    if (room) {
        lp.bound[0] = lp.is_equality[0] = true;
        put(made, 0, 1);
    }
    return room && add_line(made, &made->rows, -1, &made->columns)
               ? simplex_new(&lp, false, &made->simplex, error)
               : error_no_memory(error);
}

void master_free(struct master *master)
{
    if (master == NULL) {
        return;
    }
    for (size_t at = 0; at < master->rows.count + master->columns.count; at++) {
        line_free(at < master->rows.count ? &master->rows.items[at]
                                          : &master->columns.items[at - master->rows.count]);
    }
    simplex_free(master->simplex);
    groups_free(&master->next);
    arena_free(&master->arena);
    free(master->rows.items);
    free(master->columns.items);
    free(master->entries);
    free(master->list.items);
    free(master);
}

static enum status add_column(struct master *master, int32_t plan, double objective, struct error *error)
{
    TRY(memory_status(add_line(master, &master->columns, plan, &master->rows), error));
    return simplex_add_line(master->simplex, true, objective, master->entries, error);
}

enum status master_add_plan(struct master *master, int32_t plan, double objective, const double *utility,
                            bool *is_new, struct error *error)
{
    for (int32_t sequence = 0; sequence < master->incentives->seats.sequences; sequence++) {
        if (utility[sequence] != 0) {
            put(master, sequence, utility[sequence]);
        }
    }
    *is_new = !drop_repeat(master, &master->columns, objective);
    if (!*is_new) {
        return STATUS_OK;
    }
    TRY(add_column(master, plan, objective, error));
    struct line *added = &master->columns.items[master->columns.count - 1];
    added->objective = objective;
    scatter(added, 1, master->typical);
    return STATUS_OK;
}

static bool is_penalty(const struct master *master, const struct line *column)
{
    return column->plan < 0 && isinf(master->incentives->cost[column->sequences.items[0]]);
}

void master_set_penalty(struct master *master, double penalty)
{
    master->penalty = penalty;
    master->value_at_drop = -INFINITY;
    for (size_t column = 0; column < master->columns.count; column++) {
        if (is_penalty(master, &master->columns.items[column])) {
            simplex_set_objective(master->simplex, (int32_t)column, -penalty);
        }
    }
}

/* The set's obedient sequence, or -1. */
static int32_t obedient_at(const struct incentive_lp *incentives, int32_t infoset)
{
    for (int32_t at = incentives->seats.first[infoset]; at < incentives->seats.first[infoset + 1]; at++) {
        if (incentives->obedient[at]) {
            return at;
        }
    }
    return -1;
}

static enum status add_deviation(struct master *master, int32_t infoset, struct error *error)
{
    const struct incentive_lp *incentives = master->incentives;
    int32_t obedient = obedient_at(incentives, infoset);
    if (!master->has_payment[obedient]) {
        double cost = incentives->cost[obedient];
        master->has_payment[obedient] = true;
        put(master, obedient, 1);
        TRY(add_column(master, -1, isinf(cost) ? -master->penalty : -cost, error));
    }
    put(master, obedient, -1);
    put(master, master->best[infoset], 1);
    for (size_t done = 0; done < master->list.count; done++) {
        int32_t sequence = master->list.items[done];
        for (int32_t at = master->next.first[sequence]; at < master->next.first[sequence + 1]; at++) {
            int32_t below = master->next.members[at];
            put(master, incentives->obedient[sequence] ? obedient_at(incentives, below) : master->best[below],
                master->dense[sequence]);
        }
    }
    if (drop_repeat(master, &master->rows, 0)) {
        return STATUS_OK;
    }
    TRY(memory_status(add_line(master, &master->rows, -1, &master->columns), error));
    return simplex_add_line(master->simplex, false, 0, master->entries, error);
}

/* Goes up the seats' trees. `mixed` becomes what each sequence is worth under the mixture, and `value` the
 * same with ties broken. */
static enum status add_deviations(struct master *master, struct error *error)
{
    const struct treeplex *seats = &master->incentives->seats;
    double *mixed = memset(master->mixed, 0, (size_t)seats->sequences * sizeof *mixed);
    double *value = master->value;
    for (size_t column = 0; column < master->columns.count; column++) {
        scatter(&master->columns.items[column], simplex_primal(master->simplex, (int32_t)column), mixed);
    }
    for (int32_t sequence = 0; sequence < seats->sequences; sequence++) {
        value[sequence] = mixed[sequence] + TIE_BREAK * master->typical[sequence] / master->typical[0];
    }
    master->work += 8.0 * seats->sequences;
    for (int32_t infoset = seats->infosets - 1; infoset >= 0; infoset--) {
        int32_t obedient = -1;
        int32_t best = -1;
        for (int32_t at = seats->first[infoset]; at < seats->first[infoset + 1]; at++) {
            obedient = master->incentives->obedient[at] ? at : obedient;
            best = at != obedient && (best < 0 || value[at] > value[best]) ? at : best;
        }
        master->best[infoset] = best;
        mixed[seats->parent[infoset]] += mixed[obedient < 0 ? best : obedient];
        value[seats->parent[infoset]] += value[obedient < 0 ? best : obedient];
        if (obedient >= 0 && best >= 0 && mixed[best] - mixed[obedient] > LEAST_DEVIATION_GAIN) {
            TRY(add_deviation(master, infoset, error));
        }
    }
    return STATUS_OK;
}

static void drop_idle(struct master *master, bool columns)
{
    struct lines *lines = columns ? &master->columns : &master->rows;
    size_t kept = 0;
    for (size_t at = 0; at < lines->count; at++) {
        struct line *line = &lines->items[at];
        bool idle =
            (columns ? line->plan >= 0 : at > 0) && simplex_is_idle(master->simplex, columns, (int32_t)at);
        line->idle = idle ? line->idle + 1 : 0;
        if (line->idle > MOST_IDLE_SOLVES && int_list_resize(&master->list, master->list.count + 1)) {
            master->list.items[master->list.count - 1] = (int32_t)at;
            line_free(line);
        } else {
            lines->items[kept++] = *line;
        }
    }
    lines->count = kept;
    simplex_remove(master->simplex, columns, master->list.items, (int32_t)master->list.count);
    master->list.count = 0;
}

enum status master_solve(struct master *master, struct error *error)
{
    /* Only progress lets anything go, or the same rows and plans could come and go for ever. */
    if (master->rows.count > 1 && master_value(master) > master->value_at_drop + LEAST_DEVIATION_GAIN) {
        master->value_at_drop = master_value(master);
        drop_idle(master, true);
        drop_idle(master, false);
    }
    /* With payoffs of very different sizes, rounding can keep breaking new cuts. */
    size_t passes = 200 + 10 * (size_t)master->incentives->seats.sequences;
    for (size_t rows = 0; rows < master->rows.count;) {
        if (passes-- == 0) {
            return error_set(error, STATUS_FAILED, "the deviations could not be cut off");
        }
        double before = simplex_pivots(master->simplex);
        bool first = rows == 0;
        rows = master->rows.count;
        TRY(simplex_solve(master->simplex, error));
        double pivots = simplex_pivots(master->simplex) - before;
        master->work += (30 + pivots) * (double)rows * (double)master->columns.count / 4;
        /* Without a pivot, what is still broken is within the simplex method's tolerance. */
        if (first || pivots > 0) {
            TRY(add_deviations(master, error));
        }
    }
    return STATUS_OK;
}

double master_value(const struct master *master)
{
    return simplex_value(master->simplex);
}

bool master_pays_penalty(const struct master *master)
{
    double paid = 0;
    for (size_t column = 0; column < master->columns.count; column++) {
        paid += is_penalty(master, &master->columns.items[column])
                    ? simplex_primal(master->simplex, (int32_t)column)
                    : 0;
    }
    return paid > 1e-11;
}

void master_prices(const struct master *master, double *prices)
{
    simplex_duals(master->simplex, master->entries);
    memset(prices, 0, (size_t)master->incentives->seats.sequences * sizeof *prices);
    for (size_t row = 0; row < master->rows.count; row++) {
        scatter(&master->rows.items[row], master->entries[row], prices);
    }
}

void master_weights(const struct master *master, double *weights)
{
    for (size_t column = 0; column < master->columns.count; column++) {
        if (master->columns.items[column].plan >= 0) {
            weights[master->columns.items[column].plan] = simplex_primal(master->simplex, (int32_t)column);
        }
    }
}

double master_work(const struct master *master)
{
    return master->work;
}
