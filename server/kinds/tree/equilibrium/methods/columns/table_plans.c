/* Plans for column generation from a payoff table. A scan prices every cell, and offers the best of each
 * of a few stretches. The candidate has a cell in place of a plan's edges. */
#include <math.h>

#include "common/containers/arena.h"
#include "kinds/tree/equilibrium/methods/columns/generation.h"
#include "kinds/tree/equilibrium/table.h"

#define MOST_STRETCHES 32

struct table_plans {
    const struct incentive_lp *incentives;
    const struct game *game;
    struct plans *plans;
    const double *profile; /* a Nash equilibrium, or NULL */
    int32_t stretches;
    /* Each is scaled, and by cell. */
    double *aim;
    double *payoffs; /* one player's after another's */
    double *worth;   /* at the last prices */
};

/* Adds `price` times what the sequence brings to each cell that leads to it, and counts those. */
static double charge(struct table_plans *source, int32_t player, struct table_choice choice, double price)
{
    const struct game *game = source->game;
    const struct model *model = source->incentives->model;
    const double *payoffs = source->payoffs + (size_t)player * (size_t)game->terminal_count;
    int32_t stride = strategic_stride(game, player);
    int32_t actions = game->infosets[player].actions;
    int32_t first = choice.advice < 0 ? 0 : choice.advice;
    int32_t end = choice.advice < 0 ? actions : choice.advice + 1;
    double bonus = choice.action == choice.advice
                       ? 0
                       : model_worth(model, 0, player, true) - model_payoff(model, 0, player);
    for (int32_t advice = first; advice < end; advice++) {
        double *worth = source->worth + (ptrdiff_t)advice * stride;
        const double *paid = payoffs + (ptrdiff_t)(choice.action < 0 ? advice : choice.action) * stride;
        for (int32_t block = 0; block < game->terminal_count; block += stride * actions) {
            for (int32_t cell = block; cell < block + stride; cell++) {
                worth[cell] += price * (paid[cell] + bonus);
            }
        }
    }
    return (double)(end - first) * game->terminal_count / actions;
}

/* Gives the work that it took. */
static double price_cells(struct table_plans *source, const double *prices)
{
    const struct game *game = source->game;
    const struct model *model = source->incentives->model;
    bool coarse = table_is_coarse(model->problem);
    double work = 2.0 * game->terminal_count;
    memcpy(source->worth, source->aim, (size_t)game->terminal_count * sizeof *source->worth);
    for (int32_t player = 0; player < game->players; player++) {
        int32_t sequences = model_seat(model, player)->treeplex.sequences;
        for (int32_t at = 1; at < sequences; at++) {
            if (prices[at] != 0) {
                work += charge(source, player, table_choice_of(coarse, game->infosets[player].actions, at),
                               -prices[at]);
            }
        }
        prices += sequences - 1;
    }
    demands_charge(&model->demands, prices, source->worth);
    return work;
}

static enum status offer_cell(struct table_plans *source, struct plan_generator *generator, int32_t cell,
                              bool *taken, struct error *error)
{
    const struct model *model = source->incentives->model;
    const struct demands *demands = &model->demands;
    TRY(memory_status(plans_add_cell(source->plans, cell), error));
    double *column = generator_column(generator);
    for (int32_t player = 0; player < source->game->players; player++) {
        struct table_line line = table_line_of(model, cell, player);
        for (int32_t at = line.first; at < line.end; at++) {
            column[at] = incentive_cut_off(table_worth(model, &line, at));
        }
        column += model_seat(model, player)->treeplex.sequences - 1;
    }
    for (int32_t at = 1; at < demands->seat.treeplex.sequences; at++) {
        column[at] = demands->constant[at];
    }
    sparse_scatter(&demands->terms, cell, 1, column);
    return generator_offer(generator, source->aim[cell], taken, error);
}

static int32_t likeliest_cell(const struct game *game, const double *profile)
{
    int32_t cell = 0;
    for (int32_t player = 0; player < game->players; player++) {
        const struct game_infoset *set = &game->infosets[player];
        cell += array_largest(profile + set->first_action, 0, set->actions) * strategic_stride(game, player);
    }
    return cell;
}

static enum status respond(void *context, struct plan_generator *generator, const double *prices,
                           enum plan_effort effort, struct plan_response *response, struct error *error)
{
    struct table_plans *source = context;
    int64_t cells = source->game->terminal_count;
    if (effort == EFFORT_FIRST && source->profile != NULL) {
        TRY(offer_cell(source, generator, likeliest_cell(source->game, source->profile), &response->added,
                       error));
    }
    response->work = price_cells(source, prices);
    response->worth = -INFINITY;
    for (int32_t stretch = 0; stretch < source->stretches; stretch++) {
        int32_t best = array_largest(source->worth, (int32_t)(cells * stretch / source->stretches),
                                     (int32_t)(cells * (stretch + 1) / source->stretches));
        response->worth = fmax(response->worth, source->worth[best]);
        TRY(offer_cell(source, generator, best, &response->added, error));
    }
    return STATUS_OK;
}

enum status method_table(const struct incentive_lp *incentives, struct solve_reporter *progress,
                         struct candidate *candidate, struct error *error)
{
    const struct model *model = incentives->model;
    const struct game *game = model->problem->game;
    size_t cells = (size_t)game->terminal_count;
    /* An offer takes a pass over the sequences, and all together should take no longer than the scan. */
    double stretches = fmin(fmax((double)cells / incentives->seats.sequences, 1), MOST_STRETCHES);
    struct table_plans plans = {incentives, game, &candidate->plans, progress->profile,
                                .stretches = (int32_t)stretches};
    SCOPED(arena_free) struct arena arena = {0};
    arena_fill(&arena, plans.aim, cells);
    arena_fill(&arena, plans.payoffs, cells * (size_t)game->players);
    arena_fill(&arena, plans.worth, cells);
    TRY(memory_status(!arena.failed, error));
    for (int32_t cell = 0; cell < game->terminal_count; cell++) {
        plans.aim[cell] = incentive_cut_off(model->aim[cell]);
        for (int32_t player = 0; player < game->players; player++) {
            plans.payoffs[(size_t)player * cells + (size_t)cell] =
                incentive_cut_off(model_payoff(model, cell, player));
        }
    }
    return generate_plans(incentives, &(struct plan_source){respond, &plans, true, SIZE_MAX}, progress,
                          candidate, error);
}
