/* The name with which a post says what plays its seat, and how a built-in learner makes its own. */
#ifndef PROTOCOL_PLAYED_BY_H
#define PROTOCOL_PLAYED_BY_H

#include "common/learners/spec.h"

#define PLAYED_BY_HEADER "Played-By"
#define PLAYED_BY_LIMIT 200
#define PLAYED_BY_VARIABLE "STEER_PLAYED_BY" /* for a program that gives no name itself */

/* `what` is the header, key or setting that gave the name. */
enum status played_by_check(const char *what, struct cursor name, struct error *error);

/* The spec, and a remark in brackets if `steer run` with that spec would have played otherwise. */
struct learner_name {
    char text[PLAYED_BY_LIMIT + 1];
    size_t spec_size;
    int64_t seed;    /* or -1 for the run's */
    int64_t late_by; /* the rounds before the first that it learnt from */
    int64_t missed;  /* all that it has not learnt from; below 0 once the run has gone back */
};

void learner_name_start(struct learner_name *name, const struct learner_spec *spec, int64_t seed);
/* For a learner that has learnt from `learnt` rounds, and will next learn from `round`. */
void learner_name_update(struct learner_name *name, int64_t round, int64_t learnt);

#endif
