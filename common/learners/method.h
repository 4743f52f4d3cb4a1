/* The inside of a learner, for the files that implement one. Amounts here are in reward ranges. */
#ifndef COMMON_LEARNERS_METHOD_H
#define COMMON_LEARNERS_METHOD_H

#include <stdbool.h>

#include "common/learners/kind.h"
#include "common/round.h"
#include "common/treeplex.h"

/* The choices of the parameter "start". */
enum learner_start {
    START_UNIFORM,
    START_RANDOM,
    START_FIRST,
    START_LAST,
    START_OBEDIENT,
};

/* The choices of the parameter "pace". */
enum learner_pace {
    PACE_QUICK,
    PACE_PATIENT,
};

/* Vectors have an entry per sequence. */
struct learner {
    struct learner_spec spec;
    const struct treeplex *treeplex;
    enum feedback feedback;
    uint64_t seed;
    double unit;     /* one game unit */
    double top;      /* the most that a play can give, in the game's units */
    double span;     /* from the least that a play can give to the most */
    double plays;    /* samples per round */
    double discount; /* these two are 0 unless plays have many steps */
    double longest;
    double diameter; /* the most that the log of the action counts sums to along a pure strategy; 1 or more */
    double *start;   /* the behaviour before any feedback */
    double *log_start; /* finite even where `start` is 0 */
    double *balanced;  /* the strategy that explores: it reaches all ends of the tree about equally */

    /* What it has learnt. All that follows is derived from this. */
    int64_t updates;
    double mixability_gap;
    double *memory; /* the method's vectors, one after another; 0 at first */

    double *policy;     /* the behaviour that the method chose */
    double potential;   /* of exponential weights, for that policy */
    double *behaviour;  /* `policy` with exploration; the same array if there is none */
    double *strategy;   /* `behaviour` in sequence form */
    double *sample;     /* a pure strategy drawn from it, for a bandit learner under full feedback */
    double *thresholds; /* for drawing actions from `behaviour`, under trajectory feedback */

    /* The round's feedback: the utility vector. Or, for LEARNER_OWN_PAYOFFS, the share of the plays that
     * ended at each sequence, and their payoffs less `top`, summed and divided by `plays`. */
    double *utility;
    double *share;
    double *work;
};

struct learner_method {
    int32_t vectors;                         /* in `memory` */
    bool obeys;                              /* starts from the obedient strategy, whatever else is asked */
    void (*plan)(struct learner *learner);   /* sets `policy` from what was learnt */
    void (*update)(struct learner *learner); /* takes in the feedback, and may overwrite it */
};

static inline double *learner_vector(const struct learner *learner, int32_t index)
{
    return learner->memory + (size_t)index * (size_t)learner->treeplex->sequences;
}

/* regret_matching.c */
extern const struct learner_method learner_cfr, learner_cfr_plus, learner_pcfr_plus, learner_dcfr,
    learner_mccfr;
/* exponential_weights.c */
extern const struct learner_method learner_mwu, learner_exp3, learner_ixomd, learner_ixomd_paper;
/* greedy.c */
extern const struct learner_method learner_q, learner_fictitious;
/* Without decay, and unless it is given. */
#define USUAL_EPSILON 0.05
double learner_q_step(const struct learner *learner);
double learner_q_epsilon(const struct learner *learner, double steps);
/* Sets `policy` from these values, after so many steps. */
void learner_q_policy(struct learner *learner, const double *values, double steps);
/* fixed.c */
extern const struct learner_method learner_obedient, learner_random, learner_farmer;

/* start.c: sets `start` and `log_start`. */
void learner_choose_start(struct learner *learner, const double *obedient);

/* The independent streams of a learner's seed. */
enum learner_stream {
    STREAM_START,
    STREAM_ROUNDS, /* and upward, one for each update */
};

#endif
