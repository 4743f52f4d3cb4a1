/* One run's mathematics: the offers, what each round pays and measures, and the totals.
 *
 * With a solved equilibrium as the target, this is the second half of the paper's ComputeThenSteer.
 * The same inputs give the same bits. A round allocates only to keep more steps or moves than any before. The
 * caller does the locking. */
#ifndef STEERING_STEERING_H
#define STEERING_STEERING_H

#include <math.h>

#include "steering/horizon.h"
#include "steering/offers/outlook.h"
#include "steering/strategy_round.h"

/* Means over some rounds; NAN before the first of them. */
struct mean_measures {
    double objective;
    double directness_gap;
    double payment; /* the largest of the players' means */
    double obeyed;  /* the share of plays on which nobody left; in a population, of those with a choice */
    double paid;    /* to all players together, per round */
    double net;     /* the objective less that */
    const double *payments; /* [players] each; NULL before the first round */
    const struct player_figures *players;
};

#define MEASURES_UNKNOWN ((struct mean_measures){NAN, NAN, NAN, NAN, NAN, NAN, NULL, NULL})

struct steering_summary {
    int64_t rounds; /* played so far */
    struct mean_measures average;
    struct mean_measures tail;             /* the last tenth of the planned rounds */
    struct mean_measures stop[STOP_SIDES]; /* on either side of `pay_until`, */
    int64_t stop_rounds[STOP_SIDES];       /* and how many rounds they cover */
    double total_payment;
    int64_t settled_round;       /* from which the gap has stayed at or under 2e-6; 0 if none */
    int64_t budget_out_round;    /* the first whose offer the budget cut; 0 if none */
    int64_t allowance_cut_round; /* likewise */
    const double *obeying;       /* see outlook_obeying; NULL before the last round is played */
    const double
        *regrets; /* [players] over the range plus the largest payment; NULL under trajectory feedback */
    /* In their place where plays have many steps: [players] what a best response would gain in the last
     * round. */
    const double *response_gains;
    struct step_tallies steps;
    const double *estimated_gains; /* see response_gains; NULL before the last round is played */
    struct recorded_totals recorded;
    struct guarantee guarantee;
};

/* The environment must outlive the result. Refuses ALPHA_THEORY with too few rounds, and names the least that
 * would do. */
enum status steering_new(const struct environment *environment, const struct steering_settings *settings,
                         struct steering **steering, struct error *error);
/* Also takes NULL. */
void steering_free(struct steering *steering);

/* No payment in any round is larger. */
double steering_largest_payment(const struct steering *steering);
/* What the budget must be for the first offers to be made, if players leave; 0 if they are scaled to it. */
double steering_least_budget(const struct steering *steering);
/* Its arrays are valid until the next call on `steering`. */
struct steering_summary steering_summarise(struct steering *steering);

/* Per outcome of the game, its probability or flow if all obey, and the mean in the last tenth. The first is
 * NAN without a fixed target, and the second before the last tenth. They are valid until the next call. */
struct outcome_shares steering_outcomes(struct steering *steering);
/* How many rounds that mean covers. Only in a run that ended early are they fewer than a tenth. */
int64_t steering_outcome_rounds(const struct steering *steering);
/* The stored form of the moves of the round last played; empty unless they were kept. */
const struct buffer *steering_recorded_round(const struct steering *steering);

/* While the rule waits, the open round must not be played: it needs the answer to its question. */
bool steering_waits(const struct steering *steering);
void steering_ask(const struct steering *steering, struct buffer *question);
enum status steering_hear(struct steering *steering, struct cursor *answer, struct error *error);
/* For a rule with the trait RULE_SOLVES. */
struct findings steering_findings(const struct steering *steering);

/* For a rule with the trait RULE_EXTERNAL. */
struct observed_round steering_observed_round(const struct steering *steering);

/* The state between two rounds, which starts with its own version. It loads into a new `steering` that was
 * made from the same arguments. */
void steering_save(const struct steering *steering, struct buffer *bytes);
enum status steering_load(struct steering *steering, struct cursor *bytes, struct error *error);

#endif
