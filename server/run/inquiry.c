#include "run/inquiry.h"

#include <math.h>

#include "kinds/tree/equilibrium/solve.h"
#include "kinds/tree/tree.h"
#include "steering/rules/parts/running_advice.h"

static void replace_payoffs(struct game *game, struct cursor *payoffs)
{
    game->payoff_min = INFINITY;
    game->payoff_max = -INFINITY;
    for (size_t at = 0; at < (size_t)game->terminal_count * (size_t)game->players; at++) {
        game->payoffs[at] = cursor_f64(payoffs);
        game->payoff_min = fmin(game->payoff_min, game->payoffs[at]);
        game->payoff_max = fmax(game->payoff_max, game->payoffs[at]);
    }
}

enum status inquiry_solve(struct request *request, const struct buffer *question,
                          const struct game_limits *limits, const struct solve_watcher *watcher,
                          struct solution *solution, struct error *error)
{
    struct tree_payoffs believed = tree_beliefs(&request->problem);
    struct solve_problem problem = {believed.game, request->problem.concept_info, believed.objective, *limits,
                                    request->problem.terms};
    struct cursor cursor = cursor_make(question->data, question->size);
    enum question kind = (enum question)cursor_u32(&cursor);
    const struct buffer repertoire = buffer_view(cursor.next, cursor.left);
    if (kind == QUESTION_PAYOFFS) {
        replace_payoffs((struct game *)believed.game, &cursor);
    } else {
        problem.terms.repertoire = &repertoire;
    }
    return solve_and_export(&problem, watcher, solution, error);
}

static enum status give_answer(struct round_engine *engine, const struct solution *solution,
                               const struct policy *policy, struct error *error)
{
    const struct transcripts *transcripts = &engine->environment->tree.mediated->transcripts;
    SCOPED(buffer_free) struct buffer answer = {0};
    buffer_put_f64(&answer, solution->value);
    buffer_put_f64(&answer, solution_price(solution, engine->players));
    void *mu = buffer_extend(&answer, (size_t)transcripts->tree.sequences * sizeof(double));
    return mu && policy_weigh(policy, tree_truth(&engine->request->problem).game, transcripts, mu)
               ? round_engine_answer(engine, &answer, error)
               : error_no_memory(error);
}

enum status inquiry_answer(struct round_engine *engine, const struct buffer *solved, struct error *error)
{
    const struct problem *problem = &engine->request->problem;
    struct cursor cursor = cursor_make(solved->data, solved->size);
    SCOPED(solution_free) struct solution solution = {0};
    SCOPED(tree_solution_free) struct tree_solution advice = {0};
    TRY(solution_load(&cursor, &problem->game, &solution, error));
    TRY(tree_solution_import(&solution, tree_truth(problem).game, &advice, error));
    return give_answer(engine, &solution, advice.policy, error);
}

enum status inquiry_write_lp(const struct request *request, const struct game_limits *limits, FILE *file,
                             struct error *error)
{
    struct solve_problem problem = tree_solve_problem(&request->problem, limits);
    return solve_write_lp(&problem, file, error);
}
