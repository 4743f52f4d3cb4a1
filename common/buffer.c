#include "common/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "common/array.h"

void buffer_free(struct buffer *buffer)
{
    free(buffer->data);
    *buffer = buffer_make(buffer->maximum);
}

void buffer_clear(struct buffer *buffer)
{
    buffer->size = 0;
    buffer->failed = false;
    if (buffer->data != NULL) {
        buffer->data[0] = '\0';
    }
}

const char *buffer_text(const struct buffer *buffer)
{
    return buffer->data ? buffer->data : "";
}

enum status buffer_status(const struct buffer *buffer, struct error *error)
{
    return buffer->failed ? error_no_memory(error) : STATUS_OK;
}

void *buffer_extend(struct buffer *buffer, size_t size)
{
    if (buffer->failed || size > buffer_room(buffer) ||
        !array_reserve(buffer->data, buffer->capacity, buffer->size + size + 1)) {
        buffer->failed = true;
        return NULL;
    }
    char *start = buffer->data + buffer->size;
    buffer->size += size;
    start[size] = '\0';
    return start;
}

void buffer_append(struct buffer *buffer, const void *bytes, size_t size)
{
    void *start = buffer_extend(buffer, size);
    if (start != NULL && size > 0) {
        memcpy(start, bytes, size);
    }
}

void buffer_append_text(struct buffer *buffer, const char *text)
{
    buffer_append(buffer, text, strlen(text));
}

void buffer_printf(struct buffer *buffer, const char *format, ...)
{
    char small[256];
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(small, sizeof small, format, arguments);
    va_end(arguments);
    if (length < 0) {
        buffer->failed = true;
    } else if ((size_t)length < sizeof small) {
        buffer_append(buffer, small, (size_t)length);
    } else {
        char *start = buffer_extend(buffer, (size_t)length);
        if (start != NULL) {
            va_start(arguments, format);
            vsnprintf(start, (size_t)length + 1, format, arguments);
            va_end(arguments);
        }
    }
}

void buffer_put_u32(struct buffer *buffer, uint32_t value)
{
    buffer_append(buffer, &value, sizeof value);
}

void buffer_put_u64(struct buffer *buffer, uint64_t value)
{
    buffer_append(buffer, &value, sizeof value);
}

void buffer_put_f64(struct buffer *buffer, double value)
{
    buffer_append(buffer, &value, sizeof value);
}

void buffer_put_block(struct buffer *buffer, const void *bytes, size_t size)
{
    buffer_put_u64(buffer, size);
    buffer_append(buffer, bytes, size);
}
