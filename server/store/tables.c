#include "store/tables.h"

#include <inttypes.h>
#include <string.h>

#include "common/array.h"

enum tables_query {
    ADD_RUN,
    PUT_PART,
    ADD_ROWS,
    DROP_RUN,
    DROP_PARTS,
    DROP_PART,
    DROP_ROWS,
    DROP_SOME_ROWS,
    GET_PART,
    GET_ROWS,
    FIND_RUN,
    PREVIOUS_RUN,
    QUERY_COUNT,
};

_Static_assert(QUERY_COUNT <= TABLES_MOST_QUERIES, "every query has its statement");

/* ?1 is a run, ?2 to ?4 are numbers, and ?5 is bytes. */
static const char *const queries[] = {
    [ADD_RUN] = "INSERT INTO runs (serial, id) VALUES (?1, CAST(?5 AS TEXT))",
    [PUT_PART] = "REPLACE INTO parts VALUES (?1, ?2, ?5)",
    [ADD_ROWS] = "INSERT INTO ledger VALUES (?1, ?2, ?3, ?5, ?4)",
    [DROP_RUN] = "DELETE FROM runs WHERE serial = ?1",
    [DROP_PARTS] = "DELETE FROM parts WHERE run = ?1",
    [DROP_PART] = "DELETE FROM parts WHERE run = ?1 AND part = ?2",
    [DROP_ROWS] = "DELETE FROM ledger WHERE run = ?1 AND first_round >= ?2",
    [DROP_SOME_ROWS] = "DELETE FROM ledger WHERE rowid IN (SELECT rowid FROM ledger WHERE run = ?1 LIMIT 8)",
    [GET_PART] = "SELECT bytes FROM parts WHERE run = ?1 AND part = ?2",
    [GET_ROWS] =
        ("SELECT bytes, first_round, rounds, checksum FROM ledger WHERE run = ?1 AND first_round <= ?2 "
         "ORDER BY first_round DESC LIMIT 1"),
    [FIND_RUN] = "SELECT id, serial FROM runs WHERE id = CAST(?5 AS TEXT)",
    [PREVIOUS_RUN] = "SELECT id, serial FROM runs WHERE serial <= ?1 ORDER BY serial DESC LIMIT 1",
};

static const char *const part_names[PART_COUNT] = {
    "list of parts",    "settings",          "seats' tokens", "game",
    "solution",         "snapshot",          "last replies",  "summary",
    "idempotency key",  "list of rollbacks", "outcomes",      "learners' names",
    "built-in learners"};

/* A query's parameters, and the columns of its first row. */
struct query_call {
    int64_t numbers[4];
    const struct buffer *bytes;
    struct buffer *column; /* NULL for a query that gives no row */
    int64_t columns[3];
    bool found;
};

enum status tables_open(const char *path, bool sync, struct run_tables *tables, struct error *error)
{
    *tables = (struct run_tables){0};
    TRY(database_open(path, sync, &tables->database, error));
    for (size_t query = 0; query < QUERY_COUNT; query++) {
        if (sqlite3_prepare_v2(tables->database.connection, queries[query], -1, &tables->statements[query],
                               NULL)) {
            return database_error(&tables->database, error);
        }
    }
    return STATUS_OK;
}

void tables_close(struct run_tables *tables, bool as_found)
{
    for (size_t query = 0; query < QUERY_COUNT; query++) {
        sqlite3_finalize(tables->statements[query]);
        tables->statements[query] = NULL;
    }
    database_close(&tables->database, as_found);
}

static enum status perform(struct run_tables *tables, enum tables_query query, struct query_call *call,
                           struct error *error)
{
    sqlite3_stmt *statement = tables->statements[query];
    if (statement == NULL) {
        return error_set(error, STATUS_UNAVAILABLE,
                         "the store failed: its database could not be opened again");
    }
    for (int i = 0; i < (int)ARRAY_LENGTH(call->numbers) && i < sqlite3_bind_parameter_count(statement);
         i++) {
        sqlite3_bind_int64(statement, i + 1, call->numbers[i]);
    }
    int code = call->bytes ? sqlite3_bind_blob64(statement, 5, buffer_text(call->bytes), call->bytes->size,
                                                 SQLITE_STATIC)
                           : SQLITE_OK;
    code = code == SQLITE_OK ? sqlite3_step(statement) : code;
    enum status status =
        code == SQLITE_ROW || code == SQLITE_DONE ? STATUS_OK : database_error(&tables->database, error);
    call->found = code == SQLITE_ROW;
    if (call->column != NULL) {
        buffer_clear(call->column);
    }
    if (call->column != NULL && call->found) {
        const void *bytes = sqlite3_column_blob(statement, 0);
        buffer_append(call->column, bytes, (size_t)sqlite3_column_bytes(statement, 0));
        for (int i = 1; i < sqlite3_column_count(statement); i++) {
            call->columns[i - 1] = sqlite3_column_int64(statement, i);
        }
        status = buffer_status(call->column, error);
    }
    sqlite3_reset(statement);
    sqlite3_clear_bindings(statement);
    return status;
}

/* Reading */

/* A query that meets damage finds nothing, which the caller's check then refuses. */
static enum status look_up(struct run_tables *tables, enum tables_query query, struct query_call *call,
                           struct error *error)
{
    struct error cause = {0};
    enum status status = perform(tables, query, call, &cause);
    return status == STATUS_OK || status == STATUS_FAILED ? STATUS_OK
                                                          : error_set(error, status, "%s", cause.message);
}

static enum status refuse(const struct store_key *key, const char *piece, bool found, struct error *error)
{
    return error_set(error, STATUS_FAILED, "run %s is damaged in the store: %s its %s", key->id,
                     found ? "the checksum does not match" : "nothing is left of", piece);
}

enum status tables_read_manifest(struct run_tables *tables, const struct store_key *key,
                                 struct manifest *manifest, struct error *error)
{
    SCOPED(buffer_free) struct buffer bytes = {0};
    struct query_call call = {.numbers = {key->serial, PART_MANIFEST}, .column = &bytes};
    *manifest = (struct manifest){0};
    TRY(look_up(tables, GET_PART, &call, error));
    if (bytes.size == sizeof *manifest) {
        memcpy(manifest, bytes.data, sizeof *manifest);
    }
    if (manifest->checksums[PART_MANIFEST] != manifest_sum(key, *manifest)) {
        *manifest = (struct manifest){0};
        return refuse(key, part_names[PART_MANIFEST], call.found, error);
    }
    return STATUS_OK;
}

enum status tables_read_part(struct run_tables *tables, const struct store_key *key,
                             const struct manifest *manifest, enum store_part part, struct buffer *bytes,
                             struct error *error)
{
    struct query_call call = {.numbers = {key->serial, part}, .column = bytes};
    TRY(look_up(tables, GET_PART, &call, error));
    if (!call.found || manifest->checksums[part] != manifest_sum_part(key, part, bytes)) {
        buffer_clear(bytes);
        return refuse(key, part_names[part], call.found, error);
    }
    return STATUS_OK;
}

enum status tables_read_rows(struct run_tables *tables, const struct store_key *key, int64_t round,
                             struct store_rows *rows, struct error *error)
{
    struct query_call call = {.numbers = {key->serial, round}, .column = &rows->bytes};
    rows->rounds = 0;
    TRY(look_up(tables, GET_ROWS, &call, error));
    rows->first_round = call.columns[0];
    rows->rounds = call.columns[1];
    bool matches = call.found && call.columns[2] == manifest_sum_rows(key, rows);
    if (!matches || !store_rows_hold(rows, round)) {
        char piece[48];
        snprintf(piece, sizeof piece, "ledger at round %" PRId64, round);
        rows->rounds = 0;
        return refuse(key, piece, call.found && !matches, error);
    }
    return STATUS_OK;
}

static enum status read_key(struct run_tables *tables, enum tables_query query, struct query_call call,
                            struct store_key *key, struct error *error)
{
    SCOPED(buffer_free) struct buffer id = {0};
    call.column = &id;
    enum status status = look_up(tables, query, &call, error);
    *key = (struct store_key){.serial = call.columns[0] > 0 ? call.columns[0] : 0};
    for (size_t i = 0; i < STORE_ID_LENGTH; i++) {
        key->id[i] =
            (char)(i < id.size && id.data[i] != '\0' && strchr("0123456789abcdef", id.data[i]) ? id.data[i]
                                                                                               : '0');
    }
    return status;
}

enum status tables_find(struct run_tables *tables, const char *id, struct store_key *key, struct error *error)
{
    const struct buffer text = buffer_view(id, strlen(id));
    return read_key(tables, FIND_RUN, (struct query_call){.bytes = &text}, key, error);
}

enum status tables_previous(struct run_tables *tables, int64_t serial, struct store_key *key,
                            struct error *error)
{
    enum status status = read_key(tables, PREVIOUS_RUN, (struct query_call){.numbers = {serial}}, key, error);
    key->serial = key->serial <= serial ? key->serial : 0;
    return status;
}

/* Writing */

static enum status begin(struct run_tables *tables, struct error *error)
{
    return tables->database.malformed || tables->database.connection == NULL
               ? error_set(error, STATUS_UNAVAILABLE, "the store failed: its database is damaged")
               : database_execute(&tables->database, "BEGIN IMMEDIATE", error);
}

/* Follows every `begin`, with the result so far. */
static enum status end(struct run_tables *tables, enum status status, struct error *error)
{
    sqlite3 *connection = tables->database.connection;
    if (status == STATUS_OK) {
        status = database_commit(&tables->database, error);
    }
    if (connection != NULL && !sqlite3_get_autocommit(connection)) {
        sqlite3_exec(connection, "ROLLBACK", NULL, NULL, NULL);
    }
    return status;
}

static enum status put_part(struct run_tables *tables, const struct store_key *key, int part,
                            const struct buffer *bytes, struct error *error)
{
    TRY(buffer_status(bytes, error));
    return perform(tables, PUT_PART, &(struct query_call){.numbers = {key->serial, part}, .bytes = bytes},
                   error);
}

/* Any rows from there on are left from a history that was rolled back. */
static enum status put_rows(struct run_tables *tables, const struct store_key *key,
                            const struct store_rows *rows, struct error *error)
{
    struct query_call call = {
        .numbers = {key->serial, rows->first_round, rows->rounds, manifest_sum_rows(key, rows)},
        .bytes = &rows->bytes};
    TRY(perform(tables, DROP_ROWS, &(struct query_call){.numbers = {key->serial, rows->first_round}}, error));
    return perform(tables, ADD_ROWS, &call, error);
}

/* Also writes the manifest, with these parts in it. */
static enum status put_parts(struct run_tables *tables, const struct store_key *key, struct manifest manifest,
                             const struct store_parts *parts, struct error *error)
{
    for (int part = PART_MANIFEST + 1; part < PART_COUNT; part++) {
        if (parts->bytes[part] != NULL) {
            manifest.checksums[part] = manifest_sum_part(key, part, parts->bytes[part]);
            TRY(put_part(tables, key, part, parts->bytes[part], error));
        }
    }
    manifest.checksums[PART_MANIFEST] = manifest_sum(key, manifest);
    const struct buffer bytes = buffer_view(&manifest, sizeof manifest);
    return put_part(tables, key, PART_MANIFEST, &bytes, error);
}

static enum status begin_run(struct run_tables *tables, const struct store_key *key, struct error *error)
{
    const struct buffer id = buffer_view(key->id, STORE_ID_LENGTH);
    TRY(begin(tables, error));
    return perform(tables, ADD_RUN, &(struct query_call){.numbers = {key->serial}, .bytes = &id}, error);
}

enum status tables_add(struct run_tables *tables, const struct store_key *key,
                       const struct store_parts *parts, struct error *error)
{
    enum status status = begin_run(tables, key, error);
    if (status == STATUS_OK) {
        status = put_parts(tables, key, (struct manifest){0}, parts, error);
    }
    return end(tables, status, error);
}

static enum status drop_part(struct run_tables *tables, const struct store_key *key,
                             struct manifest *manifest, enum store_part part, struct error *error)
{
    manifest->checksums[part] = 0;
    return perform(tables, DROP_PART, &(struct query_call){.numbers = {key->serial, part}}, error);
}

static enum status save(struct run_tables *tables, const struct store_key *key,
                        const struct store_parts *parts, const struct store_rows *rows, struct error *error)
{
    struct manifest manifest = {0};
    TRY(begin(tables, error));
    TRY(tables_read_manifest(tables, key, &manifest, error));
    if (parts->bytes[PART_ENDING] != NULL) {
        TRY(drop_part(tables, key, &manifest, PART_SNAPSHOT, error));
        TRY(drop_part(tables, key, &manifest, PART_HOSTED, error));
    }
    if (parts->bytes[PART_REQUEST] != NULL) {
        TRY(drop_part(tables, key, &manifest, PART_ENDING, error));
    }
    if (rows != NULL && rows->rounds > 0) {
        manifest.rounds = rows->first_round + rows->rounds - 1;
        TRY(put_rows(tables, key, rows, error));
    }
    return put_parts(tables, key, manifest, parts, error);
}

enum status tables_save(struct run_tables *tables, const struct store_key *key,
                        const struct store_parts *parts, const struct store_rows *rows, struct error *error)
{
    return end(tables, save(tables, key, parts, rows, error), error);
}

enum status tables_remove(struct run_tables *tables, int64_t serial, struct error *error)
{
    static const enum tables_query drops[] = {DROP_RUN, DROP_PARTS, DROP_ROWS};
    enum status status = begin(tables, error);
    for (size_t i = 0; status == STATUS_OK && i < ARRAY_LENGTH(drops); i++) {
        status = perform(tables, drops[i], &(struct query_call){.numbers = {serial, INT64_MIN}}, error);
    }
    return end(tables, status, error);
}

enum status tables_trim(struct run_tables *tables, int64_t serial, bool *found, struct error *error)
{
    enum status status = begin(tables, error);
    if (status == STATUS_OK) {
        status = perform(tables, DROP_SOME_ROWS, &(struct query_call){.numbers = {serial}}, error);
    }
    *found = status == STATUS_OK && sqlite3_changes(tables->database.connection) > 0;
    return end(tables, status, error);
}

static enum status read_whole(struct run_tables *tables, const struct store_key *key, struct run_tables *copy,
                              struct store_rows *rows, struct error *error)
{
    struct manifest manifest;
    TRY(tables_read_manifest(tables, key, &manifest, error));
    TRY(copy ? begin_run(copy, key, error) : STATUS_OK);
    for (enum store_part part = PART_MANIFEST + 1; part < PART_COUNT; part++) {
        if (manifest.checksums[part] != 0) {
            TRY(tables_read_part(tables, key, &manifest, part, &rows->bytes, error));
            TRY(copy ? put_part(copy, key, part, &rows->bytes, error) : STATUS_OK);
        }
    }
    for (int64_t round = 1; round <= manifest.rounds; round = rows->first_round + rows->rounds) {
        TRY(tables_read_rows(tables, key, round, rows, error));
        TRY(copy ? put_rows(copy, key, rows, error) : STATUS_OK);
    }
    return copy ? put_parts(copy, key, manifest, &(struct store_parts){0}, error) : STATUS_OK;
}

enum status tables_read_whole(struct run_tables *tables, const struct store_key *key, struct run_tables *copy,
                              struct error *error)
{
    SCOPED(store_rows_free) struct store_rows rows = {0};
    enum status status = read_whole(tables, key, copy, &rows, error);
    return copy ? end(copy, status, error) : status;
}
