/* Finding runs: the live ones in memory, and the others in the store. */
#include <string.h>

#include "common/array.h"
#include "protocol/document.h"
#include "service/state.h"

enum status registry_add(struct run *run, struct error *error)
{
    struct service *service = run->service;
    pthread_mutex_lock(&service->registry_lock);
    bool added = array_reserve(service->runs, service->run_capacity, service->run_count + 1);
    if (added) {
        service->runs[service->run_count++] = run_retain(run);
    }
    pthread_mutex_unlock(&service->registry_lock);
    return added ? STATUS_OK : error_no_memory(error);
}

/* The caller has a reference too, so this one is never the last. */
void registry_remove(struct run *run)
{
    struct service *service = run->service;
    pthread_mutex_lock(&service->registry_lock);
    for (size_t i = 0; i < service->run_count; i++) {
        if (service->runs[i] == run) {
            service->runs[i] = service->runs[--service->run_count];
            run->references--;
        }
    }
    pthread_mutex_unlock(&service->registry_lock);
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

static struct run *find_live(struct service *service, const char *id)
{
    struct run *run = NULL;
    pthread_mutex_lock(&service->registry_lock);
    for (size_t i = 0; run == NULL && i < service->run_count; i++) {
        if (strcmp(service->runs[i]->key.id, id) == 0) {
            run = run_retain(service->runs[i]);
        }
    }
    pthread_mutex_unlock(&service->registry_lock);
    return run;
}

enum status service_find(struct service *service, const char *id, struct run **run, struct error *error)
{
    *run = find_live(service, id);
    if (*run != NULL) {
        return STATUS_OK;
    }
    struct store_key key = {0};
    enum status status = store_find_run(service->store, id, &key, error);
    if (status == STATUS_OK && key.serial != 0) {
        status = run_read_back(service, &key, run, error);
    }
    /* A stored run that has not ended and is not live is still being created. */
    if (status == STATUS_OK && (*run == NULL || (*run)->ending == NULL)) {
        run_release(*run);
        *run = NULL;
        return error_set(error, STATUS_NOT_FOUND, "there is no run %.40s", id);
    }
    return status;
}

enum status service_list(struct service *service, int64_t from, int64_t limit, json_t **document,
                         struct error *error)
{
    json_t *runs = json_array();
    struct store_key key = {0};
    enum status status = store_previous_run(service->store, from, false, &key, error);
    for (; status == STATUS_OK && key.serial != 0 && limit > 0; limit--) {
        struct run *run = NULL;
        struct error gone = {0};
        if (service_find(service, key.id, &run, &gone) == STATUS_OK) {
            pthread_mutex_lock(&run->lock);
            document_append(&runs, run_describe_locked(run));
            pthread_mutex_unlock(&run->lock);
            run_release(run);
        }
        status = store_previous_run(service->store, key.serial - 1, false, &key, error);
    }
    *document =
        json_pack("{s:o, s:o}", "runs", runs, "next", key.serial ? json_integer(key.serial) : json_null());
    return status;
}
