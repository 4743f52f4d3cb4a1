#include "equilibrium/model.h"

#include <math.h>

#include "common/array.h"
#include "equilibrium/dominance.h"

/* The search for dominance may take about as long as building the plays did. */
#define LEAST_STEPS 10000000
#define STEPS_PER_PLAY 100

static bool make_aim(struct model *model)
{
    int32_t terminals = model->problem->game->terminal_count;
    model->aim = array_new((size_t)terminals, sizeof *model->aim);
    for (int32_t terminal = 0; model->aim != NULL && terminal < terminals; terminal++) {
        model->aim[terminal] = model_objective(model, terminal);
    }
    return model->aim != NULL;
}

enum status model_make(const struct solve_problem *problem, struct model *model, struct error *error)
{
    const struct game *game = problem->game;
    *model = (struct model){.problem = problem,
                            .correlates =
                                concept_in_game(problem->concept_info, game)->knowledge == KNOWS_NOTHING};
    for (int32_t terminal = 0; terminal < game->terminal_count; terminal++) {
        if (!isfinite(problem->objective[terminal])) {
            return error_field(error, "objective", "the objective is not finite at terminal %d",
                               terminal + 1);
        }
    }
    struct target target = {.kind = TARGET_OPEN, .concept_info = problem->concept_info};
    enum status status =
        mediated_build_unilateral(game, &target, &problem->limits, &model->transcripts, &model->open, error);
    if (status == STATUS_OK && !(scales_make(&model->scales, game, problem->objective) && make_aim(model))) {
        status = error_no_memory(error);
    }
    return status;
}

enum status model_apply_dominance(struct model *model, struct error *error)
{
    const struct game *game = model->problem->game;
    int64_t steps = LEAST_STEPS + STEPS_PER_PLAY * (int64_t)model->open->terminals;
    bool *unreached = array_new((size_t)game->terminal_count, sizeof *unreached);
    bool room = unreached && dominance_find(game, model->problem->concept_info, steps, unreached);
    double least = INFINITY;
    for (int32_t terminal = 0; room && terminal < game->terminal_count; terminal++) {
        least = unreached[terminal] ? least : fmin(least, model->aim[terminal]);
    }
    for (int32_t terminal = 0; room && terminal < game->terminal_count; terminal++) {
        if (unreached[terminal]) {
            model->aim[terminal] = fmin(model->aim[terminal], least - 1);
        }
    }
    free(unreached);
    return room ? STATUS_OK : error_no_memory(error);
}

void model_free(struct model *model)
{
    mediated_free(model->open);
    transcripts_free(&model->transcripts);
    free(model->scales.players);
    free(model->aim);
    *model = (struct model){0};
}
