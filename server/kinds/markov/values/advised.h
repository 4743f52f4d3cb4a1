/* A Markov game with advice: at each place a distribution of joint actions, and the information sets that it
 * gives each player. Those are one for each place and each action that the player may be told there. */
#ifndef KINDS_MARKOV_VALUES_ADVISED_H
#define KINDS_MARKOV_VALUES_ADVISED_H

#include "kinds/markov/values/modes.h"
#include "problem/solution.h"

/* The stored advice is, for each place, a count as a u32, and so many joint actions as a u32 with an f64. */
struct advised_joint {
    int32_t joint;
    double chance;
};

/* Its choices are the sequences of the seat's decision problem, and so count from 1. */
struct advised_seat {
    int32_t sets;
    int32_t *first_set;    /* [places + 1] */
    int32_t *first_choice; /* [sets + 1] */
    int32_t *place;        /* [sets] as are the next two */
    int32_t *told;         /* -1 without advice */
    double *chance;        /* of being told that, in that place */
    double *obedient;      /* [choices] 0 or 1 */
};

struct advised_game {
    struct arena arena;
    struct modes modes;
    bool has_advice; /* else each place has one entry, which is not told */
    int32_t *first;  /* [places + 1] into the next two */
    struct advised_joint *entries;
    int32_t *entry_sets; /* [entries][players] */
    struct advised_seat *seats;
    const double **obedient; /* [players] the seats' */
    int32_t *order;          /* [nodes] as the game's */
};

/* `advice` is in its stored form, or empty for none. The caller frees the game even on failure. */
enum status advised_open(struct advised_game *advised, struct modes modes, const struct buffer *advice,
                         struct error *error);
/* Also takes a zeroed one. */
void advised_free(struct advised_game *advised);

/* Appends one place's advice in the stored form, from a chance for each joint action. */
void advised_write_place(const double *chances, int32_t count, struct buffer *advice);

static inline int32_t advised_set(const struct advised_game *advised, int32_t entry, int32_t player)
{
    return advised->entry_sets[(size_t)entry * (size_t)advised->modes.game->players + (size_t)player];
}

static inline int32_t advised_choices(const struct advised_seat *seat)
{
    return seat->first_choice[seat->sets];
}

#endif
