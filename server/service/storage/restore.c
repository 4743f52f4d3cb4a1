#include "service/storage/restore.h"

#include <string.h>

#include "common/text/text.h"
#include "service/state/registry.h"
#include "service/state/status.h"

static enum status refuse_damage(const struct store_key *key, const char *part, struct error *error)
{
    return error_set(error, STATUS_FAILED, "the stored %s of run %s cannot be read", part, key->id);
}

enum status run_read_part(const struct run *run, enum store_part part, struct buffer *bytes, bool *found,
                          struct error *error)
{
    return store_read_part(run->service->store, &run->key, part, bytes, found, error);
}

/* Leaves `*document` NULL if there is no such part. Here and below, `bytes` is scratch. */
static enum status read_document(struct store *store, const struct store_key *key, enum store_part part,
                                 struct buffer *bytes, json_t **document, struct error *error)
{
    bool found = false;
    TRY(store_read_part(store, key, part, bytes, &found, error));
    *document = found ? json_loadb(buffer_text(bytes), bytes->size, 0, NULL) : NULL;
    return found && *document == NULL ? refuse_damage(key, "document", error) : STATUS_OK;
}

/* The creator, or whoever extended it, may never have heard back, and may ask again. */
static enum status allow_repeat(struct run *run, struct buffer *bytes, struct error *error)
{
    struct store_progress progress;
    store_read_progress(run->service->store, &run->key, &progress);
    TRY(run_read_part(run, PART_CREATION, bytes, &(bool){false}, error));
    bool is_new = bytes->size == sizeof run->tokens.creation && progress.rounds == 0 && progress.steps == 0;
    if (is_new) {
        memcpy(&run->tokens.creation, bytes->data, bytes->size);
    }
    if (is_new || json_is_false(json_object_get(json_object_get(run->facts, "extension"), "hosted"))) {
        tokens_issue(&run->tokens, run->parties, &run->tokens.unused);
        run->tokens.unsaved = true;
    }
    return STATUS_OK;
}

static enum status read_state(struct run *run, struct buffer *bytes, struct error *error)
{
    struct store *store = run->service->store;
    TRY(run->facts ? store_check_run(store, &run->key, error) : refuse_damage(&run->key, "settings", error));
    TRY(run_read_part(run, PART_TOKENS, &run->tokens.hashes, NULL, error));
    TRY(read_document(store, &run->key, PART_ROLLBACKS, bytes, &run->rollbacks.list, error));
    TRY(read_document(store, &run->key, PART_ENDING, bytes, &run->ending.document, error));
    bool found = false;
    TRY(run_read_part(run, PART_ROSTER, bytes, &found, error));
    if (found) {
        TRY(roster_load(&run->roster, cursor_make(bytes->data, bytes->size), error));
    }
    if (run->ending.document != NULL) {
        run->state =
            json_is_object(json_object_get(run->ending.document, "error")) ? RUN_FAILED : RUN_FINISHED;
        return STATUS_OK;
    }
    TRY(run_read_part(run, PART_EXCHANGES, NULL, &run->resumed, error));
    TRY(run_read_part(run, PART_HOSTED, &run->hosted.stored, &found, error));
    TRY(hosted_load(&run->hosted, run->key.id, error));
    return allow_repeat(run, bytes, error);
}

enum status run_read_back(struct service *service, const struct store_key *key, struct run **run,
                          struct error *error)
{
    json_t *facts = NULL;
    struct error cause = {0};
    SCOPED(buffer_free) struct buffer bytes = {0};
    enum status status = read_document(service->store, key, PART_FACTS, &bytes, &facts, &cause);
    *run = run_new(service, key, facts);
    TRY(memory_status(*run != NULL, error));
    if (status == STATUS_OK) {
        status = read_state(*run, &bytes, &cause);
    }
    if (status == STATUS_FAILED) {
        (*run)->damage = cause;
        (*run)->state = RUN_FAILED;
        text_copy((*run)->solving.phase, sizeof(*run)->solving.phase, "reading the store");
        (*run)->ending.document = run_describe_status(*run, &cause);
    } else if (status != STATUS_OK) {
        run_release(*run);
        *run = NULL;
        return error_set(error, status, "%s", cause.message);
    }
    return STATUS_OK;
}

enum status run_read_request(const struct run *run, struct request **request, struct error *error)
{
    SCOPED(buffer_free) struct buffer body = {0};
    struct request_limits limits = request_no_limits();
    TRY(run_read_part(run, PART_REQUEST, &body, NULL, error));
    TRY(request_parse(body.data, body.size, &limits, request, NULL, error));
    return outline_listed_players(&(*request)->problem.game) == run->players
               ? STATUS_OK
               : refuse_damage(&run->key, "game", error);
}

enum status run_read_solution(const struct run *run, const struct game_outline *game,
                              struct solution *solution, bool *reused, struct error *error)
{
    SCOPED(buffer_free) struct buffer part = {0};
    TRY(run_read_part(run, PART_SOLUTION, &part, NULL, error));
    struct cursor cursor = cursor_make(part.data, part.size);
    *reused = cursor_u32(&cursor) != 0;
    struct cursor block = cursor_block(&cursor);
    return block.left > 0 || block.failed ? solution_load(&block, game, solution, error) : STATUS_OK;
}

enum status run_read_exchanges(struct run *run, struct error *error)
{
    if (run->exchanges != NULL) {
        return STATUS_OK;
    }
    SCOPED(buffer_free) struct buffer stored = {0};
    struct last_exchange *exchanges = last_exchanges_new(run->seats);
    enum status status =
        exchanges ? run_read_part(run, PART_EXCHANGES, &stored, NULL, error) : error_no_memory(error);
    struct cursor cursor = cursor_make(stored.data, stored.size);
    if (status == STATUS_OK && last_exchanges_load(exchanges, run->seats, &cursor, error) == STATUS_OK &&
        attendance_load(&run->attendance, exchanges, cursor, error) == STATUS_OK) {
        run->exchanges = exchanges;
    } else {
        last_exchanges_free(exchanges, run->seats);
    }
    return error->status;
}

enum status run_load_last_state(struct run *run, struct round_engine *engine, struct error *error)
{
    SCOPED(buffer_free) struct buffer state = {0};
    pthread_mutex_lock(&run->lock);
    buffer_append(&state, run->ending.last_state.data, run->ending.last_state.size);
    pthread_mutex_unlock(&run->lock);
    bool found = state.size > 0;
    TRY(found ? STATUS_OK : run_read_part(run, PART_LAST_STATE, &state, &found, error));
    if (!found) {
        return error_set(error, STATUS_CONFLICT,
                         "this run was played by the first release, which did not record how play ended");
    }
    struct cursor cursor = cursor_make(state.data, state.size);
    return round_engine_load(engine, &cursor, error);
}

enum status service_find_locked(struct service *service, const char *id, struct run **run,
                                struct error *error)
{
    *run = registry_find(service, id);
    if (*run != NULL) {
        return STATUS_OK;
    }
    struct store_key key = {0};
    TRY(store_find_run(service->store, id, &key, error));
    if (key.serial != 0) {
        TRY(run_read_back(service, &key, run, error));
    }
    if (*run == NULL || (*run)->ending.document == NULL) {
        run_release(*run);
        *run = NULL;
        return error_set(error, STATUS_NOT_FOUND, "there is no run %.40s", id);
    }
    return STATUS_OK;
}

/* A look without the lock is right if it finds the run. It misses one that is extended between its look in
 * the registry and its look in the store. */
enum status service_find(struct service *service, const char *id, struct run **run, struct error *error)
{
    if (service_find_locked(service, id, run, &(struct error){0}) == STATUS_OK) {
        return STATUS_OK;
    }
    SCOPED_LOCK(&service->creation_lock);
    return service_find_locked(service, id, run, error);
}
