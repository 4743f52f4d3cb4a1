#include "kinds/tree/equilibrium/methods/candidate.h"

#include <math.h>

#include "kinds/tree/equilibrium/table.h"

/* Flows this small are rounding errors of the decomposition into plans. */
#define NO_FLOW 1e-14

static bool end_plan(struct plans *plans)
{
    int_list_push(&plans->ends, (int32_t)plans->edges.count);
    return !plans->edges.failed && !plans->ends.failed && plans->edges.count < INT32_MAX / 2;
}

bool plans_add(struct plans *plans, const struct mediator_dag *dag, edge_picker *pick, const void *context)
{
    size_t next = plans->edges.count;
    int_list_push(&plans->edges, 0);
    for (; next < plans->edges.count; next++) {
        int32_t edge = plans->edges.items[next];
        for (int64_t at = dag->first_child[edge]; at < dag->first_child[edge + 1]; at++) {
            int_list_push(&plans->edges, pick(context, dag, dag->children[at]));
        }
    }
    return end_plan(plans);
}

bool plans_add_cell(struct plans *plans, int32_t cell)
{
    int_list_push(&plans->edges, cell);
    return end_plan(plans);
}

static int32_t pick_heaviest(const void *context, const struct mediator_dag *dag, int32_t decision)
{
    return array_largest(context, dag->first_edge[decision], dag->first_edge[decision + 1]);
}

void plans_drop_last(struct plans *plans)
{
    plans->ends.count--;
    plans->edges.count = plans->ends.count > 0 ? (size_t)plans->ends.items[plans->ends.count - 1] : 0;
}

const int32_t *plans_edges(const struct plans *plans, size_t plan, size_t *count)
{
    int32_t start = plan > 0 ? plans->ends.items[plan - 1] : 0;
    *count = (size_t)(plans->ends.items[plan] - start);
    return plans->edges.items + start;
}

void candidate_adopt(const struct incentive_lp *incentives, struct lp_point *point,
                     struct candidate *candidate)
{
    memmove(point->primal, point->primal + incentives->seats.infosets,
            (size_t)incentives->dag->edges * sizeof *point->primal);
    candidate->flow = point->primal;
    candidate->prices = point->dual;
    *point = (struct lp_point){0};
}

void candidate_free(struct candidate *candidate)
{
    free(candidate->flow);
    free(candidate->plans.ends.items);
    free(candidate->plans.edges.items);
    free(candidate->weights);
    free(candidate->prices);
    *candidate = (struct candidate){0};
}

/* Peels plans off `flow`: each follows the heaviest edges that are left, and empties one of them. */
static bool peel_plans(struct candidate *candidate, const struct mediator_dag *dag, size_t most, double *flow)
{
    size_t capacity = 0;
    for (size_t plan = 0; plan < most && flow[0] > NO_FLOW; plan++) {
        if (!plans_add(&candidate->plans, dag, pick_heaviest, flow) ||
            !array_reserve(candidate->weights, capacity, plan + 1)) {
            return false;
        }
        size_t count = 0;
        const int32_t *edges = plans_edges(&candidate->plans, plan, &count);
        double weight = flow[0];
        for (size_t i = 0; i < count; i++) {
            weight = flow[edges[i]] > NO_FLOW ? fmin(weight, flow[edges[i]]) : weight;
        }
        for (size_t i = 0; i < count; i++) {
            flow[edges[i]] = fmax(flow[edges[i]] - weight, 0);
        }
        candidate->weights[plan] = weight;
    }
    return true;
}

/* Turns the flows into plans, unless there would be too many: a long game with much symmetry can need one for
 * every play. That is tried only once. */
static bool decompose(struct candidate *candidate, const struct model *model)
{
    if (!model->correlates || candidate->flow == NULL || candidate->plans.ends.count > 0) {
        return true;
    }
    const struct mediator_dag *dag = model->open->dag;
    SCOPED_ARRAY(double, left, dag->edges);
    if (left == NULL) {
        return false;
    }
    memcpy(left, candidate->flow, (size_t)dag->edges * sizeof *left);
    size_t most = SOLUTION_PLAN_ENTRIES / ((size_t)model->problem->game->infoset_count + 1);
    bool room = peel_plans(candidate, dag, most, left);
    if (left[0] <= NO_FLOW) {
        free(candidate->flow);
        candidate->flow = NULL;
    }
    return room;
}

static void realise_edge(const struct mediator_dag *dag, int32_t edge, double weight, double *mu)
{
    for (int64_t at = dag->first_realised[edge]; at < dag->first_realised[edge + 1]; at++) {
        mu[dag->realised[at]] += weight;
    }
}

/* Adds the plans that are kept to `mu`. */
static void mix_plans(const struct candidate *candidate, const struct mediator_dag *dag, double least,
                      double *mu)
{
    for (size_t plan = 0; plan < candidate->plans.ends.count; plan++) {
        size_t count = 0;
        const int32_t *edges = plans_edges(&candidate->plans, plan, &count);
        for (size_t i = 0; candidate->weights[plan] > least && i < count; i++) {
            realise_edge(dag, edges[i], candidate->weights[plan], mu);
        }
    }
}

static void write_plan(const struct transcripts *transcripts, const struct mediator_dag *dag,
                       const int32_t *edges, size_t count, int32_t *actions)
{
    for (size_t i = 0; i < count; i++) {
        for (int64_t at = dag->first_realised[edges[i]]; at < dag->first_realised[edges[i] + 1]; at++) {
            int32_t transcript = dag->realised[at];
            if (transcript > 0) {
                int32_t decision = sequence_owner(&transcripts->tree, transcript);
                actions[transcripts_situation(transcripts, decision).infoset] =
                    transcript - transcripts->tree.first[decision];
            }
        }
    }
}

static void write_cell(const struct game *game, int32_t cell, int32_t *actions)
{
    for (int32_t player = 0; player < game->players; player++) {
        actions[player] = strategic_action(game, cell, player);
    }
}

static bool write_plans(const struct candidate *candidate, const struct model *model, double least,
                        struct tree_solution *solution)
{
    double total = 0;
    for (size_t plan = 0; plan < candidate->plans.ends.count; plan++) {
        total += candidate->weights[plan] > least ? candidate->weights[plan] : 0;
        solution->plan_count += candidate->weights[plan] > least;
    }
    size_t infosets = (size_t)model->problem->game->infoset_count;
    if (!tree_solution_make_plans(solution, model->problem->game, (size_t)solution->plan_count)) {
        return false;
    }
    memset(solution->plan_actions, 0xFF,
           (size_t)solution->plan_count * infosets * sizeof *solution->plan_actions);
    size_t kept = 0;
    for (size_t plan = 0; plan < candidate->plans.ends.count; plan++) {
        if (candidate->weights[plan] > least) {
            size_t count = 0;
            const int32_t *edges = plans_edges(&candidate->plans, plan, &count);
            int32_t *actions = solution->plan_actions + kept * infosets;
            if (model->tabular) {
                write_cell(model->problem->game, edges[0], actions);
            } else {
                write_plan(&model->open->transcripts, model->open->dag, edges, count, actions);
            }
            solution->plan_weights[kept++] = candidate->weights[plan] / total;
        }
    }
    return true;
}

enum status candidate_clean(struct candidate *candidate, const struct model *model, double least,
                            struct tree_solution *solution, struct error *error)
{
    if (model->tabular) {
        return write_plans(candidate, model, least, solution)
                   ? table_policy(model->problem, solution, &solution->policy, error)
                   : error_no_memory(error);
    }
    const struct mediator_dag *dag = model->open->dag;
    SCOPED_ARRAY(double, mu, dag->transcripts);
    bool room = mu != NULL && decompose(candidate, model);
    if (room && candidate->flow != NULL) {
        for (int32_t edge = 0; edge < dag->edges; edge++) {
            realise_edge(dag, edge, candidate->flow[edge], mu);
        }
    } else if (room) {
        mix_plans(candidate, dag, least, mu);
        room = !model->correlates || write_plans(candidate, model, least, solution);
    }
    return room ? policy_make(model->problem->game, &model->open->transcripts, mu, least, &solution->policy,
                              error)
                : error_no_memory(error);
}
