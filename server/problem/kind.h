/* A kind of game. Each is a folder of kinds/ that defines one of these, and a row of kinds/catalog.c. No code
 * outside that folder asks which kind it has: it calls these functions, or tests `offers`. Every function
 * must be there, unless its comment says otherwise. */
#ifndef PROBLEM_KIND_H
#define PROBLEM_KIND_H

#include <jansson.h>

#include "environment/steps.h"
#include "formats/builtin_call.h"
#include "formats/limit.h"
#include "formats/read_options.h"
#include "formats/stream.h"

/* What a setting or a rule may need of a game. */
enum kind_offer {
    OFFERS_TREE = 1 << 0,           /* its plays are listed, as in kinds/tree/ */
    OFFERS_STRATEGIC_FORM = 1 << 1, /* this follows from the game's outline, and not from its kind */
    OFFERS_MODEL = 1 << 2,          /* the rest are settings that it takes */
    OFFERS_PROFILE = 1 << 3,
    OFFERS_OUTCOME = 1 << 4,
    OFFERS_STRICT = 1 << 5,
    OFFERS_COMPANION_FILES = 1 << 6,
    OFFERS_MAX_PRICE = 1 << 7,
    OFFERS_STEPS = 1 << 8, /* a play has many steps, each with its rewards */
    OFFERS_ROAD_SETTINGS = 1 << 9,
    OFFERS_SLIP = 1 << 10,
};

struct game_outline;
struct problem;
struct problem_reader;
struct solution;
struct solve_watcher;

/* How a run is to be played. */
struct play_setup {
    bool sampled;
    int64_t playouts;
    const struct game_limits *limits;
};

struct equilibrium_detail {
    int64_t most_advice;
    bool plans;
    bool links;
};

/* Whether advice of so many entries and bytes may have one more. Entries repeat their labels, which may be of
 * any length, so the list gets 16 MiB, and 1 KiB for each entry asked for. Whoever asks for all gets all. */
static inline bool advice_has_room(const struct equilibrium_detail *detail, size_t entries, size_t bytes)
{
    return (int64_t)entries < detail->most_advice &&
           (int64_t)(bytes >> 10) - (16 << 10) < detail->most_advice;
}

/* Per outcome: its probability or flow under the target, and in the last tenth. */
struct outcome_shares {
    const double *target;
    const double *played;
    const double *const *paid; /* [players][sequences] in all rounds */
    const double *kept;        /* see `struct step_rules` */
};

struct kind {
    const char *name;
    const char *noun; /* as in "does not fit a crowd" */
    unsigned offers;
    bool has_many_seats;        /* they are listed as one, and count as one hosted learner */
    bool solves_without_advice; /* its seats follow from the solution, under concept none too */

    /* Games. `read` and `make` get an outline with its kind, and fill in the rest. It is freed even on
     * failure. */
    bool (*recognises)(struct stream text, const struct read_options *options);
    enum status (*read)(struct stream text, const struct read_options *options,
                        const struct game_limits *limits, struct game_outline *game, struct error *error);
    builtin_list *builtins; /* this and `make` are NULL if it has none */
    enum status (*make)(const struct problem_reader *reader, const char *spec, struct game_outline *game,
                        struct error *error);
    /* Makes the game that repeats one in strategic form. Only one kind has it. */
    enum status (*repeat)(const struct game_outline *table, const struct read_options *options,
                          const struct game_limits *limits, struct game_outline *game, struct error *error);
    void (*free_game)(void *own);
    void (*name_player)(const struct game_outline *game, int32_t player, struct buffer *name);

    /* Targets. The first reads the concept, the objective and the rest of the problem from the settings, and
     * records what they came to. Settings that need more than the kind offers are refused before it. */
    enum status (*read_target)(struct problem_reader *reader, struct error *error);
    /* Gives a certified solution, the same every time. It runs in a process of its own, and `watcher` may be
     * NULL. The caller frees the solution even on failure. */
    enum status (*solve)(const struct problem *problem, const struct game_limits *limits,
                         const struct solve_watcher *watcher, struct solution *solution, struct error *error);
    /* The problem outlives the environment, and the solution need not. The caller frees it even on failure.
     */
    enum status (*open)(const struct problem *problem, const struct solution *solution,
                        struct play_setup options, struct environment **environment, struct error *error);

    /* Documents. The first changes a Game, and is false when memory is out. The next three give members of a
     * Summary, an Equilibrium and a Play, as a new object. Those replace any of the same names that all kinds
     * have. */
    bool (*describe_game)(const struct game_outline *game, json_t *document);
    json_t *(*describe_worth)(const struct problem *problem, const struct solution *solution);
    json_t *(*describe_target)(const struct problem *problem, const struct solution *solution,
                               const struct equilibrium_detail *detail);
    json_t *(*describe_play)(const struct problem *problem, const struct environment *environment,
                             struct outcome_shares shares, int64_t most_nodes);
    /* The first columns of outcomes.csv, and their cells. */
    const char *outcome_heading;
    void (*name_outcome)(const struct environment *environment, int32_t outcome, struct buffer *text);
};

#endif
