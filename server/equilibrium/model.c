#include "equilibrium/model.h"

#include <math.h>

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
    if (status == STATUS_OK && !scales_make(&model->scales, game, problem->objective)) {
        status = error_no_memory(error);
    }
    return status;
}

void model_free(struct model *model)
{
    mediated_free(model->open);
    transcripts_free(&model->transcripts);
    free(model->scales.players);
    *model = (struct model){0};
}
