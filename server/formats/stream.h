/* A file's text, decoded, with the number of the line that has been reached. */
#ifndef FORMATS_STREAM_H
#define FORMATS_STREAM_H

#include "common/buffer.h"
#include "common/text/span.h"

/* A copy is a bookmark. */
struct stream {
    struct span rest;
    int line; /* from 1 */
};

/* The stream reads `bytes` in place where it can, and else from `storage`. Both must outlive it, and the
 * caller frees `storage` even on failure. */
enum status stream_open(struct stream *stream, const void *bytes, size_t size, struct buffer *storage,
                        struct error *error);

/* Moves past the next `size` bytes, and returns them. */
struct span stream_take(struct stream *stream, size_t size);

void stream_skip_space(struct stream *stream);

#endif
