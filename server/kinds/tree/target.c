/* The part of a create body that says what to steer to in a tree. */
#include <math.h>
#include <string.h>
#include <strings.h>

#include "common/array.h"
#include "kinds/tree/equilibrium/certificate/response.h"
#include "kinds/tree/game/files.h"
#include "kinds/tree/game/objective.h"
#include "kinds/tree/game/outcome.h"
#include "kinds/tree/game/profile.h"
#include "kinds/tree/parts.h"
#include "problem/field.h"
#include "protocol/body.h"

static enum status read_list(struct body_list list, const char *key, size_t count, double *values,
                             struct error *error)
{
    for (double number = 0; body_list_next(&list, &number);) {
        if (isnan(number)) {
            return error_field(error, key, "%s[%zu] is not a number", key, list.count - 1);
        }
        if (list.count <= count) {
            values[list.count - 1] = number;
        }
    }
    return list.count == count ? STATUS_OK
                               : error_field(error, key, "%s has %zu numbers; expected %zu, one per terminal",
                                             key, list.count, count);
}

/* Makes `*values`, and reads a setting into it, one per terminal, if it is `*found` as a file or a list. */
static enum status read_values(struct problem_reader *reader, const char *key, double **values, bool *found,
                               struct error *error)
{
    const struct game *game = reader->problem->game.own;
    *values = array_new((size_t)game->terminal_count, sizeof **values);
    TRY(memory_status(*values != NULL, error));
    char file_key[sizeof error->field];
    snprintf(file_key, sizeof file_key, "%s_base64", key);
    const json_t *given = field_get(reader->body, key);
    struct body_list list;
    bool is_file = field_get(reader->body, file_key) != NULL;
    *found = body_list_open(given, &list) || is_file;
    if (is_file && given != NULL) {
        return error_field(error, key, "give %s or %s, not both", key, file_key);
    }
    if (is_file) {
        SCOPED(buffer_free) struct buffer bytes = {0};
        SCOPED(buffer_free) struct buffer note = {0};
        TRY(field_base64(reader->body, file_key, &bytes, error));
        const struct values_file file = {key, {bytes.data, bytes.size}, reader->reading, &note};
        TRY(game_read_values(game, &file, *values, error));
        return notify(reader, buffer_text(&note), error);
    }
    if (json_is_string(given) && strncasecmp(json_string_value(given), "file:", strlen("file:")) == 0) {
        return error_field(error, key,
                           "the mediator reads no file of its own: send %s as a list with a number per "
                           "terminal, or the file as %s",
                           key, file_key);
    }
    return *found ? read_list(list, key, (size_t)game->terminal_count, *values, error) : STATUS_OK;
}

static enum status read_objective(struct problem_reader *reader, struct error *error)
{
    struct problem *problem = reader->problem;
    const struct game *game = problem->game.own;
    bool found = false;
    TRY(read_values(reader, "objective", &problem->objective, &found, error));
    if (found) {
        return objective_check(game, problem->objective, error);
    }
    const char *name = text_of(reader, "objective", game->default_objective);
    problem->terms.worst_off = objective_is_worst_off(name);
    TRY(objective_parse(game, name, problem->objective, error));
    return record(reader, "objective", json_string(name), error);
}

static enum status read_model_objective(struct problem_reader *reader, struct error *error)
{
    struct problem *problem = reader->problem;
    size_t terminals = (size_t)problem->game.outcomes;
    problem->model_objective = array_new(terminals, sizeof(double));
    TRY(memory_status(problem->model_objective != NULL, error));
    memcpy(problem->model_objective, problem->objective, terminals * sizeof(double));
    const char *name = text_of(reader, "objective", NULL);
    return name ? objective_parse(problem->model.own, name, problem->model_objective, error) : STATUS_OK;
}

static enum status read_outcome(struct problem_reader *reader, struct error *error)
{
    struct problem *problem = reader->problem;
    const struct game *game = problem->game.own;
    bool found = false;
    TRY(read_values(reader, "outcome", &problem->outcome, &found, error));
    if (!found) {
        TRY(outcome_parse(game, text_of(reader, "outcome", NULL), problem->outcome, error));
    }
    TRY(outcome_check(game, problem->outcome, error));
    add_to_digest(reader, problem->outcome, (size_t)game->terminal_count * sizeof(double));
    problem->terms.outcome = problem->outcome;
    return STATUS_OK;
}

static enum status read_terms(struct problem_reader *reader, struct error *error)
{
    struct solve_terms *terms = &reader->problem->terms;
    bool outcome = field_get(reader->body, "outcome") || field_get(reader->body, "outcome_base64");
    terms->priced = outcome || isfinite(terms->payment_cost) || terms->capped;
    if (terms->capped && terms->max_price == 0 && !outcome) {
        terms->priced = terms->capped = false; /* that asks for an equilibrium */
    }
    terms->payment_cost = isfinite(terms->payment_cost) ? terms->payment_cost : outcome;
    if (terms->worst_off) {
        add_to_digest(reader, "worst-off", strlen("worst-off"));
    }
    return outcome ? read_outcome(reader, error) : STATUS_OK;
}

/* The gains are known. Strictness raises them, and needs the game that the players will meet. */
static enum status price_profile(const struct problem_reader *reader, struct error *error)
{
    struct problem *problem = reader->problem;
    const struct game *game = tree_beliefs(problem).game;
    const struct solve_terms *terms = &problem->terms;
    double range = game_reward_range(game);
    struct target target = tree_target(problem, NULL);
    SCOPED(mediated_end_scope) struct mediated_game *steered = NULL;
    TRY(mediated_build_unilateral(game, &target, &reader->limits->game, &steered, error));
    for (int32_t player = 0; player < game->players; player++) {
        struct best_response response;
        TRY(memory_status(
            response_find(game, steered, player, (struct scale){0, 1}, terms->strict * range, &response),
            error));
        problem->given.prices[player] = response.gain > 1e-12 * range ? response.gain : 0;
        problem->given.net_value -= terms->payment_cost * problem->given.prices[player];
        if (!terms->priced && problem->given.prices[player] > 0) {
            return error_field(
                error, "strict",
                "the target is not strict by %g: player %d needs payments of %.6g a round for that. Lower "
                "strict, or buy strictness with --payment-cost 1 (payment_cost in a request)",
                terms->strict, player + 1, response.gain);
        }
    }
    return STATUS_OK;
}

static enum status read_profile(const struct problem_reader *reader, const char *text, struct error *error)
{
    struct problem *problem = reader->problem;
    const struct solve_terms *terms = &problem->terms;
    struct tree_payoffs believed = tree_beliefs(problem);
    struct solution *given = &problem->given;
    TRY(solution_start(given, problem->game.players, error));
    given->upper_bound = NAN;
    snprintf(given->method, sizeof given->method, "given");
    problem->profile = array_new((size_t)believed.game->action_count, sizeof *problem->profile);
    TRY(memory_status(problem->profile != NULL, error));
    TRY(profile_parse(believed.game, text, problem->profile, error));
    TRY(profile_check_nash(believed.game, problem->profile, terms->priced, given->deviation_gains, error));
    TRY(profile_value(believed.game, problem->profile, terms->worst_off ? NULL : believed.objective,
                      &given->value, error));
    given->net_value = given->value;
    TRY(terms->priced || terms->strict > 0 ? price_profile(reader, error) : STATUS_OK);
    double price = solution_price(given, problem->game.players);
    return solve_allows_price(terms, price)
               ? STATUS_OK
               : error_field(error, "max_price", "the target's price is %.10g, which passes max_price, %g",
                             price, terms->max_price);
}

static enum status read_concept(struct problem_reader *reader, struct error *error)
{
    struct problem *problem = reader->problem;
    const char *name = tree_concept_name(reader);
    TRY(concept_find(name, &problem->concept_info, error));
    if (problem->concept_info == NULL && only_solves(reader)) {
        return error_field(error, "concept", "concept none has no equilibrium to solve for; try efce");
    }
    if (problem->concept_info == NULL && (problem->terms.priced || problem->terms.strict > 0)) {
        return error_field(error, "concept",
                           "concept none has no target for strict, payment_cost, max_price or outcome to "
                           "apply to; try efce");
    }
    /* The user's own word stands, where it means just what is solved. */
    struct span word = span_of(name);
    bool widened = span_is(word, "ce") && !problem->game.strategic;
    if (widened) {
        TRY(notify(reader,
                   "on a game tree, concept ce is taken as efce, whose advice comes one move at a time; its "
                   "optimum may be above that of the normal-form correlated equilibria",
                   error));
    }
    if (widened || flag_find_word("ce cce", &word) < 0) {
        word = span_of(problem->concept_info ? problem->concept_info->name : "none");
    }
    TRY(tree_notify_of_order(reader, error));
    return record(reader, "concept", json_stringn(word.start, word.size), error);
}

enum status tree_read_target(struct problem_reader *reader, struct error *error)
{
    bool has_model = problem_has_model(reader->problem);
    if (has_model && game_compare_trees(reader->problem->game.own, reader->problem->model.own, error)) {
        error_blame(error, "model");
        return error->status;
    }
    TRY(tree_join_moves(reader, error));
    TRY(read_objective(reader, error));
    TRY(has_model ? read_model_objective(reader, error) : STATUS_OK);
    TRY(read_terms(reader, error));
    const char *target = text_of(reader, "target", NULL);
    if (target == NULL) {
        return read_concept(reader, error);
    }
    if (reader->problem->outcome != NULL) {
        return error_field(error, "outcome", "a target has its own outcome: give one of the two");
    }
    if (text_of(reader, "concept", NULL) != NULL) {
        return error_field(error, "target", "a target stands in place of a concept: give one of the two");
    }
    return read_profile(reader, target, error);
}
