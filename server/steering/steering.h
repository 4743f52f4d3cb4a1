/* One run's mathematics: the offers, what each round pays and measures, and the totals.
 *
 * The same inputs give the same bits. A round allocates nothing. The caller does the locking. */
#ifndef STEERING_STEERING_H
#define STEERING_STEERING_H

#include "steering/settings.h"

/* A ledger row is LEDGER_PAYMENTS + players numbers. The gap is NAN where there is no target. */
enum ledger_column {
    LEDGER_OBJECTIVE,
    LEDGER_DIRECTNESS_GAP,
    LEDGER_ALPHA, /* in reward ranges */
    LEDGER_PAYMENTS,
};

/* Means over some rounds; NAN before the first of them. */
struct measures {
    double objective;
    double directness_gap;
    double payment; /* the largest of the players' means */
};

/* What a theorem chose and promises, under ALPHA_THEORY. A bound that it does not give is NAN. */
struct guarantee {
    const char *theorem; /* NULL if there is no guarantee */
    const char *caveat;  /* what else the bounds assume; may be empty */
    double alpha;
    double p_mult;
    double lambda;
    double regret_bound; /* R(T), to set beside each seat's regret */
    double directness_gap;
    double payment;        /* in the game's units */
    double optimality_gap; /* in the objective's units */
};

struct steering_summary {
    int64_t rounds; /* played so far */
    struct measures average;
    struct measures tail; /* the last tenth of the planned rounds */
    double total_payment;
    int64_t settled_round;    /* from which the gap has stayed at or under 2e-6; 0 if none */
    int64_t budget_out_round; /* the first whose offer the budget cut; 0 if none */
    const double *payments;   /* [players] each player's mean payment */
    const double *regrets;    /* [players] in reward ranges, over P + 1; NULL under trajectory feedback */
    struct guarantee guarantee;
};

struct steering;

/* `game`, `mediated` and `objective` must outlive the result. Under trajectory feedback `mediated` needs its
 * tree. Refuses ALPHA_THEORY with too few rounds, and names the least that would do. */
enum status steering_new(const struct game *game, const struct mediated_game *mediated,
                         const double *objective, const struct steering_settings *settings,
                         struct steering **steering, struct error *error);
/* Also takes NULL. */
void steering_free(struct steering *steering);

/* The open round's offer; its round is 0 once all are played. */
struct offer steering_offer(const struct steering *steering, int32_t player);
/* No payment in any round is larger. */
double steering_largest_payment(const struct steering *steering);

/* Plays the open round under full feedback. Per player, takes an exact strategy and fills the utility vector:
 * its product with any strategy is what that strategy would have got, payment included. */
void steering_play(struct steering *steering, const double *const *strategies, double *const *utilities);

/* The ledger row of the round last played. */
const double *steering_row(const struct steering *steering);
/* Its arrays are valid until the next call on `steering`. */
struct steering_summary steering_summarise(struct steering *steering);

/* The state between two rounds, which starts with its own version. It loads into a new `steering` that was
 * made from the same arguments. */
void steering_save(const struct steering *steering, struct buffer *bytes);
enum status steering_load(struct steering *steering, struct cursor *bytes, struct error *error);

#endif
