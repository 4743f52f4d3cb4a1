/* For people: a run, beside the optimum and the cost, and an equilibrium. */
#ifndef CLI_OUTPUT_SUMMARY_H
#define CLI_OUTPUT_SUMMARY_H

#include <jansson.h>

#include "common/buffer.h"

/* Of a Run: its built-in game, its label or its game's title. Not inert. */
const char *summary_game(const json_t *run);

/* Appends a line that names a Run's game and target. */
void summary_title(struct buffer *text, const json_t *run);
/* Takes a Run that has a summary. `unpaid` is the Summary of the same learners without payments, or NULL. */
void summary_describe(struct buffer *text, const json_t *run, const json_t *unpaid);

/* Takes a Run and its Equilibrium. If that has plans, they stand in for the advice, and at most `most` of
 * them are listed. `unreached` also lists the advice that obedient play never reaches. */
void advice_describe(struct buffer *text, const json_t *run, const json_t *equilibrium, size_t most,
                     bool unreached);

#endif
