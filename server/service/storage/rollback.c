#include "service/storage/rollback.h"

#include <inttypes.h>

#define CAUSES                                                                                               \
    "a file of the data folder was cut short or damaged, the power failed, or a backup was restored"

enum status rollback_notice(struct run *run, struct error *error)
{
    struct store *store = run->service->store;
    struct store_progress now = {run_rounds_played(run), run->storage.steps};
    struct store_progress told;
    bool known = store_read_progress(store, &run->key, &told);
    char detail[256];
    if (known && told.rounds > now.rounds) {
        snprintf(detail, sizeof detail, "rolled back from %" PRId64 " rounds to %" PRId64 ": " CAUSES,
                 told.rounds, now.rounds);
    } else if (known && told.rounds == now.rounds && told.steps > now.steps) {
        snprintf(detail, sizeof detail, "rolled back by some steps of round %" PRId64 ": " CAUSES,
                 now.rounds + 1);
    } else if (!known && run->resumed && run->storage.journal.torn) {
        snprintf(detail, sizeof detail, "rolled back to %" PRId64 " rounds, if it had played more: " CAUSES,
                 now.rounds);
    } else {
        if (!known && !store_is_preserved(store)) {
            store_mark_progress(store, &run->key, now);
        }
        return STATUS_OK;
    }
    store_preserve(store);
    log_line(run->service->config, LOG_ERROR, run->key.id, "%s", detail);
    run->rollbacks.list = run->rollbacks.list ? run->rollbacks.list : json_array();
    run->rollbacks.unsaved = true;
    json_t *rollback = json_pack("{s:s, s:o, s:I, s:s}", "noticed", log_now().text, "rounds_before",
                                 known ? json_integer(told.rounds) : json_null(), "rounds_after",
                                 (json_int_t)now.rounds, "detail", detail);
    return json_array_append_new(run->rollbacks.list, rollback) == 0 ? STATUS_OK : error_no_memory(error);
}

void rollback_explain(const struct run *run, int64_t round, struct error *error)
{
    const json_t *last = json_array_get(run->rollbacks.list, json_array_size(run->rollbacks.list) - 1);
    const char *detail = json_string_value(json_object_get(last, "detail"));
    if (detail != NULL && error->status == STATUS_CONFLICT && round > run_rounds_played(run)) {
        struct error refusal = *error;
        *error = (struct error){0};
        error_set(error, STATUS_CONFLICT, "%s. The run was %s", refusal.message, detail);
    }
}
