/* The escape room of Yang et al. (2020). A key is the number of steps so far, and each player's place. */
#include <math.h>

#include "kinds/markov/game/sources.h"

#define ESCAPE_REWARD 10

enum {
    PLAYERS,
    NEEDED,
    STEPS,
    PARAMETERS
};

enum place {
    START,
    LEVER,
    DOOR,
    PLACES
};

static const char *const place_names[] = {"start", "lever", "door", NULL};

struct escape_room {
    int32_t players;
    int32_t needed;
    int32_t steps;
};

static void start(const void *context, struct explorer *explorer)
{
    (void)context;
    explorer_go(explorer, 1); /* the first key is zeros */
}

static void name_state(const void *context, const int32_t *state, struct buffer *name)
{
    buffer_printf(name, "step %d", state[0] + 1);
    for (int32_t player = 0; player < ((const struct escape_room *)context)->players; player++) {
        buffer_printf(name, "%s%s", player > 0 ? "/" : ", at ", place_names[state[1 + player]]);
    }
}

static void step(const void *context, struct move *move, struct explorer *explorer)
{
    const struct escape_room *room = context;
    int32_t *next = explorer_key(explorer);
    int32_t present[PLACES] = {0};
    for (int32_t player = 0; player < room->players; player++) {
        present[next[1 + player] = move->actions[player]]++;
    }
    bool is_open = present[LEVER] >= room->needed;
    for (int32_t player = 0; player < room->players; player++) {
        int32_t cost = move->actions[player] != move->state[1 + player];
        move->rewards[player] = is_open && move->actions[player] == DOOR ? ESCAPE_REWARD : -cost;
    }
    next[0] = move->state[0] + 1;
    if (next[0] < room->steps && !(is_open && present[DOOR] > 0)) {
        explorer_go(explorer, 1);
    }
}

/* Play goes on if too few are at the lever, or if nobody is at the door. */
static double count_rows(const struct escape_room *room)
{
    double going_on = 0;
    double ways = 1; /* to choose those at the lever */
    for (int32_t levers = 0; levers <= room->players && isfinite(going_on); levers++) {
        going_on += ways * (levers < room->needed ? pow(2, room->players - levers) : 1);
        ways *= (double)(room->players - levers) / (levers + 1);
    }
    return round((room->steps > 1 ? 1 + (room->steps - 1) * going_on : 1) * pow(PLACES, room->players));
}

static enum status make(const struct builtin_call *call, const struct game_limits *limits,
                        struct markov **game, struct error *error)
{
    struct escape_room room = {builtin_call_count(call, PLAYERS, 2), 0, 0};
    room.needed = builtin_call_count(call, NEEDED, 1);
    room.steps = builtin_call_count(call, STEPS, 1);
    TRY(error->status);
    if (room.needed >= room.players) {
        return builtin_call_refuse(call, NEEDED, "fewer than the players");
    }
    struct markov_rules rules = {
        .players = room.players,
        .key_size = room.players < INT32_MAX ? 1 + room.players : 0,
        .least_rows = count_rows(&room),
        .context = &room,
        .start = start,
        .name_state = name_state,
        .actions = place_names,
        .step = step,
    };
    return markov_explore(&rules, limits, game, error);
}

const struct markov_family family_escape_room = {
    {"escape-room", "A Markov game in which some must pull a lever, at a cost, so that the others can leave",
     PARAMETERS,
     (const struct builtin_parameter[]){{"players", "2", "How many play, from 2"},
                                        {"needed", "1", "How many must be at the lever"},
                                        {"steps", "5", "The most steps of a play"}}},
    make};
