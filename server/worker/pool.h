/* The daemon's workers: a bounded number at once, each problem solved once, and recent solutions kept. */
#ifndef WORKER_POOL_H
#define WORKER_POOL_H

#include "worker/worker.h"

struct pool;

/* NULL when memory is out. */
struct pool *pool_new(int64_t most_workers);
/* Also takes NULL. No job may be running. */
void pool_free(struct pool *pool);

/* As worker_run, from any thread. `digest` names the problem of a JOB_SOLVE, and is otherwise NULL. The job's
 * time counts from when it has a worker. */
enum status pool_run(struct pool *pool, const unsigned char *digest, const struct job *job,
                     const struct job_watcher *watcher, struct job_result *result, struct error *error);

#endif
