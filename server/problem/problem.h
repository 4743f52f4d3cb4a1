/* A game, and what to steer to in it. */
#ifndef PROBLEM_PROBLEM_H
#define PROBLEM_PROBLEM_H

#include "problem/concept.h"
#include "problem/solution.h"

/* What is asked beyond the best equilibrium; all zeros for nothing more. A player's *price* is the most that
 * it gains by leaving, when leaving brings it `strict` reward ranges besides. */
struct solve_terms {
    double strict;
    bool priced;         /* else every price must be 0 */
    double payment_cost; /* if priced: maximise the objective less this times the prices */
    bool capped;         /* if priced: all prices together must be at most `max_price` */
    double max_price;
    bool worst_off; /* the objective is the least of the players' expected payoffs; `objective` has their
                       least at each terminal */
    /* [terminal_count] or NULL. If priced: find the least price of this distribution. */
    const double *outcome;
    double gap;                      /* an answer may be this far from the bound, in the objective's units */
    const struct buffer *repertoire; /* or NULL: the players have only these deviations */
    double uptake;    /* on roads: the share of the drivers who take advice. Only read_target reads it */
    double slip;      /* in a crowd: the chance of taking the other action. Likewise */
    bool selfish;     /* on roads: the selfish flow */
    bool best_effort; /* or any distance, if no better one is found */
};

static inline bool solve_allows_price(const struct solve_terms *terms, double price)
{
    return price == 0 || (terms->priced && (!terms->capped || price <= terms->max_price * (1 + 1e-9)));
}

struct problem {
    struct game_outline game;
    struct game_outline model; /* what the mediator believes in its place; zeros if it knows the game */
    const struct concept_info *concept_info; /* NULL under concept none, and with a profile */
    struct solve_terms terms;
    bool advice_is_open; /* the rule finds it as the run goes, and what is solved beforehand is only reported
                          */

    /* Each is NULL unless the kind takes it as numbers. */
    double *objective;       /* [outcomes] */
    double *model_objective; /* likewise, with a model */
    double *outcome;         /* the one in `terms` */
    double *profile;         /* a target that was given whole, so that nothing is solved */
    struct solution given;   /* what that is worth; it has no advice */
};

/* Also takes a zeroed one. */
void problem_free(struct problem *problem);

static inline bool problem_has_model(const struct problem *problem)
{
    return problem->model.kind != NULL;
}

static inline bool problem_has_target(const struct problem *problem)
{
    return problem->concept_info != NULL || problem->profile != NULL;
}

/* The target is chosen by the payoffs of a model, and so has other figures in the true game. */
static inline bool problem_target_is_believed(const struct problem *problem)
{
    return problem_has_model(problem) && !problem->advice_is_open;
}

bool problem_needs_solve(const struct problem *problem);

/* In the next two, `solved` is zeroed if nothing was solved. */

/* That, or the problem's own for a given profile. */
const struct solution *problem_solution(const struct problem *problem, const struct solution *solved);
/* The members of a Summary that follow from the target alone, as a new reference. */
json_t *problem_describe_worth(const struct problem *problem, const struct solution *solved);

/* In the objective's units. A bound is NAN until there is one. */
struct solve_progress {
    const char *phase; /* a few words for people */
    double lower;
    double upper;
    bool has_answer; /* best effort could give one, even without a lower bound */
};

struct solve_watcher {
    /* Called on the solving thread at each phase and each iteration, which may be often. May be NULL. */
    void (*report)(void *context, const struct solve_progress *progress);
    /* Called with each certified solution that is the best so far, where the problem would settle for it; and
     * with one whose price is not allowed, of which a refusal can tell. May be NULL. */
    void (*improve)(void *context, const struct solution *solution);
    void *context;
};

#endif
