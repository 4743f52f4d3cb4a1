/* What a file of built-in games gives to the table in table.c, and what it may use.
 *
 * A game is generated node by node. Its rules replay the builder's history to learn where they are, so they
 * keep no state and need no recursion. An information set's label spells out all that its player knows, and
 * is what identifies the set. */
#ifndef KINDS_TREE_GAME_BUILTIN_FAMILY_H
#define KINDS_TREE_GAME_BUILTIN_FAMILY_H

#include "common/text/span.h"
#include "kinds/tree/game/builder.h"
#include "kinds/tree/game/builtin.h"

struct game_generator {
    struct game_builder builder;
    struct builtin_call call;         /* its refusals fail the builder */
    struct buffer label;              /* empty at each node, for the rules to write */
    double *payoffs;                  /* [players] zero at each node, likewise */
    struct builtin_forecast forecast; /* a family may set it before generator_run */
    bool only_foreseeing;             /* generator_run then does nothing */
};

struct family {
    struct builtin_info info;
    void (*generate)(struct game_generator *generator);
};

extern const struct family family_kuhn, family_sheriff, family_battleship, family_ridesharing,
    family_stag_hunt, family_stag_ring, family_chicken, family_coordination, family_matching;

/* Adds players with the usual names, if a game of this size is within the limits. False on failure. */
bool generator_players(struct game_generator *generator, int32_t players, double terminals);

/* Calls `add_node` for each node of the tree. */
void generator_run(struct game_generator *generator, void (*add_node)(struct game_generator *, const void *),
                   const void *rules);

/* Opens the information set whose label has been written; as builder_open. */
bool generator_open(struct game_generator *generator, int32_t player);
__attribute__((format(printf, 3, 4))) void generator_action(struct game_generator *generator, double chance,
                                                            const char *format, ...);
/* Adds a move between two actions, in the information set whose label has been written. */
void generator_either(struct game_generator *generator, int32_t player, const char *const actions[2]);

#endif
