#include "worker/pool.h"

#include <math.h>
#include <string.h>

#include "common/array.h"
#include "worker/condition.h"

#define MOST_KEPT 64
#define MOST_KEPT_BYTES ((size_t)64 << 20)

struct pool_entry {
    unsigned char digest[REQUEST_DIGEST_SIZE];
    bool solved; /* else a worker is on it */
    struct buffer solution;
    struct pool_entry *next;
};

struct pool {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    int64_t free_workers;
    struct pool_entry *entries; /* the newest first */
};

struct pool *pool_new(int64_t most_workers)
{
    struct pool *pool = array_new(1, sizeof *pool);
    if (pool != NULL) {
        pthread_mutex_init(&pool->lock, NULL);
        condition_init(&pool->changed);
        pool->free_workers = most_workers;
    }
    return pool;
}

static void remove_entry(struct pool_entry **link)
{
    struct pool_entry *entry = *link;
    *link = entry->next;
    buffer_free(&entry->solution);
    free(entry);
}

void pool_free(struct pool *pool)
{
    if (pool != NULL) {
        while (pool->entries != NULL) {
            remove_entry(&pool->entries);
        }
        pthread_cond_destroy(&pool->changed);
        pthread_mutex_destroy(&pool->lock);
        free(pool);
    }
}

/* The link to the digest's entry, or the NULL that ends the list. */
static struct pool_entry **find(struct pool *pool, const unsigned char *digest)
{
    struct pool_entry **link = &pool->entries;
    while (*link != NULL && (digest == NULL || memcmp((*link)->digest, digest, REQUEST_DIGEST_SIZE) != 0)) {
        link = &(*link)->next;
    }
    return link;
}

static void forget_oldest(struct pool *pool)
{
    size_t count = 0;
    size_t bytes = 0;
    for (struct pool_entry **link = &pool->entries; *link != NULL;) {
        size_t size = (*link)->solution.size;
        if ((*link)->solved && (count >= MOST_KEPT || bytes + size > MOST_KEPT_BYTES)) {
            remove_entry(link);
        } else {
            count++;
            bytes += size;
            link = &(*link)->next;
        }
    }
}

/* Either copies a kept solution or takes a worker, and is then true. Otherwise it waits a little. */
static bool try_to_start(struct pool *pool, const unsigned char *digest, struct job_result *result)
{
    SCOPED_LOCK(&pool->lock);
    const struct pool_entry *known = *find(pool, digest);
    bool started = known ? known->solved : pool->free_workers > 0;
    if (!started) {
        condition_wait(&pool->changed, &pool->lock, clock_seconds() + 0.1);
    } else if (known != NULL) {
        buffer_append(&result->bytes, known->solution.data, known->solution.size);
        result->reused = true;
    } else {
        pool->free_workers--;
        struct pool_entry *entry = digest ? array_new(1, sizeof *entry) : NULL;
        if (entry != NULL) {
            *entry = (struct pool_entry){.next = pool->entries};
            memcpy(entry->digest, digest, sizeof entry->digest);
            pool->entries = entry;
        }
    }
    return started;
}

/* `solution` is NULL if the job failed. */
static void finish(struct pool *pool, const unsigned char *digest, const struct buffer *solution)
{
    SCOPED_LOCK(&pool->lock);
    pool->free_workers++;
    struct pool_entry **link = find(pool, digest);
    if (*link != NULL && !(*link)->solved) {
        if (solution != NULL) {
            buffer_append(&(*link)->solution, solution->data, solution->size);
        }
        (*link)->solved = solution != NULL && !(*link)->solution.failed;
        if (!(*link)->solved) {
            remove_entry(link);
        }
        forget_oldest(pool);
    }
    pthread_cond_broadcast(&pool->changed);
}

enum status pool_run(struct pool *pool, const unsigned char *digest, const struct job *job,
                     const struct job_watcher *watcher, struct job_result *result, struct error *error)
{
    result->reused = false;
    while (!try_to_start(pool, digest, result)) {
        if (watcher->is_cancelled(watcher->context)) {
            return error_set(error, STATUS_CANCELLED, "the solve was cancelled");
        }
        if (watcher->report != NULL) {
            watcher->report(watcher->context, &(struct solve_progress){"waiting for another solve",
                                                                       .lower = NAN, .upper = NAN});
        }
    }
    if (result->reused) {
        return buffer_status(&result->bytes, error);
    }
    enum status status = worker_run(job, watcher, result, error);
    finish(pool, digest, status == STATUS_OK && !result->cut_short ? &result->bytes : NULL);
    return status;
}
