#include "kinds/roads/routing.h"

#include <string.h>

#define ROUTING_VERSION 2

void routing_put_figures(struct buffer *bytes, const struct routing_figures *figures)
{
    buffer_put_f64(bytes, -ROUTING_VERSION);
    buffer_append(bytes, figures, sizeof *figures);
}

void routing_replace_figures(struct buffer *bytes, const struct routing_figures *figures)
{
    memcpy(bytes->data + sizeof(double), figures, sizeof *figures);
}

void routing_put_route(struct buffer *bytes, double share, double selfish, const void *roads, size_t size)
{
    buffer_put_f64(bytes, share);
    buffer_put_f64(bytes, selfish);
    buffer_put_block(bytes, roads, size);
}

/* Version 1 starts with theta, and has one gap for all its flows. */
static struct routing_figures take_figures(struct cursor *cursor)
{
    struct routing_figures figures = ROUTING_FIGURES_UNKNOWN;
    struct cursor ahead = *cursor;
    if (cursor_f64(&ahead) == -ROUTING_VERSION) {
        *cursor = ahead;
        cursor_read(cursor, &figures, sizeof figures);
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
    return take_figures(&cursor);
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
    arena_fill(arena, routing->first, network->trip_count + 1);
    arena_fill(arena, routing->routes, bytes->size / (3 * sizeof(double)) + 1);
    arena_fill(arena, routing->roads, bytes->size / sizeof *routing->roads);
    TRY(memory_status(!arena->failed, error));
    struct cursor cursor = cursor_make(bytes->data, bytes->size);
    take_figures(&cursor);
    size_t routes = 0;
    size_t roads = 0;
    bool fits = true;
    for (int32_t seat = 0; fits && seat < network->trip_count; seat++) {
        double sum = 0;
        for (uint32_t left = cursor_u32(&cursor); fits && left > 0; left--) {
            struct stored_route *route = &routing->routes[routes++];
            route->first = roads;
            fits = load_route(&cursor, network, &network->trips[seat], route, routing->roads + roads);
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
