/* Prometheus's text format. */
#ifndef SERVICE_METRICS_H
#define SERVICE_METRICS_H

#include "common/buffer.h"

/* Opens a metric, which is a counter if its name ends in _total, and otherwise a gauge. */
void metric_open(struct buffer *text, const char *name, const char *help);
/* A whole metric without labels. */
void metric_write(struct buffer *text, const char *name, const char *help, int64_t value);

#endif
