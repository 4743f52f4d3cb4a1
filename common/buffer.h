/* A growing byte string with a maximum, and a cursor that reads one back.
 *
 * Failure is sticky in both, so a run of calls needs one check at its end. Numbers are stored little-endian,
 * as the wire and the store define them. */
#ifndef COMMON_BUFFER_H
#define COMMON_BUFFER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "common/error.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "arrays of numbers are copied as they are");

/* The maximum for a buffer whose content is already bounded by other limits. */
#define BUFFER_LARGE ((size_t)PTRDIFF_MAX >> 1)

/* Start it as {0}, or with buffer_make. */
struct buffer {
    char *data; /* NULL, or followed by a NUL */
    size_t size;
    size_t capacity;
    size_t maximum; /* 0 stands for BUFFER_LARGE */
    bool failed;    /* the maximum was passed or memory ran out; later writes do nothing */
};

static inline struct buffer buffer_make(size_t maximum)
{
    return (struct buffer){.maximum = maximum};
}

static inline size_t buffer_room(const struct buffer *buffer)
{
    return (buffer->maximum ? buffer->maximum : BUFFER_LARGE) - buffer->size;
}

/* Somebody else's bytes, to pass as a `const struct buffer *`. No NUL need follow them. */
static inline struct buffer buffer_view(const void *bytes, size_t size)
{
    return (struct buffer){.data = (char *)bytes, .size = size};
}

/* Both leave it empty and usable; clearing keeps the memory. */
void buffer_free(struct buffer *buffer);
void buffer_clear(struct buffer *buffer);

/* The content as a C string, never NULL. */
const char *buffer_text(const struct buffer *buffer);
/* STATUS_NO_MEMORY if a write has failed. */
enum status buffer_status(const struct buffer *buffer, struct error *error);

/* Adds `size` bytes for the caller to fill. NULL on failure. */
void *buffer_extend(struct buffer *buffer, size_t size);
void buffer_append(struct buffer *buffer, const void *bytes, size_t size);
void buffer_append_text(struct buffer *buffer, const char *text);
__attribute__((format(printf, 2, 3))) void buffer_printf(struct buffer *buffer, const char *format, ...);
void buffer_put_u32(struct buffer *buffer, uint32_t value);
void buffer_put_u64(struct buffer *buffer, uint64_t value);
void buffer_put_f64(struct buffer *buffer, double value);
/* The size as a u64, then the bytes. */
void buffer_put_block(struct buffer *buffer, const void *bytes, size_t size);

struct cursor {
    const char *next;
    size_t left;
    bool failed; /* a read went past the end; it and later reads give zeros */
};

static inline struct cursor cursor_make(const void *bytes, size_t size)
{
    return (struct cursor){.next = bytes, .left = size};
}

static inline void cursor_read(struct cursor *cursor, void *bytes, size_t size)
{
    if (size == 0) {
        return;
    }
    if (cursor->failed || size > cursor->left) {
        cursor->failed = true;
        memset(bytes, 0, size);
        return;
    }
    memcpy(bytes, cursor->next, size);
    cursor->next += size;
    cursor->left -= size;
}

static inline uint32_t cursor_u32(struct cursor *cursor)
{
    uint32_t value = 0;
    cursor_read(cursor, &value, sizeof value);
    return value;
}

static inline uint64_t cursor_u64(struct cursor *cursor)
{
    uint64_t value = 0;
    cursor_read(cursor, &value, sizeof value);
    return value;
}

static inline double cursor_f64(struct cursor *cursor)
{
    double value = 0;
    cursor_read(cursor, &value, sizeof value);
    return value;
}

/* A cursor over what buffer_put_block wrote. */
static inline struct cursor cursor_block(struct cursor *cursor)
{
    uint64_t size = cursor_u64(cursor);
    if (cursor->failed || size > cursor->left) {
        cursor->failed = true;
        return (struct cursor){"", 0, true};
    }
    cursor->next += size;
    cursor->left -= size;
    return (struct cursor){cursor->next - size, size, false};
}

#endif
