#include "service/requests/results.h"

#include <inttypes.h>

#include "protocol/document.h"
#include "run/describe.h"
#include "run/plays_table.h"
#include "service/requests/inspect.h"
#include "service/state/status.h"
#include "service/storage/persist.h"
#include "service/storage/restore.h"

/* A page of the list ends with the run that takes it past this. As JSON values it takes several times more.
 */
#define LIST_PAGE_BYTES ((size_t)4 << 20)
/* The account of play lists no more nodes than have so many payoffs among them. */
#define MOST_PLAY_PAYOFFS 500000

enum status service_list(struct service *service, int64_t from, int64_t limit, json_t **document,
                         struct error *error)
{
    json_t *runs = json_array();
    json_t *unreadable = json_array();
    struct store_key key = {0};
    enum status status = store_previous_run(service->store, from, &key, error);
    size_t bytes = 0;
    for (; status == STATUS_OK && key.serial != 0 && limit > 0 && bytes < LIST_PAGE_BYTES; limit--) {
        struct run *run = NULL;
        struct error gone = {0};
        service_find(service, key.id, &run, &gone);
        if (run != NULL && run->facts == NULL) {
            document_append(&unreadable,
                            json_pack("{s:s, s:s}", "id", key.id, "detail", run->damage.message));
        } else if (run != NULL) {
            json_t *described = NULL;
            run_describe(run, 0, &described, &gone);
            bytes += json_dumpb(described, NULL, 0, JSON_INDENT(2));
            document_append(&runs, described);
        }
        run_release(run);
        status = store_previous_run(service->store, key.serial - 1, &key, error);
    }
    *document = json_pack("{s:o, s:o, s:o}", "runs", runs, "unreadable", unreadable, "next",
                          key.serial ? json_integer(key.serial) : json_null());
    return status;
}

enum status run_read_equilibrium(struct run *run, const struct equilibrium_detail *detail, struct wait *wait,
                                 json_t **document, struct error *error)
{
    pthread_mutex_lock(&run->lock);
    enum status status = run_await_solve(run, wait, error);
    pthread_mutex_unlock(&run->lock);
    if (status != STATUS_OK || wait->expired) {
        return status;
    }
    SCOPED(request_end_scope) struct request *request = NULL;
    SCOPED(solution_free) struct solution solution = {0};
    bool reused = false;
    TRY(run_read_request(run, &request, error));
    TRY(run_read_solution(run, &request->problem.game, &solution, &reused, error));
    if (request->problem.profile == NULL &&
        (request->problem.concept_info == NULL || !solution_exists(&solution))) {
        return error_set(error, STATUS_CONFLICT, "this run has no equilibrium: %s",
                         request->problem.concept_info
                             ? "it steers online, and the optimum was too large to solve"
                             : "its concept is none");
    }
    *document = describe_equilibrium(request, &solution, reused, detail);
    return STATUS_OK;
}

enum status run_read_outcomes(struct run *run, bool csv, struct wait *wait, struct buffer *text,
                              struct error *error)
{
    SCOPED(inspection_close) struct inspection inspection = {0};
    return inspection_open(&inspection, run, true, wait, error)
               ? account_outcomes(inspection.engine, csv, text, error)
               : error->status;
}

enum status run_read_play(struct run *run, int64_t most_nodes, struct wait *wait, struct buffer *text,
                          struct error *error)
{
    SCOPED(inspection_close) struct inspection inspection = {0};
    if (inspection_open(&inspection, run, true, wait, error)) {
        int64_t room = 1 + MOST_PLAY_PAYOFFS / inspection.engine->players;
        account_play(inspection.engine, most_nodes < room ? most_nodes : room, text, error);
    }
    return error->status;
}

/* Gets rows that hold `round`, or the last rows if it is past the end. */
static enum status read_rows(struct run *run, int64_t round, struct store_rows *rows, struct error *error)
{
    pthread_mutex_lock(&run->lock);
    bool in_memory = run->storage.rows.rounds > 0 && round >= run->storage.rows.first_round;
    enum status status = in_memory ? run_copy_rows(run, rows, error) : STATUS_OK;
    pthread_mutex_unlock(&run->lock);
    return in_memory ? status : store_read_rows(run->service->store, &run->key, round, rows, error);
}

/* Sets `*more` if moves of later rounds were recorded. */
static enum status gather_plays(struct run *run, struct plays_page *page, bool *more, struct error *error)
{
    SCOPED(store_rows_free) struct store_rows rows = {0};
    for (int64_t round = page->first; !*more; round = rows.first_round + rows.rounds) {
        TRY(read_rows(run, round, &rows, error));
        size_t ledger = (size_t)rows.rounds * ledger_stored_size(run->columns);
        if (!store_rows_hold(&rows, round) || rows.bytes.size <= ledger) {
            return STATUS_OK;
        }
        *more = plays_page_add(page, cursor_make(rows.bytes.data + ledger, rows.bytes.size - ledger));
    }
    return STATUS_OK;
}

enum status run_read_plays(struct run *run, int64_t from, int64_t limit, struct wait *wait,
                           struct buffer *text, int64_t *next, struct error *error)
{
    if (!json_is_true(json_object_get(json_object_get(run->facts, "settings"), "record"))) {
        return error_set(error, STATUS_CONFLICT,
                         "this run kept no moves; --record (record in a request) keeps them");
    }
    struct plays_page page = {.first = from, .last = from + limit - 1};
    bool more = false;
    if (gather_plays(run, &page, &more, error) == STATUS_OK) {
        SCOPED(inspection_close) struct inspection inspection = {0};
        if (inspection_open(&inspection, run, false, wait, error)) {
            plays_page_write(&page, inspection.engine, text, error);
        }
    }
    *next = more ? page.last + 1 : 0;
    buffer_free(&page.rounds);
    return error->status;
}

enum status run_read_ledger(struct run *run, const struct ledger_query *query, struct buffer *text,
                            int64_t *next, struct error *error)
{
    if (run->damage.status != STATUS_OK) {
        return error_set(error, STATUS_FAILED, "%s", run->damage.message);
    }
    if (query->players && run->columns.players == LEDGER_TOTALS) {
        return error_set(
            error, STATUS_CONFLICT,
            "this run's ledger has totals; --ledger seats (ledger in a request) keeps each seat's rounds");
    }
    SCOPED(store_rows_free) struct store_rows rows = {0};
    TRY(read_rows(run, INT64_MAX, &rows, error));
    int64_t played = rows.rounds > 0 ? rows.first_round + rows.rounds - 1 : 0;
    SCOPED(ledger_page_close) struct ledger_page page = ledger_page_open(query, run->columns, played, text);
    for (int64_t round = page.first; round <= page.last; round++) {
        if (!store_rows_hold(&rows, round)) {
            TRY(read_rows(run, round, &rows, error));
        }
        struct past_round past =
            ledger_find_row(&rows.bytes, rows.rounds, run->columns, round - rows.first_round);
        if (past.row == NULL) {
            return error_set(error, STATUS_NOT_FOUND, "the ledger of run %s is gone", run->key.id);
        }
        if (query->players && past.figures == NULL) {
            return error_set(error, STATUS_CONFLICT,
                             "round %" PRId64
                             " was played by the first release, which did not record each player's figures",
                             round);
        }
        ledger_page_add(&page, round, past.row);
    }
    *next = page.next;
    return STATUS_OK;
}
