/* The payment vectors of a rule that pays per sequence: asked of the rule, checked, and fitted to the budget.
 */
#ifndef STEERING_OFFERS_PAYMENT_VECTORS_H
#define STEERING_OFFERS_PAYMENT_VECTORS_H

#include "steering/rules/rule.h"

struct payment_vectors {
    double **payments; /* [players][sequences] in the game's units; NULL under other rules */
    double *numbers;   /* all of them, in one block */
    size_t count;
};

void payment_vectors_init(struct payment_vectors *vectors, const struct seating *seating,
                          struct arena *arena);

/* Asks the rule. An amount outside its offer goes in `fault`. */
void payment_vectors_ask(struct payment_vectors *vectors, const struct rule_view *view, struct error *fault);

/* Under full feedback, the most that any strategy of the seat would collect of the amounts in this round. */
double payment_vectors_best(const struct expectations *expectations, const struct treeplex *treeplex,
                            int32_t player, const double *amounts, double *scratch);

/* Each scales the vectors down so that no play of the round can cost more than `left`, and is true if it had
 * to. Under trajectory feedback it also sets each offer's `most`. */
bool payment_vectors_fit_plays(struct payment_vectors *vectors, const struct seating *seating, double left,
                               struct offer *offers);
/* Under full feedback each seat has an equal share, so that its own strategy cannot move its scale. */
bool payment_vectors_fit_strategies(struct payment_vectors *vectors, const struct seating *seating,
                                    const struct expectations *expectations, double left,
                                    const struct offer *offers, double *scratch);

#endif
