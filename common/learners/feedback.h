/* The steps from a round's feedback to a regret vector. Each works in place on learner->utility. */
#ifndef COMMON_LEARNERS_FEEDBACK_H
#define COMMON_LEARNERS_FEEDBACK_H

#include "common/learners/method.h"

/* Set `share` and `utility` from sampled plays, or from the one payoff of the pure strategy `sample`. */
void feedback_tally_plays(struct learner *learner, const struct play_results *results);
void feedback_tally_sample(struct learner *learner, double payoff);

/* The same where plays have many steps, so that each action of the sample has a value of its own. */
void feedback_tally_values(struct learner *learner, const double *utility);

struct exploration {
    double gamma;    /* added to each sampling probability */
    double optimism; /* how far above its set's value an action that is never tried appears */
};

/* With no gamma the optimism cancels, but its value settles the last bits of a ledger. */
#define FEEDBACK_UNBIASED ((struct exploration){.gamma = 0, .optimism = 0.015})

/* From the tally to an estimate of the utility vector: unbiased if the implicit exploration `gamma` is 0,
 * else optimistic. `baseline` and `evidence` are two vectors of the method's memory. */
void feedback_estimate(struct learner *learner, struct exploration exploration, double *baseline,
                       double *evidence);

/* From the tally to minus the loss estimate of Kozuno et al., 2021, which has no baseline. */
void feedback_losses(struct learner *learner, double gamma);

/* From a utility vector to each action's counterfactual regret against `policy`. */
void feedback_regrets(struct learner *learner);

#endif
