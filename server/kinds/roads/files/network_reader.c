#include "kinds/roads/files/network_reader.h"

#include <math.h>

#include "common/array.h"
#include "common/containers/intern.h"
#include "formats/error_text.h"
#include "kinds/roads/route_search.h"

/* Of one road with all drivers on it, so that no sum can overflow. */
#define MOST_TIME 1e100

struct buffer *reader_next_clause(struct buffer *note)
{
    buffer_append_text(note, note->size > 0 ? "; " : "");
    return note;
}

struct road_charges reader_charges(const struct read_options *options, double toll_factor,
                                   double distance_factor)
{
    toll_factor = options->has_toll_factor ? options->toll_factor : toll_factor;
    distance_factor = options->has_distance_factor ? options->distance_factor : distance_factor;
    return (struct road_charges){.toll_factor = fmax(toll_factor, 0),
                                 .distance_factor = fmax(distance_factor, 0),
                                 .ignores_tolls = isnan(toll_factor)};
}

enum status reader_charge_road(struct road_charges *charges, struct road *road, double toll, double length,
                               int line, struct error *error)
{
    charges->tolls += toll != 0;
    charges->has_lengths |= length != 0;
    road->empty = road->free + charges->toll_factor * toll + charges->distance_factor * length;
    if (!(road->empty >= 0)) {
        return error_line(error, line, "with its toll and its length the link costs %g; expected at least 0",
                          road->empty);
    }
    return road->capacity == 0 && road->free > 0 && road->b > 0 && road->power > 0
               ? error_line(error, line, "the capacity is 0, so the link's time is not defined")
               : STATUS_OK;
}

void reader_note_charges(const struct road_charges *charges, struct buffer *note)
{
    if (charges->tolls > 0 && charges->ignores_tolls) {
        reader_note(
            note,
            "the file has tolls on %d link%s, which are ignored; --toll-factor says what they count as "
            "in time",
            charges->tolls, error_text_plural(charges->tolls));
    }
    bool counts_tolls = charges->tolls > 0 && charges->toll_factor > 0;
    bool counts_lengths = charges->has_lengths && charges->distance_factor > 0;
    if (counts_tolls || counts_lengths) {
        reader_note(note, "each link's time is taken to include ");
    }
    if (counts_tolls) {
        buffer_printf(note, "%g times its toll%s", charges->toll_factor, counts_lengths ? " and " : "");
    }
    if (counts_lengths) {
        buffer_printf(note, "%g times its length", charges->distance_factor);
    }
}

enum status reader_mark_parallel(struct network *network, struct error *error)
{
    SCOPED(intern_free) struct intern ends = {0};
    SCOPED_ARRAY(int32_t, first, network->road_count); /* the first road with those ends */
    TRY(memory_status(first != NULL, error));
    for (int32_t index = 0; index < network->road_count; index++) {
        struct road *road = &network->roads[index];
        bool added = false;
        int32_t id = intern_add(&ends, (int32_t[]){road->from, road->to}, 2 * sizeof(int32_t), &added);
        TRY(memory_status(id >= 0, error));
        if (added) {
            first[id] = index;
        } else {
            road->parallel = network->roads[first[id]].parallel = true;
        }
    }
    return STATUS_OK;
}

enum status reader_add_trip(struct network *network, size_t *capacity, struct trip trip, struct error *error)
{
    TRY(memory_status(array_reserve(network->trips, *capacity, network->trip_count + 1), error));
    network->trips[network->trip_count++] = trip;
    return STATUS_OK;
}

static int compare_trips(const void *left, const void *right)
{
    const struct trip *a = left;
    const struct trip *b = right;
    if (a->origin != b->origin) {
        return a->origin - b->origin;
    }
    return a->destination != b->destination ? a->destination - b->destination : a->line - b->line;
}

static enum status sort_trips(struct network *network, struct error *error)
{
    qsort(network->trips, (size_t)network->trip_count, sizeof *network->trips, compare_trips);
    for (const struct trip *trip = network->trips + 1; trip < network->trips + network->trip_count; trip++) {
        if (trip->origin == trip[-1].origin && trip->destination == trip[-1].destination) {
            return error_line(error, trip->line, "the trips from %s to %s are on line %d too",
                              network_label(network, trip->origin).text,
                              network_label(network, trip->destination).text, trip[-1].line);
        }
    }
    return STATUS_OK;
}

/* The game's payoffs are the times on empty roads. */
enum status reader_seat_trips(struct game_outline *game, const char *barred, const struct game_limits *limits,
                              struct error *error)
{
    struct network *network = game->own;
    TRY(sort_trips(network, error));
    TRY(game_limits_check_seats(limits, network->trip_count, error));
    game->players = network->trip_count;
    game->outcomes = network->road_count;
    game->payoffs = (struct payoff_range){INFINITY, -INFINITY};
    SCOPED(arena_free) struct arena arena = {0};
    struct route_search search;
    double *times = arena_array(&arena, (size_t)network->road_count, sizeof *times);
    route_search_init(&search, network, &arena);
    TRY(memory_status(!arena.failed, error));
    for (int32_t road = 0; road < network->road_count; road++) {
        times[road] = network->roads[road].empty;
    }
    for (const struct trip *trip = network->trips; trip < network->trips + network->trip_count; trip++) {
        if (trip == network->trips || trip->origin != trip[-1].origin) {
            TRY(game_limits_guard(limits, 0, error));
            route_search_run(&search, times, trip->origin);
        }
        double time = search.time[trip->destination];
        if (isinf(time)) {
            bool bars = network->first_through > 0;
            return error_line(error, trip->line, "there is no route from %s to %s%s%s",
                              network_label(network, trip->origin).text,
                              network_label(network, trip->destination).text, bars ? " that avoids " : "",
                              bars ? barred : "");
        }
        game->payoffs =
            (struct payoff_range){fmin(game->payoffs.least, 0 - time), fmax(game->payoffs.most, 0 - time)};
    }
    return STATUS_OK;
}

enum status reader_finish(struct game_outline *game, const struct buffer *note, struct error *error)
{
    const struct network *network = game->own;
    double drivers = network_all_drivers(network);
    for (const struct road *road = network->roads; road < network->roads + network->road_count; road++) {
        double load = road->free * road->b > 0 ? pow(drivers / road->capacity, road->power) : 0;
        if (!(load <= MOST_TIME &&
              road->empty + road->free * road->b * load * (1 + road->power) <= MOST_TIME)) {
            return error_set(error, STATUS_INVALID, "the time of the link from %s to %s could pass %g",
                             network_label(network, road->from).text, network_label(network, road->to).text,
                             MOST_TIME);
        }
    }
    game->default_objective = "welfare";
    TRY(buffer_status(note, error));
    return outline_label(game, "", buffer_text(note), error);
}
