/* The plain words that open a report: what happened, and what it cost. */
#ifndef REPORT_SENTENCE_H
#define REPORT_SENTENCE_H

#include "report/report.h"

/* `unpaid_summary`, of the same learners without payments, may be NULL. Names are appended as they are. */
void sentence_of_summary(struct buffer *text, const json_t *summary, const json_t *unpaid_summary);
/* `roads` is that part of a summary or an equilibrium. */
void sentence_of_roads(struct buffer *text, const json_t *roads);
/* Who gains and loses by its target and by tolls. Each sentence starts with a space. */
void sentence_of_policy(struct buffer *text, const json_t *roads);
/* `fragile` is that part of a summary or an equilibrium. */
void sentence_of_fragility(struct buffer *text, const json_t *fragile);
void sentence_of_run(struct buffer *text, const struct report_run *report);
void sentence_of_sweep(struct buffer *text, const struct report_sweep *report);

#endif
