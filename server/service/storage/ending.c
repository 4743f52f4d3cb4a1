#include "service/storage/ending.h"

#include <inttypes.h>

#include "protocol/document.h"
#include "service/state/registry.h"
#include "service/state/status.h"
#include "service/storage/persist.h"

void run_save_ending(struct run *run)
{
    SCOPED(buffer_free) struct buffer text = {0};
    struct buffer *state = &run->ending.last_state;
    struct store_parts parts = {
        {[PART_ENDING] = &text, [PART_LAST_STATE] = state->size > 0 && !state->failed ? state : NULL}};
    document_write(run->ending.document, JSON_COMPACT, &text);
    if (run->deleted || run_save(run, parts, run->exchanges != NULL) == STATUS_OK) {
        run->ending.unsaved = false;
        buffer_free(state);
        journal_remove(run->service->config->data, run->key.id);
        registry_remove(run);
    }
}

static void end(struct run *run, const struct error *failure, bool withheld)
{
    run_set_state(run, failure ? RUN_FAILED : RUN_FINISHED);
    run->ending.document = run_describe_status(run, failure);
    run_free_play(run);
    run->ending.unsaved = !withheld;
    if (!withheld) {
        run_save_ending(run);
    }
}

void run_finish(struct run *run)
{
    run->service->runs_finished++;
    log_line(run->service->config, LOG_INFO, run->key.id, "finished after %" PRId64 " rounds",
             run_rounds_played(run));
    if (run->engine != NULL) {
        steering_save(run->engine->steering, &run->ending.last_state);
    }
    end(run, NULL, false);
}

void run_fail(struct run *run, const struct error *failure, bool withheld)
{
    run->service->runs_failed++;
    log_line(run->service->config, withheld ? LOG_ERROR : LOG_WARNING, run->key.id, "failed: %s",
             failure->message);
    end(run, failure, withheld);
}

void run_discard(struct run *run)
{
    run->deleted = true;
    hosted_free(&run->hosted);
    run_set_state(run, run->state);
    registry_remove(run);
}

enum status run_delete(struct run *run, struct error *error)
{
    SCOPED_LOCK(&run->lock);
    TRY(store_remove_run(run->service->store, &run->key, error));
    run_discard(run);
    log_line(run->service->config, LOG_INFO, run->key.id, "deleted");
    return STATUS_OK;
}
