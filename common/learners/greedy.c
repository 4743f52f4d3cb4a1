/* Learners that play what has looked best so far. Neither is no-regret. */
#include <math.h>
#include <string.h>

#include "common/learners/method.h"
#include "common/learners/portable_math.h"

#define Q_STEP 0.1

/* Shares 1 - `explore` among a set's actions with the highest value, and the rest among all. The start
 * decides where all are equal. */
static void favour_best(struct learner *learner, const double *value, double explore)
{
    const struct treeplex *treeplex = learner->treeplex;
    for (int32_t infoset = 0; infoset < treeplex->infosets; infoset++) {
        int32_t actions = treeplex_actions(treeplex, infoset);
        double best = -INFINITY;
        int32_t ties = 0;
        for (int32_t at = treeplex->first[infoset]; at < treeplex->first[infoset + 1]; at++) {
            ties = value[at] > best ? 1 : ties + (value[at] == best);
            best = fmax(best, value[at]);
        }
        for (int32_t at = treeplex->first[infoset]; at < treeplex->first[infoset + 1]; at++) {
            double share = value[at] == best ? 1.0 / ties : 0;
            double greedy = ties == actions ? learner->start[at] : share;
            learner->policy[at] = (1 - explore) * greedy + explore / actions;
        }
    }
}

/* The memory is the sum of the utility vectors, which is what the others' mean play gives. */
static void plan_fictitious(struct learner *learner)
{
    memcpy(learner->work, learner->memory, (size_t)learner->treeplex->sequences * sizeof(double));
    treeplex_best_value(learner->treeplex, learner->work);
    favour_best(learner, learner->work, 0);
}

static void update_fictitious(struct learner *learner)
{
    for (int32_t at = 0; at < learner->treeplex->sequences; at++) {
        learner->memory[at] += learner->utility[at];
    }
}

double learner_q_step(const struct learner *learner)
{
    return isnan(learner->spec.value[LEARNER_ETA]) ? Q_STEP : fmin(learner->spec.value[LEARNER_ETA], 1);
}

double learner_q_epsilon(const struct learner *learner, double steps)
{
    double epsilon = learner->spec.value[LEARNER_EPSILON];
    double decay = learner->spec.value[LEARNER_DECAY];
    if (decay > 0) {
        return fmax(epsilon, portable_exp(-decay * steps));
    }
    return isnan(epsilon) ? USUAL_EPSILON : epsilon;
}

void learner_q_policy(struct learner *learner, const double *values, double steps)
{
    favour_best(learner, values, learner_q_epsilon(learner, steps));
}

/* The memory is each action's value less the top payoff, so an action that was never tried looks best. */
static void plan_q(struct learner *learner)
{
    learner_q_policy(learner, learner->memory, (double)learner->updates * learner->plays);
}

/* One sample under full feedback: its payoff is known, but not where play ended. Each of its actions is given
 * that; or where plays have many steps, its own value. */
static void update_from_sample(struct learner *learner, double step)
{
    double payoff = 0;
    for (int32_t at = 0; at < learner->treeplex->sequences; at++) {
        payoff += learner->utility[at];
    }
    for (int32_t at = 1; at < learner->treeplex->sequences; at++) {
        double own = learner->longest > 0 ? learner->utility[at] : payoff;
        learner->memory[at] += learner->sample[at] * step * (own - learner->memory[at]);
    }
}

/* An action's target is the mean, over its plays, of the payoff where play ended and of the next set's best
 * value elsewhere. */
static void update_q(struct learner *learner)
{
    const struct treeplex *treeplex = learner->treeplex;
    double step = learner_q_step(learner);
    double *value = learner->memory;
    if (learner->feedback == FEEDBACK_FULL) {
        update_from_sample(learner, step);
        return;
    }
    for (int32_t infoset = treeplex->infosets - 1; infoset >= 0; infoset--) {
        double visits = 0;
        double best = -INFINITY;
        for (int32_t at = treeplex->first[infoset]; at < treeplex->first[infoset + 1]; at++) {
            if (learner->share[at] > 0) {
                value[at] += step * (learner->utility[at] / learner->share[at] - value[at]);
            }
            visits += learner->share[at];
            best = fmax(best, value[at]);
        }
        learner->share[treeplex->parent[infoset]] += visits;
        learner->utility[treeplex->parent[infoset]] += visits * best;
    }
}

const struct learner_method learner_fictitious = {1, .plan = plan_fictitious, .update = update_fictitious};
const struct learner_method learner_q = {1, .plan = plan_q, .update = update_q};
