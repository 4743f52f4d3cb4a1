/* A run, and the service that holds it. Only service/ looks inside them.
 *
 * A live run is in the service's registry. Once its ending is in the store it leaves, and each request for it
 * reads a small private copy back. So memory does not grow with finished runs.
 *
 * Locks are taken in the order: creation, run, registry, store. */
#ifndef SERVICE_STATE_RUN_H
#define SERVICE_STATE_RUN_H

#include <stdatomic.h>

#include "run/attendance.h"
#include "run/ledger.h"
#include "service/state/hosted.h"
#include "service/state/log.h"
#include "service/state/stand_ins.h"
#include "service/state/token.h"
#include "store/journal.h"
#include "store/store.h"
#include "worker/condition.h"
#include "worker/pool.h"

struct service {
    const struct config *config;
    struct store *store;
    bool durable; /* the store outlives the process, so steps are written to it */
    struct pool *pool;
    atomic_bool stopping;
    atomic_bool untrimmed; /* a run was freed since memory was last given back */

    pthread_mutex_t rebuild_lock; /* one finished run at a time is built again, for a seat that asks */
    pthread_mutex_t creation_lock;
    pthread_mutex_t registry_lock;
    pthread_cond_t thread_ended;
    struct run **runs;
    size_t run_count;
    size_t run_capacity;
    size_t threads; /* that are preparing runs, or playing seats */
    struct learner_quota learners;

    atomic_int_fast64_t runs_created;
    atomic_int_fast64_t runs_finished;
    atomic_int_fast64_t runs_failed;
    atomic_int_fast64_t rounds_played;
    atomic_int_fast64_t solves;
    atomic_int_fast64_t solves_reused;
    atomic_int_fast64_t store_failures;
};

/* A paused run is a solving or running one that waits for a seat or for the store. */
enum run_state {
    RUN_SOLVING,
    RUN_RUNNING,
    RUN_PAUSED,
    RUN_FINISHED,
    RUN_FAILED,
};

/* What the solver last said; solving.c writes it. */
struct run_solving {
    char phase[64];
    double lower;
    double upper;
};

/* Where the parties wait for each other, in barrier.c. */
struct run_barrier {
    pthread_cond_t answered; /* the state has changed, or a last exchange */
    double stepped_at;
    bool clock_runs;    /* that of the deadline */
    bool solving_again; /* a thread is solving for the rule */
    bool pause_logged;
    bool is_stopping;      /* the open round is the last, */
    double last_round_due; /* and is dropped at this time */
};

/* What has been played since the last snapshot; persist.c keeps it. */
struct run_storage {
    struct store_rows rows; /* of the ledger, not yet in the store */
    struct buffer moves;    /* those recorded in these rounds, which follow them there */
    int64_t steps;          /* made in the open round */
    struct journal journal; /* unused unless the run is durable and has an engine */
    struct buffer entry;
    size_t snapshot_bytes;
    double replay_seconds; /* what the journal's steps took */
    struct error trouble;  /* why the last write failed, if it did */
    atomic_bool failing;   /* `trouble` is set; read without the lock */
};

/* What rollback.c has noticed. */
struct run_rollbacks {
    json_t *list; /* or NULL */
    bool unsaved;
};

/* How the run ended; ending.c writes it. */
struct run_ending {
    json_t *document;         /* state, round, progress, error and summary */
    struct buffer last_state; /* the steering at the end, until the store has it */
    bool unsaved;             /* the store is still to get it */
};

struct run {
    /* These never change. */
    struct service *service;
    struct store_key key;
    json_t *facts; /* created, game, settings and attended */
    int32_t players;
    int32_t seats; /* `players`, or 0 if it only solves */
    struct ledger_shape columns;
    int32_t parties; /* the seats, and after them the payer if there is one */
    enum feedback feedback;
    double deadline;     /* seconds that a step waits; may be infinite */
    struct error damage; /* why it could not be read back, if so; `facts` may then be NULL */
    bool resumed;        /* it was read back, and had got as far as its first round */

    atomic_int references;
    atomic_bool deleted;
    _Atomic double attended_at; /* when its creator was last heard */

    pthread_mutex_t lock;            /* guards all below */
    pthread_cond_t changed;          /* the state */
    enum run_state state;            /* never RUN_PAUSED */
    struct request *request;         /* while solving it belongs to the preparing thread; NULL once ended */
    struct round_engine *engine;     /* while running */
    struct last_exchange *exchanges; /* [seats]; NULL until a run that was read back needs them */
    json_t *worth;                   /* from problem_describe_worth */

    struct run_tokens tokens;
    struct roster roster;
    struct hosted_seats hosted;
    struct attendance attendance; /* it is read back with the exchanges */
    struct stand_ins stand_ins;
    struct run_solving solving;
    struct run_barrier barrier;
    struct run_storage storage;
    struct run_rollbacks rollbacks;
    struct run_ending ending;
    atomic_bool heard[]; /* [parties]; read without the lock */
};

/* A call that may have to wait sets `expired` and gives STATUS_OK if the deadline, in clock_seconds, passes.
 */
struct wait {
    double deadline;
    bool expired;
};

/* Takes the reference to `facts`, which may be NULL, and gives one to the run; NULL when memory is out. */
struct run *run_new(struct service *service, const struct store_key *key, json_t *facts);
struct run *run_retain(struct run *run);
/* Also takes NULL. */
void run_release(struct run *run);

/* A job watcher's test: is the run deleted, or its daemon stopping? */
bool run_is_cancelled(void *run);

/* The following need the lock. */
int64_t run_rounds_played(const struct run *run);
/* Is it solving or running? */
bool run_is_live(const struct run *run);
/* Zeros without an engine. */
int64_t run_open_round(const struct run *run);
struct offer run_open_offer(const struct run *run, int32_t seat);
/* Does the open step lack the party's post? */
bool run_awaits(const struct run *run, int32_t party);
/* Frees what only a live run needs. */
void run_free_play(struct run *run);
void run_set_state(struct run *run, enum run_state state);
/* Refuses a run that is deleted, or whose daemon is stopping. */
enum status run_check_open(const struct run *run, struct error *error);
/* Waits until the solve is over, and refuses a run that has failed. */
enum status run_await_solve(struct run *run, struct wait *wait, struct error *error);

#endif
