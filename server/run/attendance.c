#include "run/attendance.h"

#include "common/array.h"
#include "protocol/document.h"
#include "run/words/diary.h"

void attendance_free(struct attendance *attendance)
{
    for (int32_t party = 0; attendance->records != NULL && party < attendance->parties; party++) {
        buffer_free(&attendance->records[party].ending);
        buffer_free(&attendance->records[party].conversation.actions);
        json_decref(attendance->records[party].conversation.answer);
        json_decref(attendance->records[party].diary);
    }
    free(attendance->records);
    json_decref(attendance->revealed);
    attendance->records = NULL;
    attendance->revealed = NULL;
}

enum status attendance_start(struct attendance *attendance, struct error *error)
{
    if (attendance->records == NULL) {
        attendance->records = array_new((size_t)attendance->parties, sizeof *attendance->records);
    }
    return memory_status(attendance->records, error);
}

static void start_diary(struct party_record *record)
{
    if ((record->flags & PARTY_HAS_DIARY) != 0 && record->diary == NULL) {
        record->diary = diary_new();
    }
}

void attendance_note_stand_in(struct attendance *attendance, const struct round_engine *engine, int32_t party)
{
    struct party_record *record = &attendance->records[party];
    bool may_take_turns = party < attendance->seats && engine->referee != NULL;
    record->flags |= PARTY_REPLACED | PARTY_AWAY | (may_take_turns ? PARTY_HAS_DIARY : 0);
    record->replaced_round = engine->round;
}

void attendance_note_presence(struct attendance *attendance, int32_t party)
{
    if (attendance->records != NULL) {
        attendance->records[party].flags &= (uint8_t) ~(PARTY_AWAY | PARTY_IN_WORDS);
    }
}

enum status attendance_use_words(struct attendance *attendance, int32_t seat, struct error *error)
{
    TRY(attendance_start(attendance, error));
    struct party_record *record = &attendance->records[seat];
    record->flags |= PARTY_IN_WORDS | PARTY_HAS_DIARY;
    start_diary(record);
    return memory_status(record->diary, error);
}

bool attendance_was_replaced(const struct attendance *attendance, int32_t party, int64_t round)
{
    return attendance->records != NULL && round > 0 && round <= attendance->records[party].replaced_round;
}

/* Opening a round of sampled plays is no move. */
static void note_absence(struct attendance *attendance, struct round_engine *engine, int32_t party)
{
    struct party_record *record = &attendance->records[party];
    bool is_seat = party < attendance->seats;
    record->replaced_round = engine->round;
    if (record->is_absent || (is_seat && engine->referee != NULL && !engine->dealt)) {
        return;
    }
    record->is_absent = true;
    record->absent++;
    record->in_a_row++;
    if (is_seat) {
        round_engine_mark_absent(engine, party, record->in_a_row);
    }
}

void attendance_before_step(struct attendance *attendance, struct round_engine *engine)
{
    for (int32_t party = 0; attendance->records != NULL && party < attendance->parties; party++) {
        struct party_record *record = &attendance->records[party];
        bool replaced = (record->flags & PARTY_REPLACED) != 0;
        record->flags &= (uint8_t)~PARTY_REPLACED;
        if (replaced) {
            note_absence(attendance, engine, party);
        }
        start_diary(record);
        if (record->diary != NULL) {
            diary_note_moves(record->diary, engine, party, replaced);
        }
    }
    if (engine->request->reveal && engine->referee != NULL) {
        attendance->revealed = attendance->revealed ? attendance->revealed : json_object();
        reveal_note_moves(attendance->revealed, engine);
    }
}

static void close_seat(struct attendance *attendance, const struct round_engine *engine, int32_t seat)
{
    struct party_record *record = &attendance->records[seat];
    if (isfinite(engine->request->deadline)) {
        buffer_clear(&record->ending);
        buffer_append(&record->ending, engine->exchanges[seat].reply.data,
                      engine->exchanges[seat].reply.size);
    }
    if (record->diary != NULL) {
        json_auto_t *revealed =
            attendance->revealed ? reveal_describe(attendance->revealed, engine, seat) : NULL;
        diary_close_round(record->diary, engine, seat, record->is_absent, revealed);
    }
}

void attendance_after_step(struct attendance *attendance, const struct round_engine *engine)
{
    for (int32_t seat = 0; attendance->records != NULL && seat < attendance->seats; seat++) {
        if (attendance->records[seat].diary != NULL && !engine->exchanges[seat].posted) {
            diary_note_rewards(attendance->records[seat].diary, engine->replies[seat].steps);
        }
    }
    if (engine->dealt) {
        return;
    }
    for (int32_t party = 0; attendance->records != NULL && party < attendance->parties; party++) {
        struct party_record *record = &attendance->records[party];
        if (party < attendance->seats) {
            close_seat(attendance, engine, party);
        }
        record->in_a_row = record->is_absent ? record->in_a_row : 0;
        record->is_absent = false;
        record->fallbacks += (record->flags & PARTY_FELL_BACK) != 0;
        record->flags &= (uint8_t)~PARTY_FELL_BACK;
    }
    json_object_clear(attendance->revealed);
}

void attendance_drop_round(struct attendance *attendance)
{
    for (int32_t party = 0; attendance->records != NULL && party < attendance->parties; party++) {
        struct party_record *record = &attendance->records[party];
        record->absent -= record->is_absent;
        record->in_a_row -= record->is_absent;
        record->is_absent = false;
        record->flags &= (uint8_t) ~(PARTY_REPLACED | PARTY_FELL_BACK);
        record->replaced_round = 0; /* no reply is left for a late post */
        if (record->diary != NULL) {
            diary_clear_moves(record->diary);
        }
    }
}

void attendance_save_flags(const struct attendance *attendance, struct buffer *bytes)
{
    for (int32_t party = 0; party < attendance->parties; party++) {
        buffer_append(bytes, &attendance->records[party].flags, 1);
    }
}

/* Only a seat has a diary. */
static void read_flags(struct attendance *attendance, int32_t party, struct cursor *bytes)
{
    cursor_read(bytes, &attendance->records[party].flags, 1);
    bytes->failed |= party >= attendance->seats && attendance_has(attendance, party, PARTY_HAS_DIARY);
}

static enum status check_read(struct cursor bytes, struct error *error)
{
    return bytes.failed ? error_set(error, STATUS_FAILED, "the stored attendance is damaged") : STATUS_OK;
}

enum status attendance_load_flags(struct attendance *attendance, struct cursor bytes, struct error *error)
{
    TRY(attendance_start(attendance, error));
    for (int32_t party = 0; party < attendance->parties; party++) {
        read_flags(attendance, party, &bytes);
    }
    return check_read(bytes, error);
}

/* Per party: its flags, its four counts as u64, and a block with its diary or nothing. */
void attendance_save(const struct attendance *attendance, struct buffer *bytes)
{
    SCOPED(buffer_free) struct buffer diary = {0};
    for (int32_t party = 0; attendance->records != NULL && party < attendance->parties; party++) {
        const struct party_record *record = &attendance->records[party];
        buffer_append(bytes, &record->flags, 1);
        buffer_put_u64(bytes, (uint64_t)record->absent);
        buffer_put_u64(bytes, (uint64_t)record->in_a_row);
        buffer_put_u64(bytes, (uint64_t)record->replaced_round);
        buffer_put_u64(bytes, (uint64_t)record->fallbacks);
        buffer_clear(&diary);
        if (record->diary != NULL) {
            document_write(record->diary, JSON_COMPACT, &diary);
        }
        buffer_put_block(bytes, diary.data, diary.size);
        bytes->failed |= diary.failed;
    }
}

enum status attendance_load(struct attendance *attendance, const struct last_exchange *exchanges,
                            struct cursor bytes, struct error *error)
{
    if (bytes.left == 0) {
        return STATUS_OK;
    }
    attendance_free(attendance);
    TRY(attendance_start(attendance, error));
    for (int32_t party = 0; party < attendance->parties; party++) {
        struct party_record *record = &attendance->records[party];
        read_flags(attendance, party, &bytes);
        record->flags &= (uint8_t)~PARTY_REPLACED; /* a snapshot keeps no post that waits */
        record->absent = (int64_t)cursor_u64(&bytes);
        record->in_a_row = (int64_t)cursor_u64(&bytes);
        record->replaced_round = (int64_t)cursor_u64(&bytes);
        record->fallbacks = (int64_t)cursor_u64(&bytes);
        struct cursor diary = cursor_block(&bytes);
        if (party < attendance->seats) {
            record->diary = diary.left > 0 ? json_loadb(diary.next, diary.left, 0, NULL) : NULL;
            buffer_append(&record->ending, exchanges[party].reply.data, exchanges[party].reply.size);
            TRY(buffer_status(&record->ending, error));
        }
    }
    return check_read(bytes, error);
}

int64_t attendance_absent(const struct attendance *attendance, int32_t party)
{
    return attendance->records ? attendance->records[party].absent : 0;
}
