#include <math.h>

#include "kinds/tree/equilibrium/advice.h"
#include "kinds/tree/equilibrium/certificate/response.h"
#include "kinds/tree/parts.h"
#include "protocol/document.h"

struct advice_list {
    const struct game *game;
    json_t *entries;
    const struct equilibrium_detail *detail;
    size_t bytes;
    bool complete;
};

static json_t *player_name(const struct game *game, int32_t player)
{
    struct buffer name = {0};
    game_name_player(game, player, &name);
    return document_take_string(&name);
}

static json_t *infoset_name(const struct game *game, int32_t infoset)
{
    struct buffer name = {0};
    game_name_infoset(game, infoset, &name);
    return document_take_string(&name);
}

static json_t *action_name(const struct game *game, int32_t infoset, int32_t action)
{
    struct buffer name = {0};
    game_name_action(game, infoset, action, &name);
    return document_take_string(&name);
}

static bool add_advice(void *context, const struct advice *advice)
{
    struct advice_list *list = context;
    const struct game *game = list->game;
    const struct game_infoset *set = &game->infosets[advice->infoset];
    if (!advice_has_room(list->detail, json_array_size(list->entries), list->bytes)) {
        list->complete = false;
        return false;
    }
    json_t *actions = json_array();
    for (int32_t action = 0; action < set->actions; action++) {
        if (advice->probabilities[action] > 0) {
            document_append(&actions,
                            json_pack("{s:o, s:f}", "action", action_name(game, advice->infoset, action),
                                      "probability", advice->probabilities[action]));
        }
    }
    json_t *entry =
        json_pack("{s:i, s:o, s:o, s:s, s:o, s:o}", "player", set->player + 1, "name",
                  player_name(game, set->player), "infoset", infoset_name(game, advice->infoset), "given",
                  advice->given, "reach", document_number(advice->reach), "actions", actions);
    list->bytes += document_size(entry);
    document_append(&list->entries, entry);
    return list->entries != NULL;
}

static void add_profile(struct advice_list *list, const double *profile)
{
    const struct game *game = list->game;
    for (int32_t infoset = 0; infoset < game->infoset_count; infoset++) {
        struct advice advice = {infoset, "", NAN, profile + game->infosets[infoset].first_action};
        if (game->infosets[infoset].player != GAME_CHANCE && !add_advice(list, &advice)) {
            return;
        }
    }
}

static json_t *describe_infosets(const struct game *game)
{
    json_t *infosets = json_array();
    for (int32_t infoset = 0; infoset < game->infoset_count; infoset++) {
        const struct game_infoset *set = &game->infosets[infoset];
        if (set->player == GAME_CHANCE) {
            continue;
        }
        json_t *actions = json_array();
        for (int32_t action = 0; action < set->actions; action++) {
            document_append(&actions, action_name(game, infoset, action));
        }
        document_append(&infosets, json_pack("{s:i, s:I, s:o, s:o}", "player", set->player + 1, "number",
                                             (json_int_t)set->number, "label", infoset_name(game, infoset),
                                             "actions", actions));
    }
    return infosets;
}

static json_t *describe_plans(const struct game *game, const struct tree_solution *solution)
{
    json_t *plans = json_array();
    for (int32_t plan = 0; plan < solution->plan_count; plan++) {
        const int32_t *entries = solution->plan_actions + (size_t)plan * (size_t)game->infoset_count;
        json_t *actions = json_array();
        for (int32_t infoset = 0; infoset < game->infoset_count; infoset++) {
            if (game->infosets[infoset].player != GAME_CHANCE) {
                document_append(&actions,
                                entries[infoset] < 0 ? json_null() : json_integer(entries[infoset]));
            }
        }
        document_append(&plans,
                        json_pack("{s:f, s:o}", "weight", solution->plan_weights[plan], "actions", actions));
    }
    return plans;
}

static json_t *describe_deviation(const struct game *game, const struct mediated_game *steered,
                                  int32_t player, const struct best_response *response)
{
    struct buffer infoset = {0};
    struct buffer action = {0};
    mediated_name_infoset(game, steered, player, response->infoset, &infoset);
    mediated_name_action(game, steered, player, response->infoset, response->action, &action);
    return json_pack("{s:i, s:o, s:o, s:o, s:f}", "player", player + 1, "name", player_name(game, player),
                     "infoset", document_take_string(&infoset), "action", document_take_string(&action),
                     "gain", response->gain);
}

/* For each player who gains by leaving: where that gains the most. */
static json_t *describe_deviations(const struct problem *problem, const struct policy *policy,
                                   const struct solution *solution)
{
    const struct game *game = problem->game.own;
    json_t *deviations = json_array();
    if (solution_price(solution, game->players) == 0) {
        return deviations;
    }
    /* Against a profile the gains are the same under every concept, and its own game is the smallest. */
    const double *profile = problem->profile ? problem->profile : policy->profile;
    struct target target = {profile ? TARGET_PROFILE : TARGET_POLICY, profile, problem->concept_info, policy};
    struct game_limits limits = game_no_limits();
    SCOPED(mediated_end_scope) struct mediated_game *steered = NULL;
    bool room = mediated_build_unilateral(game, &target, &limits, &steered, &(struct error){0}) == STATUS_OK;
    for (int32_t player = 0; room && player < game->players; player++) {
        struct best_response response;
        room = response_find(game, steered, player, (struct scale){0, 1}, 0, &response);
        if (solution->prices[player] > 0 && response.gain > 1e-6 * solution->prices[player] &&
            response.infoset >= 0) {
            document_append(&deviations, describe_deviation(game, steered, player, &response));
        }
    }
    if (!room) {
        json_decref(deviations);
    }
    return room ? deviations : NULL;
}

/* Under a model these are the true game's, and `model` has those by which the target was chosen. */
static json_t *describe_gains(const struct problem *problem, const struct policy *policy,
                              const struct solution *solution)
{
    if (!problem_target_is_believed(problem)) {
        return json_pack("{s:o}", "deviations", describe_deviations(problem, policy, solution));
    }
    int32_t players = problem->game.players;
    SCOPED(solution_free) struct solution truth = {0};
    if (tree_find_true_figures(problem, policy, &truth, &(struct error){0}) != STATUS_OK) {
        return NULL;
    }
    return document_join(solution_describe(&truth, players),
                         json_pack("{s:o, s:o}", "model", solution_describe(solution, players), "deviations",
                                   describe_deviations(problem, policy, &truth)));
}

static json_t *describe_advice(const struct problem *problem, const struct tree_solution *solved,
                               const struct equilibrium_detail *detail)
{
    const struct game *game = problem->game.own;
    struct advice_list advice = {game, json_array(), detail, 0, true};
    const double *profile = problem->profile ? problem->profile : solved->policy->profile;
    if (profile != NULL) {
        add_profile(&advice, profile);
    } else if (advice_visit(game, problem->concept_info, solved->policy, add_advice, &advice,
                            &(struct error){0})) {
        json_decref(advice.entries);
        return NULL;
    }
    json_t *document = json_pack("{s:i, s:o, s:b}", "terminals", game->terminal_count, "advice",
                                 advice.entries, "advice_complete", advice.complete);
    if (!detail->plans || solved->plan_count == 0) {
        return document;
    }
    return document_join(document, json_pack("{s:o, s:o}", "infosets", describe_infosets(game), "plans",
                                             describe_plans(game, solved)));
}

json_t *tree_describe_target(const struct problem *problem, const struct solution *solution,
                             const struct equilibrium_detail *detail)
{
    SCOPED(tree_solution_free) struct tree_solution solved = {0};
    if (!problem->profile &&
        tree_solution_import(solution, problem->game.own, &solved, &(struct error){0}) != STATUS_OK) {
        return NULL;
    }
    return document_join(describe_advice(problem, &solved, detail),
                         describe_gains(problem, solved.policy, solution));
}
