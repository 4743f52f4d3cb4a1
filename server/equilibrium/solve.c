#include "equilibrium/solve.h"

#include <math.h>

#include "common/text.h"
#include "equilibrium/candidate.h"
#include "equilibrium/certificate.h"
#include "equilibrium/formulate.h"
#include "equilibrium/mps.h"
#include "equilibrium/progress.h"
#include "equilibrium/simplex.h"

/* A problem in numbers. */
struct model {
    struct scales scales;
    struct transcripts transcripts;
    struct mediated_game *open;
    struct program program;
};

static enum status model_make(const struct solve_problem *problem, struct model *model, struct error *error)
{
    *model = (struct model){0};
    for (int32_t terminal = 0; terminal < problem->game->terminal_count; terminal++) {
        if (!isfinite(problem->objective[terminal])) {
            return error_field(error, "objective", "the objective is not finite at terminal %d",
                               terminal + 1);
        }
    }
    if (!scales_make(&model->scales, problem->game, problem->objective)) {
        return error_no_memory(error);
    }
    struct target target = {.kind = TARGET_OPEN, .concept_info = problem->concept_info};
    enum status status = mediated_build_unilateral(problem->game, &target, &problem->limits,
                                                   &model->transcripts, &model->open, error);
    if (status != STATUS_OK) {
        return status;
    }
    return program_make(problem->game, model->open, problem->objective, &model->scales, &model->program,
                        error);
}

static void model_free(struct model *model)
{
    program_free(&model->program);
    mediated_free(model->open);
    transcripts_free(&model->transcripts);
    free(model->scales.players);
}

static enum status by_simplex(const struct program *program, struct candidate *candidate, struct error *error)
{
    struct lp lp = {0};
    struct simplex *simplex = NULL;
    candidate->flow = array_new((size_t)program->space->edges, sizeof *candidate->flow);
    candidate->prices = array_new((size_t)program->seats.sequences, sizeof *candidate->prices);
    enum status status = candidate->flow && candidate->prices && formulate_flows(program, &lp)
                             ? simplex_new(&lp, &simplex, error)
                             : error_no_memory(error);
    status = status == STATUS_OK ? simplex_solve(simplex, error) : status;
    for (int32_t edge = 0; status == STATUS_OK && edge < program->space->edges; edge++) {
        candidate->flow[edge] = simplex_primal(simplex, program->seats.infosets + edge);
    }
    for (int32_t row = 0; status == STATUS_OK && row < program->seats.sequences; row++) {
        candidate->prices[row] = simplex_dual(simplex, row);
    }
    simplex_free(simplex);
    lp_free(&lp);
    return status;
}

enum status solve_optimum(const struct solve_problem *problem, const struct solve_watcher *watcher,
                          struct solution *solution, struct error *error)
{
    struct progress progress = {.watcher = watcher, .now = {.lower = NAN, .upper = NAN}};
    struct model model;
    struct candidate candidate = {0};
    double flaw = 0;
    *solution = (struct solution){0};
    progress_phase(&progress, "building the mediated game");
    enum status status = model_make(problem, &model, error);
    if (status == STATUS_OK) {
        progress_phase(&progress, "simplex");
        status = by_simplex(&model.program, &candidate, error);
    }
    if (status == STATUS_OK) {
        status = candidate_clean(&candidate, problem, &model.transcripts, model.open->space, 1e-11, solution,
                                 error);
    }
    if (status == STATUS_OK) {
        text_copy(solution->method, sizeof solution->method, "simplex");
        status =
            certificate_check(problem, &model.scales, model.open, candidate.prices, solution, &flaw, error);
    }
    if (status != STATUS_OK) {
        solution_free(solution);
    }
    candidate_free(&candidate);
    model_free(&model);
    return status;
}

/* Puts the objective back into its own units. The root's edge has flow 1, so it can carry the constant. */
static bool unscale_objective(const struct model *model, struct lp *lp)
{
    bool finite = true;
    for (int32_t column = 0; column < lp->matrix.columns; column++) {
        struct scale scale = model->scales.objective;
        scale.centre = column == model->program.seats.infosets ? scale.centre : 0;
        lp->objective[column] = scale_out(scale, lp->objective[column]);
        finite = finite && isfinite(lp->objective[column]);
    }
    return finite;
}

enum status solve_write_lp(const struct solve_problem *problem, FILE *file, struct error *error)
{
    struct model model;
    struct lp lp = {0};
    enum status status = model_make(problem, &model, error);
    if (status == STATUS_OK && !formulate_flows(&model.program, &lp)) {
        status = error_no_memory(error);
    }
    if (status == STATUS_OK && !unscale_objective(&model, &lp)) {
        status =
            error_field(error, "objective", "the objective's range is too large for the numbers of an LP");
    }
    model_free(&model);
    status = status == STATUS_OK ? mps_write(&lp, problem->concept_info->name, file, error) : status;
    lp_free(&lp);
    return status;
}
