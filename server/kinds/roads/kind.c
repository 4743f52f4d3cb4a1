/* Road networks: a seat is the drivers of one origin and destination. */
#include "common/array.h"
#include "common/text/number.h"
#include "common/text/text.h"
#include "kinds/population/target.h"
#include "kinds/roads/drivers.h"
#include "kinds/roads/parts.h"
#include "protocol/document.h"

static bool recognises(struct stream text, const struct read_options *options)
{
    return tntp_recognises(text, options) || gmns_recognises(text, options);
}

static enum status read_game(struct stream text, const struct read_options *options,
                             const struct game_limits *limits, struct game_outline *game, struct error *error)
{
    game->own = array_new(1, sizeof(struct network));
    TRY(memory_status(game->own != NULL, error));
    return (tntp_recognises(text, options) ? tntp_read : gmns_read)(text, options, limits, game, error);
}

static void name_player(const struct game_outline *game, int32_t player, struct buffer *name)
{
    const struct network *network = game->own;
    const struct trip *trip = network_trip_of(network, player);
    buffer_printf(name, "%s to %s%s", network_label(network, trip->origin).text,
                  network_label(network, trip->destination).text,
                  player < network_advised_seats(network) ? "" : " (no advice)");
}

/* Seats the drivers who get no advice. */
static enum status read_uptake(struct problem_reader *reader, struct error *error)
{
    struct problem *problem = reader->problem;
    struct network *network = problem->game.own;
    network->unadvised = 1 - problem->terms.uptake;
    if (network->unadvised > 0 && problem->concept_info == NULL) {
        return error_field(error, "uptake",
                           "under concept none nobody is advised; leave uptake out, or try ce");
    }
    if (!only_solves(reader)) {
        TRY(game_limits_check_seats(&reader->limits->game, network_seats(network), error));
    }
    problem->game.players = network_seats(network);
    problem->game.unadvised = problem->game.players - network_advised_seats(network);
    return STATUS_OK;
}

static enum status read_target(struct problem_reader *reader, struct error *error)
{
    struct solve_terms *terms = &reader->problem->terms;
    const struct population_choices choices = {.objective = "selfish",
                                               .objectives = "use welfare, the least total time, or selfish"};
    TRY(population_read_target(reader, choices, error));
    TRY(read_uptake(reader, error));
    TRY(population_choose_listing(reader, error));
    terms->priced |= reader->problem->concept_info != NULL;
    terms->payment_cost = terms->selfish ? 0 : terms->payment_cost;
    add_to_digest(reader, &reader->reading->roads_by_position, sizeof(bool));
    if (!reader->reading->roads_by_position &&
        json_object_set_new(reader->body, ROADS_BY_COLUMN, json_true()) != 0) {
        return error_no_memory(error);
    }
    return STATUS_OK;
}

static bool describe_game(const struct game_outline *game, json_t *document)
{
    const struct network *network = game->own;
    json_t *sizes = json_pack("{s:i, s:i, s:f}", "nodes", network->nodes, "links", network->road_count,
                              "drivers", network_all_drivers(network));
    return json_object_set_new(document, "network", sizes) == 0;
}

static json_t *describe_figures(struct routing_figures figures)
{
    json_t *flows = json_pack(
        "{s:o, s:o, s:o, s:o, s:o, s:o, s:o, s:o}", "selfish_time", document_number(figures.selfish_time),
        "best_time", document_number(figures.best_time), "best_price", document_number(figures.best_price),
        "theta", document_number(figures.theta), "relative_gap", document_number(figures.relative_gap),
        "selfish_gap", document_number(figures.selfish_gap), "best_gap", document_number(figures.best_gap),
        "least_time_bound", document_number(figures.least_time_bound));
    json_t *effects = json_pack(
        "{s:o, s:o, s:o, s:o, s:o, s:o, s:o}", "toll_revenue", document_number(figures.tolls.revenue),
        "largest_toll", document_number(figures.tolls.largest), "worse_off_under_tolls",
        document_number(figures.tolls.worse_off), "slower", document_number(figures.drivers.slower),
        "worse_off", document_number(figures.drivers.worse_off), "longest_detour",
        document_number(figures.drivers.longest_detour), "detoured_time",
        document_number(figures.drivers.detoured_time));
    return document_join(flows, effects);
}

static json_t *describe_worth(const struct problem *problem, const struct solution *solution)
{
    struct routing_figures figures = routing_read_figures(&solution->advice);
    double before = problem_has_target(problem) ? figures.selfish_time : NAN;
    if (!problem_has_target(problem)) {
        figures.drivers = ROUTING_FIGURES_UNKNOWN.drivers;
    }
    json_t *savings = json_pack("{s:o, s:o}", "time_saved", document_number(before + solution->value),
                                "net_saving", document_number(before + solution->net_value));
    return json_pack("{s:o}", "roads", document_join(describe_figures(figures), savings));
}

static json_t *describe_target(const struct problem *problem, const struct solution *solution,
                               const struct equilibrium_detail *detail)
{
    json_t *document = document_join(
        population_describe_target(problem, solution, detail, detail->links ? links_describe_target : NULL),
        describe_worth(problem, solution));
    /* The first stored form of a routing took a selfish flow's value for its bound, converged or not. */
    if (problem->terms.selfish && !solution->optimal &&
        isnan(routing_read_figures(&solution->advice).least_time_bound)) {
        return document_join(document, json_pack("{s:n}", "upper_bound"));
    }
    return document;
}

static void name_road(const struct environment *environment, int32_t outcome, struct buffer *text)
{
    const struct drivers *drivers = population_of(environment)->own;
    const struct network *network = drivers->network;
    const struct road *road = &network->roads[outcome];
    buffer_printf(text, "%d,", outcome + 1);
    text_append_cell(text, network_label(network, road->from).text);
    buffer_append_text(text, ",");
    text_append_cell(text, network_label(network, road->to).text);
    buffer_printf(text, ",%s", number_format(drivers->selfish[outcome]).text);
}

const struct kind kind_roads = {
    .name = "roads",
    .noun = "roads",
    .offers = OFFERS_COMPANION_FILES | OFFERS_ROAD_SETTINGS | OFFERS_MAX_PRICE,
    .has_many_seats = true,
    .solves_without_advice = true,
    .recognises = recognises,
    .read = read_game,
    .free_game = network_free,
    .name_player = name_player,
    .read_target = read_target,
    .solve = solve_roads,
    .open = drivers_open,
    .describe_game = describe_game,
    .describe_worth = describe_worth,
    .describe_target = describe_target,
    .describe_play = links_describe_play,
    .outcome_heading = "link,from,to,selfish",
    .name_outcome = name_road,
};
