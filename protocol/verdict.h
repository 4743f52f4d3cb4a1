/* What may truthfully be said of a run. The command's text, the reports, sweeps and the dashboard all word
 * their claims from this, and judge nothing themselves.
 *
 * It is derived from a Summary of any release whenever one is shown, and is never stored. */
#ifndef PROTOCOL_VERDICT_H
#define PROTOCOL_VERDICT_H

#include <jansson.h>
#include <stdbool.h>

/* Play with a larger share of leaving is not obedient. */
#define NOTABLE_LEAVING 0.05

enum course {
    COURSE_SETTLED,   /* all obeyed, for too long to be luck */
    COURSE_TOO_LATE,  /* all obeyed at the end, but only briefly */
    COURSE_UNSETTLED, /* under full feedback */
    COURSE_SAMPLING, /* learners that sample go on exploring, so the share that obeyed is the whole verdict */
    COURSE_UNADVISED,
    COURSE_UNPLAYED,
    COURSE_COUNT
};

/* What the summary's `optimum` is the objective of. */
enum goal {
    GOAL_NONE,
    GOAL_OPTIMUM, /* the best equilibrium, proved so */
    GOAL_PROFILE,
    GOAL_OUTCOME,
    GOAL_PRICED,   /* the best for a cost of payments, and no equilibrium by itself */
    GOAL_STRICT,   /* the best that is strict enough */
    GOAL_MODEL,    /* the best by the mediator's payoffs, which are not the true ones */
    GOAL_UNPROVED, /* the best that was found */
    GOAL_SELFISH   /* the selfish flow on roads */
};

enum paying {
    PAYING_NEVER,
    PAYING_STILL,
    PAYING_DIED_AWAY,  /* next to nothing at the end, and the learners obeyed */
    PAYING_UNCLAIMED,  /* next to nothing at the end, and they did not */
    PAYING_BUDGET_OUT, /* the budget cut an offer */
    PAYING_STOPPED,    /* rounds were played after `pay_until` */
};

/* A figure that the summary does not support is NaN. */
struct verdict {
    enum course course;
    enum goal goal;
    enum paying paying;
    double rounds;
    double settled_round; /* under COURSE_SETTLED */
    double quiet_rounds;  /* at the end, in which all obeyed */

    /* The next four are means over the last `span` rounds: the last tenth, or all until that begins. */
    double obeyed;
    double objective;
    double paid;
    double net;
    double span;
    double few_plays; /* the sampled plays of those rounds, if they are too few to show much */
    bool has_tail;
    bool span_is_tenth;
    const char *obeyed_of;   /* what that is a share of, such as "plays" */
    bool counts_the_captive; /* it includes drivers with one route, as the second release stored it */

    double payment_cost; /* by which payments count in `net`, `mean_net` and `saved`: the run's, or else 1 */
    double mean_net;     /* over all rounds */
    double saved;        /* on roads, `net` against the selfish flow */

    double price;       /* of the target, in the true game */
    double model_price; /* by the mediator's model, if it has one */
    const char *bound;  /* what the equilibrium's upper bound proves */
};

/* The figures of a flow that has not converged are NaN. */
struct roads_verdict {
    double selfish_time;
    double best_time;
    double best_price;
    bool cause_unknown; /* some flow has not converged, and the second release did not store which */
};

/* `roads` is that part of a Summary or an Equilibrium, or NULL. */
struct roads_verdict verdict_of_roads(const json_t *roads);

/* Whether that entry of a Summary's players kept leaving and, mostly by payments, earned clearly more than
 * obeying brings. It says nothing of intent. */
bool verdict_is_farming(const json_t *player);

const char *verdict_course_name(enum course course);

/* `summary` may be NULL. */
struct verdict verdict_of(const json_t *summary);
/* The same with means over all rounds, for a run whose last tenth has few plays. */
struct verdict verdict_of_all_rounds(const json_t *summary);

/* Gives a summary the member `verdict`, and mends what the second release stored: a model's price as the true
 * one, and the figures of flows that had not converged. It leaves what is no object alone. False when memory
 * is out. */
bool verdict_attach(json_t *summary);

#endif
