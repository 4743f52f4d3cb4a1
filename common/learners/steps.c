/* Q-learning (Watkins, 1989) moves an action's value after each step. Any other sampling learner becomes the
 * V-learning of Jin, Liu, Wang and Yu (2021): at each set it is paid the step's reward and the discounted
 * value of the next set, by a running estimate of its own. Both look past a cut-off.
 *
 * A mediator that restarts plays the open round again, so what was learnt in a round can be undone until its
 * end. */
#include "common/learners/steps.h"

#include <string.h>

#include "common/array.h"

enum step_vector {
    VISITS,  /* per sequence, in this round. Entry 0 is the last step that was heard */
    TARGETS, /* their sum */
    VALUES,  /* per information set. For Q-learning, its whole memory as the round began */
    COUNTS,  /* per information set, its visits so far */
};

static double *step_vector(const struct learner *learner, enum step_vector which)
{
    return learner_vector(learner, learner->spec.kind->method->vectors + (int32_t)which);
}

static size_t vector_size(const struct learner *learner)
{
    return (size_t)learner->treeplex->sequences * sizeof(double);
}

/* Its memory is each action's value in the game's units, and in entry 0 the steps so far. */
static void learn_at_once(struct learner *learner, const struct play_step *step)
{
    const int32_t *first = learner->treeplex->first;
    double *values = learner->memory;
    double target = step->reward + step->payment;
    if (step->next >= 0) {
        target += learner->discount * values[array_largest(values, first[step->next], first[step->next + 1])];
    }
    values[step->sequence] += learner_q_step(learner) * (target - values[step->sequence]);
    values[0]++;
}

static void note_step(struct learner *learner, const struct play_step *step)
{
    double onward = step->next >= 0 ? learner->discount * step_vector(learner, VALUES)[step->next] : 0;
    step_vector(learner, VISITS)[step->sequence]++;
    step_vector(learner, TARGETS)[step->sequence] += step->reward + step->payment + onward;
}

static void forget_round(struct learner *learner)
{
    if (learns_at_once(learner)) {
        memcpy(learner->memory, step_vector(learner, VALUES), vector_size(learner));
    }
    memset(step_vector(learner, VISITS), 0, 2 * vector_size(learner));
}

void steps_observe(struct learner *learner, uint32_t step, struct play_steps steps)
{
    double *heard = step_vector(learner, VISITS);
    if (step == 0 && *heard > 0) {
        forget_round(learner);
    }
    if (step <= *heard) {
        return;
    }
    if (*heard == 0 && learns_at_once(learner)) {
        memcpy(step_vector(learner, VALUES), learner->memory, vector_size(learner));
    }
    *heard = step;
    for (size_t at = 0; at < steps.count; at++) {
        (learns_at_once(learner) ? learn_at_once : note_step)(learner, &steps.items[at]);
    }
}

/* Visit t moves a set's value by the share (H + 1) / (H + t), where H is the length of a play. */
static void move_value(const struct learner *learner, int32_t infoset, double visits, double target)
{
    double *count = &step_vector(learner, COUNTS)[infoset];
    double *value = &step_vector(learner, VALUES)[infoset];
    double kept = 1;
    for (int64_t visit = 0; visit < (int64_t)visits; visit++) {
        kept *= *count / (*count + learner->longest + 1);
        kept = kept > 1e-100 ? kept : 0;
        ++*count;
    }
    *value = kept * *value + (1 - kept) * target;
}

/* A payoff is measured from its set's value, and from there to the middle of what a method expects. */
void steps_close_round(struct learner *learner)
{
    const struct treeplex *treeplex = learner->treeplex;
    double *visits = step_vector(learner, VISITS);
    visits[0] = 0;
    if (learns_at_once(learner)) {
        return;
    }
    const double *targets = step_vector(learner, TARGETS);
    learner->share[0] = learner->utility[0] = 0;
    for (int32_t infoset = 0; infoset < treeplex->infosets; infoset++) {
        double value = step_vector(learner, VALUES)[infoset];
        double set_visits = 0;
        double set_targets = 0;
        for (int32_t at = treeplex->first[infoset]; at < treeplex->first[infoset + 1]; at++) {
            learner->share[at] = visits[at] / learner->plays;
            learner->utility[at] =
                ((targets[at] - visits[at] * value) * learner->unit - visits[at] * learner->span / 2) /
                learner->plays;
            set_visits += visits[at];
            set_targets += targets[at];
        }
        if (set_visits > 0) {
            move_value(learner, infoset, set_visits, set_targets / set_visits);
        }
    }
    forget_round(learner);
}

void steps_set_policy(struct learner *learner)
{
    bool has_heard = step_vector(learner, VISITS)[0] > 0;
    const double *values = has_heard ? step_vector(learner, VALUES) : learner->memory;
    learner_q_policy(learner, values, values[0]);
}

/* The start decides where all values are equal. */
int32_t steps_choose(const struct learner *learner, int32_t infoset, double epsilon, struct rng *rng)
{
    int32_t first = learner->treeplex->first[infoset];
    int32_t actions = treeplex_actions(learner->treeplex, infoset);
    if (rng_unit(rng) < epsilon) {
        return rng_below(rng, actions);
    }
    const double *values = learner->memory + first;
    int32_t best = array_largest(values, 0, actions);
    int32_t ties = 0;
    for (int32_t action = best; action < actions; action++) {
        ties += values[action] == values[best];
    }
    if (ties == actions) {
        return rng_choose(rng, learner->start + first, actions);
    }
    int32_t chosen = best;
    for (int32_t skipped = ties > 1 ? rng_below(rng, ties) : 0; skipped > 0;) {
        skipped -= values[++chosen] == values[best];
    }
    return chosen;
}
