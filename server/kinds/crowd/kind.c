/* Crowds: many alike players with two actions. */
#include "common/array.h"
#include "common/round.h"
#include "common/text/number.h"
#include "kinds/crowd/parts.h"
#include "kinds/crowd/slips.h"
#include "kinds/population/target.h"
#include "problem/field.h"
#include "protocol/document.h"

/* A target is fragile if so many slips cost it over so many reward ranges each. */
#define TRIAL_SLIP 0.01
#define FRAGILE_LOSS 5

static void name_player(const struct game_outline *game, int32_t player, struct buffer *name)
{
    (void)game;
    buffer_printf(name, "Player %d", player + 1);
}

static enum status read_outcome(struct problem_reader *reader, struct error *error)
{
    struct problem *problem = reader->problem;
    const char *text = text_of(reader, "outcome", "");
    int64_t count = 0;
    if (!field_get(reader->body, "outcome") && !field_get(reader->body, "outcome_base64")) {
        return STATUS_OK;
    }
    if (!number_parse_integer(text, strlen(text), &count) || count < 0 || count > problem->game.players) {
        return error_field(
            error, "outcome",
            "in a crowd the outcome is the count of players who are advised the first action: a "
            "whole number from 0 to %d",
            problem->game.players);
    }
    problem->terms.outcome = problem->outcome = array_new((size_t)problem->game.outcomes, sizeof(double));
    TRY(memory_status(problem->outcome != NULL, error));
    problem->outcome[count] = 1;
    add_to_digest(reader, &count, sizeof count);
    return STATUS_OK;
}

static enum status read_target(struct problem_reader *reader, struct error *error)
{
    struct crowd *crowd = reader->problem->game.own;
    crowd->slip = reader->problem->terms.slip;
    TRY(read_outcome(reader, error));
    TRY(population_read_target(
        reader, (struct population_choices){.coarse = true, .objectives = "use welfare"}, error));
    TRY(population_choose_listing(reader, error));
    int32_t players = crowd->players;
    if (players <= CROWD_EXACT_PLAYERS || only_solves(reader)) {
        return STATUS_OK;
    }
    if (strcmp(text_of(reader, "feedback", ""), feedback_name(FEEDBACK_FULL)) == 0) {
        return error_field(
            error, "feedback",
            "feedback full takes a crowd of up to %d players, and this has %d; use feedback trajectory",
            CROWD_EXACT_PLAYERS, players);
    }
    return record(reader, "feedback", json_string(feedback_name(FEEDBACK_TRAJECTORY)), error);
}

static bool describe_game(const struct game_outline *game, json_t *document)
{
    const struct crowd *crowd = game->own;
    return json_object_set_new(document, "actions",
                               json_pack("[s, s]", crowd->actions[0], crowd->actions[1])) == 0;
}

/* Has the member `fragile` if the target allows for no slips, and a few would cost it dearly. */
static json_t *describe_worth(const struct problem *problem, const struct solution *solution)
{
    const struct crowd *crowd = problem->game.own;
    SCOPED_ARRAY(double, chances, problem->game.outcomes);
    if (chances == NULL || crowd->slip > 0 || !crowd_read_advice(crowd, &solution->advice, chances) ||
        !slips_spread_counts(crowd->players, TRIAL_SLIP, chances)) {
        return json_object();
    }
    double value = 0;
    for (int32_t count = 0; count <= crowd->players; count++) {
        value += chances[count] * crowd_welfare(crowd, count);
    }
    double bearable = FRAGILE_LOSS * TRIAL_SLIP * crowd->players * reward_range(problem->game.payoffs);
    return solution->value - value > bearable
               ? json_pack("{s:{s:f, s:f}}", "fragile", "slip", TRIAL_SLIP, "value", value)
               : json_object();
}

static json_t *describe_counts(const struct crowd *crowd, const struct solution *solution)
{
    SCOPED_ARRAY(double, mu, crowd->players + 1);
    json_t *counts = mu && crowd_read_advice(crowd, &solution->advice, mu) ? json_array() : NULL;
    for (int32_t count = 0; counts != NULL && count <= crowd->players; count++) {
        if (mu[count] > 0) {
            document_append(&counts, json_pack("{s:i, s:f}", "count", count, "probability", mu[count]));
        }
    }
    return json_pack("{s:o}", "counts", counts);
}

static json_t *describe_target(const struct problem *problem, const struct solution *solution,
                               const struct equilibrium_detail *detail)
{
    json_t *own =
        document_join(describe_counts(problem->game.own, solution), describe_worth(problem, solution));
    return document_join(population_describe_target(problem, solution, detail, NULL), own);
}

static json_t *describe_play(const struct problem *problem, const struct environment *environment,
                             struct outcome_shares shares, int64_t most_nodes)
{
    (void)problem;
    (void)most_nodes;
    json_t *counts = json_array();
    for (int32_t count = 0; count < environment->outcomes; count++) {
        if (shares.target[count] > 0 || shares.played[count] > 0) {
            document_append(&counts, json_pack("{s:i, s:o, s:o}", "count", count, "target",
                                               document_number(shares.target[count]), "played",
                                               document_number(shares.played[count])));
        }
    }
    return json_pack("{s:[], s:b, s:o}", "nodes", "complete", true, "counts", counts);
}

static void name_count(const struct environment *environment, int32_t outcome, struct buffer *text)
{
    (void)environment;
    buffer_printf(text, "%d", outcome);
}

const struct kind kind_crowd = {
    .name = "crowd",
    .noun = "a crowd",
    .offers = OFFERS_STRICT | OFFERS_OUTCOME | OFFERS_MAX_PRICE | OFFERS_SLIP,
    .has_many_seats = true,
    .recognises = crowd_table_recognises,
    .read = crowd_table_read,
    .builtins = crowd_builtin_at,
    .make = crowd_builtin_make,
    .free_game = crowd_free,
    .name_player = name_player,
    .read_target = read_target,
    .solve = crowd_solve,
    .open = crowd_open,
    .describe_game = describe_game,
    .describe_worth = describe_worth,
    .describe_target = describe_target,
    .describe_play = describe_play,
    .outcome_heading = "count",
    .name_outcome = name_count,
};
