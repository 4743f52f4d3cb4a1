#include "kinds/roads/tntp/tntp.h"

#include <inttypes.h>
#include <math.h>

#include "common/array.h"
#include "formats/error_text.h"
#include "kinds/roads/tntp/lines.h"

/* Of one road with all drivers on it, so that no sum can overflow. */
#define MOST_TIME 1e100

/* Finds that each trip has a route, and takes the game's payoffs from those on empty roads. */
static enum status time_trips(struct route_search *search, const double *times,
                              const struct game_limits *limits, struct game_outline *game,
                              struct error *error)
{
    const struct network *network = game->own;
    game->payoffs = (struct payoff_range){INFINITY, -INFINITY};
    for (const struct trip *trip = network->trips; trip < network->trips + network->trip_count; trip++) {
        if (trip == network->trips || trip->origin != trip[-1].origin) {
            TRY(game_limits_guard(limits, 0, error));
            route_search_run(search, times, trip->origin);
        }
        double time = search->time[trip->destination];
        if (isinf(time)) {
            return error_line(
                error, trip->line, "there is no route from %" PRId64 " to %" PRId64 "%s",
                network_number(network, trip->origin), network_number(network, trip->destination),
                network->first_through > 0 ? " that avoids the nodes below <FIRST THRU NODE>" : "");
        }
        game->payoffs =
            (struct payoff_range){fmin(game->payoffs.least, 0 - time), fmax(game->payoffs.most, 0 - time)};
    }
    return STATUS_OK;
}

static enum status seat_trips(const struct game_limits *limits, struct game_outline *game,
                              struct error *error)
{
    const struct network *network = game->own;
    TRY(game_limits_check_seats(limits, network->trip_count, error));
    game->players = network->trip_count;
    game->outcomes = network->road_count;
    SCOPED(arena_free) struct arena arena = {0};
    struct route_search search;
    double *times = arena_array(&arena, (size_t)network->road_count, sizeof *times);
    route_search_init(&search, network, &arena);
    for (int32_t road = 0; !arena.failed && road < network->road_count; road++) {
        times[road] = network->roads[road].free;
    }
    return arena.failed ? error_no_memory(error) : time_trips(&search, times, limits, game, error);
}

static enum status check_times(const struct network *network, struct error *error)
{
    double drivers = 0;
    for (int32_t trip = 0; trip < network->trip_count; trip++) {
        drivers += network->trips[trip].drivers;
    }
    for (const struct road *road = network->roads; road < network->roads + network->road_count; road++) {
        double load = road->free * road->b > 0 ? pow(drivers / road->capacity, road->power) : 0;
        if (!(load <= MOST_TIME && road->free * (1 + road->b * load * (1 + road->power)) <= MOST_TIME)) {
            return error_set(
                error, STATUS_INVALID, "the time of the link from %" PRId64 " to %" PRId64 " could pass %g",
                network_number(network, road->from), network_number(network, road->to), MOST_TIME);
        }
    }
    return STATUS_OK;
}

static enum status check_end(const struct tntp_lines *lines)
{
    return lines->text.size == 0
               ? STATUS_OK
               : error_line(lines->error, lines->line, "expected the end of the file, found %s",
                            error_text_quote(lines->text).text);
}

/* Goes on to a file of its own, if there is one. Errors from then on are that file's. */
static enum status turn_to(struct tntp_lines *lines, struct span file, const char *key,
                           struct buffer *storage, const char **blamed)
{
    if (file.start == NULL) {
        return STATUS_OK;
    }
    if (check_end(lines) != STATUS_OK) {
        return STATUS_INVALID;
    }
    *blamed = key;
    buffer_free(storage);
    enum status status = stream_open(&lines->stream, file.start, file.size, storage, lines->error);
    if (status == STATUS_OK) {
        lines->line = 1;
        tntp_advance(lines);
    }
    return status;
}

/* Reads the trips, and the coordinates if there are any. `*blamed` is the file that it has got to. */
static enum status read_companions(struct tntp_lines *lines, const struct read_options *options,
                                   struct tntp_counts counts, const struct game_limits *limits,
                                   struct game_outline *game, struct buffer *storage, const char **blamed)
{
    struct network *network = game->own;
    TRY(turn_to(lines, options->trips, "trips", storage, blamed));
    TRY(tntp_read_trips(lines, counts.zones, network));
    TRY(seat_trips(limits, game, lines->error));
    TRY(turn_to(lines, options->nodes, "nodes", storage, blamed));
    if (lines->text.size > 0) {
        TRY(tntp_read_places(lines, counts, network));
    }
    return check_end(lines);
}

static enum status read_files(struct tntp_lines *lines, const struct read_options *options,
                              const struct game_limits *limits, struct game_outline *game)
{
    struct tntp_counts counts = {0};
    TRY(tntp_read_links(lines, game->own, &counts));
    if (options->trips.start == NULL && lines->text.size == 0) {
        return error_set(lines->error, STATUS_INVALID,
                         "the network's trips are missing: put X_trips.tntp beside X_net.tntp, or name it "
                         "with --trips (trips_text or trips_base64 in a request)");
    }
    SCOPED(buffer_free) struct buffer storage = {0};
    const char *blamed = NULL;
    enum status status = read_companions(lines, options, counts, limits, game, &storage, &blamed);
    if (status != STATUS_OK && blamed != NULL) {
        error_blame(lines->error, blamed);
    }
    TRY(status);
    TRY(buffer_status(lines->note, lines->error));
    return check_times(game->own, lines->error);
}

bool tntp_recognises(struct stream text, const struct read_options *options)
{
    struct tntp_lines lines = {text, .by_position = options->roads_by_position};
    tntp_advance(&lines);
    for (; options->table != TABLE_VERSION_1 && span_skip(&lines.text, "<"); tntp_advance(&lines)) {
        if (span_is((struct span){lines.text.start, lines.text.size < 9 ? 0 : 9}, "NUMBER OF")) {
            return true;
        }
    }
    return false;
}

enum status tntp_read(struct stream text, const struct read_options *options,
                      const struct game_limits *limits, struct game_outline *game, struct error *error)
{
    game->default_objective = "welfare";
    game->own = array_new(1, sizeof(struct network));
    TRY(memory_status(game->own != NULL, error));
    SCOPED(buffer_free) struct buffer note = {0};
    struct tntp_lines lines = {text, .by_position = options->roads_by_position, .note = &note,
                               .error = error};
    tntp_advance(&lines);
    TRY(read_files(&lines, options, limits, game));
    return outline_label(game, "", buffer_text(&note), error);
}
