/* Plays a finished run further. A live run with the same id is made beside it, and one write puts that in its
 * place. */
#include <inttypes.h>
#include <sodium.h>

#include "protocol/body.h"
#include "protocol/document.h"
#include "protocol/fields.h"
#include "service/play/barrier.h"
#include "service/play/hosting.h"
#include "service/play/prepare.h"
#include "service/requests/create.h"
#include "service/state/registry.h"
#include "service/state/status.h"
#include "service/storage/ending.h"
#include "service/storage/persist.h"
#include "service/storage/restore.h"

struct extension {
    struct run *finished;
    struct run *run;
    const struct creator_call *call;
    int64_t played;
    bool own; /* the learners come from outside */
    struct solution solution;
    struct buffer body; /* the create body, with the new rounds */
    struct buffer tokens;
};

/* Puts the rounds that `asked` asks for in the stored create body. */
static enum status make_body(struct extension *extension, const json_t *asked, struct error *error)
{
    json_t *own = json_object_get(asked, "own_learners");
    if (!field_get(asked, "rounds") || (own && !json_is_boolean(own)) ||
        json_object_size(asked) > 1U + (own != NULL)) {
        return error_field(error, "rounds",
                           "expected rounds, the number in all, and perhaps own_learners, true or false");
    }
    extension->own = json_is_true(own);
    json_auto_t *body = NULL;
    TRY(run_read_part(extension->finished, PART_REQUEST, &extension->body, NULL, error));
    TRY(body_read(extension->body.data, extension->body.size, 0, &body, NULL, error));
    buffer_clear(&extension->body);
    extension->body.failed = json_object_set(body, "rounds", json_object_get(asked, "rounds")) != 0;
    document_write(body, JSON_COMPACT, &extension->body);
    return buffer_status(&extension->body, error);
}

static enum status check(const struct extension *extension, const struct steering_settings *settings,
                         struct error *error)
{
    if (settings->rounds <= extension->played) {
        return error_field(error, "rounds",
                           "rounds is %" PRId64 "; expected more than the %" PRId64
                           " that the run has played",
                           settings->rounds, extension->played);
    }
    if (settings->alpha_mode == ALPHA_THEORY || rule_is(settings->rule, RULE_HORIZON)) {
        return error_set(error, STATUS_INVALID,
                         "this run cannot be extended: %s%s depends on the number of rounds, so a longer run "
                         "would have begun otherwise",
                         rule_is(settings->rule, RULE_HORIZON) ? "the probing of rule " : "alpha theory",
                         rule_is(settings->rule, RULE_HORIZON) ? settings->rule->name : "");
    }
    return STATUS_OK;
}

static enum status inherit_roster(const struct extension *extension, struct error *error)
{
    const struct roster *old = &extension->finished->roster;
    struct roster *roster = &extension->run->roster;
    roster_free(roster);
    *roster = (struct roster){.seats = old->seats};
    if (old->entries == NULL) {
        return roster_note_unrecorded(roster, error);
    }
    SCOPED(buffer_free) struct buffer bytes = {0};
    roster_save(old, &bytes);
    TRY(buffer_status(&bytes, error));
    return roster_load(roster, cursor_make(bytes.data, bytes.size), error);
}

static enum status make_run(struct extension *extension, struct error *error)
{
    struct run *finished = extension->finished;
    struct request_limits limits = request_no_limits();
    struct run *run = extension->run =
        run_new(finished->service, &finished->key, json_deep_copy(finished->facts));
    TRY(memory_status(run, error));
    TRY(request_parse(extension->body.data, extension->body.size, &limits, &run->request, NULL, error));
    const struct request *request = run->request;
    TRY(check(extension, &request->steering, error));
    if (json_object_set_new(json_object_get(run->facts, "settings"), "rounds",
                            json_integer(request->steering.rounds)) ||
        json_object_set_new(run->facts, "attended", json_false())) {
        return error_no_memory(error);
    }
    run->rollbacks.list = json_deep_copy(finished->rollbacks.list);
    run->storage.rows.first_round = extension->played + 1;
    buffer_append(&run->tokens.hashes, finished->tokens.hashes.data, finished->tokens.hashes.size);
    TRY(inherit_roster(extension, error));
    TRY(run_read_solution(run, &request->problem.game, &extension->solution, &(bool){false}, error));
    run->worth = problem_describe_worth(&request->problem, &extension->solution);
    return STATUS_OK;
}

static enum status renew_engine(struct extension *extension, struct error *error)
{
    struct run *run = extension->run;
    struct request_limits limits = request_no_limits();
    round_engine_free(run->engine);
    run->engine = NULL;
    last_exchanges_free(run->exchanges, run->seats);
    run->exchanges = last_exchanges_new(run->seats);
    return run->exchanges ? round_engine_new(run->request, &extension->solution, &limits.game, run->exchanges,
                                             &run->engine, error)
                          : error_no_memory(error);
}

static enum status inherit_attendance(const struct extension *extension, struct error *error)
{
    struct run *finished = extension->finished;
    SCOPED(buffer_free) struct buffer bytes = {0};
    SCOPED_LOCK(&finished->lock);
    TRY(run_read_exchanges(finished, error));
    attendance_save(&finished->attendance, &bytes);
    TRY(buffer_status(&bytes, error));
    return attendance_load(&extension->run->attendance, extension->run->exchanges,
                           cursor_make(bytes.data, bytes.size), error);
}

static enum status go_on_from_last_state(struct extension *extension, struct error *error)
{
    struct run *run = extension->run;
    hosted_free(&run->hosted);
    if (json_object_set_new(json_object_get(run->facts, "settings"), "hosted", json_false()) != 0 ||
        json_object_set_new(run->request->settings, "hosted", json_false()) != 0) {
        return error_no_memory(error);
    }
    tokens_issue(&run->tokens, run->parties, &extension->tokens);
    TRY(buffer_status(&extension->tokens, error));
    TRY(inherit_roster(extension, error)); /* without what a replay has added */
    TRY(renew_engine(extension, error));
    TRY(inherit_attendance(extension, error));
    TRY(run_load_last_state(extension->finished, run->engine, error));
    if (!steering_forget_tail(run->engine->steering)) {
        return error_field(
            error, "rounds",
            "without the run's built-in learners, the last tenth must lie in the new rounds; give %" PRId64
            " or more",
            extension->played * 10 / 9 + 1);
    }
    return STATUS_OK;
}

/* Equal ledgers alone would not show it: two learners may agree in the rounds so far, and part later. */
static bool had_built_in_learners(const struct run *run)
{
    for (int32_t seat = 0; seat < run->seats; seat++) {
        if (!roster_has_only(&run->roster, seat, request_learner(run->request, seat))) {
            return false;
        }
    }
    return true;
}

static enum status restore_play(struct extension *extension, struct error *error)
{
    struct run *run = extension->run;
    bool same = false;
    if (!extension->own && run->parties == run->seats && had_built_in_learners(run)) {
        TRY(hosted_take(&run->hosted, NULL, NULL, error));
        TRY(renew_engine(extension, error));
        TRY(replay_with_learners(run, extension->played, &extension->call->watcher, &same, error));
    }
    extension->own = !same;
    return same ? STATUS_OK : go_on_from_last_state(extension, error);
}

/* NULL without an idempotency key. */
static json_t *describe_key(const struct creator_call *call)
{
    if (call->idempotency_key == NULL) {
        return NULL;
    }
    struct token_hash hash = creator_fingerprint(call);
    char text[2 * sizeof hash.bytes + 1];
    return json_string(sodium_bin2hex(text, sizeof text, hash.bytes, sizeof hash.bytes));
}

/* The caller may never hear back, and may ask again. */
static enum status allow_repeat(const struct extension *extension, struct error *error)
{
    struct run *run = extension->run;
    json_object_del(run->facts, "extension");
    if (extension->call->idempotency_key == NULL) {
        return STATUS_OK;
    }
    buffer_append(&run->tokens.unused, extension->tokens.data, extension->tokens.size);
    json_t *note = json_pack("{s:o, s:b}", "key", describe_key(extension->call), "hosted", !extension->own);
    return json_object_set_new(run->facts, "extension", note) == 0 ? STATUS_OK : error_no_memory(error);
}

/* Another extension may have come first, or even have finished. It leaves the facts of a stopped run as they
 * were, if it asks for the rounds that were planned. */
static enum status check_unchanged(const struct extension *extension, struct error *error)
{
    struct run *now = NULL;
    TRY(service_find_locked(extension->run->service, extension->run->key.id, &now, error));
    pthread_mutex_lock(&now->lock);
    bool same = now->state == RUN_FINISHED &&
                field_integer(now->ending.document, "round") == extension->played &&
                json_equal(now->facts, extension->finished->facts);
    pthread_mutex_unlock(&now->lock);
    run_release(now);
    return same ? STATUS_OK : error_set(error, STATUS_CONFLICT, "the run has been extended meanwhile");
}

static enum status write_over(struct extension *extension, struct error *error)
{
    struct run *run = extension->run;
    SCOPED(buffer_free) struct buffer facts = {0};
    document_write(run->facts, JSON_COMPACT, &facts);
    struct store_parts parts = {
        {[PART_FACTS] = &facts, [PART_TOKENS] = &run->tokens.hashes, [PART_REQUEST] = &extension->body}};
    if (run_checkpoint(run, parts) != STATUS_OK) {
        *error = run->storage.trouble;
    }
    return error->status;
}

/* With the run's lock. The write comes last of all that can fail. */
static enum status open_run(struct extension *extension, struct error *error)
{
    struct run *run = extension->run;
    TRY(run_notice_payments(run, error));
    TRY(run_start_hosting(run, error));
    TRY(registry_add(run, error));
    TRY(write_over(extension, error));
    log_line(run->service->config, LOG_INFO, run->key.id, "extended to %" PRId64 " rounds",
             run->request->steering.rounds);
    run_set_state(run, RUN_RUNNING);
    run_solve_if_asked(run);
    return STATUS_OK;
}

/* With the creation lock. */
static enum status replace(struct extension *extension, struct error *error)
{
    struct run *run = extension->run;
    TRY(check_unchanged(extension, error));
    TRY(service_check_room(run->service, error));
    SCOPED_LOCK(&run->lock);
    enum status status = open_run(extension, error);
    if (status != STATUS_OK) {
        run_discard(run);
    }
    return status;
}

static enum status answer(const struct extension *extension, json_t **document, struct error *error)
{
    struct run *run = extension->run;
    TRY(run_describe(run, 0, document, error));
    TRY(memory_status(json_object_set_new(*document, "hosted", json_boolean(!extension->own)) == 0, error));
    return extension->own ? tokens_show(&extension->tokens, *document, error) : STATUS_OK;
}

static enum status extend(struct extension *extension, struct error *error)
{
    struct run *finished = extension->finished;
    pthread_mutex_lock(&finished->lock);
    bool ready = finished->state == RUN_FINISHED && !finished->ending.unsaved && finished->seats > 0;
    extension->played = field_integer(finished->ending.document, "round");
    pthread_mutex_unlock(&finished->lock);
    if (!ready) {
        return error_set(error, STATUS_CONFLICT, "only a run that has played all its rounds can be extended");
    }
    const struct buffer *text = extension->call->body;
    json_auto_t *asked = NULL;
    TRY(body_read(buffer_text(text), text->size, 0, &asked, NULL, error));
    TRY(make_body(extension, asked, error));
    TRY(make_run(extension, error));
    TRY(restore_play(extension, error));
    TRY(allow_repeat(extension, error));
    SCOPED_LOCK(&finished->service->creation_lock);
    return replace(extension, error);
}

static enum status repeat(struct extension *extension, const json_t *note, struct error *error)
{
    struct run *run = extension->run = run_retain(extension->finished);
    extension->own = json_is_false(json_object_get(note, "hosted"));
    if (!extension->own) {
        return STATUS_OK;
    }
    pthread_mutex_lock(&run->lock);
    bool unused = run->tokens.unused.size > 0;
    buffer_append(&extension->tokens, run->tokens.unused.data, run->tokens.unused.size);
    pthread_mutex_unlock(&run->lock);
    return unused
               ? run_save_tokens(run, error)
               : error_set(error, STATUS_CONFLICT, "the run has been extended, and a seat has joined since");
}

enum status run_extend(struct run *finished, const struct creator_call *call, json_t **document,
                       struct error *error)
{
    struct extension extension = {finished, .call = call};
    const json_t *note = json_object_get(finished->facts, "extension");
    json_auto_t *key = describe_key(call);
    enum status status = json_equal(key, json_object_get(note, "key")) ? repeat(&extension, note, error)
                                                                       : extend(&extension, error);
    if (status == STATUS_OK) {
        status = answer(&extension, document, error);
    }
    if (status == STATUS_CANCELLED && finished->service->stopping) {
        *error = (struct error){0};
        status = error_set(error, STATUS_UNAVAILABLE, "the mediator is stopping");
    }
    run_release(extension.run);
    solution_free(&extension.solution);
    buffer_free(&extension.body);
    buffer_free(&extension.tokens);
    return status;
}
