/* Locks that end with their scope, and condition variables whose deadlines are in clock_seconds. */
#ifndef WORKER_CONDITION_H
#define WORKER_CONDITION_H

#include <pthread.h>
#include <stdbool.h>

#include "common/clock.h"

/* Takes the mutex, and lets it go on every way out of the block. */
#define SCOPED_LOCK(mutex)                                                                                   \
    __attribute__((cleanup(lock_end_scope), unused)) pthread_mutex_t *const held_lock =                      \
        lock_begin_scope(mutex)

static inline pthread_mutex_t *lock_begin_scope(pthread_mutex_t *mutex)
{
    pthread_mutex_lock(mutex);
    return mutex;
}

static inline void lock_end_scope(pthread_mutex_t *const *mutex)
{
    pthread_mutex_unlock(*mutex);
}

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
