/* A file that holds one record, which is replaced many times a second. If the process is killed at any
 * moment, the file gives the last record whose writing had returned, or the next. After a power cut it may
 * give one that is up to CHECKPOINT_SYNC_SECONDS older. */
#ifndef LEARNER_CHECKPOINT_H
#define LEARNER_CHECKPOINT_H

#include "common/buffer.h"

#define CHECKPOINT_SYNC_SECONDS 10

struct checkpoint;

/* Makes the file if it is missing or empty, locks it, and replaces `record` with its record, which may be
 * empty. Refuses any other kind of file, and leaves it alone. The caller closes it whatever the result. */
enum status checkpoint_open(const char *path, struct checkpoint **checkpoint, struct buffer *record,
                            struct error *error);
/* Also takes NULL. */
void checkpoint_close(struct checkpoint *checkpoint);

enum status checkpoint_write(struct checkpoint *checkpoint, const struct buffer *record, struct error *error);

#endif
