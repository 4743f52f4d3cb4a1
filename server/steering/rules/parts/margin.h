/* Top-up's margin, which grows with a seat's rate of leaving. Its constants come from `bench/payments.py`. */
#ifndef STEERING_RULES_PARTS_MARGIN_H
#define STEERING_RULES_PARTS_MARGIN_H

#include "steering/behaviour/move_counts.h"
#include "steering/rules/rule.h"

/* No payment passes what obeying can lack by more than this many times --margin. */
#define MARGINS_AT_MOST 6

/* In reward ranges: how far obeying is to be ahead at a set that the seat leaves at that rate. */
double top_up_margin(const struct rule_view *view, const struct move_counts *moves, double leaving,
                     bool off_path);

#endif
