/* Advice that a rule has solved for while it runs.
 *
 * The rule asks at the end of a round. The next round cannot start without the answer, and the one after that
 * has the new advice. So the posts fix the round at which a solve lands, and the clock does not. */
#ifndef STEERING_RULES_PARTS_RUNNING_ADVICE_H
#define STEERING_RULES_PARTS_RUNNING_ADVICE_H

#include "steering/rules/rule.h"

/* A question starts with one of these as a u32. An answer is the value, the price and mu, as doubles. */
enum question {
    QUESTION_REPERTOIRE, /* then a repertoire */
    QUESTION_PAYOFFS,    /* then doubles in place of the game's */
};

/* Enough for any run, if each comes 5% more rounds on than the last. */
#define RUNNING_ADVICE_MOST_SOLVES 600

/* All of it is doubles, in the rule's memory. */
struct running_advice {
    double waiting;
    double heard; /* the next record is filled, and its advice is yet to be given */
    double solves;
    struct solve_record records[RUNNING_ADVICE_MOST_SOLVES];
    double mu[]; /* [2][transcripts] the one in use, and the next */
};

size_t running_advice_numbers(const struct rule_view *view);
/* Sets the advice to uniform, or for a profile of a strategic game to that. */
void running_advice_set(struct running_advice *advice, const struct rule_view *view, const int32_t *profile);

void running_advice_ask(struct running_advice *advice, double known);
enum status running_advice_hear(struct running_advice *advice, const struct rule_view *view,
                                struct cursor *answer, struct error *error);
/* At the end of each round: takes up the advice that was heard before it. */
void running_advice_close_round(struct running_advice *advice, const struct rule_view *view);

#endif
