#include "common/record.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/rng.h"

/* A sum of independent terms, so that the processor can work on several words at once. */
uint64_t record_checksum(uint64_t seed, const void *bytes, size_t size)
{
    uint64_t key = rng_make(seed, size).state; /* differs for each position */
    const uint64_t stride = rng_mix(1) | 1;
    uint64_t sum = 0;
    uint64_t word = 0;
    const char *next = bytes;
    for (; size >= sizeof word; size -= sizeof word, next += sizeof word) {
        memcpy(&word, next, sizeof word);
        sum += rng_mix(word ^ (key += stride));
    }
    word = 0;
    if (size > 0) {
        memcpy(&word, next, size);
    }
    return sum + rng_mix(word ^ (key + stride));
}

bool record_write(int file, const void *bytes, size_t size, uint64_t offset)
{
    for (size_t done = 0; done < size;) {
        ssize_t written = pwrite(file, (const char *)bytes + done, size - done, (off_t)(offset + done));
        if (written < 0 && errno != EINTR) {
            return false;
        }
        done += written > 0 ? (size_t)written : 0;
    }
    return true;
}

bool record_read(int file, uint64_t offset, uint64_t size, struct buffer *record)
{
    struct stat facts;
    errno = 0;
    buffer_clear(record);
    if (fstat(file, &facts) != 0 || offset > (uint64_t)facts.st_size ||
        size > (uint64_t)facts.st_size - offset) {
        return false;
    }
    char *bytes = buffer_extend(record, size);
    errno = bytes ? 0 : ENOMEM;
    for (size_t done = 0; bytes != NULL && done < size;) {
        ssize_t count = pread(file, bytes + done, size - done, (off_t)(offset + done));
        if (count <= 0) {
            return false;
        }
        done += (size_t)count;
    }
    return bytes != NULL;
}
