/* A file is the BLAKE2b digest of a stored solution, and then that solution. */
#include "worker/cache.h"

#include <fcntl.h>
#include <limits.h>
#include <sodium.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "worker/channel.h"

int cache_open(const char *folder, const struct request *request)
{
    char name[2 * REQUEST_DIGEST_SIZE + 1];
    char path[PATH_MAX];
    sodium_bin2hex(name, sizeof name, request->problem_digest, REQUEST_DIGEST_SIZE);
    if (folder[0] == '\0' ||
        snprintf(path, sizeof path, "%s/%s.solution", folder, name) >= (int)sizeof path) {
        return -1;
    }
    int file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (file >= 0) {
        flock(file, LOCK_EX);
    }
    return file;
}

static void digest_of(const struct buffer *bytes, unsigned char digest[crypto_generichash_BYTES])
{
    crypto_generichash(digest, crypto_generichash_BYTES, (const unsigned char *)bytes->data, bytes->size,
                       NULL, 0);
}

bool cache_read(int file, const struct game_outline *game, struct buffer *bytes)
{
    unsigned char stored[crypto_generichash_BYTES];
    unsigned char digest[crypto_generichash_BYTES];
    struct stat facts;
    bool whole = file >= 0 && fstat(file, &facts) == 0 && channel_read(file, stored, sizeof stored) &&
                 channel_read_buffer(file, bytes, (size_t)facts.st_size - sizeof stored);
    if (whole) {
        struct cursor cursor = cursor_make(bytes->data, bytes->size);
        SCOPED(solution_free) struct solution solution = {0};
        struct error error = {0};
        digest_of(bytes, digest);
        whole = memcmp(stored, digest, sizeof digest) == 0 &&
                solution_load(&cursor, game, &solution, &error) == STATUS_OK;
    }
    if (!whole) {
        buffer_clear(bytes);
    }
    return whole;
}

void cache_write(int file, const struct buffer *bytes)
{
    unsigned char digest[crypto_generichash_BYTES];
    digest_of(bytes, digest);
    if (file >= 0 && ftruncate(file, 0) == 0 && lseek(file, 0, SEEK_SET) == 0 &&
        channel_write(file, digest, sizeof digest)) {
        channel_write(file, bytes->data, bytes->size);
    }
}
