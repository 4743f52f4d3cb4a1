#include "worker/channel.h"

#include <errno.h>
#include <unistd.h>

bool channel_write(int descriptor, const void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t count = write(descriptor, (const char *)bytes + done, size - done);
        if (count < 0 && errno != EINTR) {
            return false;
        }
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

bool channel_read(int descriptor, void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t count = read(descriptor, (char *)bytes + done, size - done);
        if (count == 0 || (count < 0 && errno != EINTR)) {
            return false;
        }
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

bool channel_read_buffer(int descriptor, struct buffer *buffer, size_t size)
{
    void *start = buffer_extend(buffer, size);
    return start != NULL && channel_read(descriptor, start, size);
}
