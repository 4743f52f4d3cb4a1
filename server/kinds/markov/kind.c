/* Repeated and Markov games: all see a state, and act at once, step after step. */
#include "kinds/markov/game/sources.h"
#include "kinds/markov/parts.h"
#include "kinds/tree/game/objective.h"
#include "problem/field.h"

static void name_player(const struct game_outline *game, int32_t player, struct buffer *name)
{
    buffer_append_text(name, markov_player_name(game->own, player));
}

static enum status read_objective(struct problem_reader *reader, struct error *error)
{
    const struct game_outline *outline = &reader->problem->game;
    struct markov *game = outline->own;
    const char *spec = text_of(reader, "objective",
                               field_get(reader->body, "objective") ? NULL : outline->default_objective);
    if (spec == NULL || field_get(reader->body, "objective_base64") || objective_is_worst_off(spec)) {
        return reader_refuse(reader, "objective",
                             "use welfare, player:N, weights:W1,W2,... or a table's column objective", error);
    }
    add_to_digest(reader, spec, strlen(spec));
    if (game->own_objective == NULL || !span_is(span_of(spec), game->own_objective)) {
        SCOPED_ARRAY(double, weights, game->players);
        TRY(memory_status(weights, error));
        TRY(objective_weights(game->players, spec, weights, error));
        for (int32_t row = 0; (size_t)row < game->next.count; row++) {
            game->objective[row] = 0;
            for (int32_t player = 0; player < game->players; player++) {
                game->objective[row] += weights[player] * markov_reward(game, row, player);
            }
            if (!(fabs(game->objective[row]) < 1e120)) {
                return error_field(error, "objective",
                                   "the objective is too large: it must stay under 1e120");
            }
        }
    }
    return record(reader, "objective", json_string(spec), error);
}

static enum status read_concept(struct problem_reader *reader, struct error *error)
{
    struct problem *problem = reader->problem;
    const struct solve_terms *terms = &problem->terms;
    const struct concept_info *info = NULL;
    TRY(concept_find(text_of(reader, "concept", "ce"), &info, error));
    if (info == NULL && (only_solves(reader) || isfinite(terms->payment_cost) || terms->capped ||
                         isfinite(reader->reading->forgive))) {
        return error_field(error, "concept",
                           "concept none has no target to solve for, to price or to punish by; try ce");
    }
    if (info != NULL && (info->knowledge != KNOWS_NOTHING || info->exit != LEAVE_AFTER_ADVICE)) {
        return reader_refuse(reader, "concept", "use ce or none", error);
    }
    problem->concept_info = info;
    return record(reader, "concept", json_string(info ? "ce" : "none"), error);
}

static enum status read_target(struct problem_reader *reader, struct error *error)
{
    struct problem *problem = reader->problem;
    TRY(read_objective(reader, error));
    TRY(read_concept(reader, error));
    problem->terms.priced = problem->concept_info != NULL;
    problem->terms.payment_cost = isfinite(problem->terms.payment_cost) ? problem->terms.payment_cost : 0;
    ((struct markov *)problem->game.own)->forgive = reader->reading->forgive;
    struct modes modes = markov_modes(problem);
    struct assembly limited = {.limits = &reader->limits->game, .error = error};
    if (modes.count > 1 && assembly_check_size(&limited, (double)modes.count * (double)modes.game->next.count,
                                               modes.game->players) != STATUS_OK) {
        error_blame(error, "forgive");
        return error->status;
    }
    problem->game.outcomes *= modes.count;
    return STATUS_OK;
}

static json_t *describe_worth(const struct problem *problem, const struct solution *solution)
{
    (void)solution;
    return json_pack("{s:f}", "discount", ((const struct markov *)problem->game.own)->discount);
}

const struct kind kind_markov = {
    .name = "markov",
    .noun = "a Markov game",
    .offers = OFFERS_MAX_PRICE | OFFERS_STEPS,
    .recognises = markov_table_recognises,
    .read = markov_table_read,
    .builtins = markov_builtin_at,
    .make = markov_builtin_make,
    .repeat = markov_repeat,
    .free_game = markov_free,
    .name_player = name_player,
    .read_target = read_target,
    .solve = markov_solve,
    .open = markov_open,
    .describe_game = markov_describe_game,
    .describe_worth = describe_worth,
    .describe_target = markov_describe_target,
    .describe_play = markov_describe_play,
    .outcome_heading = "state,player,action",
    .name_outcome = markov_name_outcome,
};
