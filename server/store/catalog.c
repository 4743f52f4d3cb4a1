#include "store/catalog.h"

#include <string.h>

#include "common/array.h"
#include "common/text/text.h"

static bool is_marked(const struct run_catalog *catalog, int64_t serial, struct store_key *key)
{
    struct run_mark mark = marks_read(catalog->marks, serial);
    if (mark.stage == MARK_KEPT) {
        *key = (struct store_key){.serial = serial};
        memcpy(key->id, mark.id, sizeof mark.id);
    }
    return mark.stage == MARK_KEPT;
}

/* It reads all marks, so it is asked only if the database is in doubt. */
static bool find_mark(const struct run_catalog *catalog, const char *id, struct store_key *key)
{
    bool in_doubt = catalog->tables.database.malformed || catalog->damage_count > 0;
    struct store_key marked;
    for (int64_t serial = in_doubt ? marks_count(catalog->marks) : 0; serial > 0; serial--) {
        if (is_marked(catalog, serial, &marked) && strcmp(marked.id, id) == 0) {
            *key = marked;
            return true;
        }
    }
    return false;
}

/* For a key from the database that has no mark of its own. */
static bool is_void(const struct run_catalog *catalog, const struct store_key *key)
{
    return marks_read(catalog->marks, key->serial).stage == MARK_DELETING ||
           find_mark(catalog, key->id, &(struct store_key){0});
}

enum status catalog_find(struct run_catalog *catalog, const char *id, struct store_key *key,
                         struct error *error)
{
    if (find_mark(catalog, id, key)) {
        return STATUS_OK;
    }
    enum status status = tables_find(&catalog->tables, id, key, error);
    key->serial = strcmp(key->id, id) != 0 || is_void(catalog, key) ? 0 : key->serial;
    return status;
}

enum status catalog_previous(struct run_catalog *catalog, int64_t serial, struct store_key *key,
                             struct error *error)
{
    int64_t last_mark = marks_count(catalog->marks);
    for (;; serial = key->serial - 1) {
        TRY(tables_previous(&catalog->tables, serial, key, error));
        for (int64_t at = serial < last_mark ? serial : last_mark; at >= key->serial; at--) {
            if (is_marked(catalog, at, key)) {
                return STATUS_OK;
            }
        }
        if (key->serial == 0 || !is_void(catalog, key)) {
            return STATUS_OK;
        }
    }
}

const struct run_damage *catalog_damage(const struct run_catalog *catalog, int64_t serial)
{
    for (size_t i = 0; i < catalog->damage_count; i++) {
        if (catalog->damage[i].serial == serial) {
            return &catalog->damage[i];
        }
    }
    return NULL;
}

bool catalog_add_damage(struct run_catalog *catalog, int64_t serial, const char *message)
{
    if (catalog_damage(catalog, serial) != NULL) {
        return false;
    }
    if (array_reserve(catalog->damage, catalog->damage_capacity, catalog->damage_count + 1)) {
        struct run_damage *damage = &catalog->damage[catalog->damage_count++];
        damage->serial = serial;
        text_copy(damage->message, sizeof damage->message, message);
    }
    return true;
}

void catalog_forget_damage(struct run_catalog *catalog, int64_t serial)
{
    const struct run_damage *damage = catalog_damage(catalog, serial);
    if (damage != NULL) {
        catalog->damage[damage - catalog->damage] = catalog->damage[--catalog->damage_count];
    }
}
