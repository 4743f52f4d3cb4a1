/* One live run's steps since its last snapshot, in a file of its own. The caller does the locking. A failed
 * write gives STATUS_UNAVAILABLE and adds nothing. */
#ifndef STORE_JOURNAL_H
#define STORE_JOURNAL_H

#include "common/buffer.h"

/* Start it with the first four. The names must outlive it. */
struct journal {
    const char *folder;
    const char *run;
    bool sync;     /* every write waits for the disk */
    int file;      /* -1 until it is open */
    bool torn;     /* once no entry is found: the file is missing, or ends otherwise than a whole one does */
    uint64_t size; /* the bytes read or added since the rewind */
    uint64_t chain;
    struct buffer scratch;
};

/* For reading. It changes no file, and there need be none. */
enum status journal_open(struct journal *journal, struct error *error);
/* Opens it, and makes it if need be. Adding an entry does so too. */
enum status journal_make_file(struct journal *journal, struct error *error);
void journal_close(struct journal *journal);
/* Does nothing if `folder` is empty. */
void journal_remove(const char *folder, const char *run);

/* Goes to the start, for the entries that follow the snapshot before `round`. Any others are as good as gone.
 */
void journal_rewind(struct journal *journal, int64_t round);

/* Replaces `entry` with the next one, and sets `*found`. */
enum status journal_read(struct journal *journal, struct buffer *entry, bool *found, struct error *error);
/* Comes after the last entry that was read or added. */
enum status journal_add(struct journal *journal, const struct buffer *entry, struct error *error);

#endif
