/* The learners that use exponential weights: on a tree, following the leader under the dilated entropy, which
 * is multiplicative weights over all pure strategies at the cost of one pass.
 *
 *   mwu     sees the utility vector
 *   exp3    Auer et al., 2002: an unbiased estimate, here with a baseline, and a share of uniform play
 *   ixomd   Kozuno et al., 2021: an estimate of losses with implicit exploration
 *
 * They sum regrets in place of utilities. That differs by a constant for all strategies, and stays small when
 * payoffs are far from 0. With a fixed step the policy is that of mirror descent. No automatic step needs the
 * horizon: mwu and exp3 follow AdaHedge (de Rooij et al., 2014), and ixomd's falls as 1 / sqrt(t). */
#include <string.h>

#include "common/learner/feedback.h"
#include "common/learner/portable.h"

enum {
    REGRETS,
    BASELINE,
    EVIDENCE
};

/* AdaHedge starts with an infinite step, which would forget the start behaviour in one round. */
#define FIRST_STEP 100.0
/* The worst-case analysis has 1 here, which is far too cautious in play. */
#define IXOMD_BOLDNESS 8.0

/* Sets `policy`, and returns the smoothed maximum of the regrets over all strategies, times `step`. */
static double soften(struct learner *learner, double step)
{
    const struct treeplex *treeplex = learner->treeplex;
    const double *regrets = learner_vector(learner, REGRETS);
    double *policy = learner->policy;
    double *score = learner->work;
    for (int32_t at = 0; at < treeplex->sequences; at++) {
        score[at] = learner->log_start[at] + step * regrets[at];
    }
    for (int32_t infoset = treeplex->infosets - 1; infoset >= 0; infoset--) {
        int32_t first = treeplex->first[infoset];
        int32_t end = treeplex->first[infoset + 1];
        double best = score[first];
        for (int32_t at = first + 1; at < end; at++) {
            best = score[at] > best ? score[at] : best;
        }
        double sum = 0;
        for (int32_t at = first; at < end; at++) {
            policy[at] = portable_exp(score[at] - best);
            sum += policy[at];
        }
        for (int32_t at = first; at < end; at++) {
            policy[at] /= sum;
        }
        score[treeplex->parent[infoset]] += best + portable_log(sum);
    }
    return score[0];
}

static void accumulate(struct learner *learner)
{
    feedback_regrets(learner);
    double *regrets = learner_vector(learner, REGRETS);
    for (int32_t at = 0; at < learner->treeplex->sequences; at++) {
        regrets[at] += learner->utility[at];
    }
}

static bool step_is_fixed(const struct learner *learner)
{
    return !isnan(learner->spec.value[LEARNER_ETA]);
}

static double hedge_step(const struct learner *learner)
{
    if (step_is_fixed(learner)) {
        return learner->spec.value[LEARNER_ETA];
    }
    bool is_sampled = learner->spec.kind->input == LEARNER_OWN_PAYOFFS;
    double first = is_sampled ? fmin(FIRST_STEP, learner->plays) : FIRST_STEP;
    return 1 / (1 / first + learner->mixability_gap / learner->diameter);
}

static void plan_hedge(struct learner *learner)
{
    learner->potential = soften(learner, hedge_step(learner));
}

static void update_mwu(struct learner *learner)
{
    accumulate(learner);
    if (!step_is_fixed(learner)) {
        double step = hedge_step(learner);
        learner->mixability_gap += fmax(0, soften(learner, step) - learner->potential) / step;
    }
}

static void update_exp3(struct learner *learner)
{
    feedback_estimate(learner, learner_vector(learner, BASELINE), learner_vector(learner, EVIDENCE));
    update_mwu(learner);
}

/* An estimate from n plays has a second moment of about 1 + sequences / n. */
static double ixomd_step(const struct learner *learner)
{
    if (step_is_fixed(learner)) {
        return learner->spec.value[LEARNER_ETA];
    }
    double moment = 1 + learner->treeplex->sequences / learner->plays;
    return IXOMD_BOLDNESS / learner->width *
           sqrt(learner->diameter / (moment * ((double)learner->updates + 1)));
}

static void plan_ixomd(struct learner *learner)
{
    soften(learner, ixomd_step(learner));
}

static void update_ixomd(struct learner *learner)
{
    double gamma = learner->spec.value[LEARNER_GAMMA];
    if (isnan(gamma)) {
        gamma = ixomd_step(learner) * learner->width / (2 * learner->plays);
    }
    feedback_estimate_optimistic(learner, gamma);
    accumulate(learner);
}

const struct learner_method learner_mwu = {.vectors = 1, .plan = plan_hedge, .update = update_mwu};
const struct learner_method learner_exp3 = {.vectors = 3, .plan = plan_hedge, .update = update_exp3};
const struct learner_method learner_ixomd = {.vectors = 1, .plan = plan_ixomd, .update = update_ixomd};
