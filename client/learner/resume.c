/* What a checkpoint holds: the learner's state, and the post that it was about to send.
 *
 * Both are written before the post leaves. The mediator answers a repeated post as it did the first time, so
 * a learner that starts again and sends it is exactly where it was, whether or not the post had arrived. */
#include <string.h>

#include "learner/checkpoint.h"
#include "learner/session.h"

#define OWNER_LIMIT 2048

/* One stored word has `is_whole_round` in its lowest bit, and a built-in learner's `late_by` above it. */
#define WHOLE_ROUND 1U
#define LATE_SHIFT 1

/* Writes the size of what follows, once end_block knows it. */
static size_t begin_block(struct buffer *record)
{
    buffer_put_u64(record, 0);
    return record->size;
}

static void end_block(struct buffer *record, size_t start)
{
    uint64_t size = record->size - start;
    if (!record->failed) {
        memcpy(record->data + start - sizeof size, &size, sizeof size);
    }
}

static void write_owner(const struct session *session, struct buffer *text)
{
    buffer_printf(text, "the learner %s as player %d of run %s", session->keeper.name, session->seat.player,
                  session->run);
}

enum status session_save(struct session *session, struct error *error)
{
    if (session->checkpoint == NULL) {
        return STATUS_OK;
    }
    struct buffer *record = &session->record;
    buffer_clear(record);
    size_t block = begin_block(record);
    write_owner(session, record);
    end_block(record, block);
    buffer_put_u64(record, (uint64_t)session->totals.rounds);
    buffer_put_f64(record, session->totals.utility);
    buffer_put_f64(record, session->totals.payment);
    uint32_t late_by = session->name ? (uint32_t)session->name->late_by : 0;
    buffer_put_u32(record, (session->is_whole_round ? WHOLE_ROUND : 0U) | late_by << LATE_SHIFT);
    block = begin_block(record);
    offer_encode(&session->offer, NULL, ENCODING_BINARY, record);
    end_block(record, block);
    block = begin_block(record);
    post_encode(&session->post, ENCODING_BINARY, record);
    end_block(record, block);
    session->keeper.save(session->keeper.context, record);
    TRY(buffer_status(record, error));
    return checkpoint_write(session->checkpoint, record, error);
}

static enum status check_owner(const struct session *session, const char *path, struct cursor stored,
                               struct error *error)
{
    SCOPED(buffer_free) struct buffer owner = buffer_make(OWNER_LIMIT);
    write_owner(session, &owner);
    TRY(buffer_status(&owner, error));
    if (stored.left != owner.size || memcmp(stored.next, owner.data, owner.size) != 0) {
        return error_field(error, "checkpoint", "the checkpoint %s belongs to %.*s, not to %s", path,
                           stored.left < OWNER_LIMIT ? (int)stored.left : OWNER_LIMIT, stored.next,
                           owner.data);
    }
    return STATUS_OK;
}

static enum status restore(struct session *session, const char *path, struct error *error)
{
    struct cursor record = cursor_make(session->record.data, session->record.size);
    TRY(check_owner(session, path, cursor_block(&record), error));
    session->totals.rounds = (int64_t)cursor_u64(&record);
    session->totals.utility = cursor_f64(&record);
    session->totals.payment = cursor_f64(&record);
    uint32_t flags = cursor_u32(&record);
    session->is_whole_round = (flags & WHOLE_ROUND) != 0;
    struct cursor offer = cursor_block(&record);
    struct cursor post = cursor_block(&record);
    TRY(offer_decode(ENCODING_BINARY, offer.next, offer.left, &session->offer, error));
    TRY(post_decode(session->seat.feedback, ENCODING_BINARY, post.next, post.left, &session->post, error));
    /* A run that was over may have been extended since. */
    session->has_post = session->offer.round > 0;
    if (session->name != NULL) {
        session->name->late_by = (int64_t)(flags >> LATE_SHIFT);
    }
    return session->keeper.load(session->keeper.context, record, error);
}

enum status session_keep(struct session *session, const char *path, const struct session_keeper *keeper,
                         struct error *error)
{
    session->keeper = *keeper;
    TRY(checkpoint_open(path, &session->checkpoint, &session->record, error));
    return session->record.size > 0 ? restore(session, path, error) : STATUS_OK;
}
