/* Trajectory feedback where plays have many steps: pays each step as it is taken, and books a round at its
 * end. */
#ifndef STEERING_STEP_PAYMENTS_H
#define STEERING_STEP_PAYMENTS_H

#include "steering/round.h"

/* One seat's steps in the open round. */
struct step_log {
    struct play_step *steps;
    size_t count;
    size_t capacity;
    size_t latest; /* where the last steps begin */
    double extra;  /* what it has been paid beyond the posted prices, in all plays together */
    /* Its results, once the round is over, and what is booked: */
    int32_t *sequences;
    size_t sequence_capacity;
    double *numbers;
    size_t number_capacity;
};

struct step_payments {
    struct steering *steering;
    struct step_log *logs; /* [players] */
    double paid;           /* to all seats, in all plays together */
    double *sums;          /* [2 * playouts] */
    double **plays;        /* the rule's view of the visits; or NULL */
};

/* The caller checks the arena, and frees the payments before it. */
void step_payments_init(struct step_payments *payments, struct steering *steering, struct arena *arena);
/* Also takes a zeroed struct. */
void step_payments_free(struct step_payments *payments);

void step_payments_open(struct step_payments *payments);
/* Running out of memory is the steering's fault, in these two. */
void step_payments_pay(struct step_payments *payments, int32_t player, const struct play_step *steps,
                       size_t count);
void step_payments_settle(struct step_payments *payments, int32_t player, struct seat_plays plays,
                          const int32_t *play_at);

struct play_steps step_payments_latest(const struct step_payments *payments, int32_t player);
/* For each of the seat's visits, in their order: what followed it in the play, that step included. */
struct play_results step_payments_results(const struct step_payments *payments, int32_t player);

#endif
