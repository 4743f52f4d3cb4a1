#include "service/state/hosted.h"

#include <inttypes.h>
#include <string.h>

#include "common/array.h"
#include "protocol/seated_learner.h"
#include "run/seat.h"

/* In a stored seat's number: a block with its learner's name follows. */
#define NAMED_LEARNER 0x80000000U

struct hosted_seat {
    bool taken;
    bool was_heard;                /* before it was taken */
    struct buffer learner;         /* empty for the run's own */
    struct seated_learner *seated; /* NULL until the run has its engine */
    struct cursor state;           /* for it to start from, in `stored`; or empty */
};

static int32_t cost_of(const struct hosted_seats *hosted, int32_t seats)
{
    return seats > 0 && hosted->count_as_one ? 1 : seats;
}

void hosted_update_cost(struct hosted_seats *hosted)
{
    int32_t cost = cost_of(hosted, hosted->count);
    hosted->quota->used += cost - hosted->cost;
    hosted->cost = cost;
}

static enum status reserve(struct hosted_seats *hosted, int32_t seats, struct error *error)
{
    int64_t most = hosted->quota->most;
    int32_t more = cost_of(hosted, seats) - hosted->cost;
    int_fast64_t used = hosted->quota->used;
    do {
        if (more > 0 && used + more > most) {
            return error_limit(error, "max_learners",
                               "%d more built-in learners are past the limit max_learners, %" PRId64 "; %s",
                               more, most,
                               more > most ? "raise it, or start the learners yourself"
                                           : "wait for another run to end, or start the learners yourself");
        }
    } while (!atomic_compare_exchange_weak(&hosted->quota->used, &used, used + more));
    hosted->cost += more;
    return STATUS_OK;
}

static enum status make_entries(struct hosted_seats *hosted, struct error *error)
{
    if (hosted->entries == NULL) {
        hosted->entries = array_new((size_t)hosted->seats, sizeof *hosted->entries);
    }
    return hosted->entries ? STATUS_OK : error_no_memory(error);
}

static void take(struct hosted_seats *hosted, int32_t seat, struct cursor learner)
{
    hosted->entries[seat].taken = true;
    hosted->entries[seat].was_heard = hosted->heard[seat];
    hosted->count++;
    hosted->heard[seat] = true;
    if (learner.left > 0) {
        buffer_append(&hosted->entries[seat].learner, learner.next, learner.left);
    }
}

bool hosted_plays(const struct hosted_seats *hosted, int32_t seat)
{
    return hosted->count > 0 && seat < hosted->seats && hosted->entries[seat].taken;
}

enum status hosted_take(struct hosted_seats *hosted, const bool *chosen, const char *learner,
                        struct error *error)
{
    int32_t more = 0;
    for (int32_t seat = 0; seat < hosted->seats; seat++) {
        more += chosen == NULL || chosen[seat];
    }
    TRY(make_entries(hosted, error));
    TRY(reserve(hosted, hosted->count + more, error));
    for (int32_t seat = 0; seat < hosted->seats; seat++) {
        if (chosen == NULL || chosen[seat]) {
            take(hosted, seat, cursor_make(learner, learner ? strlen(learner) : 0));
        }
    }
    return STATUS_OK;
}

void hosted_give_up(struct hosted_seats *hosted, const bool *chosen)
{
    for (int32_t seat = 0; seat < hosted->seats; seat++) {
        if (hosted_plays(hosted, seat) && (chosen == NULL || chosen[seat])) {
            seated_learner_free(hosted->entries[seat].seated);
            buffer_free(&hosted->entries[seat].learner);
            hosted->heard[seat] = hosted->entries[seat].was_heard;
            hosted->entries[seat] = (struct hosted_seat){0};
            hosted->count--;
        }
    }
    hosted_update_cost(hosted);
}

void hosted_free(struct hosted_seats *hosted)
{
    hosted_give_up(hosted, NULL);
    free(hosted->entries);
    hosted->entries = NULL;
    buffer_free(&hosted->stored);
}

static enum status make_learner(struct hosted_seat *entry, const struct round_engine *engine, int32_t seat,
                                struct error *error)
{
    TRY(buffer_status(&entry->learner, error));
    TRY(seat_make_learner(engine, seat, (struct learner_choice){entry->learner.data, -1}, &entry->seated,
                          error));
    return entry->state.left > 0 ? seated_learner_load(entry->seated, entry->state, error) : STATUS_OK;
}

enum status hosted_make_learners(struct hosted_seats *hosted, struct round_engine *engine,
                                 struct error *error)
{
    for (int32_t seat = 0; seat < hosted->seats; seat++) {
        if (hosted_plays(hosted, seat) && hosted->entries[seat].seated == NULL) {
            TRY(make_learner(&hosted->entries[seat], engine, seat, error));
        }
    }
    buffer_free(&hosted->stored);
    return STATUS_OK;
}

bool hosted_is_due(const struct hosted_seats *hosted, const struct round_engine *engine)
{
    for (int32_t seat = 0; seat < hosted->seats; seat++) {
        if (hosted_plays(hosted, seat) && !engine->exchanges[seat].posted) {
            return true;
        }
    }
    return false;
}

enum status hosted_post(struct hosted_seats *hosted, struct round_engine *engine, struct roster *roster,
                        struct error *error)
{
    for (int32_t seat = 0; seat < hosted->seats; seat++) {
        if (hosted_plays(hosted, seat) && !engine->exchanges[seat].posted) {
            struct seated_learner *seated = hosted->entries[seat].seated;
            const struct buffer *bytes = NULL;
            struct post post = seated_learner_post(seated, &bytes);
            const char *name = seated_learner_name(seated);
            TRY(buffer_status(bytes, error));
            TRY(roster_post(roster, engine, seat, engine->round, &post, bytes,
                            cursor_make(name, strlen(name)), error));
        }
    }
    return STATUS_OK;
}

void hosted_hear(struct hosted_seats *hosted, const struct round_engine *engine)
{
    for (int32_t seat = 0; hosted->count > 0 && seat < hosted->seats; seat++) {
        struct hosted_seat *entry = &hosted->entries[seat];
        if (entry->taken && !engine->exchanges[seat].posted) {
            seated_learner_take(entry->seated, &engine->replies[seat]);
        }
    }
}

bool hosted_can_play_alone(const struct hosted_seats *hosted, const struct round_engine *engine)
{
    if (hosted->count < hosted->seats || round_engine_is_asking(engine) || engine->answer.size > 0) {
        return false;
    }
    for (int32_t seat = 0; seat < hosted->seats; seat++) {
        if (engine->exchanges[seat].fresh) {
            return false;
        }
    }
    return true;
}

enum status hosted_note_names(struct hosted_seats *hosted, struct roster *roster, struct error *error)
{
    for (int32_t seat = 0; seat < hosted->seats; seat++) {
        const char *name = seated_learner_name(hosted->entries[seat].seated);
        TRY(roster_note(roster, seat, cursor_make(name, strlen(name)), error));
    }
    return STATUS_OK;
}

enum status hosted_step_alone(struct hosted_seats *hosted, struct round_engine *engine, struct error *error)
{
    for (int32_t seat = 0; seat < hosted->seats; seat++) {
        if (!engine->exchanges[seat].posted) {
            struct post post = seated_learner_decide(hosted->entries[seat].seated);
            TRY(round_engine_post_directly(engine, seat, &post, error));
        }
    }
    round_engine_step_directly(engine);
    TRY(round_engine_check(engine, error));
    hosted_hear(hosted, engine);
    return STATUS_OK;
}

/* Per seat: its number as a u32, and a block with its learner, which is empty if that is yet to be made. */
void hosted_save(const struct hosted_seats *hosted, struct buffer *bytes)
{
    SCOPED(buffer_free) struct buffer state = {0};
    for (int32_t seat = 0; seat < hosted->seats; seat++) {
        if (hosted_plays(hosted, seat)) {
            buffer_clear(&state);
            if (hosted->entries[seat].seated != NULL) {
                seated_learner_save(hosted->entries[seat].seated, &state);
            }
            const struct buffer *learner = &hosted->entries[seat].learner;
            buffer_put_u32(bytes, (uint32_t)seat | (learner->size > 0 ? NAMED_LEARNER : 0));
            if (learner->size > 0) {
                buffer_put_block(bytes, learner->data, learner->size);
            }
            buffer_put_block(bytes, state.data, state.size);
            bytes->failed |= state.failed;
        }
    }
}

enum status hosted_load(struct hosted_seats *hosted, const char *run_id, struct error *error)
{
    for (struct cursor rest = cursor_make(hosted->stored.data, hosted->stored.size); rest.left > 0;) {
        uint32_t seat = cursor_u32(&rest);
        struct cursor learner = seat & NAMED_LEARNER ? cursor_block(&rest) : (struct cursor){0};
        seat &= ~NAMED_LEARNER;
        struct cursor state = cursor_block(&rest);
        if (rest.failed || seat >= (uint32_t)hosted->seats || hosted_plays(hosted, (int32_t)seat)) {
            return error_set(error, STATUS_FAILED, "the stored learners of run %s cannot be read", run_id);
        }
        TRY(make_entries(hosted, error));
        take(hosted, (int32_t)seat, learner);
        hosted->entries[seat].state = state;
    }
    return STATUS_OK;
}
