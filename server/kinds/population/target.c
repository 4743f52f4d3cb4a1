#include "kinds/population/target.h"

#include <math.h>

#include "common/array.h"
#include "common/round.h"
#include "environment/expectations.h"
#include "problem/field.h"
#include "problem/ranked.h"
#include "protocol/document.h"

#define LISTED_DEVIATIONS 10

static enum status read_concept(struct problem_reader *reader, bool takes_coarse, struct error *error)
{
    struct problem *problem = reader->problem;
    const struct solve_terms *terms = &problem->terms;
    const struct concept_info *info = NULL;
    TRY(concept_find(text_of(reader, "concept", "ce"), &info, error));
    if (info == NULL && (only_solves(reader) || terms->priced || terms->strict > 0 || terms->selfish)) {
        return error_field(error, "concept", "concept none has no target to solve for or to price; try ce");
    }
    const char *name = "none";
    if (info != NULL) {
        bool coarse = info->exit != LEAVE_AFTER_ADVICE;
        if (info->knowledge != KNOWS_NOTHING || (coarse && !takes_coarse)) {
            return reader_refuse(reader, "concept", takes_coarse ? "use ce, cce or none" : "use ce or none",
                                 error);
        }
        name = coarse ? "cce" : "ce";
    }
    TRY(concept_find(name, &problem->concept_info, error));
    return record(reader, "concept", json_string(name), error);
}

static enum status read_objective(struct problem_reader *reader, struct population_choices choices,
                                  struct error *error)
{
    struct span given =
        span_of(text_of(reader, "objective", field_get(reader->body, "objective") ? "" : "welfare"));
    bool other = choices.objective != NULL && span_is(given, choices.objective);
    if (field_get(reader->body, "objective_base64") || !(other || span_is(given, "welfare"))) {
        return reader_refuse(reader, "objective", choices.objectives, error);
    }
    reader->problem->terms.selfish = other;
    const char *name = other ? choices.objective : "welfare";
    add_to_digest(reader, name, strlen(name));
    return record(reader, "objective", json_string(name), error);
}

enum status population_read_target(struct problem_reader *reader, struct population_choices choices,
                                   struct error *error)
{
    struct solve_terms *terms = &reader->problem->terms;
    bool outcome = terms->outcome != NULL;
    terms->priced = isfinite(terms->payment_cost) || terms->capped || outcome;
    terms->payment_cost = isfinite(terms->payment_cost) ? terms->payment_cost : outcome;
    TRY(read_objective(reader, choices, error));
    return read_concept(reader, choices.coarse, error);
}

enum status population_choose_listing(struct problem_reader *reader, struct error *error)
{
    reader->problem->game.unlisted = reader->reading->brief && only_solves(reader);
    if (reader->problem->game.players > FEW_SEATS && strcmp(text_of(reader, "ledger", ""), "auto") == 0) {
        return record(reader, "ledger", json_string("totals"), error);
    }
    return STATUS_OK;
}

static json_t *action_name(const struct population *population, int32_t player, int32_t action)
{
    struct buffer name = {0};
    population->rules->name_action(population, player, action, &name);
    return document_take_string(&name);
}

static json_t *describe_advice(const struct game_outline *game, const struct population *population,
                               int32_t player)
{
    const struct seat *seat = &population->environment.seating.seats[player];
    const struct treeplex *treeplex = &seat->treeplex;
    json_t *actions = json_array();
    for (int32_t set = 0; set < treeplex->infosets; set++) {
        document_append(
            &actions,
            json_pack("{s:o, s:f}", "action",
                      action_name(population, player, seat_obedient_action(seat, set)), "probability",
                      population->reach[population->first[player] + (size_t)treeplex->first[set]]));
    }
    return json_pack("{s:i, s:o, s:s, s:s, s:f, s:o}", "player", player + 1, "name",
                     outline_describe_player_name(game, player), "infoset", population->rules->decision,
                     "given", "", "reach", 1.0, "actions", actions);
}

/* The move that gains the seat the most, given its utility vector when all obey. */
static json_t *describe_deviation(const struct game_outline *game, const struct population *population,
                                  int32_t player, const double *utility, double gain)
{
    const struct environment *environment = &population->environment;
    const struct seat *seat = &environment->seating.seats[player];
    int32_t actions = treeplex_actions(&seat->treeplex, 0);
    int32_t best = 0;
    double most = -INFINITY;
    for (int32_t at = 0; at < seat->treeplex.sequences - 1; at++) {
        double lead =
            utility[1 + at] - utility[1 + at - at % actions + seat_obedient_action(seat, at / actions)];
        best = lead > most ? at : best;
        most = fmax(most, lead);
    }
    struct buffer infoset = {0};
    environment->calls->name_infoset(environment, player, best / actions, &infoset);
    return json_pack("{s:i, s:o, s:o, s:o, s:f}", "player", player + 1, "name",
                     outline_describe_player_name(game, player), "infoset", document_take_string(&infoset),
                     "action", action_name(population, player, best % actions), "gain", gain);
}

/* Those of the seats that gain the most. */
static json_t *describe_deviations(const struct game_outline *game, const struct population *population,
                                   const struct solution *solution)
{
    const struct environment *environment = &population->environment;
    int32_t seats = game->players;
    SCOPED(expectations_free) struct expectations truth = {0};
    SCOPED_ARRAY(struct ranked, ranks, seats);
    SCOPED_ARRAY(double, utilities, environment->seating.sequences);
    if (ranks == NULL || utilities == NULL ||
        expectations_init(&truth, environment, false, 1U << QUANTITY_UTILITY, &(struct error){0}) !=
            STATUS_OK) {
        return NULL;
    }
    for (int32_t seat = 0; seat < seats; seat++) {
        ranks[seat] = (struct ranked){
            solution->deviation_gains[seat] > 1e-6 * solution->prices[seat] ? solution->prices[seat] : 0, 0,
            seat};
    }
    expectations_evaluate_obedient(&truth, NULL);
    qsort(ranks, (size_t)seats, sizeof *ranks, heaviest_first);
    json_t *list = json_array();
    for (int32_t rank = 0; rank < seats && rank < LISTED_DEVIATIONS && ranks[rank].weight > 0; rank++) {
        int32_t seat = ranks[rank].index;
        double *utility = utilities + population->first[seat];
        expectations_accumulate(&truth, QUANTITY_UTILITY, seat, 1, utility);
        document_append(&list,
                        describe_deviation(game, population, seat, utility, solution->deviation_gains[seat]));
    }
    return list;
}

json_t *population_describe_target(const struct problem *problem, const struct solution *solution,
                                   const struct equilibrium_detail *detail,
                                   json_t *(*describe_more)(const struct population *population))
{
    const struct game_outline *game = &problem->game;
    struct environment *environment = NULL;
    json_t *document = NULL;
    if (game->kind->open(problem, solution, (struct play_setup){0}, &environment, &(struct error){0}) ==
        STATUS_OK) {
        const struct population *population = population_of(environment);
        json_t *advice = json_array();
        int32_t advised = game->players - game->unadvised;
        int32_t seat = 0;
        for (size_t bytes = 0; seat < advised && advice_has_room(detail, (size_t)seat, bytes); seat++) {
            json_t *entry = describe_advice(game, population, seat);
            bytes += document_size(entry);
            document_append(&advice, entry);
        }
        document = json_pack("{s:o, s:b, s:o}", "advice", advice, "advice_complete", seat == advised,
                             "deviations", describe_deviations(game, population, solution));
        document = describe_more ? document_join(document, describe_more(population)) : document;
    }
    environment_free(environment);
    return document;
}
