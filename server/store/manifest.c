#include "store/manifest.h"

#include "common/record.h"
#include "common/text/text.h"

_Static_assert(PART_COUNT <= MANIFEST_PARTS, "every part has its place in the manifest");

static uint64_t sum(const struct store_key *key, int64_t place, int64_t count, const struct buffer *bytes)
{
    const int64_t address[] = {key->serial, place, count};
    uint64_t seed = record_checksum(record_checksum(0, key->id, STORE_ID_LENGTH), address, sizeof address);
    return record_checksum(seed, buffer_text(bytes), bytes->size) | 1;
}

uint64_t manifest_sum_part(const struct store_key *key, int part, const struct buffer *bytes)
{
    return sum(key, part, 0, bytes);
}

int64_t manifest_sum_rows(const struct store_key *key, const struct store_rows *rows)
{
    return (int64_t)sum(key, rows->first_round, rows->rounds, &rows->bytes);
}

uint64_t manifest_sum(const struct store_key *key, struct manifest manifest)
{
    manifest.checksums[PART_MANIFEST] = 0;
    const struct buffer bytes = buffer_view(&manifest, sizeof manifest);
    return manifest_sum_part(key, PART_MANIFEST, &bytes);
}

/* Both functions take the run's serial and id, two numbers, and bytes. */
static struct store_key read_arguments(sqlite3_value **values, struct buffer *bytes)
{
    struct store_key key = {.serial = sqlite3_value_int64(values[0])};
    const char *id = (const char *)sqlite3_value_text(values[1]);
    text_copy(key.id, sizeof key.id, id ? id : "");
    const void *start = sqlite3_value_blob(values[4]);
    *bytes = buffer_view(start, start ? (size_t)sqlite3_value_bytes(values[4]) : 0);
    return key;
}

/* sum_rows(serial, id, first_round, rounds, bytes) */
static void sum_rows(sqlite3_context *context, int count, sqlite3_value **values)
{
    (void)count;
    struct store_rows rows = {sqlite3_value_int64(values[2]), sqlite3_value_int64(values[3]), {0}};
    struct store_key key = read_arguments(values, &rows.bytes);
    sqlite3_result_int64(context, manifest_sum_rows(&key, &rows));
}

/* The aggregate manifest(serial, id, rounds, part, bytes), over a run's parts. */
static void list_part(sqlite3_context *context, int count, sqlite3_value **values)
{
    (void)count;
    struct manifest *manifest = sqlite3_aggregate_context(context, sizeof *manifest);
    struct buffer bytes;
    struct store_key key = read_arguments(values, &bytes);
    int part = sqlite3_value_int(values[3]);
    if (manifest == NULL) {
        sqlite3_result_error_nomem(context);
    } else if (part > PART_MANIFEST && part < PART_COUNT) {
        manifest->rounds = sqlite3_value_int64(values[2]);
        manifest->checksums[part] = manifest_sum_part(&key, part, &bytes);
        manifest->checksums[PART_MANIFEST] = manifest_sum(&key, *manifest);
    }
}

static void give_manifest(sqlite3_context *context)
{
    const struct manifest *manifest = sqlite3_aggregate_context(context, sizeof *manifest);
    // NOLINTNEXTLINE(performance-no-int-to-ptr): SQLITE_TRANSIENT is such a cast
    sqlite3_result_blob(context, manifest, sizeof *manifest, SQLITE_TRANSIENT);
}

bool manifest_define_functions(sqlite3 *connection)
{
    return sqlite3_create_function(connection, "sum_rows", 5, SQLITE_UTF8, NULL, sum_rows, NULL, NULL) ==
               SQLITE_OK &&
           sqlite3_create_function(connection, "manifest", 5, SQLITE_UTF8, NULL, NULL, list_part,
                                   give_manifest) == SQLITE_OK;
}
