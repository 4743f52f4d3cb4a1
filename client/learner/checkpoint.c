/* The file starts with a header that points to two records: the latest, and the latest known to be on the
 * disk. A new record goes where it overlaps neither, and then one small write of the header makes it the
 * latest. That costs two writes to the page cache, where a rename would cost a flush to the disk. */
#include "learner/checkpoint.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "common/array.h"
#include "common/record.h"

#define MAGIC "steerckp"
#define VERSION 1

/* A learner that was just killed may hold its lock for a moment longer. */
enum {
    LOCK_TRIES = 100,
    LOCK_PAUSE_MS = 10
};

struct extent {
    uint64_t offset;
    uint64_t size;
    uint64_t checksum;
};

/* As stored. */
struct header {
    char magic[sizeof MAGIC - 1];
    uint64_t version;
    struct extent latest;
    struct extent durable;
};

struct checkpoint {
    int file;
    struct header header;
    time_t synced;
    char path[];
};

static bool write_header(const struct checkpoint *checkpoint)
{
    return record_write(checkpoint->file, &checkpoint->header, sizeof checkpoint->header, 0);
}

static enum status write_failed(const struct checkpoint *checkpoint, struct error *error)
{
    return error_set(error, STATUS_FAILED, "cannot write the checkpoint %s: %s", checkpoint->path,
                     strerror(errno));
}

static bool read_extent(int file, struct extent extent, struct buffer *record)
{
    return extent.offset >= sizeof(struct header) && record_read(file, extent.offset, extent.size, record) &&
           (extent.size == 0 || record_checksum(0, record->data, record->size) == extent.checksum);
}

static enum status lock(const struct checkpoint *checkpoint, struct error *error)
{
    for (int tries = 0; tries < LOCK_TRIES; tries++) {
        /* Some shared file systems have no locks, which is no reason to refuse. */
        if (flock(checkpoint->file, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) {
            return STATUS_OK;
        }
        poll(NULL, 0, LOCK_PAUSE_MS);
    }
    return error_field(error, "checkpoint", "another learner is using the checkpoint %s", checkpoint->path);
}

static enum status read_record(struct checkpoint *checkpoint, struct buffer *record, struct error *error)
{
    struct header *header = &checkpoint->header;
    struct stat facts;
    bool is_file = fstat(checkpoint->file, &facts) == 0 && S_ISREG(facts.st_mode);
    if (is_file && facts.st_size == 0) {
        struct extent nothing = {.offset = sizeof *header};
        *header = (struct header){.version = VERSION, .latest = nothing, .durable = nothing};
        memcpy(header->magic, MAGIC, sizeof header->magic);
        buffer_clear(record);
        return write_header(checkpoint) ? STATUS_OK : write_failed(checkpoint, error);
    }
    if (!is_file || pread(checkpoint->file, header, sizeof *header, 0) != sizeof *header ||
        memcmp(header->magic, MAGIC, sizeof header->magic) != 0) {
        return error_field(error, "checkpoint", "%s is not a checkpoint; name a new or an empty file",
                           checkpoint->path);
    }
    if (header->version != VERSION) {
        return error_field(error, "checkpoint", "the checkpoint %s was written by a later release",
                           checkpoint->path);
    }
    if (read_extent(checkpoint->file, header->latest, record)) {
        return STATUS_OK;
    }
    header->latest = header->durable;
    if (header->durable.size > 0 && read_extent(checkpoint->file, header->durable, record)) {
        return STATUS_OK;
    }
    return error_field(error, "checkpoint",
                       "the checkpoint %s is damaged; remove it to rejoin with a fresh learner",
                       checkpoint->path);
}

enum status checkpoint_open(const char *path, struct checkpoint **checkpoint, struct buffer *record,
                            struct error *error)
{
    size_t path_size = strlen(path) + 1;
    struct checkpoint *made = *checkpoint = calloc(1, sizeof *made + path_size);
    TRY(memory_status(made != NULL, error));
    memcpy(made->path, path, path_size);
    made->synced = time(NULL);
    made->file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (made->file < 0) {
        return error_field(error, "checkpoint", "cannot open the checkpoint %s: %s", path, strerror(errno));
    }
    TRY(lock(made, error));
    return read_record(made, record, error);
}

void checkpoint_close(struct checkpoint *checkpoint)
{
    if (checkpoint != NULL && checkpoint->file >= 0) {
        close(checkpoint->file);
    }
    free(checkpoint);
}

static uint64_t find_room(const struct header *header, uint64_t size)
{
    bool latest_is_first = header->latest.offset < header->durable.offset;
    struct extent taken[] = {latest_is_first ? header->latest : header->durable,
                             latest_is_first ? header->durable : header->latest};
    uint64_t offset = sizeof *header;
    for (size_t i = 0; i < ARRAY_LENGTH(taken) && offset + size > taken[i].offset; i++) {
        uint64_t end = taken[i].offset + taken[i].size;
        offset = end > offset ? end : offset;
    }
    return offset;
}

enum status checkpoint_write(struct checkpoint *checkpoint, const struct buffer *record, struct error *error)
{
    struct header *header = &checkpoint->header;
    header->latest = (struct extent){find_room(header, record->size), record->size,
                                     record_checksum(0, record->data, record->size)};
    bool is_written = record_write(checkpoint->file, record->data, record->size, header->latest.offset);
    time_t now = time(NULL);
    if (is_written && llabs(now - checkpoint->synced) >= CHECKPOINT_SYNC_SECONDS) {
        checkpoint->synced = now;
        header->durable = header->latest;
        is_written =
            fdatasync(checkpoint->file) == 0 && write_header(checkpoint) && fdatasync(checkpoint->file) == 0;
    } else {
        is_written = is_written && write_header(checkpoint);
    }
    return is_written ? STATUS_OK : write_failed(checkpoint, error);
}
