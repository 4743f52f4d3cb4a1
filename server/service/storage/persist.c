#include "service/storage/persist.h"

#include <inttypes.h>

#include "protocol/document.h"
#include "run/ledger.h"
#include "service/storage/restore.h"

/* A snapshot is due at the first of these. They bound memory, disk and the time of a restart. */
#define MOST_ROWS 4096
#define MOST_ROW_BYTES ((size_t)8 << 20)
#define USUAL_JOURNAL_BYTES ((size_t)4 << 20)
#define MOST_REPLAY_SECONDS 2.0
/* But a large snapshot waits until it is a small share of what is written, up to a point. */
#define JOURNAL_BYTES_PER_SNAPSHOT_BYTE 4
#define MOST_JOURNAL_BYTES ((size_t)16 << 20)

/* An entry of posts starts with a size, which is never one of these. The first comes before a stretch's
 * steps. The second comes before a block with the parties' flags, and then the posts. */
#define STRETCH_MARK UINT64_MAX
#define FLAGS_MARK (UINT64_MAX - 1)
/* A stretch goes on for so many steps more to end with a round, since only then can a snapshot be taken. */
#define STRETCH_OVERRUN 4096

enum status run_note_write(struct run *run, const struct error *result)
{
    if (result->status != STATUS_OK) {
        run->service->store_failures++;
    }
    if (result->status != STATUS_OK || run->storage.trouble.status != STATUS_OK) {
        run->storage.trouble = *result;
        run->storage.failing = result->status != STATUS_OK;
    }
    return result->status;
}

enum status run_save_part(const struct run *run, enum store_part part, const struct buffer *bytes,
                          struct error *error)
{
    struct store_parts parts = {0};
    parts.bytes[part] = bytes;
    return store_save(run->service->store, &run->key, &parts, NULL, error);
}

/* Every write also takes the rollbacks and the roster, if the store lacks them. */
static enum status write_parts(struct run *run, struct store_parts parts, const struct store_rows *rows,
                               struct error *error)
{
    SCOPED(buffer_free) struct buffer rollbacks = {0};
    if (run->rollbacks.unsaved) {
        document_write(run->rollbacks.list, JSON_COMPACT, &rollbacks);
        parts.bytes[PART_ROLLBACKS] = &rollbacks;
    }
    SCOPED(buffer_free) struct buffer roster = {0};
    if (run->roster.unsaved) {
        roster_save(&run->roster, &roster);
        parts.bytes[PART_ROSTER] = &roster;
    }
    enum status status = store_save(run->service->store, &run->key, &parts, rows, error);
    run->rollbacks.unsaved &= status != STATUS_OK;
    run->roster.unsaved &= status != STATUS_OK;
    return status;
}

enum status run_journal_step(struct run *run, int64_t stretch, struct error *error)
{
    struct run_storage *storage = &run->storage;
    size_t row_size = ledger_stored_size(run->columns) * (size_t)(stretch > 0 ? stretch : 1);
    /* Room for the ledger's rows is made now, while the step can still wait. */
    if (buffer_extend(&storage->rows.bytes, row_size) == NULL) {
        storage->rows.bytes.failed = false;
        return error_no_memory(error);
    }
    storage->rows.bytes.size -= row_size;
    if (run->rollbacks.unsaved || (run->roster.unsaved && run->service->durable)) {
        TRY(write_parts(run, (struct store_parts){0}, NULL, error));
    }
    if (!run->service->durable) {
        return STATUS_OK;
    }
    buffer_clear(&storage->entry);
    if (stretch > 0) {
        buffer_put_u64(&storage->entry, STRETCH_MARK);
        buffer_put_u64(&storage->entry, (uint64_t)stretch);
    } else {
        if (run->attendance.records != NULL) {
            buffer_put_u64(&storage->entry, FLAGS_MARK);
            buffer_put_u64(&storage->entry, (uint64_t)run->parties);
            attendance_save_flags(&run->attendance, &storage->entry);
        }
        round_engine_save_posts(run->engine, &storage->entry);
    }
    TRY(buffer_status(&storage->entry, error));
    return journal_add(&storage->journal, &storage->entry, error);
}

static void count_step(struct run *run)
{
    run->storage.steps++;
    if (!run->engine->dealt) {
        run->storage.steps = 0;
        ledger_store_row(run->engine->steering, run->columns, &run->storage.rows.bytes);
        const struct buffer *moves = steering_recorded_round(run->engine->steering);
        buffer_append(&run->storage.moves, moves->data, moves->size);
        run->storage.moves.failed |= moves->failed;
        run->storage.rows.rounds++;
    }
}

static enum status make_one_step(struct run *run, struct error *error)
{
    attendance_before_step(&run->attendance, run->engine);
    round_engine_step(run->engine);
    TRY(round_engine_check(run->engine, error));
    count_step(run);
    attendance_after_step(&run->attendance, run->engine);
    hosted_hear(&run->hosted, run->engine);
    stand_ins_hear(&run->stand_ins, run->engine);
    return STATUS_OK;
}

static enum status make_stretch(struct run *run, int64_t steps, struct error *error)
{
    struct round_engine *engine = run->engine;
    for (int64_t made = 1; made <= steps + STRETCH_OVERRUN; made++) {
        TRY(hosted_step_alone(&run->hosted, engine, error));
        count_step(run);
        if (!engine->dealt && (made >= steps || engine->round == 0 || round_engine_is_asking(engine))) {
            break;
        }
    }
    round_engine_encode_replies(engine);
    return STATUS_OK;
}

enum status run_make_step(struct run *run, int64_t stretch, struct error *error)
{
    double start = clock_seconds();
    TRY(stretch > 0 ? make_stretch(run, stretch, error) : make_one_step(run, error));
    run->barrier.stepped_at = clock_seconds();
    run->storage.replay_seconds += run->service->durable ? run->barrier.stepped_at - start : 0;
    return STATUS_OK;
}

bool run_checkpoint_is_due(const struct run *run)
{
    const struct run_storage *storage = &run->storage;
    uint64_t journal_bytes = storage->journal.size;
    return !run->engine->dealt &&
           (storage->rows.rounds >= MOST_ROWS ||
            storage->rows.bytes.size + storage->moves.size >= MOST_ROW_BYTES ||
            storage->replay_seconds > MOST_REPLAY_SECONDS || journal_bytes > MOST_JOURNAL_BYTES ||
            journal_bytes > USUAL_JOURNAL_BYTES + JOURNAL_BYTES_PER_SNAPSHOT_BYTE * storage->snapshot_bytes);
}

enum status run_copy_rows(const struct run *run, struct store_rows *rows, struct error *error)
{
    const struct run_storage *storage = &run->storage;
    rows->first_round = storage->rows.first_round;
    rows->rounds = storage->rows.rounds;
    buffer_clear(&rows->bytes);
    buffer_append(&rows->bytes, storage->rows.bytes.data, storage->rows.bytes.size);
    buffer_append(&rows->bytes, storage->moves.data, storage->moves.size);
    TRY(buffer_status(&storage->moves, error));
    return buffer_status(&rows->bytes, error);
}

enum status run_save(struct run *run, struct store_parts parts, bool with_exchanges)
{
    struct error error = {0};
    SCOPED(buffer_free) struct buffer stored = {0};
    if (with_exchanges) {
        last_exchanges_save(run->exchanges, run->seats, &stored);
        attendance_save(&run->attendance, &stored);
        parts.bytes[PART_EXCHANGES] = &stored;
    }
    SCOPED(store_rows_free) struct store_rows joined = {0};
    bool has_moves = run->storage.moves.size > 0;
    if ((!has_moves || run_copy_rows(run, &joined, &error) == STATUS_OK) &&
        write_parts(run, parts, has_moves ? &joined : &run->storage.rows, &error) == STATUS_OK) {
        buffer_clear(&run->storage.moves);
        run->storage.rows.first_round += run->storage.rows.rounds;
        run->storage.rows.rounds = 0;
        buffer_clear(&run->storage.rows.bytes);
        run->storage.replay_seconds = 0;
        run->storage.snapshot_bytes = stored.size;
    }
    return run_note_write(run, &error);
}

enum status run_checkpoint(struct run *run, struct store_parts parts)
{
    if (!run->service->durable) {
        return run_save(run, parts, false);
    }
    struct error error = {0};
    if (journal_make_file(&run->storage.journal, &error) != STATUS_OK) {
        return run_note_write(run, &error);
    }
    SCOPED(buffer_free) struct buffer snapshot = {0};
    steering_save(run->engine->steering, &snapshot);
    parts.bytes[PART_SNAPSHOT] = &snapshot;
    SCOPED(buffer_free) struct buffer learners = {0};
    hosted_save(&run->hosted, &learners);
    parts.bytes[PART_HOSTED] = run->hosted.count > 0 ? &learners : NULL;
    TRY(run_save(run, parts, true));
    run->storage.snapshot_bytes += snapshot.size + learners.size;
    journal_rewind(&run->storage.journal, run->engine->round);
    return STATUS_OK;
}

static enum status replay_entry(struct run *run, struct cursor entry, struct error *error)
{
    struct cursor rest = entry;
    uint64_t mark = cursor_u64(&rest);
    if (mark == FLAGS_MARK) {
        TRY(attendance_load_flags(&run->attendance, cursor_block(&rest), error));
        entry = rest;
    }
    if (mark != STRETCH_MARK) {
        TRY(round_engine_load_posts(run->engine, &entry, error));
        return run_make_step(run, 0, error);
    }
    uint64_t steps = cursor_u64(&rest);
    if (steps == 0 || steps > MOST_STRETCH_STEPS || !hosted_can_play_alone(&run->hosted, run->engine)) {
        return error_set(error, STATUS_FAILED,
                         "the stored steps of round %" PRId64 " do not fit the learners", run->engine->round);
    }
    return run_make_step(run, (int64_t)steps, error);
}

static enum status replay_journal(struct run *run, struct error *error)
{
    TRY(journal_open(&run->storage.journal, error));
    journal_rewind(&run->storage.journal, run->engine->round);
    while (true) {
        bool found = false;
        TRY(journal_read(&run->storage.journal, &run->storage.entry, &found, error));
        if (!found) {
            return STATUS_OK;
        }
        TRY(replay_entry(run, cursor_make(run->storage.entry.data, run->storage.entry.size), error));
        TRY(buffer_status(&run->storage.rows.bytes, error));
    }
}

enum status run_replay(struct run *run, struct error *error)
{
    TRY(run_read_part(run, PART_SNAPSHOT, &run->storage.entry, NULL, error));
    struct cursor snapshot = cursor_make(run->storage.entry.data, run->storage.entry.size);
    enum status loaded = round_engine_load(run->engine, &snapshot, error);
    run->storage.rows.first_round = run->engine->round;
    TRY(loaded);
    TRY(hosted_make_learners(&run->hosted, run->engine, error));
    TRY(replay_journal(run, error));
    run->barrier.clock_runs = run_rounds_played(run) > 0 || run->storage.steps > 0;
    if (run->roster.entries == NULL && run->barrier.clock_runs && run->attendance.records == NULL) {
        TRY(roster_note_unrecorded(&run->roster, error));
    }
    log_line(run->service->config, LOG_INFO, run->key.id, "resumed after round %" PRId64,
             run_rounds_played(run));
    return STATUS_OK;
}
