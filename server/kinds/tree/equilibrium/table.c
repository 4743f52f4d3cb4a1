#include "kinds/tree/equilibrium/table.h"

#include "common/array.h"

/* The search for dominance takes no more plays than this into account. */
#define MOST_COUNTED_PLAYS 2e7

static enum status build_seat(bool coarse, int32_t actions, struct mediated_seat *seat, struct error *error)
{
    TRY(treeplex_init(&seat->treeplex, error));
    for (int32_t set = 0; set < (coarse ? 1 : actions); set++) {
        TRY(treeplex_add(&seat->treeplex, 0, actions + coarse, error));
    }
    seat->obedient = array_new((size_t)seat->treeplex.sequences, sizeof *seat->obedient);
    TRY(memory_status(seat->obedient != NULL, error));
    seat->obedient[0] = 1;
    for (int32_t set = 0; set < seat->treeplex.infosets; set++) {
        seat->obedient[seat->treeplex.first[set] + set] = 1;
    }
    return STATUS_OK;
}

enum status table_make_model(const struct solve_problem *problem, struct model *model, struct error *error)
{
    const struct game *game = problem->game;
    TRY(model_start(problem, model, error));
    model->tabular = true;
    model->plays = (int64_t)fmin(table_plays(game), MOST_COUNTED_PLAYS);
    struct mediated_game *made = model->open = array_new(1, sizeof *made);
    if (made == NULL || !arena_fill(&made->arena, made->seats, game->players) ||
        (made->dag = array_new(1, sizeof *made->dag)) == NULL) {
        return error_no_memory(error);
    }
    made->players = game->players;
    made->dag->transcripts = 1;
    for (int32_t player = 0; player < game->players; player++) {
        TRY(build_seat(table_is_coarse(problem), game->infosets[player].actions, &made->seats[player],
                       error));
    }
    return model_pose(model, problem, error);
}

struct table_line table_line_of(const struct model *model, int32_t cell, int32_t player)
{
    const struct game *game = model->problem->game;
    const struct treeplex *tree = &model_seat(model, player)->treeplex;
    int32_t stride = strategic_stride(game, player);
    int32_t advice = cell / stride % game->infosets[player].actions;
    int32_t set = tree->infosets > 1 ? advice : 0;
    return (struct table_line){player,
                               cell,
                               stride,
                               cell - advice * stride,
                               tree->first[set],
                               tree->first[set + 1],
                               tree->first[set] + set};
}

/* Adds a plan's weight to the transcripts that follow when `absent` has stayed out, or for -1 when all join.
 * Those before its turn are the same either way. */
static enum status weigh_plan(const struct game *game, const int32_t *actions, double weight, int32_t absent,
                              struct transcripts *all, double *mu, struct error *error)
{
    struct situation heard = {.silent = -1, .node = -1};
    for (; heard.infoset < game->players; heard.infoset++) {
        int32_t decision = 0;
        if (heard.infoset == absent) {
            continue;
        }
        TRY(transcripts_add(all, game, &heard, &decision, error));
        heard.after = all->tree.first[decision] + actions[heard.infoset];
        mu[heard.after] += heard.infoset > absent ? weight : 0;
    }
    return STATUS_OK;
}

enum status table_policy(const struct solve_problem *problem, const struct tree_solution *plans,
                         struct policy **policy, struct error *error)
{
    const struct game *game = problem->game;
    int32_t absentees = table_is_coarse(problem) ? game->players : 0;
    SCOPED(transcripts_free) struct transcripts all = {0};
    SCOPED_ARRAY(double, mu,
                 1 + (size_t)plans->plan_count * (1 + (size_t)absentees) * (size_t)game->action_count);
    TRY(memory_status(mu != NULL, error));
    TRY(transcripts_init(&all, error));
    for (size_t plan = 0; plan < (size_t)plans->plan_count; plan++) {
        for (int32_t absent = -1; absent < absentees; absent++) {
            TRY(weigh_plan(game, plans->plan_actions + plan * (size_t)game->infoset_count,
                           plans->plan_weights[plan], absent, &all, mu, error));
        }
    }
    return policy_make(game, &all, mu, 0, policy, error);
}
