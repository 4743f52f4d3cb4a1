#include <math.h>

#include "protocol/document.h"
#include "run/describe.h"

static json_t *describe_measures(const struct mean_measures *measures)
{
    return json_pack("{s:o, s:o, s:o, s:o, s:o, s:o}", "objective", document_number(measures->objective),
                     "directness_gap", document_number(measures->directness_gap), "payment",
                     document_number(measures->payment), "obeyed", document_number(measures->obeyed), "paid",
                     document_number(measures->paid), "net", document_number(measures->net));
}

static json_t *describe_player_means(const struct mean_measures *measures, int32_t player)
{
    bool known = measures->players != NULL;
    return json_pack("{s:o, s:o, s:o}", "payment", document_number(known ? measures->payments[player] : NAN),
                     "utility", document_number(known ? measures->players[player].utility : NAN), "obeyed",
                     document_number(known ? measures->players[player].obeyed : NAN));
}

/* What the player earned in a round of the last tenth beyond what obeying brings, in reward ranges. */
static double advantage_of(const struct round_engine *engine, const struct steering_summary *summary,
                           int32_t player)
{
    if (summary->obeying == NULL || summary->tail.players == NULL) {
        return NAN;
    }
    double earned = summary->tail.players[player].utility + summary->tail.payments[player];
    return (earned - summary->obeying[player]) / engine->seats[player].weight /
           (reward_range(engine->environment->payoffs) * steps_longest(engine->environment->steps));
}

static json_t *describe_player(const struct game_outline *game, const struct round_engine *engine,
                               const struct steering_summary *summary, int32_t player)
{
    json_t *entry =
        json_pack("{s:i, s:o, s:o*, s:o, s:o, s:o}", "player", player + 1, "name",
                  outline_describe_player_name(game, player), "has_choice",
                  engine ? json_boolean(treeplex_has_choice(&engine->seats[player].treeplex)) : NULL, "tail",
                  describe_player_means(&summary->tail, player), "obeying",
                  document_number(summary->obeying ? summary->obeying[player] : NAN), "advantage",
                  document_number(advantage_of(engine, summary, player)));
    if (summary->response_gains != NULL) {
        entry = document_join(entry, json_pack("{s:o}", "best_response_gain",
                                               document_number(summary->response_gains[player])));
    }
    if (summary->estimated_gains != NULL) {
        entry = document_join(entry, json_pack("{s:o}", "estimated_response_gain",
                                               document_number(summary->estimated_gains[player])));
    }
    return document_join(entry, describe_player_means(&summary->average, player));
}

static json_t *describe_guarantee(const struct guarantee *guarantee)
{
    if (guarantee->theorem == NULL) {
        return json_null();
    }
    return json_pack("{s:s, s:s, s:o, s:o, s:o, s:o, s:o, s:o, s:o}", "theorem", guarantee->theorem, "caveat",
                     guarantee->caveat, "alpha", document_number(guarantee->alpha), "p_mult",
                     document_number(guarantee->p_mult), "lambda", document_number(guarantee->lambda),
                     "regret_bound", document_number(guarantee->regret_bound), "directness_gap",
                     document_number(guarantee->directness_gap), "payment",
                     document_number(guarantee->payment), "optimality_gap",
                     document_number(guarantee->optimality_gap));
}

static json_t *round_or_null(int64_t round)
{
    return round > 0 ? json_integer(round) : json_null();
}

static json_t *describe_side(const struct steering_summary *summary, enum stop_side side)
{
    return document_join(describe_measures(&summary->stop[side]),
                         json_pack("{s:I}", "rounds", (json_int_t)summary->stop_rounds[side]));
}

static json_t *describe_stop(const struct steering_summary *summary, int64_t round)
{
    if (summary->stop_rounds[STOP_AFTER] == 0) {
        return json_null();
    }
    return json_pack("{s:I, s:o, s:o}", "round", (json_int_t)round, "before",
                     describe_side(summary, STOP_BEFORE), "after", describe_side(summary, STOP_AFTER));
}

/* Adds the game's gauges to the measures of `average` or `tail`. */
static json_t *with_gauges(const struct mean_measures *measures, const struct gauge_list *gauges,
                           const double *means)
{
    json_t *document = describe_measures(measures);
    for (int32_t gauge = 0; gauge < gauges->count; gauge++) {
        double mean = measures->players ? step_tallies_mean(means, gauge) : NAN;
        document = document_join(document, json_pack("{s:o}", gauges->names[gauge], document_number(mean)));
    }
    return document;
}

json_t *describe_summary(const struct request *request, json_t *worth, const struct round_engine *engine)
{
    const struct game_outline *game = &request->problem.game;
    struct steering_summary summary = {.average = MEASURES_UNKNOWN, .tail = MEASURES_UNKNOWN};
    if (engine != NULL) {
        summary = steering_summarise(engine->steering);
    }
    json_t *players = json_array();
    for (int32_t player = 0; player < outline_listed_players(game); player++) {
        document_append(&players, describe_player(game, engine, &summary, player));
    }
    const json_t *optimum = json_object_get(worth, "optimum");
    double shortfall = json_is_number(optimum) ? json_number_value(optimum) - summary.average.objective : NAN;
    json_t *target = json_pack("{s:s, s:n, s:n, s:b, s:b}", "kind", game->kind->name, "optimum", "price",
                               "given_outcome", request->problem.outcome != NULL, "unproved", false);
    json_t *play = json_pack(
        "{s:o, s:o, s:I, s:o, s:o, s:o, s:o, s:o, s:o, s:o, s:o, s:o, s:o, s:o}", "model",
        describe_model(&request->problem, engine, worth), "findings", describe_findings(engine), "rounds",
        (json_int_t)summary.rounds, "total_payment", document_number(summary.total_payment), "settled_round",
        round_or_null(summary.settled_round), "average",
        with_gauges(&summary.average, &game->gauges, summary.steps.average), "tail",
        with_gauges(&summary.tail, &game->gauges, summary.steps.tail), "optimality_gap",
        document_number(shortfall), "regret",
        summary.regrets ? document_numbers(summary.regrets, (size_t)game->players) : json_null(),
        "budget_out_round", round_or_null(summary.budget_out_round), "guarantee",
        describe_guarantee(&summary.guarantee), "players", players, "rule",
        describe_rule(request->steering.rule), "settings", json_deep_copy(request->settings));
    json_t *caps =
        json_pack("{s:o, s:o, s:o}", "payments_stopped", describe_stop(&summary, request->steering.pay_until),
                  "allowance_cut_round", round_or_null(summary.allowance_cut_round), "greatest_cost",
                  document_number(engine ? outlook_greatest_cost(engine->steering) : NAN));
    if (request->steering.record) {
        caps = document_join(
            caps, json_pack("{s:{s:I, s:I, s:i}}", "recorded", "rounds", (json_int_t)summary.recorded.rounds,
                            "moves", (json_int_t)summary.recorded.moves, "most_moves", MOST_RECORDED_MOVES));
    }
    return document_join(document_join(document_join(target, json_deep_copy(worth)), play), caps);
}

json_t *describe_equilibrium(const struct request *request, const struct solution *solved, bool reused,
                             const struct equilibrium_detail *detail)
{
    const struct problem *problem = &request->problem;
    const struct solution *solution = problem_solution(problem, solved);
    json_t *asked = json_pack("{s:i, s:O, s:O, s:s, s:b, s:o}", "terminals", 0, "concept",
                              json_object_get(request->settings, "concept"), "objective",
                              json_object_get(request->settings, "objective"), "method", solution->method,
                              "reused", reused, "notices", json_deep_copy(request->notices));
    json_t *shared = document_join(solution_describe(solution, problem->game.players), asked);
    return document_join(shared, problem->game.kind->describe_target(problem, solution, detail));
}
