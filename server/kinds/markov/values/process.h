/* The decision process that one party faces while the others' policies are fixed, and its values by dynamic
 * programming. At each place the party finds itself in one of its sets, and takes one of that set's choices.
 * A *policy* has each choice's chance at its set. Only the `init` functions allocate; the caller checks the
 * arena. */
#ifndef KINDS_MARKOV_VALUES_PROCESS_H
#define KINDS_MARKOV_VALUES_PROCESS_H

#include "kinds/markov/values/advised.h"
#include "kinds/markov/values/chain.h"

/* A joint action of the others, as a player in one of its sets expects it. */
struct others_move {
    double chance;
    int32_t joint;  /* with the player's first action */
    int32_t leaver; /* the first of them who left; the number of players if none did */
};

struct process {
    struct modes modes;
    const struct advised_game *advised; /* NULL for the mediator's */
    const struct advised_seat *seat;
    double *reward;      /* [choices] */
    double *objective;   /* [choices] */
    int32_t *first_link; /* [choices + 1] into the next two */
    int32_t *target;     /* nodes */
    double *chance;      /* with the discount */

    struct chain chain; /* of the policy that was last followed */
    double *gain;       /* [nodes] */
    int32_t *slot;      /* [nodes] where the links being written have each */
    struct others_move *moves;
};

/* For a player. process_face must come before its values are asked for. */
void process_init(struct process *process, const struct advised_game *advised, int32_t player,
                  struct arena *arena);
/* Takes a policy for each player, of which the player's own is not read. */
void process_face(struct process *process, const double *const *policies);

/* For a mediator whom all obey: it has one set in each state, whose choices are the rows. */
void process_init_mediator(struct process *process, const struct markov *game, struct arena *arena);

/* Makes the chain of a policy, for the next function. */
void process_follow(struct process *process, const double *policy);
/* Goes from a first guess in `values` to each node's value, for an amount per choice, or 1 if that is NULL.
 */
void process_values(struct process *process, const double *policy, const double *amounts, double *values);
/* The mean number of visits to each node in a play, under the policy that was last followed. */
void process_visits(struct process *process, double *visits);

/* A choice's value, given those of the nodes. */
static inline double process_choice_value(const struct process *process, const double *amounts,
                                          const double *values, int32_t choice)
{
    double sum = amounts[choice];
    for (int32_t link = process->first_link[choice]; link < process->first_link[choice + 1]; link++) {
        sum += process->chance[link] * values[process->target[link]];
    }
    return sum;
}

/* Goes from a pure policy, and a guess at the best values, to the best of both. That policy is then the one
 * last followed. */
void process_optimise(struct process *process, const double *amounts, double *policy, double *values);

#endif
