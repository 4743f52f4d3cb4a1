/* Solving in a process of its own, so that a solve can be bounded in time and memory, stopped at once, and
 * can crash alone. The worker is this very program, started with the argument WORKER_ARGUMENT. */
#ifndef WORKER_WORKER_H
#define WORKER_WORKER_H

#include "run/request/request.h"

#define WORKER_ARGUMENT "--solver-process"

enum job_kind {
    JOB_SOLVE,    /* gives what solution_save writes */
    JOB_WRITE_LP, /* gives an MPS file */
};

struct job {
    enum job_kind kind;
    const struct buffer *body; /* a create body; of a JOB_SOLVE, as it is stored */
    struct request_limits limits;
    double max_seconds;
    int64_t max_bytes;
    const char *cache_folder;      /* of solutions, shared with other daemons; empty for none */
    const struct buffer *question; /* of a running rule, to solve in place of the body's problem; or NULL */
};

struct job_watcher {
    void (*report)(void *context, const struct solve_progress *progress); /* may be NULL */
    bool (*is_cancelled)(void *context);                                  /* asked ten times a second */
    void *context;
};

struct job_result {
    struct buffer bytes;
    bool reused;    /* nothing had to be solved */
    bool cut_short; /* it is the best solution that there was when time or memory ran out */
};

/* Waits for the worker's end. The caller makes and frees `result->bytes`. */
enum status worker_run(const struct job *job, const struct job_watcher *watcher, struct job_result *result,
                       struct error *error);

/* Whether the job ran out of time or memory, which is no fault of its input. */
bool worker_was_exhausted(const struct error *error);

/* The worker's side. Returns its exit status. */
int worker_main(void);

#endif
