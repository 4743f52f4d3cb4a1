/* The plain words that open a report: what happened, and what it cost. */
#ifndef REPORT_SENTENCE_H
#define REPORT_SENTENCE_H

#include "report/report.h"

void sentence_of_run(struct buffer *text, const struct report_run *report);
void sentence_of_sweep(struct buffer *text, const struct report_sweep *report);

#endif
