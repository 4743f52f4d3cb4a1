/* An action answers the turn that it names, or else the last one that the seat was shown. So neither a
 * request that is sent again nor one that missed its deadline is played in a situation that nobody has seen.
 */
#include "protocol/document.h"
#include "protocol/fields.h"
#include "run/words/turn.h"
#include "service/play/barrier.h"
#include "service/play/deadline.h"
#include "service/requests/seat.h"

/* The static functions need the lock. */

static struct party_record *record_of(const struct run *run, const struct seat_call *call)
{
    return &run->attendance.records[call->player];
}

static struct turn_id open_turn(const struct run *run, const struct seat_call *call)
{
    return turn_open(run->engine, &record_of(run, call)->conversation, call->player);
}

static enum status sit_down(struct run *run, const struct seat_call *call, struct error *error)
{
    if (run->feedback == FEEDBACK_FULL) {
        return error_set(
            error, STATUS_CONFLICT,
            "this run has full feedback, so its seats give strategies and take no turns; create one "
            "with --feedback trajectory --playouts 1");
    }
    if (run->state == RUN_RUNNING) {
        TRY(run_check_seat_open(run, call->player, error));
    }
    return attendance_use_words(&run->attendance, call->player, error);
}

static enum status await_turn(struct run *run, struct seat_call *call, struct error *error)
{
    for (bool in_time = true;;) {
        TRY(run_check_caller(run, call, error));
        if (run->state != RUN_RUNNING) {
            return run_await_solve(run, call->wait, error);
        }
        TRY(run_check_seat_open(run, call->player, error));
        if (!in_time || open_turn(run, call).round > 0) {
            return STATUS_OK;
        }
        bool opened = false;
        TRY(deadline_open_for_words(run, &opened, error));
        if (opened) {
            run_advance(run);
            in_time = clock_seconds() < call->wait->deadline;
        } else {
            in_time = condition_wait(&run->barrier.answered, &run->lock, call->wait->deadline);
        }
    }
}

static const char *state_of(const struct run *run, struct turn_id id)
{
    if (run->state == RUN_FINISHED) {
        return "finished";
    }
    if (id.round > 0) {
        return "your_turn";
    }
    return isfinite(run->deadline) && !run->barrier.clock_runs ? "not_begun" : "waiting";
}

/* A seat that waits is told no time, from which it could count the others' moves. */
static enum status describe(struct run *run, const struct seat_call *call, bool late, json_t **turn,
                            struct error *error)
{
    struct party_record *record = record_of(run, call);
    struct turn_id id = open_turn(run, call);
    const json_t *settings = json_object_get(run->facts, "settings");
    const json_t *players = json_object_get(json_object_get(run->facts, "game"), "players");
    double left = id.round > 0 ? fmax(0, deadline_of_step(run) - clock_seconds()) : NAN;
    json_t *place = json_pack(
        "{s:s, s:s, s:s, s:i, s:s, s:I, s:I, s:I, s:o, s:o, s:I, s:b}", "text", "", "short_text", "", "state",
        state_of(run, id), "player", call->player + 1, "name",
        field_text(json_array_get(players, (size_t)call->player), "name"), "round",
        (json_int_t)run_open_round(run), "rounds", field_integer(settings, "rounds"), "playouts",
        field_integer(settings, "playouts"), "deadline", document_number(run->deadline), "seconds_left",
        document_number(round(1000 * left) / 1000), "absent", (json_int_t)record->absent, "late", late);
    *turn = document_join(document_join(place, turn_describe(run->engine, call->player, id)),
                          json_deep_copy(record->diary));
    if (id.round > 0) {
        record->conversation.shown = id;
    }
    return memory_status(*turn != NULL && turn_add_text(*turn), error);
}

static enum status post_actions(struct run *run, struct seat_call *call, struct turn_id id,
                                struct error *error)
{
    const struct buffer *actions = &record_of(run, call)->conversation.actions;
    const struct post post = {.feedback = FEEDBACK_TRAJECTORY,
                              .count = actions->size / sizeof *post.actions,
                              .step = (uint32_t)id.step,
                              .actions = (const void *)actions->data};
    buffer_clear(&call->scratch);
    post_encode(&post, ENCODING_BINARY, &call->scratch);
    TRY(buffer_status(&call->scratch, error));
    return roster_post(&run->roster, run->engine, call->player, id.round, &post, &call->scratch,
                       call->played_by, error);
}

static enum status take_action(struct run *run, struct seat_call *call, const struct turn_answer *answer,
                               struct error *error)
{
    struct party_record *record = record_of(run, call);
    struct conversation *conversation = &record->conversation;
    struct turn_id id = open_turn(run, call);
    int32_t action = 0;
    size_t choices = 0;
    TRY(turn_find_action(run->engine, call->player, id, answer->action, &action, error));
    conversation->actions.size = (size_t)id.play * sizeof action;
    conversation->actions.failed = false;
    buffer_append(&conversation->actions, &action, sizeof action);
    TRY(buffer_status(&conversation->actions, error));
    round_engine_prompts(run->engine, call->player, &choices);
    if ((size_t)id.play + 1 == choices) {
        TRY(post_actions(run, call, id, error));
    }
    conversation->shown = conversation->answered = id;
    json_decref(conversation->answer);
    conversation->answer = json_incref(answer->action);
    record->flags &= (uint8_t)~PARTY_AWAY;
    record->flags |= answer->is_fallback ? PARTY_FELL_BACK : 0;
    run_advance(run);
    return STATUS_OK;
}

static enum status take_answer(struct run *run, struct seat_call *call, const struct turn_answer *answer,
                               bool *late, struct error *error)
{
    const struct conversation *conversation = &record_of(run, call)->conversation;
    struct turn_id meant = answer->id.round > 0 ? answer->id : conversation->shown;
    if (meant.round == 0) {
        TRY(await_turn(run, call, error));
        meant = open_turn(run, call);
    }
    if (meant.round > 0 && turn_id_equal(meant, open_turn(run, call))) {
        return take_action(run, call, answer, error);
    }
    if (meant.round > 0 && turn_id_equal(meant, conversation->answered)) {
        return json_equal(answer->action, conversation->answer)
                   ? STATUS_OK
                   : error_set(error, STATUS_CONFLICT,
                               "this seat has answered that turn otherwise; read the next one before you "
                               "answer it");
    }
    *late = attendance_absent(&run->attendance, call->player) > 0 &&
            attendance_was_replaced(&run->attendance, call->player, meant.round);
    if (*late) {
        return STATUS_OK;
    }
    TRY(run_check_seat_open(run, call->player, error));
    return error_set(error, STATUS_CONFLICT, "%s; read the seat's turn, and answer that",
                     meant.round > 0 ? "that turn is not the open one"
                                     : "the seat has no choice to make yet");
}

enum status run_read_words(struct run *run, struct seat_call *call, bool peeks, json_t **turn,
                           struct error *error)
{
    SCOPED_LOCK(&run->lock);
    if (!run_enter(run, call, error)) {
        return error->status;
    }
    TRY(sit_down(run, call, error));
    if (!peeks || run->barrier.clock_runs || !isfinite(run->deadline)) {
        TRY(await_turn(run, call, error));
    }
    return describe(run, call, false, turn, error);
}

enum status run_post_words(struct run *run, struct seat_call *call, const struct buffer *body, json_t **turn,
                           struct error *error)
{
    SCOPED(turn_answer_free) struct turn_answer answer = {0};
    TRY(turn_read_answer(body, &answer, error));
    SCOPED_LOCK(&run->lock);
    if (!run_enter(run, call, error)) {
        return error->status;
    }
    TRY(sit_down(run, call, error));
    bool late = false;
    TRY(take_answer(run, call, &answer, &late, error));
    TRY(await_turn(run, call, error));
    return describe(run, call, late, turn, error);
}
