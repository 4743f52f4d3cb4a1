#include "service/requests/takeover.h"

#include "common/array.h"
#include "common/learners/spec.h"
#include "protocol/body.h"
#include "protocol/document.h"
#include "protocol/fields.h"
#include "service/play/hosting.h"
#include "service/state/status.h"
#include "service/storage/persist.h"
#include "service/storage/restore.h"

/* The static functions need the lock. */

static enum status check_live(const struct run *run, struct error *error)
{
    TRY(run_check_open(run, error));
    return run_is_live(run)
               ? STATUS_OK
               : error_set(error, STATUS_CONFLICT, "the run has ended, so no seat waits for anybody");
}

static enum status check_unhosted(const struct run *run, int32_t seat, struct error *error)
{
    return hosted_plays(&run->hosted, seat)
               ? error_set(error, STATUS_CONFLICT, "the mediator plays seat %d with a built-in learner",
                           seat + 1)
               : STATUS_OK;
}

static enum status choose_named(const struct run *run, const json_t *players, bool *chosen,
                                struct error *error)
{
    if (json_array_size(players) == 0) {
        return error_field(error, "players", "expected players, a list of seats from 1 to %d", run->seats);
    }
    for (size_t at = 0; at < json_array_size(players); at++) {
        json_int_t player = json_integer_value(json_array_get(players, at));
        if (player < 1 || player > run->seats) {
            return error_field(error, "players", "players[%zu] is no seat; expected 1 to %d", at, run->seats);
        }
        TRY(check_unhosted(run, (int32_t)player - 1, error));
        chosen[player - 1] = true;
    }
    return STATUS_OK;
}

static enum status choose_lacking(const struct run *run, bool *chosen, struct error *error)
{
    bool any = false;
    for (int32_t seat = 0; seat < run->seats; seat++) {
        chosen[seat] = !hosted_plays(&run->hosted, seat) && (!run->heard[seat] || run_is_silent(run, seat));
        any |= chosen[seat];
    }
    return any ? STATUS_OK
               : error_set(
                     error, STATUS_CONFLICT,
                     "this run has no seat that waits for a learner: none is absent, or has been silent for "
                     "seat_timeout, %g s. Name the players to take seats from them all the same",
                     run->service->config->seat_timeout);
}

static enum status check_learner(const struct run *run, const char *learner, bool advised,
                                 struct error *error)
{
    struct learner_spec spec;
    if (learner == NULL) {
        return error_field(error, "learner", "expected a learner's name");
    }
    TRY(learner_spec_parse(learner, &spec, error));
    return learner_spec_check(&spec, run->feedback, advised, error);
}

/* While the run is solving no learner is made, so one that cannot be would fail the run later. `named` is
 * NULL for each seat's own. */
static enum status check_seats(const struct run *run, const bool *chosen, const char *named,
                               struct error *error)
{
    SCOPED(request_end_scope) struct request *stored = NULL; /* just after a restart the run has none yet */
    TRY(run->request ? STATUS_OK : run_read_request(run, &stored, error));
    const struct request *request = run->request ? run->request : stored;
    for (int32_t seat = 0; seat < run->seats; seat++) {
        if (chosen[seat]) {
            TRY(check_learner(run, named ? named : request_learner(request, seat),
                              request_advises(request, seat), error));
        }
    }
    return STATUS_OK;
}

enum status run_host_learners(struct run *run, const struct buffer *body, json_t **document,
                              struct error *error)
{
    json_auto_t *asked = NULL;
    TRY(body->size > 0 ? body_read(body->data, body->size, 0, &asked, NULL, error) : STATUS_OK);
    size_t known = (json_object_get(asked, "players") != NULL) + (json_object_get(asked, "learner") != NULL);
    if (json_object_size(asked) > known) {
        return error_field(error, "players",
                           "the body has an unknown key; expected players, learner or neither");
    }
    const json_t *players = field_get(asked, "players");
    const json_t *learner = field_get(asked, "learner");
    const char *named = json_string_value(learner);
    bool has_target = !field_is(json_object_get(run->facts, "settings"), "concept", "none");
    SCOPED_ARRAY(bool, chosen, run->seats);
    TRY(memory_status(chosen, error));
    SCOPED_LOCK(&run->lock);
    TRY(check_live(run, error));
    TRY(learner ? check_learner(run, named, has_target, error) : STATUS_OK);
    TRY(players ? choose_named(run, players, chosen, error) : choose_lacking(run, chosen, error));
    TRY(run->state == RUN_SOLVING ? check_seats(run, chosen, named, error) : STATUS_OK);
    TRY(hosted_take(&run->hosted, chosen, named, error));
    if (run_begin_hosting(run, error) != STATUS_OK) {
        hosted_give_up(&run->hosted, chosen);
        return error->status;
    }
    json_t *started = json_array();
    for (int32_t seat = 0; seat < run->seats; seat++) {
        if (chosen[seat]) {
            document_append(&started, json_integer(seat + 1));
        }
    }
    *document = json_pack("{s:o}", "started", started);
    return STATUS_OK;
}

/* The old hashes stay until the store has the new ones. */
enum status run_replace_token(struct run *run, int32_t party, json_t **document, struct error *error)
{
    struct seat_token token = token_make();
    *document = json_pack("{s:s}", "token", token.text);
    TRY(memory_status(*document, error));
    SCOPED_LOCK(&run->lock);
    TRY(check_live(run, error));
    TRY(check_unhosted(run, party, error));
    SCOPED(buffer_free) struct buffer hashes = {0};
    tokens_copy_replacing(&run->tokens, run->parties, party, &token, &hashes);
    TRY(buffer_status(&hashes, error));
    TRY(run_save_part(run, PART_TOKENS, &hashes, error));
    struct buffer old = run->tokens.hashes;
    run->tokens.hashes = hashes;
    hashes = old;
    run->tokens.were_replaced = true;
    tokens_wipe_unused(&run->tokens);
    pthread_cond_broadcast(&run->barrier.answered);
    log_line(run->service->config, LOG_INFO, run->key.id, "replaced the token of party %d", party + 1);
    return STATUS_OK;
}
