/* Records in plain files, which a crash may leave half written. */
#ifndef COMMON_RECORD_H
#define COMMON_RECORD_H

#include "common/buffer.h"

/* Tells damage, not forgery. Stored files hold it, so it never changes. */
uint64_t record_checksum(uint64_t seed, const void *bytes, size_t size);

/* False, with errno set, unless all was written. */
bool record_write(int file, const void *bytes, size_t size, uint64_t offset);

/* Replaces `record` with that part of the file. False if the file is shorter, with errno 0, or on failure. */
bool record_read(int file, uint64_t offset, uint64_t size, struct buffer *record);

#endif
