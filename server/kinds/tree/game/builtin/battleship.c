/* Battleship. Player 1 places its ships one by one, then player 2; then they fire in turn, and both hear
 * whether each shot missed, hit or sank a ship. Cells are named as in a spreadsheet. */
#include <inttypes.h>
#include <math.h>

#include "common/array.h"
#include "common/text/number.h"
#include "kinds/tree/game/builtin/family.h"

enum {
    WIDTH,
    HEIGHT,
    SHIPS,
    SHOTS,
    LOSS
};

static const struct builtin_parameter parameters[] = {
    [WIDTH] = {"width", "2", "columns of the board; at least 1"},
    [HEIGHT] = {"height", "2", "rows of the board; at least 1"},
    [SHIPS] = {"ships", "1", "the lengths of each player's ships, as in 1+2"},
    [SHOTS] = {"shots", "2", "shots for each player; at least 1"},
    [LOSS] = {"loss", "2", "what a sunk ship costs its owner; at least 0"},
};

enum {
    FLEET_MAX_SHIPS = 16,
};

struct ship_place {
    int32_t cell;       /* of the bow */
    int32_t stride;     /* from one cell of the ship to the next */
    int32_t next_fleet; /* the first later fleet in which this ship, or an earlier one, lies elsewhere */
};

/* The ways to place a fleet on the board. Cells count row by row from 0. */
struct fleets {
    int32_t width;
    int32_t height;
    int32_t ships;
    int32_t lengths[FLEET_MAX_SHIPS];

    int32_t count;
    struct ship_place *places; /* [fleet * ships + ship], the fleets in dictionary order */
    size_t capacity;
};

struct battleship {
    struct fleets fleets;
    int32_t shots;
    double loss;
};

static struct ship_place *fleets_place(const struct fleets *fleets, int32_t fleet, int32_t ship)
{
    return &fleets->places[(size_t)fleet * (size_t)fleets->ships + (size_t)ship];
}

static bool covers(struct ship_place place, int32_t length, int32_t cell)
{
    int32_t offset = cell - place.cell;
    return offset >= 0 && offset % place.stride == 0 && offset / place.stride < length;
}

/* The ship of a fleet that lies on a cell, or -1. */
static int32_t fleets_ship_at(const struct fleets *fleets, int32_t fleet, int32_t cell)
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

/* Lists the fleets, of which there may be none. Fails the builder as soon as they are too many for a game
 * that has `plays` terminals for each pair of them.
 *
 * It backtracks over the ships in order. Only whole fleets are kept, so a place that leaves no room for the
 * later ships is in none of them. Packing is hard in general, so the steps count against the limit. */
static void fleets_list(struct fleets *fleets, double plays, struct game_builder *builder)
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

struct cell_name {
    char text[24];
};

static struct cell_name name_cell(const struct fleets *fleets, int32_t cell)
{
    char letters[8] = "";
    size_t start = sizeof letters - 1;
    for (int32_t column = cell % fleets->width; column >= 0; column = column / 26 - 1) {
        letters[--start] = (char)('A' + column % 26);
    }
    struct cell_name name;
    snprintf(name.text, sizeof name.text, "%s%d", letters + start, cell / fleets->width + 1);
    return name;
}

static void describe_ship(const struct fleets *fleets, int32_t fleet, int32_t ship, struct buffer *text)
{
    const struct ship_place *place = fleets_place(fleets, fleet, ship);
    buffer_append_text(text, name_cell(fleets, place->cell).text);
    if (fleets->lengths[ship] > 1) {
        buffer_printf(text, "-%s",
                      name_cell(fleets, place->cell + (fleets->lengths[ship] - 1) * place->stride).text);
    }
}

static void describe_ships(const struct fleets *fleets, int32_t fleet, int32_t ships, struct buffer *text)
{
    const char *opening = ships > 1 ? "ships at " : "ship at ";
    for (int32_t ship = 0; ship < ships; ship++) {
        buffer_append_text(text, ship > 0 ? " and " : opening);
        describe_ship(fleets, fleet, ship, text);
    }
}

/* The first fleet that agrees with a player's choices for its first `placed` ships. */
static int32_t first_fleet(const struct fleets *fleets, const int32_t *history, int32_t player,
                           int32_t placed)
{
    int32_t fleet = 0;
    for (int32_t ship = 0; ship < placed; ship++) {
        for (int32_t skipped = 0; skipped < history[player * fleets->ships + ship]; skipped++) {
            fleet = fleets_place(fleets, fleet, ship)->next_fleet;
        }
    }
    return fleet;
}

static void place_ship(struct game_generator *generator, const struct fleets *fleets)
{
    struct game_builder *builder = &generator->builder;
    struct buffer *label = &generator->label;
    int32_t player = builder->depth / fleets->ships;
    int32_t ship = builder->depth % fleets->ships;
    int32_t fleet = first_fleet(fleets, builder->history, player, ship);
    describe_ships(fleets, fleet, ship, label);
    buffer_printf(label, "%splacing ship %d", ship > 0 ? ", " : "", ship + 1);
    if (generator_open(generator, player)) {
        int32_t end = ship > 0 ? fleets_place(fleets, fleet, ship - 1)->next_fleet : fleets->count;
        for (; fleet < end; fleet = fleets_place(fleets, fleet, ship)->next_fleet) {
            buffer_clear(label);
            describe_ship(fleets, fleet, ship, label);
            generator_action(generator, 0, "place %s", buffer_text(label));
        }
    }
    builder_move(builder);
}

/* The cell that an action means in a turn. An action is a position among the cells that its player has not
 * fired at, so putting the earlier shots back moves it up. */
static int32_t target_of(const int32_t *shots, int32_t turn, int32_t action)
{
    for (int32_t earlier = turn - 2; earlier >= 0; earlier -= 2) {
        action += action >= shots[earlier];
    }
    return action;
}

/* Replays the shots, and counts the ships that each player has sunk. With a `label`, also writes there what
 * the player to move knows. */
static void replay(const struct game_builder *builder, const struct fleets *fleets, int32_t sunk[2],
                   struct buffer *label)
{
    int32_t turns = builder->depth - 2 * fleets->ships;
    const int32_t *shots = builder->history + builder->depth - turns;
    int32_t fleet[2];
    int32_t hits[2][FLEET_MAX_SHIPS] = {{0}};
    for (int32_t player = 0; player < 2; player++) {
        fleet[player] = first_fleet(fleets, builder->history, player, fleets->ships);
        sunk[player] = 0;
    }
    if (label != NULL) {
        describe_ships(fleets, fleet[turns % 2], fleets->ships, label);
    }
    for (int32_t turn = 0; turn < turns; turn++) {
        int32_t shooter = turn % 2;
        int32_t cell = target_of(shots, turn, shots[turn]);
        int32_t ship = fleets_ship_at(fleets, fleet[1 - shooter], cell);
        bool sinks = ship >= 0 && ++hits[shooter][ship] == fleets->lengths[ship];
        sunk[shooter] += sinks;
        if (label != NULL) {
            const char *result = (const char *[]){"missed", "hit", "sank"}[(ship >= 0) + sinks];
            buffer_printf(label, ", %s%s %s", shooter == turns % 2 ? "" : "enemy ", result,
                          name_cell(fleets, cell).text);
        }
    }
}

static void add_node(struct game_generator *generator, const void *rules)
{
    const struct battleship *game = rules;
    const struct fleets *fleets = &game->fleets;
    struct game_builder *builder = &generator->builder;
    int32_t turns = builder->depth - 2 * fleets->ships;
    if (turns < 0) {
        place_ship(generator, fleets);
        return;
    }
    int32_t sunk[2];
    replay(builder, fleets, sunk, NULL);
    if (sunk[0] == fleets->ships || sunk[1] == fleets->ships || turns / 2 == game->shots) {
        builder_terminal(builder, (double[]){sunk[0] - game->loss * sunk[1], sunk[1] - game->loss * sunk[0]});
        return;
    }
    replay(builder, fleets, sunk, &generator->label);
    if (generator_open(generator, turns % 2)) {
        const int32_t *shots = builder->history + builder->depth - turns;
        for (int32_t action = 0; action < fleets->width * fleets->height - turns / 2; action++) {
            generator_action(generator, 0, "fire %s",
                             name_cell(fleets, target_of(shots, turns, action)).text);
        }
    }
    builder_move(builder);
}

/* Of the firing between one pair of fleets, each of which covers `covered` cells; or, where the plays are
 * more than any game can hold, of a part. */
static struct size_counts count_firing(double cells, double covered, int32_t shots)
{
    struct size_counts plays = {0};
    struct size_counts play = {.plays = 1}; /* one that has lasted so far */
    double afloat = 1;  /* one player's sequences of shots so far that have not sunk the fleet */
    double sinking = 0; /* and those that sank it with the latest shot */
    for (int32_t shot = 1; shot <= shots && afloat > 0 && afloat < INT32_MAX; shot++) {
        if (shot == covered) {
            sinking = 1;
            for (int32_t hit = 2; hit <= shot; hit++) {
                sinking *= hit;
            }
        } else if (shot > covered) {
            /* One more miss, at any new cell, in any of the places before the last shot. */
            sinking = sinking * (cells - shot + 1) * (shot - 1) / (shot - covered);
        }
        double still_afloat = afloat * (cells - shot + 1) - sinking;
        for (int32_t shooter = 0; shooter < 2; shooter++) {
            size_counts_add(&play, 1, (struct size_counts){0, 1, cells - shot});
            size_counts_add(&plays, sinking * (shooter == 0 ? afloat : still_afloat), play);
        }
        afloat = still_afloat;
    }
    size_counts_add(&plays, afloat * afloat, play);
    return plays;
}

/* Returns the number of cells that the ships cover; infinity if one is too long for the board. */
static double read_ships(struct game_generator *generator, struct fleets *fleets)
{
    double covered = 0;
    struct span list = generator->call.values[SHIPS];
    for (struct span item; span_split(&list, '+', &item);) {
        int64_t length = 0;
        if (!number_parse_integer(item.start, item.size, &length) || length < 1 || length > INT32_MAX ||
            fleets->ships == FLEET_MAX_SHIPS) {
            builtin_call_refuse(&generator->call, SHIPS, "up to 16 lengths such as 1+2");
            break;
        }
        fleets->lengths[fleets->ships++] = (int32_t)length;
        covered += length <= fleets->width || length <= fleets->height ? (double)length : INFINITY;
    }
    return covered;
}

static void generate(struct game_generator *generator)
{
    struct battleship game = {0};
    game.fleets.width = builtin_call_count(&generator->call, WIDTH, 1);
    game.fleets.height = builtin_call_count(&generator->call, HEIGHT, 1);
    double covered = read_ships(generator, &game.fleets);
    game.shots = builtin_call_count(&generator->call, SHOTS, 1);
    game.loss = builtin_call_amount(&generator->call, LOSS);

    double cells = (double)game.fleets.width * game.fleets.height;
    if (builder_ok(&generator->builder) && covered <= cells) {
        struct size_counts firing = count_firing(cells, covered, game.shots);
        if (generator_players(generator, 2, firing.plays)) {
            fleets_list(&game.fleets, firing.plays, &generator->builder);
        }
        /* The alternatives of placing are left out, unless a fleet is one ship. */
        double fleets = game.fleets.count;
        size_counts_add(&firing, 2 * firing.plays,
                        (struct size_counts){0, game.fleets.ships, game.fleets.ships == 1 ? fleets - 1 : 0});
        size_counts_add(&generator->forecast.counts, fleets * fleets, firing);
        generator->forecast.opposed = game.loss == 1;
    }
    if (game.fleets.count == 0) {
        builtin_call_refuse(&generator->call, SHIPS, "lengths that fit on the board");
    } else {
        generator_run(generator, add_node, &game);
    }
    free(game.fleets.places);
}

const struct family family_battleship = {
    {"battleship", "Two players hide ships and fire in turn; a loss hurts more than a sinking pays",
     ARRAY_LENGTH(parameters), parameters},
    .generate = generate,
};
