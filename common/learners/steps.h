/* How the sampling learners learn where plays have many steps. Their memory then has STEP_VECTORS more
 * vectors, after the method's own. */
#ifndef COMMON_LEARNERS_STEPS_H
#define COMMON_LEARNERS_STEPS_H

#include "common/learners/method.h"
#include "common/rng.h"
#include "common/step.h"

#define STEP_VECTORS 4

static inline bool learns_by_steps(const struct learner *learner)
{
    return learner->longest > 0 && learner->feedback == FEEDBACK_TRAJECTORY &&
           learner->spec.kind->input == LEARNER_OWN_PAYOFFS;
}

/* Q-learning acts on each step at once, and so has no policy for a whole round. */
static inline bool learns_at_once(const struct learner *learner)
{
    return learns_by_steps(learner) && learner->spec.kind->method == &learner_q;
}

/* As learner_observe_steps. */
void steps_observe(struct learner *learner, uint32_t step, struct play_steps steps);
/* Makes what was learnt in the round final, and sets `share` and `utility` for a method's update. */
void steps_close_round(struct learner *learner);

/* For one that learns at once. The first sets `policy` to that with which the round began. */
void steps_set_policy(struct learner *learner);
int32_t steps_choose(const struct learner *learner, int32_t infoset, double epsilon, struct rng *rng);

#endif
