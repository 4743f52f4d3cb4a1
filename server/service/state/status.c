#include "service/state/status.h"

#include "formats/error_text.h"
#include "protocol/document.h"
#include "protocol/fields.h"
#include "protocol/problem.h"
#include "protocol/verdict.h"
#include "run/describe.h"

#define MOST_NAMED 8

const char *run_state_name(enum run_state state)
{
    static const char *const names[] = {"solving", "running", "paused", "finished", "failed"};
    return names[state];
}

static bool is_overdue(const struct run *run)
{
    return run->state == RUN_RUNNING && !run->barrier.solving_again &&
           !(isfinite(run->deadline) && run->barrier.clock_runs) &&
           clock_seconds() - run->barrier.stepped_at > run->service->config->seat_timeout;
}

/* Somebody who has looked at a turn may be waiting for the word to start a deadline's clock. */
bool run_is_silent(const struct run *run, int32_t party)
{
    bool is_ready = isfinite(run->deadline) && attendance_has(&run->attendance, party, PARTY_IN_WORDS);
    return attendance_has(&run->attendance, party, PARTY_AWAY) ||
           (run_awaits(run, party) && is_overdue(run) && !is_ready);
}

enum run_state run_visible_state(const struct run *run)
{
    return run_is_live(run) && (run->storage.trouble.status != STATUS_OK || is_overdue(run)) ? RUN_PAUSED
                                                                                             : run->state;
}

static void name_awaited(const struct run *run, struct buffer *text)
{
    const char *separator = "";
    int32_t named = 0;
    for (int32_t seat = 0; seat < run->parties; seat++) {
        if (run_awaits(run, seat) && seat == run->seats) {
            buffer_printf(text, "%sthe payment rule", separator);
        } else if (run_awaits(run, seat) && ++named <= MOST_NAMED) {
            buffer_printf(text, "%splayer %d", separator, seat + 1);
            separator = " and ";
        }
    }
    if (named > MOST_NAMED) {
        buffer_printf(text, " and %d more", named - MOST_NAMED);
    }
}

void run_explain_pause(const struct run *run, struct buffer *text)
{
    if (run->storage.trouble.status != STATUS_OK) {
        buffer_printf(text, "%s; the run goes on once it can be stored, as when the disk has room again",
                      run->storage.trouble.message);
    } else {
        buffer_append_text(text, "no post from ");
        name_awaited(run, text);
        buffer_printf(text, " within seat_timeout, %g s; the run goes on when one comes",
                      run->service->config->seat_timeout);
    }
}

json_t *run_describe_wait(struct run *run)
{
    struct buffer detail = {0};
    pthread_mutex_lock(&run->lock);
    enum run_state state = run_visible_state(run);
    if (run->storage.trouble.status != STATUS_OK) {
        run_explain_pause(run, &detail);
    } else if (state == RUN_SOLVING || run->barrier.solving_again) {
        buffer_append_text(&detail, "waiting for the solver");
    } else if (run->feedback == FEEDBACK_FULL) {
        buffer_append_text(&detail, "waiting for ");
        name_awaited(run, &detail);
    } else {
        buffer_append_text(&detail, "waiting for other seats");
    }
    pthread_mutex_unlock(&run->lock);
    return json_pack("{s:s, s:o}", "state", run_state_name(state), "detail", document_take_string(&detail));
}

/* Leaves a summary that has them alone: one that was stored is the only record. */
static void add_absences(const struct run *run, json_t *summary)
{
    if (!json_is_object(summary) || json_object_get(summary, "absent") != NULL) {
        return;
    }
    json_t *absent = json_array();
    json_t *fallbacks = json_array();
    const struct party_record *records = run->seats > 0 ? run->attendance.records : NULL;
    for (int32_t player = 0; player < run->players; player++) {
        document_append(&absent, json_integer(records ? records[player].absent : 0));
        document_append(&fallbacks, json_integer(records ? records[player].fallbacks : 0));
    }
    json_object_set_new(summary, "absent", absent);
    json_object_set_new(summary, "fallbacks", fallbacks);
    if (run->parties > run->seats) {
        json_object_set_new(summary, "payer_absent",
                            json_integer(attendance_absent(&run->attendance, run->seats)));
    }
}

/* Gives the seats with any, and sets `*rounds` to the sum. */
static long long total_rounds(const json_t *counts, long long *rounds)
{
    long long seats = 0;
    *rounds = 0;
    for (size_t seat = 0; seat < json_array_size(counts); seat++) {
        seats += json_integer_value(json_array_get(counts, seat)) > 0;
        *rounds += json_integer_value(json_array_get(counts, seat));
    }
    return seats;
}

/* These two give NULL if there were none. */

static json_t *describe_fallbacks(const json_t *summary)
{
    long long rounds = 0;
    long long seats = total_rounds(json_object_get(summary, "fallbacks"), &rounds);
    return seats == 0
               ? NULL
               : json_sprintf(
                     "%lld %s fell back on an action that its player did not choose, in %lld round%s in "
                     "all. Those actions are paid and counted like any other",
                     seats, seats == 1 ? "seat" : "seats each", rounds, error_text_plural(rounds));
}

static json_t *describe_absences(const json_t *summary)
{
    long long rounds = 0;
    long long seats = total_rounds(json_object_get(summary, "absent"), &rounds);
    long long unpaid = field_integer(summary, "payer_absent");
    struct buffer text = {0};
    if (seats > 0) {
        buffer_printf(
            &text,
            "%lld seat%s missed the deadline, in %lld round%s in all. A stand-in moved then, which was not "
            "paid and does not count as obeying. ",
            seats, error_text_plural(seats), rounds, error_text_plural(rounds));
    }
    if (unpaid > 0) {
        buffer_printf(&text,
                      "%s payment rule missed the deadline in %lld round%s, and nothing was paid then. ",
                      seats > 0 ? "The" : "the", unpaid, error_text_plural(unpaid));
    }
    if (seats + unpaid == 0) {
        return NULL;
    }
    buffer_append_text(&text, "So this ledger depends on timing, and the same command may give another");
    return document_take_string(&text);
}

json_t *run_describe_status(struct run *run, const struct error *failure)
{
    bool has_play = run->state == RUN_RUNNING || run->state == RUN_FINISHED;
    json_t *progress = has_play ? json_null()
                                : json_pack("{s:s, s:o, s:o}", "phase", run->solving.phase, "lower_bound",
                                            document_number(run->solving.lower), "upper_bound",
                                            document_number(run->solving.upper));
    json_t *summary = has_play ? describe_summary(run->request, run->worth, run->engine) : json_null();
    add_absences(run, summary);
    return json_pack(
        "{s:s, s:I, s:o, s:o, s:o, s:o}", "state", run_state_name(run_visible_state(run)), "round",
        (json_int_t)run_rounds_played(run) + (run->state == RUN_RUNNING), "progress", progress, "error",
        failure ? problem_to_json(failure, problem_http_status(failure->status)) : json_null(), "summary",
        summary, "notices", run->request ? json_deep_copy(run->request->notices) : json_array());
}

static const char *seat_state(const struct run *run, int32_t seat)
{
    if (!run_is_live(run)) {
        return "done";
    }
    if (!run->heard[seat]) {
        return "absent";
    }
    if (run_is_silent(run, seat) && !hosted_plays(&run->hosted, seat)) {
        return "silent";
    }
    return run_awaits(run, seat) ? "thinking" : "posted";
}

static void add_played_by(const struct run *run, json_t *document)
{
    json_t *names = roster_describe(&run->roster);
    const json_t *seats = json_object_get(document, "seats");
    for (size_t seat = 0; seat < json_array_size(names); seat++) {
        json_object_set(json_array_get(seats, seat), "played_by", json_array_get(names, seat));
    }
    for (int32_t player = run->seats; player < run->players; player++) {
        document_append(&names, json_null());
    }
    json_object_set_new(json_object_get(document, "summary"), "played_by", names);
}

json_t *run_describe_locked(struct run *run)
{
    const json_t *players = json_object_get(json_object_get(run->facts, "game"), "players");
    json_t *seats = json_array();
    json_t *awaited = json_array();
    for (int32_t seat = 0; seat < run->seats; seat++) {
        const char *name = field_text(json_array_get(players, (size_t)seat), "name");
        document_append(&seats, json_pack("{s:i, s:s, s:s}", "player", seat + 1, "name", name, "state",
                                          seat_state(run, seat)));
        if (run_awaits(run, seat)) {
            document_append(&awaited, json_integer(seat + 1));
        }
    }
    /* The state depends on the clock, so it is worked out once. */
    json_t *status = run_is_live(run) ? run_describe_status(run, NULL) : json_deep_copy(run->ending.document);
    struct buffer pause = {0};
    if (field_is(status, "state", run_state_name(RUN_PAUSED))) {
        run_explain_pause(run, &pause);
    }
    json_t *document =
        json_pack("{s:s, s:n, s:n, s:o, s:o, s:s?, s:o}", "id", run->key.id, "state", "round", "seats", seats,
                  "waiting_for", awaited, "paused_because", pause.data, "rollbacks",
                  run->rollbacks.list ? json_deep_copy(run->rollbacks.list) : json_array());
    buffer_free(&pause);
    document = document_join(document_join(document, status), json_deep_copy(run->facts));
    json_t *settings = json_object_get(json_object_get(document, "summary"), "settings");
    if (field_get(settings, "planned_rounds") != NULL) {
        json_object_set(document, "settings", settings); /* the run was stopped */
    }
    json_object_del(document, "attended");
    json_object_del(document, "extension");
    if (run->parties > run->seats) {
        json_object_set_new(document, "payer", json_pack("{s:s}", "state", seat_state(run, run->seats)));
    }
    json_t *notices = json_object_get(document, "notices"); /* none if it ended under the first release */
    for (size_t i = 0; i < json_array_size(run->rollbacks.list); i++) {
        const char *detail = field_text(json_array_get(run->rollbacks.list, i), "detail");
        json_array_append_new(notices, json_sprintf("the run was %s", detail));
    }
    json_array_append_new(notices, roster_describe_changes(&run->roster));
    add_played_by(run, document);
    json_t *summary = json_object_get(document, "summary");
    add_absences(run, summary);
    json_array_append_new(notices, describe_fallbacks(summary));
    json_array_append_new(notices, describe_absences(summary));
    const json_t *recorded = json_object_get(summary, "recorded");
    if (recorded != NULL && field_integer(recorded, "rounds") < field_integer(summary, "rounds")) {
        json_array_append_new(
            notices, json_sprintf("only the first %lld rounds are recorded: a run keeps at most %d moves",
                                  (long long)field_integer(recorded, "rounds"), MOST_RECORDED_MOVES));
    }
    if (json_is_object(summary)) {
        json_object_set(summary, "notices", notices);
    }
    if (!verdict_attach(summary)) {
        json_decref(document);
        return NULL;
    }
    return document;
}

enum status run_describe(struct run *run, double deadline, json_t **document, struct error *error)
{
    if (run->facts == NULL) {
        return error_set(error, STATUS_FAILED, "%s", run->damage.message);
    }
    SCOPED_LOCK(&run->lock);
    bool in_time = clock_seconds() < deadline;
    while (in_time && run_check_open(run, error) == STATUS_OK && run_is_live(run)) {
        in_time = condition_wait(&run->changed, &run->lock, deadline);
    }
    *document = error->status ? NULL : run_describe_locked(run);
    return error->status;
}
