/* The seats of a run: each one's decision problem, and what obeying is in it. They tell no payoff. */
#ifndef ENVIRONMENT_SEATING_H
#define ENVIRONMENT_SEATING_H

#include "common/containers/arena.h"
#include "common/treeplex.h"

struct seat {
    double weight; /* how many it stands for, such as a trip's drivers. Its utilities are those of one */
    struct treeplex treeplex;
    const double *obedient; /* [sequences] 0 or 1; NULL where there is nothing to obey */
    const int32_t *last; /* its last sequence in each way that a play can end; NULL if those are not listed */
    const int32_t
        *outcomes; /* [sequences] where plays have many steps, the outcome that each is tallied by */
    /* It gets no advice and no payment, though others do. Its `obedient` is then the mixed strategy that the
     * target expects of it, which it is never shown. */
    bool unadvised;
};

/* The strategy that it is to obey, or NULL. */
static inline const double *seat_advice(const struct seat *seat)
{
    return seat->unadvised ? NULL : seat->obedient;
}

/* The action that obeys at one of its sets, which must have one. */
static inline int32_t seat_obedient_action(const struct seat *seat, int32_t infoset)
{
    int32_t action = 0;
    while (seat->obedient[seat->treeplex.first[infoset] + action] == 0) {
        action++;
    }
    return action;
}

struct seating {
    int32_t players;
    struct seat *seats;
    size_t sequences;       /* of all seats together */
    int32_t most_sequences; /* of one */
    double weight;          /* of all */
    double slip;            /* the chance that a move is not the one meant, which the target allows for */
};

/* Takes `seats[players]` into the totals. */
static inline void seating_count_next(struct seating *seating)
{
    const struct seat *seat = &seating->seats[seating->players++];
    seating->sequences += (size_t)seat->treeplex.sequences;
    seating->weight += seat->weight;
    if (seat->treeplex.sequences > seating->most_sequences) {
        seating->most_sequences = seat->treeplex.sequences;
    }
}

static inline bool seating_has_target(const struct seating *seating)
{
    return seating->seats[0].obedient != NULL;
}

/* A pointer per seat into a block of all seats' sequences. NULL if the arena fails, or has failed. */
static inline double **seating_split(const struct seating *seating, struct arena *arena, double *block)
{
    double **parts = (double **)arena_array(arena, (size_t)seating->players, sizeof *parts);
    for (int32_t player = 0; !arena->failed && player < seating->players; player++) {
        parts[player] = block;
        block += seating->seats[player].treeplex.sequences;
    }
    return arena->failed ? NULL : parts;
}

/* The same, with a new block of zeros. */
static inline double **seating_vectors(const struct seating *seating, struct arena *arena)
{
    return seating_split(seating, arena, arena_array(arena, seating->sequences, sizeof(double)));
}

#endif
