/* ALPHA_THEORY: each rule states its theorem, and this file applies it to a run. */
#ifndef STEERING_OFFERS_THEORY_H
#define STEERING_OFFERS_THEORY_H

#include "steering/rules/rule.h"

#define THEORY_CAVEAT_SIZE 384

/* Sets the guarantee, whose caveat it writes in `caveat`, and the settings that the theorem chooses. */
enum status theory_apply(const struct rule_view *view, struct steering_settings *settings,
                         struct guarantee *guarantee, char caveat[THEORY_CAVEAT_SIZE], struct error *error);

#endif
