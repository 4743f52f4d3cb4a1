#include "service/requests/create.h"

#include <inttypes.h>
#include <string.h>

#include "protocol/document.h"
#include "protocol/problem.h"
#include "service/play/build_guard.h"
#include "service/play/prepare.h"
#include "service/play/solving.h"
#include "service/state/registry.h"
#include "service/state/status.h"
#include "service/storage/ending.h"
#include "service/storage/persist.h"

/* Long enough that a small game is running, or refused, when its creator hears back. */
#define SOLVE_WAIT_SECONDS 1.0

struct creation {
    bool repeatable;
    bool attended;
    struct token_hash fingerprint; /* of the idempotency key and the body */
    struct run *run;
    struct buffer tokens;
};

static void match_repeat(struct run *run, void *context)
{
    struct creation *creation = context;
    if (creation->run != NULL || !token_hashes_equal(&run->tokens.creation, &creation->fingerprint)) {
        return;
    }
    SCOPED_LOCK(&run->lock);
    if (!run->deleted && (run->tokens.unused.size > 0 || run->seats == 0)) {
        buffer_append(&creation->tokens, run->tokens.unused.data, run->tokens.unused.size);
        creation->run = run_retain(run);
        run->attended_at = clock_seconds();
    }
}

enum status run_save_tokens(struct run *run, struct error *error)
{
    SCOPED_LOCK(&run->lock);
    TRY(run->tokens.unsaved ? run_save_part(run, PART_TOKENS, &run->tokens.hashes, error) : STATUS_OK);
    run->tokens.unsaved = false;
    return STATUS_OK;
}

enum status service_check_room(struct service *service, struct error *error)
{
    SCOPED_LOCK(&service->registry_lock);
    if ((int64_t)service->run_count >= service->config->max_runs) {
        return error_limit(error, "max_runs",
                           "the mediator has reached the limit max_runs, %" PRId64
                           " live runs: wait for one to finish, or delete one",
                           service->config->max_runs);
    }
    return service->stopping ? error_set(error, STATUS_UNAVAILABLE, "the mediator is stopping") : STATUS_OK;
}

static enum status make_run(struct service *service, const struct request *request, struct creation *creation,
                            struct error *error)
{
    struct store_key key = {0};
    memcpy(key.id, token_make().text, STORE_ID_LENGTH);
    json_t *facts = json_pack("{s:s, s:s, s:o, s:o, s:b}", "created", log_now().text, "inputs",
                              request->inputs, "game", outline_describe(&request->problem.game), "settings",
                              json_deep_copy(request->settings), "attended", creation->attended);
    struct run *run = facts ? run_new(service, &key, facts) : NULL;
    creation->run = run;
    TRY(memory_status(run != NULL, error));
    if (request->hosted && run->seats > 0) {
        TRY(hosted_take(&run->hosted, NULL, NULL, error));
    }
    tokens_issue(&run->tokens, run->parties, &creation->tokens);
    run->tokens.creation = creation->fingerprint;
    buffer_append(&run->tokens.unused, creation->tokens.data,
                  creation->repeatable ? creation->tokens.size : 0);
    return buffer_status(&creation->tokens, error);
}

static enum status add_run(const struct creation *creation, const struct buffer *resolved,
                           struct error *error)
{
    struct run *run = creation->run;
    struct service *service = run->service;
    SCOPED(buffer_free) struct buffer facts = {0};
    document_write(run->facts, JSON_COMPACT, &facts);
    const struct buffer fingerprint = buffer_view(&run->tokens.creation, sizeof run->tokens.creation);
    SCOPED(buffer_free) struct buffer learners = {0};
    hosted_save(&run->hosted, &learners);
    struct store_parts parts = {{[PART_FACTS] = &facts,
                                 [PART_HOSTED] = run->hosted.count > 0 ? &learners : NULL,
                                 [PART_TOKENS] = &run->tokens.hashes,
                                 [PART_REQUEST] = resolved,
                                 [PART_CREATION] = creation->repeatable ? &fingerprint : NULL}};
    TRY(store_add_run(service->store, &run->key, &parts, error));
    if (registry_add(run, error) != STATUS_OK) {
        store_remove_run(service->store, &run->key, error);
        return STATUS_NO_MEMORY;
    }
    return STATUS_OK;
}

/* Takes `*request` if it makes a run. */
static enum status start_or_repeat(struct service *service, struct request **request,
                                   const struct buffer *resolved, struct creation *creation,
                                   struct error *error)
{
    SCOPED_LOCK(&service->creation_lock);
    if (creation->repeatable) {
        registry_visit(service, match_repeat, creation);
    }
    if (creation->run != NULL) {
        return run_save_tokens(creation->run, error);
    }
    TRY(service_check_room(service, error));
    TRY(make_run(service, *request, creation, error));
    struct run *run = creation->run;
    run->request = *request;
    *request = NULL;
    TRY(add_run(creation, resolved, error));
    service->runs_created++;
    log_line(service->config, LOG_INFO, run->key.id, "created: %.100s, %d players, rule %s, %s feedback",
             run->request->problem.game.title, run->players, run->request->steering.rule->name,
             feedback_name(run->feedback));
    run_start_preparing(run);
    return STATUS_OK;
}

/* A run that has already failed for its input becomes a refusal. */
static enum status answer(const struct creation *creation, json_t **document, struct error *error)
{
    struct run *run = creation->run;
    struct error failure = {0};
    pthread_mutex_lock(&run->lock);
    run_await_solve(run, &(struct wait){.deadline = clock_seconds() + SOLVE_WAIT_SECONDS},
                    &(struct error){0});
    *document = run_describe_locked(run);
    pthread_mutex_unlock(&run->lock);

    const json_t *problem = json_object_get(*document, "error");
    enum status status = json_is_object(problem) ? problem_from_json(problem, 0, &failure) : STATUS_OK;
    if (status == STATUS_INVALID || (status == STATUS_LIMIT && !worker_was_exhausted(&failure))) {
        *error = failure;
        return status;
    }
    TRY(tokens_show(&creation->tokens, *document, error));
    return store_confirm_run(run->service->store, &run->key, error);
}

enum status service_parse(struct service *service, const struct creator_call *call, bool solve_follows,
                          struct request **request, struct buffer *resolved, struct error *error)
{
    struct build_guard guard;
    build_guard_start(&guard, service->config, &call->watcher);
    guard.limits.solve_follows = solve_follows;
    return request_parse(call->body->data, call->body->size, &guard.limits, request, resolved, error);
}

struct token_hash creator_fingerprint(const struct creator_call *call)
{
    struct token_hash both[] = {token_hash_text(call->idempotency_key),
                                token_hash(buffer_text(call->body), call->body->size)};
    return token_hash((const char *)both, sizeof both);
}

enum status service_create(struct service *service, const struct creator_call *call, json_t **document,
                           struct error *error)
{
    struct creation creation = {.repeatable = call->idempotency_key != NULL, .attended = call->attended};
    struct request *request = NULL;
    struct buffer resolved = {0};
    enum status status = service_parse(service, call, true, &request, &resolved, error);
    if (status == STATUS_OK) {
        creation.fingerprint = creation.repeatable ? creator_fingerprint(call) : (struct token_hash){0};
        status = start_or_repeat(service, &request, &resolved, &creation, error);
    }
    buffer_free(&resolved);
    request_free(request);
    if (status == STATUS_OK && (status = answer(&creation, document, error)) != STATUS_OK) {
        run_delete(creation.run, error);
    }
    run_release(creation.run);
    buffer_free(&creation.tokens);
    return status;
}

enum status service_write_lp(struct service *service, const struct creator_call *call, struct buffer *text,
                             struct error *error)
{
    struct request *request = NULL;
    TRY(service_parse(service, call, true, &request, NULL, error));
    request_check_lp(request, error);
    request_free(request);
    TRY(error->status);
    struct job job = job_make(service->config, JOB_WRITE_LP, call->body);
    struct job_result result = {.bytes = *text};
    enum status status = pool_run(service->pool, NULL, &job, &call->watcher, &result, error);
    *text = result.bytes;
    return status;
}
