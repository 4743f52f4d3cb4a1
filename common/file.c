#include "common/file.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/text/text.h"

static enum status read_all(int descriptor, const char *path, struct buffer *bytes, struct error *error)
{
    struct stat about;
    if (fstat(descriptor, &about) == 0 && S_ISREG(about.st_mode) &&
        (size_t)about.st_size > buffer_room(bytes)) {
        return STATUS_LIMIT;
    }
    char chunk[1 << 16];
    ssize_t size = 0;
    while (!bytes->failed && (size = read(descriptor, chunk, sizeof chunk)) > 0) {
        if ((size_t)size > buffer_room(bytes)) {
            return STATUS_LIMIT;
        }
        buffer_append(bytes, chunk, (size_t)size);
    }
    return size < 0 ? error_set(error, STATUS_INVALID, "cannot read %s: %s", path, strerror(errno))
                    : buffer_status(bytes, error);
}

enum status file_read(const char *path, struct buffer *bytes, struct error *error)
{
    if (strcmp(path, "-") == 0) {
        return read_all(STDIN_FILENO, "standard input", bytes, error);
    }
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return error_set(error, STATUS_INVALID, "cannot read %s: %s", path, strerror(errno));
    }
    enum status status = read_all(descriptor, path, bytes, error);
    close(descriptor);
    return status;
}

enum status file_read_text(const char *path, size_t most, struct buffer *text, struct error *error)
{
    SCOPED(buffer_free) struct buffer bytes = buffer_make(most);
    struct error cause = {0};
    enum status status = file_read(path, &bytes, error);
    if (status == STATUS_LIMIT) {
        status = error_set(error, STATUS_INVALID, "%s is too large: it may have %zu bytes", path, most);
    } else if (!status && text_decode(buffer_text(&bytes), bytes.size, text, &cause)) {
        status = error_set(error, STATUS_INVALID, "%s: %s", path, cause.message);
    }
    return status;
}

bool folder_make(const char *path, mode_t mode)
{
    char *parent = strdup(path);
    for (char *slash = parent; slash != NULL && *slash != '\0' && (slash = strchr(slash + 1, '/')) != NULL;) {
        if (slash[strspn(slash, "/")] != '\0') {
            *slash = '\0';
            mkdir(parent, 0777);
            *slash = '/';
        }
    }
    free(parent);
    struct stat facts;
    if (mkdir(path, mode) != 0 && (errno != EEXIST || stat(path, &facts) != 0 || !S_ISDIR(facts.st_mode))) {
        errno = errno == EEXIST ? ENOTDIR : errno;
        return false;
    }
    return true;
}
