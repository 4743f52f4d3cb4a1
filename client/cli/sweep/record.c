#include "cli/sweep/record.h"

#include <errno.h>
#include <fcntl.h>
#include <sodium.h>
#include <sys/file.h>
#include <unistd.h>

#include "cli/files.h"
#include "protocol/document.h"
#include "protocol/fields.h"

enum {
    RECORD_VERSION = 1
};

enum status record_name(json_t *body, json_t *purpose, struct record_name *name, struct error *error)
{
    json_auto_t *asked = json_pack("[O, O?]", body, purpose);
    SCOPED(buffer_free) struct buffer text = {0};
    document_write(asked, JSON_COMPACT | JSON_SORT_KEYS, &text);
    unsigned char hash[crypto_generichash_BYTES_MIN];
    crypto_generichash(hash, sizeof hash, (const unsigned char *)buffer_text(&text), text.size, NULL, 0);
    sodium_bin2hex(name->text, sizeof name->text, hash, sizeof name->text / 2);
    return buffer_status(&text, error);
}

/* Empty, and so no file's, if it is too long. */
static const char *locate(char path[PATH_MAX], const char *folder, const char *name, const char *suffix)
{
    struct error ignored = {0};
    return file_path(path, &ignored, "%s/%s.%s", folder, name, suffix) ? "" : path;
}

bool record_exists(const char *folder, const char *name)
{
    char path[PATH_MAX];
    return access(locate(path, folder, name, "json"), F_OK) == 0;
}

json_t *record_load(const char *folder, const char *name)
{
    char path[PATH_MAX];
    json_t *record = json_load_file(locate(path, folder, name, "json"), 0, NULL);
    if (field_integer(record, "version") != RECORD_VERSION) {
        json_decref(record);
        return NULL;
    }
    return record;
}

enum status record_save(const char *folder, const char *name, json_t *record, struct error *error)
{
    if (json_object_set_new(record, "version", json_integer(RECORD_VERSION))) {
        return error_no_memory(error);
    }
    char path[PATH_MAX];
    SCOPED(buffer_free) struct buffer text = {0};
    document_write(record, JSON_COMPACT, &text);
    return file_write(NULL, locate(path, folder, name, "json"), &text, error);
}

void record_remove(const char *folder, const char *name)
{
    char path[PATH_MAX];
    unlink(locate(path, folder, name, "json"));
}

int record_lock(const char *folder, const char *name)
{
    char path[PATH_MAX];
    int descriptor = open(locate(path, folder, name, "lock"), O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    /* On a file system without locks, work may be done twice, which does no harm. */
    if (descriptor >= 0 && flock(descriptor, LOCK_EX | LOCK_NB) && errno == EWOULDBLOCK) {
        close(descriptor);
        return -1;
    }
    return descriptor;
}
