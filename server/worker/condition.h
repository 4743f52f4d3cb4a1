/* Condition variables whose deadlines are in clock_seconds. */
#ifndef WORKER_CONDITION_H
#define WORKER_CONDITION_H

#include <pthread.h>
#include <stdbool.h>

#include "common/clock.h"

static inline void condition_init(pthread_cond_t *condition)
{
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    pthread_cond_init(condition, &attributes);
    pthread_condattr_destroy(&attributes);
}

/* False once the deadline has passed. */
static inline bool condition_wait(pthread_cond_t *condition, pthread_mutex_t *lock, double deadline)
{
    struct timespec until = clock_timespec(deadline);
    return pthread_cond_timedwait(condition, lock, &until) == 0;
}

#endif
