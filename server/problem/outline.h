/* A game of any kind, as all that lies outside its kind's folder knows it.
 *
 * Players count from 0 here, and from 1 wherever a user sees them. */
#ifndef PROBLEM_OUTLINE_H
#define PROBLEM_OUTLINE_H

#include "problem/kind.h"

struct game_outline {
    const struct kind *kind;
    void *own; /* the game itself, which its kind frees */
    int32_t players;
    int32_t unadvised; /* the last so many of them get no advice, though the others do */
    bool unlisted;    /* its documents have no entry for each of them, since those take longer than a solve */
    int32_t outcomes; /* what play is tallied by */
    int32_t infosets; /* where the game itself has any; a stored solution is checked against their number */
    bool strategic;   /* a table: all move at once, and every profile is listed */
    struct payoff_range payoffs;
    const char *default_objective;
    const char *sampling_learner; /* the default under trajectory feedback, if the game has its own */
    struct gauge_list gauges;
    const char *layout; /* of the table that it was read from, or NULL */
    char *title;        /* these two are the outline's own, and may be empty */
    char *note;         /* a sentence on how its file was read */
};

/* Copies the two texts. */
enum status outline_label(struct game_outline *game, const char *title, const char *note,
                          struct error *error);
/* Also takes a zeroed one. */
void outline_free(struct game_outline *game);

static inline int32_t outline_listed_players(const struct game_outline *game)
{
    return game->unlisted ? 0 : game->players;
}

/* The bits of `enum kind_offer` that hold for this game. */
unsigned outline_offers(const struct game_outline *game);

void outline_name_player(const struct game_outline *game, int32_t player, struct buffer *name);
json_t *outline_describe_player_name(const struct game_outline *game, int32_t player);
/* The API's Game, as a new reference. */
json_t *outline_describe(const struct game_outline *game);

#endif
