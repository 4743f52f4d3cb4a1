#include "kinds/roads/routing.h"

#include <string.h>

#define ROUTING_VERSION 3

void routing_put_head(struct buffer *bytes, const struct routing_figures *figures, const double *best,
                      int32_t roads)
{
    buffer_put_f64(bytes, -ROUTING_VERSION);
    buffer_append(bytes, figures, sizeof *figures);
    buffer_put_block(bytes, best, best ? (size_t)roads * sizeof *best : 0);
}

void routing_replace_figures(struct buffer *bytes, const struct routing_figures *figures)
{
    memcpy(bytes->data + sizeof(double), figures, sizeof *figures);
}

void routing_put_route(struct buffer *bytes, double share, double selfish, const int32_t *roads,
                       int32_t length)
{
    buffer_put_f64(bytes, share);
    buffer_put_f64(bytes, selfish);
    buffer_put_block(bytes, roads, (size_t)length * sizeof *roads);
}

/* Version 1 starts with theta, and has one gap for all its flows. */
static struct routing_figures take_head(struct cursor *cursor, struct cursor *best)
{
    struct routing_figures figures = ROUTING_FIGURES_UNKNOWN;
    struct cursor ahead = *cursor;
    double version = -cursor_f64(&ahead);
    if (version == ROUTING_VERSION) {
        *cursor = ahead;
        cursor_read(cursor, &figures, sizeof figures);
        *best = cursor_block(cursor);
        return figures;
    }
    if (version == 2) {
        *cursor = ahead;
        cursor_read(cursor, &figures, offsetof(struct routing_figures, tolls));
        return figures;
    }
    cursor_read(cursor, &figures, offsetof(struct routing_figures, selfish_gap));
    if (figures.relative_gap > ROUTING_CERTIFIED_GAP) {
        figures.selfish_time = figures.best_time = figures.best_price = NAN;
    }
    return cursor->failed ? ROUTING_FIGURES_UNKNOWN : figures;
}

struct routing_figures routing_read_figures(const struct buffer *bytes)
{
    struct cursor cursor = cursor_make(bytes->data, bytes->size);
    return take_head(&cursor, &(struct cursor){0});
}

static bool load_route(struct cursor *bytes, const struct network *network, const struct trip *trip,
                       struct stored_route *route, int32_t *roads)
{
    route->share = cursor_f64(bytes);
    route->selfish = cursor_f64(bytes);
    struct cursor block = cursor_block(bytes);
    int32_t node = trip->origin;
    for (route->length = 0; block.left >= sizeof *roads; route->length++) {
        uint32_t road = cursor_u32(&block);
        if (road >= (uint32_t)network->road_count || network->roads[road].from != node) {
            return false;
        }
        roads[route->length] = (int32_t)road;
        node = network->roads[road].to;
    }
    return !bytes->failed && node == trip->destination && route->share >= 0 && route->selfish >= 0;
}

enum status routing_load(const struct buffer *bytes, const struct network *network, struct arena *arena,
                         struct routing *routing, struct error *error)
{
    arena_fill(arena, routing->first, network_seats(network) + 1);
    arena_fill(arena, routing->best, network->road_count);
    arena_fill(arena, routing->routes, bytes->size / (3 * sizeof(double)) + 1);
    arena_fill(arena, routing->roads, bytes->size / sizeof *routing->roads);
    TRY(memory_status(!arena->failed, error));
    struct cursor cursor = cursor_make(bytes->data, bytes->size);
    struct cursor best = {0};
    take_head(&cursor, &best);
    for (int32_t road = 0; road < network->road_count; road++) {
        routing->best[road] = best.left > 0 ? cursor_f64(&best) : NAN;
    }
    size_t routes = 0;
    size_t roads = 0;
    bool fits = true;
    for (int32_t seat = 0; fits && seat < network_seats(network); seat++) {
        double sum = 0;
        for (uint32_t left = cursor_u32(&cursor); fits && left > 0; left--) {
            struct stored_route *route = &routing->routes[routes++];
            route->first = roads;
            fits =
                load_route(&cursor, network, network_trip_of(network, seat), route, routing->roads + roads);
            roads += route->length;
            sum += route->share;
        }
        routing->first[seat + 1] = routes;
        fits = fits && fabs(sum - 1) < 1e-9;
    }
    return fits ? STATUS_OK
                : error_set(error, STATUS_INVALID,
                            "the stored routes are damaged, or are for another network");
}
