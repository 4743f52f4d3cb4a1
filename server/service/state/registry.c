#include "service/state/registry.h"

#include <string.h>

#include "common/array.h"

#define RUN_STACK_BYTES ((size_t)8 << 20)

enum status registry_add(struct run *run, struct error *error)
{
    struct service *service = run->service;
    SCOPED_LOCK(&service->registry_lock);
    TRY(memory_status(array_reserve(service->runs, service->run_capacity, service->run_count + 1), error));
    service->runs[service->run_count++] = run_retain(run);
    return STATUS_OK;
}

/* The caller has a reference too, so this one is never the last. */
void registry_remove(struct run *run)
{
    struct service *service = run->service;
    SCOPED_LOCK(&service->registry_lock);
    for (size_t i = 0; i < service->run_count; i++) {
        if (service->runs[i] == run) {
            service->runs[i] = service->runs[--service->run_count];
            run->references--;
        }
    }
}

/* Backwards, since a removal moves the last run forward: a run may be visited twice, but is never missed. */
void registry_visit(struct service *service, void (*visit)(struct run *run, void *context), void *context)
{
    for (size_t left = SIZE_MAX; left > 0;) {
        pthread_mutex_lock(&service->registry_lock);
        left = left < service->run_count ? left : service->run_count;
        struct run *run = left > 0 ? run_retain(service->runs[--left]) : NULL;
        pthread_mutex_unlock(&service->registry_lock);
        if (run != NULL) {
            visit(run, context);
            run_release(run);
        }
    }
}

struct run *registry_find(struct service *service, const char *id)
{
    SCOPED_LOCK(&service->registry_lock);
    for (size_t i = 0; i < service->run_count; i++) {
        if (strcmp(service->runs[i]->key.id, id) == 0) {
            return run_retain(service->runs[i]);
        }
    }
    return NULL;
}

struct run_thread {
    struct run *run;
    void (*work)(struct run *);
};

static void count_thread(struct service *service, int change)
{
    SCOPED_LOCK(&service->registry_lock);
    service->threads += (size_t)change;
    pthread_cond_broadcast(&service->thread_ended);
}

static void *work_on_thread(void *context)
{
    struct run_thread task = *(struct run_thread *)context;
    struct service *service = task.run->service;
    free(context);
    task.work(task.run);
    run_release(task.run);
    count_thread(service, -1);
    return NULL;
}

enum status run_start_thread(struct run *run, void (*work)(struct run *), struct error *error)
{
    struct run_thread *task = array_new(1, sizeof *task);
    TRY(memory_status(task != NULL, error));
    *task = (struct run_thread){run_retain(run), work};
    pthread_t thread;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, RUN_STACK_BYTES);
    pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
    count_thread(run->service, 1);
    int failure = pthread_create(&thread, &attributes, work_on_thread, task);
    pthread_attr_destroy(&attributes);
    if (failure == 0) {
        return STATUS_OK;
    }
    free(task);
    run->references--;
    count_thread(run->service, -1);
    return error_set(error, STATUS_UNAVAILABLE, "cannot start a thread: %s", strerror(failure));
}
