#include "kinds/tree/equilibrium/model.h"

#include <string.h>

#include "common/array.h"
#include "kinds/tree/equilibrium/dominance.h"
#include "kinds/tree/mediated/repertoire.h"

/* The search for dominance may take about as long as building the plays did. */
#define LEAST_STEPS 10000000
#define STEPS_PER_PLAY 100
/* How many times too coarse a scale must be to be given up before any method has tried it. */
#define FAR_TOO_COARSE 1e4

/* Sets all that follows from the scales. */
static enum status make_aim(struct model *model, struct error *error)
{
    const struct solve_problem *problem = model->problem;
    const struct game *game = problem->game;
    double least = INFINITY;
    for (int32_t terminal = 0; terminal < game->terminal_count; terminal++) {
        model->aim[terminal] = model_linear_part(model, terminal);
        least = model->unreached[terminal] ? least : fmin(least, model_objective(model, terminal));
    }
    for (int32_t terminal = 0; terminal < game->terminal_count; terminal++) {
        if (model->unreached[terminal]) {
            model->aim[terminal] = fmin(model->aim[terminal], least - 1);
        }
    }
    demands_free(&model->demands);
    return demands_make(problem, model->scales.objective, &model->demands, error);
}

static bool is_constant(const double *amounts, int32_t count)
{
    for (int32_t at = 1; at < count; at++) {
        if (amounts[at] != amounts[0]) {
            return false;
        }
    }
    return true;
}

enum status model_pose(struct model *model, const struct solve_problem *problem, struct error *error)
{
    const struct game *game = problem->game;
    struct scales *scales = &model->scales;
    model->problem = problem;
    memset(model->unreached, 0, (size_t)game->terminal_count * sizeof *model->unreached);
    free(scales->players);
    TRY(memory_status(scales_make(scales, game, problem->objective), error));
    /* An objective without a scale of its own takes that of the prices, or of the payoffs that it is the
     * least of. */
    double weight = problem->terms.worst_off ? 1 : problem->terms.payment_cost;
    if (weight > 0 && is_constant(problem->objective, game->terminal_count)) {
        scales->objective.unit = 0;
        for (int32_t player = 0; player < game->players; player++) {
            scales->objective.unit = fmaxl(scales->objective.unit, weight * scales->players[player].unit);
        }
    }
    return make_aim(model, error);
}

enum status model_build_plays(const struct solve_problem *problem, const struct target *target,
                              struct mediated_game **plays, struct error *error)
{
    const struct buffer *repertoire = problem->terms.repertoire;
    TRY(mediated_build_unilateral(problem->game, target, &problem->limits, plays, error));
    return memory_status(repertoire == NULL || repertoire_apply(repertoire, problem->game, *plays), error);
}

enum status model_start(const struct solve_problem *problem, struct model *model, struct error *error)
{
    const struct game *game = problem->game;
    *model = (struct model){
        .correlates = concept_in_game(problem->concept_info, game->strategic)->knowledge == KNOWS_NOTHING,
        .unreached = array_new((size_t)game->terminal_count, sizeof *model->unreached),
        .aim = array_new((size_t)game->terminal_count, sizeof *model->aim),
        .shortfall_cost = INFINITY,
        .most_work = {INTERIOR_LONG, USUAL_COLUMN_WORK}};
    return model->unreached && model->aim ? STATUS_OK : error_no_memory(error);
}

enum status model_make(const struct solve_problem *problem, struct model *model, struct error *error)
{
    struct target target = {.kind = TARGET_OPEN, .concept_info = problem->concept_info};
    TRY(model_start(problem, model, error));
    TRY(model_build_plays(problem, &target, &model->open, error));
    model->plays = (int64_t)model->open->terminals;
    return model_pose(model, problem, error);
}

enum status model_build_dag(struct model *model, enum dag_kind kind, int64_t most_size, struct error *error)
{
    const struct solve_problem *problem = model->problem;
    struct game_limits limits = problem->limits;
    limits.max_mediated_size = most_size < limits.max_mediated_size ? most_size : limits.max_mediated_size;
    mediator_dag_free(model->open->dag);
    return mediator_dag_build(problem->game, problem->concept_info, &model->open->transcripts, kind, &limits,
                              &model->open->dag, error);
}

/* Dominance may have left only amounts that the scales cannot tell apart. */
static enum status rescale_to_the_rest(struct model *model, struct error *error)
{
    int32_t terminals = model->problem->game->terminal_count;
    SCOPED_ARRAY(double, even, terminals);
    TRY(memory_status(even != NULL, error));
    int32_t left = 0;
    for (int32_t terminal = 0; terminal < terminals; terminal++) {
        left += !model->unreached[terminal];
    }
    for (int32_t terminal = 0; terminal < terminals; terminal++) {
        even[terminal] = model->unreached[terminal] ? 0 : 1.0 / left;
    }
    long double unit = model_scale_reached(model, -1, even).unit;
    return unit > 0 && FAR_TOO_COARSE * unit < model->scales.objective.unit
               ? model_rescale(model, even, &(bool){false}, error)
               : make_aim(model, error);
}

enum status model_apply_dominance(struct model *model, struct error *error)
{
    const struct solve_problem *problem = model->problem;
    int64_t steps = LEAST_STEPS + STEPS_PER_PLAY * model->plays;
    if (problem->terms.priced || problem->terms.repertoire) {
        return STATUS_OK;
    }
    return dominance_find(problem->game, problem->concept_info, steps, false, model->unreached)
               ? rescale_to_the_rest(model, error)
               : error_no_memory(error);
}

struct scale model_scale_reached(const struct model *model, int32_t player, const double *outcome)
{
    const struct solve_problem *problem = model->problem;
    const struct solve_terms *terms = &problem->terms;
    struct scale scale = scale_reached(problem->game, problem->objective, player, outcome);
    double weight = player >= 0 ? 0 : fmax(terms->worst_off, terms->payment_cost);
    for (int32_t other = 0; weight > 0 && other < problem->game->players; other++) {
        scale.unit = fmaxl(scale.unit, weight * scale_reached(problem->game, NULL, other, outcome).unit);
    }
    return scale;
}

enum status model_rescale(struct model *model, const double *outcome, bool *changed, struct error *error)
{
    *changed = false;
    for (int32_t player = -1; player < model->open->players; player++) {
        struct scale *scale = player < 0 ? &model->scales.objective : &model->scales.players[player];
        struct scale reached = model_scale_reached(model, player, outcome);
        if (scale_is_too_coarse(*scale, reached)) {
            *scale = reached;
            *changed = true;
        }
    }
    return make_aim(model, error);
}

double model_cost(const struct model *model, int32_t seat)
{
    const struct solve_terms *terms = &model->problem->terms;
    if (seat == model->open->players) {
        return terms->worst_off ? 1 : model->shortfall_cost;
    }
    return terms->priced ? (double)(terms->payment_cost * model->scales.players[seat].unit /
                                    model->scales.objective.unit)
                         : INFINITY;
}

void model_free(struct model *model)
{
    mediated_free(model->open);
    free(model->scales.players);
    free(model->unreached);
    free(model->aim);
    demands_free(&model->demands);
    *model = (struct model){0};
}
