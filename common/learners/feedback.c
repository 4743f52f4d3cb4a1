/* Estimates of the utility vector for learners that see only their own payoffs.
 *
 * A play that ends at sequence s with payoff r counts as r / x[s] there, x being the strategy played. A pure
 * strategy with payoff r counts as 1 - c such plays at each of its sequences, where c information sets follow
 * that sequence. Summed from the leaves, that is one play through each of its sequences, and the estimate is
 * off by the same constant for every strategy. So one estimator serves both kinds of feedback. */
#include "common/learners/feedback.h"

#include <math.h>
#include <string.h>

/* A baseline is the mean of about this many of the latest plays through its sequence. */
#define BASELINE_PLAYS 20.0

static double shortfall(const struct learner *learner, double payoff)
{
    return (payoff - learner->top) * learner->unit;
}

void feedback_tally_plays(struct learner *learner, const struct play_results *results)
{
    size_t size = (size_t)learner->treeplex->sequences * sizeof(double);
    memset(learner->share, 0, size);
    memset(learner->utility, 0, size);
    for (size_t play = 0; play < results->count;) {
        int32_t sequence = results->sequence[play];
        size_t first = play;
        double sum = 0;
        for (; play < results->count && results->sequence[play] == sequence; play++) {
            sum += shortfall(learner, results->utility[play] + results->payment[play]);
        }
        learner->share[sequence] += (double)(play - first) / learner->plays;
        learner->utility[sequence] += sum / learner->plays;
    }
}

void feedback_tally_sample(struct learner *learner, double payoff)
{
    const struct treeplex *treeplex = learner->treeplex;
    memcpy(learner->share, learner->sample, (size_t)treeplex->sequences * sizeof(double));
    for (int32_t infoset = 0; infoset < treeplex->infosets; infoset++) {
        learner->share[treeplex->parent[infoset]] -= learner->sample[treeplex->parent[infoset]];
    }
    for (int32_t at = 0; at < treeplex->sequences; at++) {
        learner->utility[at] = learner->share[at] * shortfall(learner, payoff);
    }
}

void feedback_tally_values(struct learner *learner, const double *utility)
{
    learner->share[0] = learner->utility[0] = 0;
    for (int32_t at = 1; at < learner->treeplex->sequences; at++) {
        learner->share[at] = learner->sample[at];
        learner->utility[at] = learner->sample[at] * shortfall(learner, utility[at]);
    }
}

/* What the learner expects at a set, from the baselines. Until it has been tried, an action is like its set.
 */
static double set_baseline(const struct learner *learner, int32_t infoset, double set_mean, double *baseline,
                           const double *evidence)
{
    double value = 0;
    for (int32_t at = learner->treeplex->first[infoset]; at < learner->treeplex->first[infoset + 1]; at++) {
        baseline[at] = evidence[at] > 0 ? baseline[at] : set_mean;
        value += learner->behaviour[at] * baseline[at];
    }
    return value;
}

/* The baselines are control variates (Schmid et al., 2019): an action's visits less those that its set's
 * visits lead one to expect have mean 0, so a multiple of them changes only the variance.
 *
 * Implicit exploration shrinks a rare action's payoff towards 0. So each set measures payoffs from an anchor
 * just above its own value, and hands the anchor on to its parent. A rare action then looks a little better
 * than the set, where measuring from the top payoff would make it look far better. With gamma = 0 the anchor
 * cancels. */
void feedback_estimate(struct learner *learner, struct exploration exploration, double *baseline,
                       double *evidence)
{
    const struct treeplex *treeplex = learner->treeplex;
    double *utility = learner->utility;
    double *visits = learner->share; /* these two come to count all plays through a sequence */
    double *payoffs = learner->work;
    memcpy(payoffs, utility, (size_t)treeplex->sequences * sizeof(double));
    for (int32_t infoset = treeplex->infosets - 1; infoset >= 0; infoset--) {
        int32_t parent = treeplex->parent[infoset];
        double set_visits = 0;
        double set_payoffs = 0;
        for (int32_t at = treeplex->first[infoset]; at < treeplex->first[infoset + 1]; at++) {
            set_visits += visits[at];
            set_payoffs += payoffs[at];
        }
        if (set_visits <= 0) {
            continue;
        }
        double anchor = set_baseline(learner, infoset, set_payoffs / set_visits, baseline, evidence) +
                        exploration.optimism;
        visits[parent] += set_visits;
        payoffs[parent] += set_payoffs;
        utility[parent] += anchor * set_visits;
        for (int32_t at = treeplex->first[infoset]; at < treeplex->first[infoset + 1]; at++) {
            double expected = set_visits * learner->behaviour[at];
            double excess = utility[at] - baseline[at] * (visits[at] - expected) - anchor * expected;
            double reach = learner->strategy[at] + exploration.gamma;
            utility[at] = reach > 0 ? excess / reach : 0;
            if (visits[at] > 0) {
                double weight = evidence[at] + visits[at] * learner->plays;
                baseline[at] += (payoffs[at] - baseline[at] * visits[at]) * learner->plays / weight;
                evidence[at] = fmin(weight, BASELINE_PLAYS);
            }
        }
    }
}

/* Sets each sequence's number of moves, and returns the greatest. */
static double count_moves(const struct treeplex *treeplex, double *moves)
{
    double most = moves[0] = 0;
    for (int32_t infoset = 0; infoset < treeplex->infosets; infoset++) {
        double count = moves[treeplex->parent[infoset]] + 1;
        most = fmax(most, count);
        for (int32_t at = treeplex->first[infoset]; at < treeplex->first[infoset + 1]; at++) {
            moves[at] = count;
        }
    }
    return most;
}

/* In the paper every play has H moves, and a move with the reward r in [0, 1] loses (1 - r) / (x + gamma).
 * Here only the last move has a reward. A shorter play is filled up with moves that offer no choice, whose
 * losses fall on its last sequence. */
void feedback_losses(struct learner *learner, double gamma)
{
    const struct treeplex *treeplex = learner->treeplex;
    double *utility = learner->utility;
    double *visits = learner->share; /* comes to count all plays through a sequence */
    double *moves = learner->work;
    double horizon = count_moves(treeplex, moves);
    for (int32_t at = 0; at < treeplex->sequences; at++) {
        utility[at] = utility[at] / learner->span - visits[at] * (horizon - moves[at]);
    }
    for (int32_t infoset = treeplex->infosets - 1; infoset >= 0; infoset--) {
        int32_t parent = treeplex->parent[infoset];
        for (int32_t at = treeplex->first[infoset]; at < treeplex->first[infoset + 1]; at++) {
            double reach = learner->strategy[at] + gamma;
            utility[at] = reach > 0 ? utility[at] / reach : 0;
            visits[parent] += visits[at];
            utility[parent] -= visits[at];
        }
    }
}

void feedback_regrets(struct learner *learner)
{
    const struct treeplex *treeplex = learner->treeplex;
    const double *policy = learner->policy;
    double *utility = learner->utility;
    for (int32_t infoset = treeplex->infosets - 1; infoset >= 0; infoset--) {
        int32_t first = treeplex->first[infoset];
        int32_t end = treeplex->first[infoset + 1];
        double value = 0;
        for (int32_t at = first; at < end; at++) {
            value += policy[at] * utility[at];
        }
        for (int32_t at = first; at < end; at++) {
            utility[at] -= value;
        }
        utility[treeplex->parent[infoset]] += value;
    }
    utility[0] = 0;
}
