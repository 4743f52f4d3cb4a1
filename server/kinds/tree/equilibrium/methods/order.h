/* The table of methods: each with when it is tried, in the order in which they are. */
#ifndef KINDS_TREE_EQUILIBRIUM_METHODS_ORDER_H
#define KINDS_TREE_EQUILIBRIUM_METHODS_ORDER_H

#include "kinds/tree/equilibrium/methods/facts.h"
#include "kinds/tree/equilibrium/methods/method.h"
#include "kinds/tree/equilibrium/profiles/finders.h"

/* What a row works on, or builds for the rows below it. */
enum method_task {
    ON_GAME,    /* the game itself, with no mediator in it. Its answer is a profile, and replaces any other */
    ON_STANDBY, /* likewise, but its answer may have a price, and only stands by */
    ON_TABLE,   /* the model of table.h */
    BUILD_PLAYS,
    FORESEE_DAG, /* from the plays, or before they are built from those on which all obey */
    BUILD_DAG,
    ON_TUPLES, /* these two are the relaxations of mediator_dag.h */
    ON_TRANSCRIPTS,
    ON_DAG, /* these rows stand together, and make one search, which may go down them several times */
};

struct method {
    const char *name; /* the phase that is reported; with `run`, also the answer's `method` */
    enum method_task task;
    bool (*when)(const struct solve_facts *facts);   /* NULL for always */
    bool (*unless)(const struct solve_facts *facts); /* NULL for never */
    profile_finder *find;                            /* ON_STANDBY */
    int64_t rounds;
    method_run *run; /* on a table, a relaxation or the DAG */
    /* Unless `size` is 0, the row's DAG is given up once it passes these two together. */
    int64_t size;
    int64_t size_per_transcript;
};

extern const struct method method_order[];
extern const size_t method_count;

static inline bool method_is_due(const struct method *method, const struct solve_facts *facts)
{
    return (method->when == NULL || method->when(facts)) && !(method->unless && method->unless(facts));
}

/* The method to try on an LP after `previous`, or first if that is NULL. NULL when there is none left. */
const struct method *method_next(const struct incentive_lp *incentives, const struct method *previous);

#endif
