/* All that a steered run holds. */
#ifndef STEERING_STATE_H
#define STEERING_STATE_H

#include "steering/measures/move_record.h"
#include "steering/measures/recent_play.h"
#include "steering/measures/step_tallies.h"
#include "steering/measures/stop_means.h"
#include "steering/offers/allowance.h"
#include "steering/offers/payment_vectors.h"
#include "steering/offers/posted_prices.h"
#include "steering/offers/theory.h"

/* A ledger row is LEDGER_PAYMENTS + players numbers. The gap is NAN where there is no target. */
enum ledger_column {
    LEDGER_OBJECTIVE,
    LEDGER_DIRECTNESS_GAP,
    LEDGER_ALPHA, /* in reward ranges */
    LEDGER_PAYMENTS,
};

/* The stored form holds these bytes: a change needs a new version in snapshot.c. */
struct steering_progress {
    int64_t rounds;
    int64_t settled_round;
    int64_t budget_out_round;
    double leaving; /* the chance that somebody leaves, as last seen */
    double total_payment;
};

/* The fields are for this folder alone. */
struct steering {
    struct arena arena;
    const struct environment *environment;
    const struct seating *seating;
    struct steering_settings settings; /* with a theorem's alpha, P and lambda */
    struct steering_settings planned;  /* what the rule sees of them, once the run is to end early */
    double largest_payment;
    struct guarantee guarantee;
    char caveat[THEORY_CAVEAT_SIZE];
    struct error fault; /* set once the rule has paid outside its offer */

    struct rule_view view;
    struct rule_memory memory;
    const double *mu; /* if the rule learns its advice */

    struct steering_progress progress;
    double *row;         /* a ledger row, */
    double *average_row; /* the mean of all rows, */
    double *tail_row;    /* and that of the last tenth */
    /* Full feedback: seat after seat, the sum of its utility vectors, less all that it earned in entry 0. */
    double *missed;
    size_t missed_size;
    struct tallies tallies;
    struct stop_means stop;
    struct recent_play recent;
    struct move_record record;
    struct step_tallies step_tallies;

    struct offer *asked;  /* [players] as the rule made them, */
    struct offer *offers; /* and as they are published: cut to the allowance, and with the posted prices */
    struct posted_prices prices;
    struct allowance allowance;
    struct payment_vectors vectors;
    double *zeros; /* the payment vector of an unpaid round */
    struct expectations expectations;
    bool *absent;          /* [players] a stand-in has moved for it in the open round */
    double absent_obeying; /* the weight of those seats' obedience, which does not count */
    double latent_leaving; /* the largest that the rule has given in this round */
    double *regrets;       /* [players] */
    double *obeying;       /* [players] see struct steering_summary; NULL until it is asked for */
    double *gains;         /* [players] see response_gains; likewise */
    double *shares;        /* [2][outcomes] room for steering_outcomes */
    double *extras;        /* room for any seat's sequences, */
    double *scratch;       /* and the same */
};

static inline size_t steering_row_size(const struct steering *steering)
{
    return LEDGER_PAYMENTS + (size_t)steering->seating->players;
}

/* The expectations of the true payoffs, for use between rounds. A large tree's take long to compile, so a
 * sampled run has them only once they are asked for. NULL when memory is out. */
static inline struct expectations *steering_true_sums(struct steering *steering)
{
    struct expectations *sums = &steering->expectations;
    if (sums->state == NULL && expectations_init(sums, steering->environment, false, 1U << QUANTITY_UTILITY,
                                                 &(struct error){0}) != STATUS_OK) {
        expectations_free(sums);
        *sums = (struct expectations){0};
        return NULL;
    }
    return sums;
}

/* What a ledger row has for all seats together. */
static inline double steering_paid_in(const struct steering *steering, const double *row)
{
    double paid = 0;
    for (size_t column = LEDGER_PAYMENTS; column < steering_row_size(steering); column++) {
        paid += row[column];
    }
    return paid;
}

static inline bool steering_has_target(const struct steering *steering)
{
    return seating_has_target(steering->seating);
}

#endif
