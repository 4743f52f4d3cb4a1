#include "cli/files.h"

#include <errno.h>
#include <sodium.h>
#include <stdarg.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/file.h"

enum status file_path(char path[PATH_MAX], struct error *error, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    int size = vsnprintf(path, PATH_MAX, format, values);
    va_end(values);
    return size < PATH_MAX ? STATUS_OK
                           : error_set(error, STATUS_INVALID, "the path %.60s... is too long", path);
}

enum status file_make_folder(const char *path, struct error *error)
{
    if (!folder_make(path, 0777)) {
        return error_set(error, STATUS_INVALID, "cannot make the folder %s: %s", path, strerror(errno));
    }
    /* Only an attempt tells: access() misjudges root, quotas and network file systems. */
    char partial[PATH_MAX];
    TRY(file_path(partial, error, "%s/.steer-XXXXXX", path));
    int probe = mkstemp(partial);
    if (probe < 0) {
        return error_set(error, STATUS_INVALID, "cannot write in %s: %s", path, strerror(errno));
    }
    close(probe);
    unlink(partial);
    return STATUS_OK;
}

bool file_is_lasting(const char *path)
{
    struct stat about;
    bool descriptor = strncmp(path, "/dev/std", strlen("/dev/std")) == 0 || strstr(path, "/fd/") != NULL;
    return strcmp(path, "-") != 0 && !descriptor && stat(path, &about) == 0 && S_ISREG(about.st_mode);
}

enum status draft_open(const char *folder, const char *name, struct draft *draft, struct error *error)
{
    draft->temporary[0] = '\0';
    TRY(file_path(draft->path, error, "%s%s%s", folder ? folder : "", folder ? "/" : "", name));
    struct stat about;
    bool in_place = lstat(draft->path, &about) == 0 && !S_ISREG(about.st_mode);
    if (!in_place) {
        TRY(file_path(draft->temporary, error, "%s.%08x.part", draft->path, randombytes_random()));
    }
    draft->stream = in_place ? fopen(draft->path, "we") : fopen(draft->temporary, "wxe");
    return draft->stream
               ? STATUS_OK
               : error_set(error, STATUS_INVALID, "cannot write %s: %s", draft->path, strerror(errno));
}

enum status draft_close(struct draft *draft, enum status status, struct error *error)
{
    bool written = !ferror(draft->stream);
    written = fclose(draft->stream) == 0 && written;
    if (!status && (!written || (draft->temporary[0] && rename(draft->temporary, draft->path)))) {
        status = error_set(error, STATUS_FAILED, "cannot write %s: %s", draft->path, strerror(errno));
    }
    if (status && draft->temporary[0]) {
        unlink(draft->temporary);
    }
    return status;
}

enum status file_write(const char *folder, const char *name, const struct buffer *content,
                       struct error *error)
{
    struct draft draft;
    TRY(buffer_status(content, error));
    TRY(draft_open(folder, name, &draft, error));
    fwrite(buffer_text(content), 1, content->size, draft.stream);
    return draft_close(&draft, STATUS_OK, error);
}
