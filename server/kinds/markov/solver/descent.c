#include "kinds/markov/solver/descent.h"

/* The work of all linear programs of a solve, and what each takes beside its size. A unit is about 10 ns. */
#define PROGRAM_WORK 1.5e9
#define WORK_PER_PROGRAM 5e3
/* A place that turns back halves its stride, and so closes in on a mixture at which a player is indifferent.
 * One that goes on lengthens it. */
#define STRIDE_GROWTH 1.3
#define LEAST_MOVE 1e-14

void descent_init(struct descent *descent, struct modes modes, double tolerance, struct arena *arena)
{
    *descent =
        (struct descent){.size = (size_t)modes.count * modes.game->next.count, .programs_left = PROGRAM_WORK};
    worth_init(&descent->worth, modes, arena);
    stage_init(&descent->stage, &descent->worth, tolerance, arena);
    arena_fill(arena, descent->advice, descent->size);
    arena_fill(arena, descent->proposal, descent->size);
    arena_fill(arena, descent->direction, descent->size);
    arena_fill(arena, descent->mixture, modes.game->next.count);
    arena_fill(arena, descent->stride, modes_places(&modes));
}

void descent_free(struct descent *descent)
{
    intern_free(&descent->solved);
    free(descent->solved_places.items);
    buffer_free(&descent->stored);
}

static size_t offset_of(const struct descent *descent, int32_t place)
{
    const struct markov *game = descent->worth.modes.game;
    return (size_t)(place / game->states) * game->next.count +
           (size_t)game->first_row.items[place % game->states];
}

enum status descent_evaluate(struct descent *descent, bool with_visits, struct error *error)
{
    const struct modes *modes = &descent->worth.modes;
    buffer_clear(&descent->stored);
    for (int32_t place = 0; place < modes_places(modes); place++) {
        advised_write_place(descent->advice + offset_of(descent, place),
                            markov_rows(modes->game, place % modes->game->states), &descent->stored);
    }
    return worth_find(&descent->worth, &descent->stored, with_visits, error);
}

void descent_restart(struct descent *descent)
{
    memset(descent->stride, 0, (size_t)modes_places(&descent->worth.modes) * sizeof *descent->stride);
}

static double program_work(const struct stage *stage)
{
    const struct markov *game = stage->worth->modes.game;
    double actions =
        markov_first_action(game, stage->state + 1, 0) - markov_first_action(game, stage->state, 0);
    return WORK_PER_PROGRAM + 4 * stage->rows * actions * sqrt(stage->rows);
}

/* Puts the stage's best mixture in place of the proposal, if that is better. */
static enum status try_mixture(struct descent *descent, double *proposal, struct error *error)
{
    const struct stage *stage = &descent->stage;
    size_t size = (size_t)stage->rows * sizeof *proposal;
    struct fingerprint print = stage_fingerprint(stage);
    int32_t known = intern_find(&descent->solved, &print, sizeof print);
    struct error failure = {0};
    if (known >= 0) {
        memcpy(descent->mixture, descent->proposal + offset_of(descent, descent->solved_places.items[known]),
               size);
    } else if (descent->programs_left < program_work(stage)) {
        return STATUS_OK;
    } else {
        descent->programs_left -= program_work(stage);
        stage_choose_mixture(stage, descent->mixture, &failure);
        int_list_push(&descent->solved_places, stage->place);
        TRY(memory_status(intern_add(&descent->solved, &print, sizeof print, NULL) >= 0 &&
                              !descent->solved_places.failed && failure.status != STATUS_NO_MEMORY,
                          error));
    }
    if (failure.status == STATUS_OK &&
        stage_score(stage, descent->mixture) > stage_score(stage, proposal) + stage->tolerance) {
        memcpy(proposal, descent->mixture, size);
    }
    return STATUS_OK;
}

static bool is_as_good(const struct stage *stage, const double *advice, const double *proposal)
{
    double lack = stage_score(stage, proposal) - stage_score(stage, advice);
    return lack < -stage->tolerance ||
           (lack <= stage->tolerance &&
            stage_steps(stage, advice) <= stage_steps(stage, proposal) * (1 + 1e-9));
}

/* A stride of 0 marks a place that has not moved yet. */
static bool move_place(struct descent *descent, bool in_strides)
{
    const struct stage *stage = &descent->stage;
    size_t offset = offset_of(descent, stage->place);
    double *advice = descent->advice + offset;
    const double *proposal = descent->proposal + offset;
    double *direction = descent->direction + offset;
    double *stride = &descent->stride[stage->place];
    double agreement = 0;
    for (int32_t joint = 0; in_strides && joint < stage->rows; joint++) {
        agreement += direction[joint] * (proposal[joint] - advice[joint]);
        direction[joint] = proposal[joint] - advice[joint];
    }
    double factor = agreement < 0 ? 0.5 : STRIDE_GROWTH;
    *stride = in_strides && *stride > 0 ? fmin(1, *stride * factor) : 1;
    double move = 0;
    for (int32_t joint = 0; joint < stage->rows; joint++) {
        move += *stride * fabs(proposal[joint] - advice[joint]);
        advice[joint] = (1 - *stride) * advice[joint] + *stride * proposal[joint];
    }
    return move > LEAST_MOVE;
}

static enum status visit_place(struct descent *descent, const struct stage_aim *aim, int32_t place,
                               bool *moved, struct error *error)
{
    struct stage *stage = &descent->stage;
    bool acyclic = descent->worth.modes.game->acyclic;
    double *advice = descent->advice + offset_of(descent, place);
    double *proposal = descent->proposal + offset_of(descent, place);
    stage_fill(stage, aim, place);
    if (!stage_choose_row(stage, proposal) && (aim->mixes || stage->is_strict)) {
        TRY(try_mixture(descent, proposal, error));
    }
    if (!is_as_good(stage, advice, proposal) &&
        move_place(descent, !acyclic && (stage->is_strict || aim->optimum == NULL))) {
        *moved = true;
    }
    if (acyclic) {
        stage_take(stage, advice);
    }
    return STATUS_OK;
}

static void take_lottery(struct advice_worth *worth, int32_t mode, int32_t destination)
{
    const struct modes *modes = &worth->modes;
    int32_t node = modes_node(modes, mode, destination);
    worth->objective[node] = modes_lottery_value(modes, worth->objective, mode, destination);
    worth->steps[node] = modes_lottery_value(modes, worth->steps, mode, destination);
    for (int32_t player = 0; player < modes->game->players; player++) {
        worth->obeying[player][node] = modes_lottery_value(modes, worth->obeying[player], mode, destination);
        worth->best[player][node] = modes_lottery_value(modes, worth->best[player], mode, destination);
    }
}

enum status descent_sweep(struct descent *descent, const struct stage_aim *aim, bool *moved,
                          struct error *error)
{
    const struct modes *modes = &descent->worth.modes;
    const struct markov *game = modes->game;
    intern_free(&descent->solved);
    descent->solved_places.count = 0;
    *moved = false;
    for (const int32_t *at = game->order; at < game->order + markov_destinations(game); at++) {
        for (int32_t mode = 0; mode < modes->count; mode++) {
            if (*at < game->states) {
                TRY(visit_place(descent, aim, modes_node(modes, mode, *at), moved, error));
            } else if (game->acyclic) {
                take_lottery(&descent->worth, mode, *at);
            }
        }
    }
    return STATUS_OK;
}
