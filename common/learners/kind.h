/* A row of the table of learners, and one with its parameters chosen. */
#ifndef COMMON_LEARNERS_KIND_H
#define COMMON_LEARNERS_KIND_H

/* What a learner must be told in order to learn. */
enum learner_input {
    LEARNER_UTILITY_VECTOR, /* so it plays under full feedback only */
    LEARNER_OWN_PAYOFFS,
    LEARNER_NOTHING,
};

enum learner_setting {
    LEARNER_ETA,
    LEARNER_EXPLORE,
    LEARNER_GAMMA,
    LEARNER_PACE,
    LEARNER_EPSILON,
    LEARNER_DECAY,
    LEARNER_INITIAL,
    LEARNER_ALPHA,
    LEARNER_BETA,
    LEARNER_START,
    LEARNER_SPREAD,
    LEARNER_LEAVE,
    LEARNER_EVERY,
    LEARNER_SETTINGS,
};

struct learner_kind {
    const char *name;
    const char *summary;
    enum learner_input input;
    unsigned settings; /* a bit for each enum learner_setting that it takes */
    const struct learner_method *method;
};

/* Plain data: it owns nothing. */
struct learner_spec {
    const struct learner_kind *kind;
    double value[LEARNER_SETTINGS]; /* a number, the index of a choice, or NaN for "auto" */
};

#endif
