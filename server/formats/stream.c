#include "formats/stream.h"

#include <limits.h>

#include "common/text/text.h"

enum status stream_open(struct stream *stream, const void *bytes, size_t size, struct buffer *storage,
                        struct error *error)
{
    *storage = (struct buffer){0};
    *stream = (struct stream){{size > 0 ? bytes : "", size}, 1};
    if (text_is_decoded(bytes, size)) {
        return STATUS_OK;
    }
    enum status status = text_decode(bytes, size, storage, error);
    stream->rest = (struct span){buffer_text(storage), storage->size};
    return status;
}

struct span stream_take(struct stream *stream, size_t size)
{
    struct span taken = {stream->rest.start, size};
    for (size_t i = 0; i < size; i++) {
        stream->line += taken.start[i] == '\n' && stream->line < INT_MAX;
    }
    stream->rest = span_after(stream->rest, size);
    return taken;
}

void stream_skip_space(struct stream *stream)
{
    for (size_t size; (size = span_space_size(stream->rest)) > 0;) {
        stream_take(stream, size);
    }
}
