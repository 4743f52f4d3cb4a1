/* A problem spelt out as plays: what the methods and the certificate both start from. */
#ifndef KINDS_TREE_EQUILIBRIUM_MODEL_H
#define KINDS_TREE_EQUILIBRIUM_MODEL_H

#include "kinds/tree/equilibrium/demands.h"
#include "kinds/tree/equilibrium/solution.h"
#include "kinds/tree/mediated/mediated.h"
#include "lp/interior.h"

/* Multiplications, after which a method gives up. */
struct work_limits {
    double factorisation; /* in one step of the interior-point method on a reduced LP */
    double columns;       /* in all of column generation */
};

#define USUAL_COLUMN_WORK 6e10 /* a minute or two */

struct model {
    const struct solve_problem *problem;
    bool correlates;            /* the mediator only correlates */
    bool tabular;               /* it has only the seats of table.h, and no transcripts or plays */
    struct mediated_game *open; /* the plays on which at most one player leaves, under TARGET_OPEN */
    int64_t plays;              /* those of `open`, or roughly those that a table does without */
    bool *unreached;            /* [terminal_count] by any equilibrium, as far as is known */

    struct scales scales;
    /* [terminal_count] With the demands, what the methods maximise and the certificate bounds. It is the
     * scaled objective, but lowest where no equilibrium goes. That leaves the optima as they are, and gives
     * rounding no reason to go there. */
    double *aim;
    struct demands demands;
    double shortfall_cost; /* of missing the outcome, scaled, per unit of probability; INFINITY at first */
    struct work_limits most_work;
};

/* It has no DAG yet. `problem` must outlive the result. Free it even on failure. */
enum status model_make(const struct solve_problem *problem, struct model *model, struct error *error);
/* For a maker that builds `open` in its own way, and then poses the problem. */
enum status model_start(const struct solve_problem *problem, struct model *model, struct error *error);
void model_free(struct model *model);

/* The plays under a target on which at most one player leaves, by a deviation that it has. The caller
 * frees `*plays` even on failure. */
enum status model_build_plays(const struct solve_problem *problem, const struct target *target,
                              struct mediated_game **plays, struct error *error);

/* Gives the model its DAG, or another one, of at most `most_size`: see mediator_dag_build. */
enum status model_build_dag(struct model *model, enum dag_kind kind, int64_t most_size, struct error *error);

/* Puts another problem about the same game and concept, in its own scales. */
enum status model_pose(struct model *model, const struct solve_problem *problem, struct error *error);

/* Finds `unreached`, unless the problem is priced or has a repertoire. */
enum status model_apply_dominance(struct model *model, struct error *error);

/* The scale that a player's gain, or for player -1 the net value, has under a distribution over the
 * terminals. */
struct scale model_scale_reached(const struct model *model, int32_t player, const double *outcome);
/* Takes those scales where its own are too coarse, and says whether any was. */
enum status model_rescale(struct model *model, const double *outcome, bool *changed, struct error *error);

/* The seats are the players, and then the demands. */
static inline const struct mediated_seat *model_seat(const struct model *model, int32_t seat)
{
    return seat < model->open->players ? &model->open->seats[seat] : &model->demands.seat;
}

/* What a seat's scaled price takes from the scaled objective. INFINITY if it must be 0. */
double model_cost(const struct model *model, int32_t seat);

/* Each is scaled, and takes a terminal of the game. */

static inline double model_objective(const struct model *model, int32_t outcome)
{
    return scale_in(model->scales.objective, model->problem->objective[outcome]);
}

/* The objective without what the demands take from it. */
static inline double model_linear_part(const struct model *model, int32_t outcome)
{
    return model->problem->terms.worst_off
               ? scale_in(model->scales.objective, game_payoff(model->problem->game, outcome, 0))
               : model_objective(model, outcome);
}

static inline double model_payoff(const struct model *model, int32_t outcome, int32_t player)
{
    return scale_in(model->scales.players[player], game_payoff(model->problem->game, outcome, player));
}

/* What a play is worth to a player when the others obey: its payoff, with `strict` added if it has left. */
static inline double model_worth(const struct model *model, int32_t outcome, int32_t player, bool left)
{
    const struct solve_problem *problem = model->problem;
    double bonus = left ? problem->terms.strict * game_reward_range(problem->game) : 0;
    return scale_in(model->scales.players[player], game_payoff(problem->game, outcome, player) + bonus);
}

#endif
