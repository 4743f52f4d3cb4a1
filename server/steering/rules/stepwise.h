/* Top-up and posted in a game whose plays have many steps. */
#ifndef STEERING_RULES_STEPWISE_H
#define STEERING_RULES_STEPWISE_H

#include "steering/rules/rule.h"

extern const struct rule rule_top_up_in_steps, rule_posted_in_steps;

/* As top_up_post_prices. */
bool stepwise_post_prices(const struct rule_view *view, double *const *amounts, double *const *expected);

#endif
