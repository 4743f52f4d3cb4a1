/* What each action at an information set would be paid, from the offer and the seat's own payment vector. */
#ifndef RUN_WORDS_ACTION_PAYMENTS_H
#define RUN_WORDS_ACTION_PAYMENTS_H

#include "run/round_engine.h"

/* A list with `least` and `most` for each action. The advised action's are for a seat that goes on obeying.
 * NULL when memory is out. */
json_t *action_payments_describe(const struct round_engine *engine, int32_t player, int32_t infoset);
/* A sentence on what those amounts leave open, or null. */
json_t *action_payments_explain(const struct round_engine *engine, int32_t player);

#endif
