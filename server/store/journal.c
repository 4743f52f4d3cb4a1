/* A step is on every round's critical path, and a transaction costs as much as the rest of a small round.
 * Here it costs one write, over pages that are already cached, since each snapshot starts the file again.
 *
 * An entry is its size, its checksum and its bytes. Each checksum is seeded by the one before, and the first
 * by the snapshot's round. So reading stops at an entry that is torn, or left from earlier. */
#include "store/journal.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "common/file.h"
#include "common/record.h"

struct journal_frame {
    uint64_t size;
    uint64_t checksum;
};

/* The folder of journals if `run` is empty. The store has refused a folder whose name is too long. */
static void locate(char path[PATH_MAX], const char *folder, const char *run)
{
    snprintf(path, PATH_MAX, "%s/journals/%s", folder, run);
}

static enum status fail(struct error *error)
{
    return error_set(error, STATUS_UNAVAILABLE, "the store failed: the run's journal: %s", strerror(errno));
}

static bool sync_folder(const char *path)
{
    int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    bool is_synced = folder >= 0 && fsync(folder) == 0;
    if (folder >= 0) {
        close(folder);
    }
    return is_synced;
}

enum status journal_open(struct journal *journal, struct error *error)
{
    char path[PATH_MAX];
    locate(path, journal->folder, journal->run);
    journal->file = open(path, O_RDWR | O_CLOEXEC);
    return journal->file < 0 && errno != ENOENT ? fail(error) : STATUS_OK;
}

enum status journal_make_file(struct journal *journal, struct error *error)
{
    if (journal->file >= 0) {
        return STATUS_OK;
    }
    char journals[PATH_MAX];
    char path[PATH_MAX];
    locate(journals, journal->folder, "");
    locate(path, journal->folder, journal->run);
    int file = folder_make(journals, 0700) ? open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600) : -1;
    if (file < 0 || (journal->sync && !(sync_folder(journals) && sync_folder(journal->folder)))) {
        enum status status = fail(error);
        if (file >= 0) {
            close(file);
        }
        return status;
    }
    journal->file = file;
    return STATUS_OK;
}

void journal_close(struct journal *journal)
{
    if (journal->file >= 0) {
        close(journal->file);
    }
    journal->file = -1;
    buffer_free(&journal->scratch);
}

void journal_remove(const char *folder, const char *run)
{
    char path[PATH_MAX];
    locate(path, folder, run);
    if (folder[0] != '\0') {
        unlink(path);
    }
}

void journal_rewind(struct journal *journal, int64_t round)
{
    journal->size = 0;
    journal->chain = (uint64_t)round;
}

static void pass(struct journal *journal, struct journal_frame frame)
{
    journal->size += sizeof frame + frame.size;
    journal->chain = frame.checksum;
}

enum status journal_read(struct journal *journal, struct buffer *entry, bool *found, struct error *error)
{
    struct journal_frame frame = {0};
    *found = false;
    journal->torn = true;
    if (journal->file < 0) {
        return STATUS_OK;
    }
    bool whole = record_read(journal->file, journal->size, sizeof frame, entry);
    if (whole) {
        memcpy(&frame, entry->data, sizeof frame);
        whole = record_read(journal->file, journal->size + sizeof frame, frame.size, entry);
    }
    if (!whole && errno != 0) {
        return fail(error);
    }
    *found = whole && frame.size > 0 &&
             frame.checksum == record_checksum(journal->chain, entry->data, entry->size);
    if (*found) {
        pass(journal, frame);
    } else if (journal->size > 0) {
        journal->torn = !whole || frame.size > 0;
    } else {
        /* A first entry that does not match may be left from before the snapshot. */
        journal->torn = !whole && lseek(journal->file, 0, SEEK_END) != 0;
    }
    return STATUS_OK;
}

enum status journal_add(struct journal *journal, const struct buffer *entry, struct error *error)
{
    struct journal_frame frame = {entry->size, record_checksum(journal->chain, entry->data, entry->size)};
    struct buffer *bytes = &journal->scratch;
    buffer_clear(bytes);
    buffer_append(bytes, &frame, sizeof frame);
    buffer_append(bytes, entry->data, entry->size);
    /* What lies beyond is old posts, which a seat could have shaped like an entry. */
    buffer_append(bytes, &(struct journal_frame){0}, sizeof frame);
    TRY(buffer_status(bytes, error));
    TRY(journal_make_file(journal, error));
    if (!record_write(journal->file, bytes->data, bytes->size, journal->size) ||
        (journal->sync && fdatasync(journal->file) != 0)) {
        return fail(error);
    }
    pass(journal, frame);
    return STATUS_OK;
}
