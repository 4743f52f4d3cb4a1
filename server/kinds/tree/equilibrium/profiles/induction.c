/* Backward induction over *stages*: single moves and joint moves. In each it takes the pure equilibrium that
 * is best for the objective or, if there is none, the joint action at which the least is gained by leaving.
 */
#include <math.h>

#include "common/array.h"
#include "common/containers/int_list.h"
#include "kinds/tree/equilibrium/profiles/finders.h"
#include "kinds/tree/game/joint_moves.h"

struct induction {
    const struct solve_problem *problem;
    int32_t *joint;
    size_t width;           /* players + 1 */
    double *values;         /* [node_count][width] the payoffs and then the objective, from there on */
    struct int_list movers; /* of the stage in hand: their sets */
    struct int_list cells;  /* the nodes that follow it, the last mover's action fastest */
};

static int32_t stage_of(const struct induction *search, int32_t node)
{
    return search->joint != NULL && search->joint[node] >= 0 ? search->joint[node] : node;
}

static bool all_see_the_past(const struct induction *search)
{
    const struct game *game = search->problem->game;
    SCOPED_ARRAY(int32_t, stage, game->infoset_count); /* plus 1 */
    bool sees = stage != NULL;
    for (int32_t at = 0; sees && at < game->node_count; at++) {
        if (game->nodes[at].player >= 0) {
            int32_t *known = &stage[game->nodes[at].index];
            sees = *known == 0 || *known == stage_of(search, at) + 1;
            *known = stage_of(search, at) + 1;
        }
    }
    return sees;
}

static double *values_at(const struct induction *search, int32_t node)
{
    return search->values + (size_t)node * search->width;
}

/* Gives the place in `cells` where they start, after the stage's own nodes. */
static size_t list_cells(struct induction *search, int32_t start)
{
    const struct game *game = search->problem->game;
    struct int_list *cells = &search->cells;
    size_t level = 0;
    search->movers.count = cells->count = 0;
    int_list_push(cells, start);
    while (!cells->failed && stage_of(search, cells->items[level]) == start) {
        int32_t infoset = game->nodes[cells->items[level]].index;
        int_list_push(&search->movers, infoset);
        for (size_t end = cells->count; level < end; level++) {
            int_list_append(cells, game->children + game->nodes[cells->items[level]].first_child,
                            (size_t)game->infosets[infoset].actions);
        }
    }
    return level;
}

/* What all movers together gain by leaving a cell; or just some amount above `enough`. */
static double gain_at(const struct induction *search, const int32_t *cells, size_t cell, double enough)
{
    double sum = 0;
    for (size_t mover = search->movers.count, stride = 1; mover-- > 0 && sum <= enough;) {
        const struct game_infoset *set = &search->problem->game->infosets[search->movers.items[mover]];
        size_t actions = (size_t)set->actions;
        const int32_t *line = cells + cell - cell / stride % actions * stride;
        double own = values_at(search, cells[cell])[set->player];
        double gain = 0;
        for (size_t action = 0; action < actions && sum + gain <= enough; action++) {
            gain = fmax(gain, values_at(search, line[action * stride])[set->player] - own);
        }
        sum += gain;
        stride *= actions;
    }
    return sum;
}

static bool solve_stage(struct induction *search, int32_t start, double *profile)
{
    const struct game *game = search->problem->game;
    size_t first = list_cells(search, start);
    if (search->cells.failed || search->movers.failed) {
        return false;
    }
    const int32_t *cells = search->cells.items + first;
    size_t best = 0;
    double least = INFINITY;
    for (size_t cell = 0; cell < search->cells.count - first; cell++) {
        double gain = gain_at(search, cells, cell, least);
        double lead =
            values_at(search, cells[cell])[game->players] - values_at(search, cells[best])[game->players];
        if (gain < least || (gain == least && lead > 0)) {
            best = cell;
            least = gain;
        }
    }
    memcpy(values_at(search, start), values_at(search, cells[best]), search->width * sizeof *search->values);
    for (size_t mover = search->movers.count; mover-- > 0;) {
        size_t actions = (size_t)game->infosets[search->movers.items[mover]].actions;
        profile_choose(game, search->movers.items[mover], (int32_t)(best % actions), profile);
        best /= actions;
    }
    return true;
}

static void average_children(const struct induction *search, int32_t at)
{
    const struct game *game = search->problem->game;
    const struct game_infoset *set = &game->infosets[game->nodes[at].index];
    for (int32_t action = 0; action < set->actions; action++) {
        const double *below = values_at(search, game_child(game, at, action));
        for (size_t entry = 0; entry < search->width; entry++) {
            values_at(search, at)[entry] += game->action_chance[set->first_action + action] * below[entry];
        }
    }
}

static enum status induct(struct induction *search, double *profile, struct error *error)
{
    const struct game *game = search->problem->game;
    TRY(memory_status(joint_moves_find(game, &search->joint), error));
    if (game->strategic || !all_see_the_past(search)) {
        return error_set(error, STATUS_FAILED, "some player does not see the past");
    }
    search->values = array_new((size_t)game->node_count, search->width * sizeof *search->values);
    TRY(memory_status(search->values != NULL, error));
    for (int32_t at = game->node_count - 1; at >= 0; at--) {
        const struct game_node *node = &game->nodes[at];
        if (node->player == GAME_TERMINAL) {
            memcpy(values_at(search, at), game->payoffs + (size_t)node->index * (size_t)game->players,
                   (size_t)game->players * sizeof *search->values);
            values_at(search, at)[game->players] = search->problem->objective[node->index];
        } else if (node->player == GAME_CHANCE) {
            average_children(search, at);
        } else if (stage_of(search, at) == at) {
            TRY(memory_status(solve_stage(search, at, profile), error));
        }
    }
    return STATUS_OK;
}

enum status find_by_induction(struct profile_search *search, struct error *error)
{
    struct induction induction = {search->problem, .width = (size_t)search->problem->game->players + 1};
    enum status status = induct(&induction, search->profile, error);
    search->seeks_chains = true;
    free(induction.joint);
    free(induction.values);
    free(induction.movers.items);
    free(induction.cells.items);
    return status;
}
