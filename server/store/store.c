#include "store/store.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "common/array.h"
#include "store/upkeep.h"

static void lock(struct store *store)
{
    pthread_mutex_lock(&store->lock);
}

/* Passes the status on. */
static enum status unlock(struct store *store, enum status status)
{
    store->malformed = store->catalog.tables.database.malformed;
    pthread_mutex_unlock(&store->lock);
    return status;
}

static enum status open_files(struct store *store, const char *name, struct error *error)
{
    TRY(data_folder_open(name, &store->folder, error));
    const struct data_folder *folder = &store->folder;
    int64_t marks_size = data_folder_size(folder, MARKS_FILE);
    store->marks_are_new = marks_size < 0;
    store->found_log = data_folder_size(folder, DATABASE_FILE "-wal") > 0;
    if (marks_size > 0 && data_folder_size(folder, DATABASE_FILE) >= 0 &&
        data_folder_size(folder, DATABASE_FILE) < 512) {
        return error_set(error, STATUS_FAILED,
                         DATABASE_FILE " is cut short to nothing, though it has held runs: "
                                       "restore a backup, or start with a new folder");
    }
    TRY(tables_open(data_folder_path(folder, DATABASE_FILE).text, store->sync, &store->catalog.tables,
                    error));
    if (folder->name[0] != '\0') {
        store->catalog.marks =
            open(data_folder_path(folder, MARKS_FILE).text, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
        if (store->catalog.marks < 0) {
            return error_set(error, STATUS_FAILED, MARKS_FILE ": %s", strerror(errno));
        }
    }
    return STATUS_OK;
}

enum status store_open(const char *folder, bool sync, struct store_listener listener, struct store **store,
                       struct error *error)
{
    struct store *made = array_new(1, sizeof *made);
    *store = NULL;
    TRY(memory_status(made != NULL, error));
    *made = (struct store){.sync = sync, .listener = listener, .catalog.marks = -1, .reserve_spent = true};
    pthread_mutex_init(&made->lock, NULL);
    struct error cause = {0};
    if (open_files(made, folder, &cause) != STATUS_OK || upkeep_check_runs(made, &cause) != STATUS_OK) {
        made->preserved = true;
        store_close(made);
        return error_set(error, STATUS_FAILED, "cannot use the data folder %s: %s", folder, cause.message);
    }
    store_tidy(made);
    /* Left to a later tidying, by when a loss in a resumed run has been noticed, and the store is preserved.
     */
    made->shrink_pending = upkeep_has_spare_room(made);
    *store = made;
    return STATUS_OK;
}

void store_close(struct store *store)
{
    if (store == NULL) {
        return;
    }
    tables_close(&store->catalog.tables, store->preserved && store->found_log);
    if (store->catalog.marks >= 0) {
        close(store->catalog.marks);
    }
    data_folder_close(&store->folder);
    free(store->catalog.damage);
    pthread_mutex_destroy(&store->lock);
    free(store);
}

void store_tidy(struct store *store)
{
    if (pthread_mutex_trylock(&store->lock) == 0) {
        upkeep_tidy(store);
        unlock(store, STATUS_OK);
    }
}

/* Damage that a write meets is repaired before the next one. */
static enum status end_write(struct store *store, enum status status, struct error *error)
{
    store->refusing = status != STATUS_OK;
    if (status == STATUS_FAILED) {
        status = error->status = STATUS_UNAVAILABLE;
    }
    return unlock(store, status);
}

/* These marks decide whether a run exists, so they must be written, and under `sync` must reach the disk. */
static enum status set_stage(struct store *store, const struct store_key *key, enum mark_stage stage,
                             struct error *error)
{
    int marks = store->catalog.marks;
    return marks < 0 || (marks_write(marks, key, stage, 0, 0) && (!store->sync || fdatasync(marks) == 0))
               ? STATUS_OK
               : error_set(error, STATUS_UNAVAILABLE, "the store failed: the run's mark: %s",
                           strerror(errno));
}

static enum status add_run(struct store *store, struct store_key *key, const struct store_parts *parts,
                           struct error *error)
{
    key->serial = store->last_serial + 1;
    TRY(upkeep_repair(store, error));
    TRY(set_stage(store, key, MARK_CREATING, error));
    TRY(tables_add(&store->catalog.tables, key, parts, error));
    store->last_serial++;
    return STATUS_OK;
}

enum status store_add_run(struct store *store, struct store_key *key, const struct store_parts *parts,
                          struct error *error)
{
    lock(store);
    return end_write(store, add_run(store, key, parts, error), error);
}

enum status store_confirm_run(struct store *store, const struct store_key *key, struct error *error)
{
    lock(store);
    bool unconfirmed = marks_read(store->catalog.marks, key->serial).stage == MARK_CREATING;
    return unlock(store, unconfirmed ? set_stage(store, key, MARK_KEPT, error) : STATUS_OK);
}

enum status store_remove_run(struct store *store, const struct store_key *key, struct error *error)
{
    lock(store);
    enum status status = upkeep_remove(store, key, error);
    return status ? end_write(store, status, error) : unlock(store, status);
}

enum status store_save(struct store *store, const struct store_key *key, const struct store_parts *parts,
                       const struct store_rows *rows, struct error *error)
{
    lock(store);
    enum status status = upkeep_repair(store, error);
    if (status == STATUS_OK) {
        status = tables_save(&store->catalog.tables, key, parts, rows, error);
    }
    return end_write(store, status, error);
}

static enum status refuse_absence(const struct store_key *key, struct error *error)
{
    return error_set(error, STATUS_NOT_FOUND, "there is no run %s", key->id);
}

/* What is missing is no damage if the run has been deleted since it was found. */
static enum status end_read(struct store *store, const struct store_key *key, const struct error *result,
                            struct error *error)
{
    struct store_key listed = *key;
    if (result->status == STATUS_FAILED) {
        catalog_previous(&store->catalog, key->serial, &listed, &(struct error){0});
    }
    if (listed.serial != key->serial) {
        return unlock(store, refuse_absence(key, error));
    }
    enum status status = upkeep_note_read(store, key, result);
    return unlock(store, status ? error_set(error, status, "%s", result->message) : STATUS_OK);
}

enum status store_read_part(struct store *store, const struct store_key *key, enum store_part part,
                            struct buffer *bytes, bool *found, struct error *error)
{
    struct manifest manifest;
    struct error result = {0};
    lock(store);
    tables_read_manifest(&store->catalog.tables, key, &manifest, &result);
    bool listed = manifest.checksums[part] != 0;
    if (found != NULL) {
        *found = listed;
    } else if (!listed) {
        refuse_absence(key, &result);
    }
    if (bytes != NULL) {
        buffer_clear(bytes);
    }
    if (bytes != NULL && listed) {
        tables_read_part(&store->catalog.tables, key, &manifest, part, bytes, &result);
    }
    return end_read(store, key, &result, error);
}

enum status store_read_rows(struct store *store, const struct store_key *key, int64_t round,
                            struct store_rows *rows, struct error *error)
{
    struct manifest manifest;
    struct error result = {0};
    rows->rounds = 0;
    lock(store);
    if (tables_read_manifest(&store->catalog.tables, key, &manifest, &result) == STATUS_OK &&
        manifest.rounds > 0) {
        tables_read_rows(&store->catalog.tables, key, round < manifest.rounds ? round : manifest.rounds, rows,
                         &result);
    }
    return end_read(store, key, &result, error);
}

enum status store_check_run(struct store *store, const struct store_key *key, struct error *error)
{
    lock(store);
    const struct run_damage *damage = catalog_damage(&store->catalog, key->serial);
    return unlock(store, damage ? error_set(error, STATUS_FAILED, "%s", damage->message) : STATUS_OK);
}

enum status store_find_run(struct store *store, const char *id, struct store_key *key, struct error *error)
{
    lock(store);
    return unlock(store, catalog_find(&store->catalog, id, key, error));
}

enum status store_previous_run(struct store *store, int64_t serial, struct store_key *key,
                               struct error *error)
{
    lock(store);
    return unlock(store, catalog_previous(&store->catalog, serial, key, error));
}

void store_mark_progress(struct store *store, const struct store_key *key, struct store_progress progress)
{
    marks_write(store->catalog.marks, key, MARK_KEPT, progress.rounds, progress.steps);
}

bool store_read_progress(struct store *store, const struct store_key *key, struct store_progress *progress)
{
    struct run_mark mark = marks_read(store->catalog.marks, key->serial);
    *progress = (struct store_progress){mark.rounds, mark.steps};
    return mark.stage == MARK_KEPT || mark.stage == MARK_CREATING;
}

void store_preserve(struct store *store)
{
    store->preserved = true;
}

bool store_is_preserved(const struct store *store)
{
    return store->preserved;
}

struct store_health store_health(const struct store *store)
{
    return (struct store_health){data_folder_is_full(&store->folder), store->refusing, store->malformed,
                                 store->catalog.damage_count};
}
