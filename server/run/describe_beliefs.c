/* The parts of a summary on a mediator that knows less. Only here do its beliefs meet the true payoffs. */
#include <math.h>

#include "common/array.h"
#include "kinds/tree/game/outcome.h"
#include "kinds/tree/tree.h"
#include "protocol/document.h"
#include "run/describe.h"
#include "run/seat.h"

#define MOST_DEVIATIONS 50

static json_t *describe_solves(const struct findings *findings)
{
    json_t *solves = json_array();
    for (const struct solve_record *record = findings->records; record < findings->records + findings->solves;
         record++) {
        document_append(&solves,
                        json_pack("{s:I, s:o, s:o, s:I}", "round", (json_int_t)record->round, "value",
                                  document_number(record->value), "price", document_number(record->price),
                                  "seen", (json_int_t)record->known));
    }
    return solves;
}

/* The ways to leave are a direct player's other actions. */
static json_t *describe_seen(const struct round_engine *engine, const double *const *seen)
{
    json_t *players = json_array();
    for (int32_t player = 0; player < engine->players; player++) {
        const struct seat *seat = &engine->seats[player];
        const struct treeplex *tree = &seat->treeplex;
        json_t *listed = json_array();
        json_int_t counts[2] = {0};
        for (int32_t infoset = 0; infoset < tree->infosets; infoset++) {
            for (int32_t at = tree->first[infoset]; at < tree->first[infoset + 1]; at++) {
                bool leaves = seat->obedient[at] == 0 && seat->obedient[tree->parent[infoset]] != 0;
                counts[seen[player][at] > 0] += leaves;
                if (leaves && seen[player][at] > 0 && counts[1] <= MOST_DEVIATIONS) {
                    json_t *entry = seat_describe_sequence(engine, player, at);
                    json_object_set_new(entry, "round", json_integer((json_int_t)seen[player][at]));
                    document_append(&listed, entry);
                }
            }
        }
        document_append(&players, json_pack("{s:I, s:I, s:o}", "seen", counts[1], "possible",
                                            counts[0] + counts[1], "first", listed));
    }
    return players;
}

/* The largest error, once the true payoffs too have a mean of 0 over each player's own actions. */
static double payoff_error(const struct game *game, const double *learnt)
{
    double largest = 0;
    for (int32_t player = 0; player < game->players; player++) {
        int32_t stride = strategic_stride(game, player);
        int32_t actions = game->infosets[player].actions;
        for (int32_t terminal = 0; terminal < game->terminal_count; terminal++) {
            int32_t first = terminal - terminal / stride % actions * stride;
            double error = learnt[terminal * game->players + player] - game_payoff(game, terminal, player);
            for (int32_t action = 0; action < actions; action++) {
                error += game_payoff(game, first + action * stride, player) / actions;
            }
            largest = fmax(largest, fabs(error));
        }
    }
    return largest;
}

json_t *describe_findings(const struct round_engine *engine)
{
    if (engine == NULL || !rule_is(engine->request->steering.rule, RULE_SOLVES)) {
        return json_null();
    }
    const struct game *game = tree_truth(&engine->request->problem).game;
    struct findings findings = steering_findings(engine->steering);
    return json_pack("{s:o, s:o, s:o, s:o}", "solves", describe_solves(&findings), "deviations",
                     findings.seen ? describe_seen(engine, findings.seen) : json_null(), "payoffs",
                     findings.payoffs ? document_numbers(findings.payoffs,
                                                         (size_t)game->terminal_count * (size_t)game->players)
                                      : json_null(),
                     "payoff_error",
                     document_number(findings.payoffs ? payoff_error(game, findings.payoffs) : NAN));
}

/* The last tenth's objective by the model's payoffs; NAN before it. */
static double believed_objective(const struct problem *problem, const struct round_engine *engine)
{
    struct tree_payoffs believed = tree_beliefs(problem);
    const double *played = steering_outcomes(engine->steering).played;
    const double *objective = problem->terms.worst_off ? NULL : believed.objective;
    return isnan(played[0]) ? NAN : outcome_value(believed.game, played, objective);
}

json_t *describe_model(const struct problem *problem, const struct round_engine *engine, json_t *worth)
{
    if (!problem_has_model(problem)) {
        return json_null();
    }
    const json_t *believed = json_object_get(worth, "model");
    return json_pack("{s:O?, s:O?, s:o}", "optimum", json_object_get(believed, "optimum"), "price",
                     json_object_get(believed, "price"), "objective",
                     document_number(engine ? believed_objective(problem, engine) : NAN));
}
