#include "service/service.h"

#include <errno.h>
#include <malloc.h>
#include <sodium.h>
#include <string.h>

#include "common/array.h"
#include "common/file.h"
#include "service/play/barrier.h"
#include "service/play/prepare.h"
#include "service/state/registry.h"
#include "service/state/status.h"
#include "service/storage/ending.h"
#include "service/storage/persist.h"
#include "service/storage/restore.h"

/* A run that had its engine is waited for, so that no request sees it short of rounds that it has played. */
static void await_replay(struct run *run, void *context)
{
    (void)context;
    SCOPED_LOCK(&run->lock);
    while (run->resumed && run->state == RUN_SOLVING) {
        pthread_cond_wait(&run->changed, &run->lock);
    }
}

static enum status resume_runs(struct service *service, struct error *error)
{
    struct store_key key = {0};
    TRY(store_previous_run(service->store, INT64_MAX, &key, error));
    while (key.serial != 0) {
        struct run *run = NULL;
        struct error damage = {0};
        bool ended = false;
        store_read_part(service->store, &key, PART_ENDING, NULL, &ended, &(struct error){0});
        if (!ended && run_read_back(service, &key, &run, &damage) == STATUS_OK && run->state == RUN_SOLVING &&
            registry_add(run, &damage) == STATUS_OK) {
            run_start_preparing(run);
        } else if (damage.status != STATUS_OK) {
            log_line(service->config, LOG_ERROR, key.id, "cannot be resumed: %s", damage.message);
        }
        run_release(run);
        TRY(store_previous_run(service->store, key.serial - 1, &key, error));
    }
    registry_visit(service, await_replay, NULL);
    return STATUS_OK;
}

static void log_store(const void *config, const char *run_id, const char *message)
{
    log_line(config, LOG_ERROR, run_id, "%s", message);
}

enum status service_open(const struct config *config, struct service **service, struct error *error)
{
    *service = NULL;
    if (sodium_init() < 0) {
        return error_set(error, STATUS_FAILED, "the system has no random source");
    }
    if (config->cache[0] != '\0' && !folder_make(config->cache, 0777)) {
        return error_set(error, STATUS_FAILED, "cannot use the cache folder %s: %s", config->cache,
                         strerror(errno));
    }
    struct service *made = array_new(1, sizeof *made);
    TRY(memory_status(made != NULL, error));
    made->config = config;
    made->durable = config->data[0] != '\0';
    made->learners.most = config->max_learners;
    made->pool = pool_new(config->max_solves);
    pthread_mutex_init(&made->rebuild_lock, NULL);
    pthread_mutex_init(&made->creation_lock, NULL);
    pthread_mutex_init(&made->registry_lock, NULL);
    condition_init(&made->thread_ended);
    struct store_listener listener = {log_store, config};
    enum status status = made->pool ? store_open(config->data, config->sync, listener, &made->store, error)
                                    : error_no_memory(error);
    if (status != STATUS_OK || resume_runs(made, error) != STATUS_OK) {
        service_close(made);
        return error->status;
    }
    *service = made;
    return STATUS_OK;
}

static bool has_lost_its_creator(const struct run *run)
{
    return json_is_true(json_object_get(run->facts, "attended")) &&
           clock_seconds() - run->attended_at > run->service->config->abandon_timeout;
}

/* Steps show that the creator's processes are alive, unless the daemon makes them itself. */
static bool is_abandoned(const struct run *run)
{
    return has_lost_its_creator(run) && run_is_live(run) &&
           (run->hosted.count == run->seats ||
            clock_seconds() - run->barrier.stepped_at > run->service->config->abandon_timeout);
}

static void check_run(struct run *run, void *context)
{
    (void)context;
    if (has_lost_its_creator(run)) {
        pthread_mutex_lock(&run->lock); /* hosted learners seldom leave it free */
    } else if (pthread_mutex_trylock(&run->lock) != 0) {
        return;
    }
    if (run->ending.unsaved) {
        run_save_ending(run);
    } else if (run->state == RUN_RUNNING && run->storage.trouble.status != STATUS_OK) {
        run_advance(run);
    }
    bool paused = run_visible_state(run) == RUN_PAUSED;
    if (paused && !run->barrier.pause_logged) {
        SCOPED(buffer_free) struct buffer reason = {0};
        run_explain_pause(run, &reason);
        log_line(run->service->config, LOG_WARNING, run->key.id, "paused: %s", buffer_text(&reason));
    } else if (!paused && run->barrier.pause_logged) {
        log_line(run->service->config, LOG_INFO, run->key.id, "going on");
    }
    run->barrier.pause_logged = paused;
    bool abandoned = is_abandoned(run);
    pthread_mutex_unlock(&run->lock);
    if (abandoned && run_delete(run, &(struct error){0}) == STATUS_OK) {
        log_line(run->service->config, LOG_WARNING, run->key.id,
                 "abandoned: the command that was playing it was silent for abandon_timeout, %g s",
                 run->service->config->abandon_timeout);
    }
}

void service_tick(struct service *service)
{
    store_tidy(service->store);
    registry_visit(service, check_run, NULL);
#ifdef __GLIBC__
    if (atomic_exchange(&service->untrimmed, false)) {
        malloc_trim(0);
    }
#endif
}

static void wake(struct run *run, void *context)
{
    (void)context;
    SCOPED_LOCK(&run->lock);
    run_set_state(run, run->state);
}

void service_stop(struct service *service)
{
    service->stopping = true;
    registry_visit(service, wake, NULL);
}

/* The journal alone would do; a snapshot spares the next start the replay. */
static void save_and_close(struct run *run, void *context)
{
    (void)context;
    SCOPED_LOCK(&run->lock);
    if (run->ending.unsaved) {
        run_save_ending(run);
    } else if (run->state == RUN_RUNNING && run->storage.journal.size > 0 && !run->engine->dealt &&
               !store_is_preserved(run->service->store)) {
        run_checkpoint(run, (struct store_parts){0});
    }
    registry_remove(run);
}

void service_close(struct service *service)
{
    if (service == NULL) {
        return;
    }
    service_stop(service);
    pthread_mutex_lock(&service->registry_lock);
    while (service->threads > 0) {
        pthread_cond_wait(&service->thread_ended, &service->registry_lock);
    }
    pthread_mutex_unlock(&service->registry_lock);
    registry_visit(service, save_and_close, NULL);
    store_close(service->store);
    pool_free(service->pool);
    pthread_cond_destroy(&service->thread_ended);
    pthread_mutex_destroy(&service->registry_lock);
    pthread_mutex_destroy(&service->creation_lock);
    pthread_mutex_destroy(&service->rebuild_lock);
    free((void *)service->runs);
    free(service);
}
