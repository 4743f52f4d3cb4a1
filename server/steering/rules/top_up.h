/* Top-up's workings, for a rule whose advice changes. */
#ifndef STEERING_RULES_TOP_UP_H
#define STEERING_RULES_TOP_UP_H

#include "steering/rules/parts/observation.h"

struct top_up;

/* Without `moves` it pays no margin. The result may be NULL if the arena has failed. `seen` has an entry per
 * player and sequence: a deviation whose entry is 0 counts as the worst. With NULL all count. */
struct top_up *top_up_new(const struct rule_view *view, struct arena *arena, const struct move_counts *moves,
                          const double *const *seen);
void top_up_free(struct top_up *rule);

/* Takes the advice, before the first payments and whenever it changes. `mu` is kept; it is NULL for a fixed
 * target. */
void top_up_survey(struct top_up *rule, const struct rule_view *view, const double *mu);

struct offer top_up_offer(const struct rule_view *view, int32_t player, double alpha);
void top_up_pay(struct top_up *rule, const struct rule_view *view, double *const *payments);

/* Fills in what top-up pays without a margin against obedient others, and that times its chance. Both are
 * zeros at first. False when memory is out. */
bool top_up_post_prices(const struct rule_view *view, const double *mu, double *const *amounts,
                        double *const *expected);

#endif
