/* Backtracking over the ships in order. Only whole fleets are kept, so a place that leaves no room for the
 * later ships is in none of them. Packing is hard in general, so the search's steps count against the limit.
 */
#include "kinds/tree/game/builtin/fleet.h"

#include <inttypes.h>

#include "common/array.h"

static bool covers(struct ship_place place, int32_t length, int32_t cell)
{
    int32_t offset = cell - place.cell;
    return offset >= 0 && offset % place.stride == 0 && offset / place.stride < length;
}

int32_t fleets_ship_at(const struct fleets *fleets, int32_t fleet, int32_t cell)
{
    for (int32_t ship = 0; ship < fleets->ships; ship++) {
        if (covers(*fleets_place(fleets, fleet, ship), fleets->lengths[ship], cell)) {
            return ship;
        }
    }
    return -1;
}

/* An option is twice the bow's cell, plus 1 if the ship points down. */
static struct ship_place place_of(const struct fleets *fleets, int32_t option)
{
    return (struct ship_place){.cell = option / 2, .stride = option % 2 ? fleets->width : 1};
}

static bool fits(const struct fleets *fleets, const bool *taken, int32_t length, int32_t option)
{
    struct ship_place place = place_of(fleets, option);
    bool room = option % 2 ? length > 1 && place.cell / fleets->width + length <= fleets->height
                           : place.cell % fleets->width + length <= fleets->width;
    for (int32_t part = 0; room && part < length; part++) {
        room = !taken[place.cell + part * place.stride];
    }
    return room;
}

static void mark(const struct fleets *fleets, bool *taken, int32_t length, int32_t option, bool value)
{
    struct ship_place place = place_of(fleets, option);
    for (int32_t part = 0; part < length; part++) {
        taken[place.cell + part * place.stride] = value;
    }
}

static void keep_fleet(struct fleets *fleets, const int32_t *options, double plays,
                       struct game_builder *builder)
{
    int32_t count = fleets->count + 1;
    if (!builder_expect(builder, 2, plays * count * count) ||
        !builder_allocated(builder, array_reserve(fleets->places, fleets->capacity,
                                                  (size_t)count * (size_t)fleets->ships))) {
        return;
    }
    for (int32_t ship = 0; ship < fleets->ships; ship++) {
        *fleets_place(fleets, fleets->count, ship) = place_of(fleets, options[ship]);
    }
    fleets->count = count;
}

static void link_fleets(struct fleets *fleets)
{
    for (int32_t fleet = fleets->count - 1; fleet >= 0; fleet--) {
        bool same = fleet + 1 < fleets->count;
        for (int32_t ship = 0; ship < fleets->ships; ship++) {
            struct ship_place *place = fleets_place(fleets, fleet, ship);
            const struct ship_place *next = same ? fleets_place(fleets, fleet + 1, ship) : place;
            same = same && next->cell == place->cell && next->stride == place->stride;
            place->next_fleet = same ? next->next_fleet : fleet + 1;
        }
    }
}

void fleets_list(struct fleets *fleets, double plays, struct game_builder *builder)
{
    int32_t cells = fleets->width * fleets->height;
    SCOPED_ARRAY(bool, taken, cells);
    if (!builder_allocated(builder, taken != NULL)) {
        return;
    }
    int64_t limit = builder->limits->max_mediated_size;
    int32_t options[FLEET_MAX_SHIPS] = {-1};
    int32_t ship = 0;
    for (int64_t steps = 0; ship >= 0 && builder_ok(builder); steps++) {
        if (steps > limit) {
            error_limit(builder->error, "max_mediated_size",
                        "battleship: the ships have too many places to try "
                        "(max_mediated_size is %" PRId64 ")",
                        limit);
        } else if (++options[ship] == 2 * cells) {
            if (--ship >= 0) {
                mark(fleets, taken, fleets->lengths[ship], options[ship], false);
            }
        } else if (!fits(fleets, taken, fleets->lengths[ship], options[ship])) {
            continue;
        } else if (ship + 1 == fleets->ships) {
            keep_fleet(fleets, options, plays, builder);
        } else {
            mark(fleets, taken, fleets->lengths[ship], options[ship], true);
            options[++ship] = -1;
        }
    }
    link_fleets(fleets);
}
