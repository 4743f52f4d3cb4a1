/* A built-in learner on one decision problem.
 *
 * What it plays is a function of its setup and of what it has observed, so asking twice gives the same
 * answer, on any machine. Only learner_new and learner_save allocate. Amounts are in the game's units. */
#ifndef COMMON_LEARNERS_LEARNER_H
#define COMMON_LEARNERS_LEARNER_H

#include "common/learners/spec.h"
#include "common/step.h"
#include "common/treeplex.h"

struct learner_setup {
    const struct treeplex *treeplex; /* must outlive the learner */
    const double *obedient;          /* a strategy, or NULL if there is nothing to obey */
    enum feedback feedback;
    int64_t playouts; /* plays per round under trajectory feedback */
    uint64_t seed;
    double payoff_min;
    double payoff_max;
    double payment_max;
    /* Where plays have many steps, and else 0: the discount, and a bound on a play's mean number of steps. */
    double discount;
    double longest;
};

struct learner;

/* Refuses what learner_spec_check refuses. */
enum status learner_new(const struct learner_spec *spec, const struct learner_setup *setup,
                        struct learner **learner, struct error *error);
/* Also takes NULL. */
void learner_free(struct learner *learner);

/* The coming round's behaviour, exploration included: the mixture from which a bandit learner samples. One
 * that learns after each step gives that with which it began the round. */
const double *learner_behaviour(struct learner *learner);

/* Full feedback: this round's strategy, and then its utility vector, payments included. */
const double *learner_strategy(const struct learner *learner);
void learner_observe_utility(struct learner *learner, const double *utility);

/* Trajectory feedback: an action, counted from 0, for each information set of one step; and after the last
 * step the round's results. The sets and sequences must exist. */
void learner_act(const struct learner *learner, uint32_t step, const int32_t *infosets, size_t count,
                 int32_t *actions);
void learner_observe_plays(struct learner *learner, const struct play_results *results);
/* Where plays have many steps it learns from those alone: what came of its actions in each step of the round,
 * or with step 0 nothing. The results only end the round. A step that is given again is passed over, and step
 * 0 undoes a round that did not end. */
void learner_observe_steps(struct learner *learner, uint32_t step, struct play_steps steps);

/* Appends all that it has learnt, with a version. */
void learner_save(const struct learner *learner, struct buffer *bytes);
/* Refuses, and changes nothing, unless the bytes come from the same spec on a problem of the same size. */
enum status learner_load(struct learner *learner, const void *bytes, size_t size, struct error *error);

#endif
