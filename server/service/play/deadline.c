#include "service/play/deadline.h"

#include <string.h>

#include "common/array.h"
#include "run/payer.h"

double deadline_of_step(const struct run *run)
{
    bool runs = run->barrier.clock_runs || run->hosted.count == run->seats;
    return runs && run->state == RUN_RUNNING ? run->barrier.stepped_at + run->deadline : INFINITY;
}

static bool is_awaited(const struct run *run, int32_t party)
{
    return run_awaits(run, party) && !hosted_plays(&run->hosted, party);
}

static bool is_to_open(const struct run *run, int32_t party)
{
    return party < run->seats && run->feedback == FEEDBACK_TRAJECTORY && !run->engine->dealt;
}

/* Nobody waits for a seat that is away to open a round: it has until its first move to come back. */
static double time_of(const struct run *run, int32_t party)
{
    bool at_once =
        is_to_open(run, party) && attendance_has(&run->attendance, party, PARTY_AWAY | PARTY_IN_WORDS);
    return at_once && run->barrier.clock_runs ? 0 : deadline_of_step(run);
}

double deadline_next_post(const struct run *run)
{
    double next = INFINITY;
    for (int32_t party = 0; isfinite(deadline_of_step(run)) && party < run->parties; party++) {
        next = is_awaited(run, party) ? fmin(next, time_of(run, party)) : next;
    }
    return next;
}

static enum status open_round(struct run *run, int32_t seat, struct error *error)
{
    const struct post post = {.feedback = FEEDBACK_TRAJECTORY};
    const struct buffer bytes = buffer_view(&post.step, sizeof post.step);
    return round_engine_post(run->engine, seat, run->engine->round, &post, &bytes, error);
}

static enum status post_for(struct run *run, int32_t party, struct error *error)
{
    if (party == run->seats) {
        TRY(payer_post_nothing(run->engine, error));
    } else if (!is_to_open(run, party)) {
        TRY(stand_ins_post(&run->stand_ins, run->engine, party, error));
    } else {
        TRY(open_round(run, party, error));
        if (attendance_has(&run->attendance, party, PARTY_IN_WORDS)) {
            return STATUS_OK;
        }
    }
    attendance_note_stand_in(&run->attendance, run->engine, party);
    return STATUS_OK;
}

enum status deadline_post_for_late(struct run *run, struct error *error)
{
    double now = clock_seconds();
    for (int32_t party = 0; party < run->parties; party++) {
        if (is_awaited(run, party) && time_of(run, party) <= now) {
            TRY(post_for(run, party, error));
        }
    }
    return STATUS_OK;
}

static void start_clock(struct run *run)
{
    if (!run->barrier.clock_runs && isfinite(run->deadline)) {
        run->barrier.clock_runs = true;
        run->barrier.stepped_at = clock_seconds();
        pthread_cond_broadcast(&run->barrier.answered);
    }
}

enum status deadline_open_for_words(struct run *run, bool *opened, struct error *error)
{
    *opened = false;
    start_clock(run);
    for (int32_t seat = 0; !run->engine->dealt && seat < run->seats; seat++) {
        if (is_awaited(run, seat) && attendance_has(&run->attendance, seat, PARTY_IN_WORDS)) {
            TRY(open_round(run, seat, error));
            *opened = true;
        }
    }
    return STATUS_OK;
}

void deadline_note_post(struct run *run, int32_t seat)
{
    attendance_note_presence(&run->attendance, seat);
    start_clock(run);
}

bool deadline_post_is_late(const struct run *run, int32_t seat, int64_t round, struct cursor post)
{
    if (!attendance_was_replaced(&run->attendance, seat, round) || hosted_plays(&run->hosted, seat)) {
        return false;
    }
    const struct last_exchange *last = &run->exchanges[seat];
    uint32_t step = run->feedback == FEEDBACK_TRAJECTORY ? cursor_u32(&post) : 0;
    return round != run_open_round(run) || step < last->step || (step == last->step && last->posted);
}

const struct buffer *deadline_late_reply(const struct run *run, int32_t seat, int64_t round)
{
    if (round != run_open_round(run)) {
        return &run->attendance.records[seat].ending;
    }
    return run->exchanges[seat].posted ? NULL : &run->exchanges[seat].reply;
}

struct cursor deadline_plain_name(struct run *run, struct cursor name, struct buffer *room)
{
    static const char *const remarks[] = {" (rounds missed: ", " (from round ",
                                          ", rounds missed: ", ", from round "};
    for (size_t at = 0; isfinite(run->deadline) && name.left > 0 && at < ARRAY_LENGTH(remarks); at++) {
        const char *found = memmem(name.next, name.left, remarks[at], strlen(remarks[at]));
        if (found != NULL) {
            buffer_clear(room);
            buffer_printf(room, "%.*s%s", (int)(found - name.next), name.next, *found == ',' ? ")" : "");
            return cursor_make(room->data, room->size);
        }
    }
    return name;
}
