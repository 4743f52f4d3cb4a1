#include "cli/ledger.h"

#include "cli/files.h"
#include "protocol/fields.h"

enum {
    PAGE_ROWS = 5000,
    PAGE_CELLS = 1000000, /* rows times seats; a released mediator gives all that is asked for */
    SMOOTH_SPANS = 100    /* whose means are drawn for sampled plays */
};

static long long most_rows(const json_t *run)
{
    const json_t *settings = json_object_get(run, "settings");
    size_t seats =
        field_is(settings, "ledger", "totals") ? 1 : json_array_size(json_object_get(run, "seats"));
    return seats > PAGE_CELLS / PAGE_ROWS ? 1 + PAGE_CELLS / (long long)seats : PAGE_ROWS;
}

/* The round of a CSV page's last line, or 0 if it has only its header. */
static long long last_round(const struct buffer *page)
{
    const char *line = page->size > 0 ? memrchr(page->data, '\n', page->size - 1) : NULL;
    return line ? strtoll(line + 1, NULL, 10) : 0;
}

/* A page may end before its limit, so the next starts after its last round. With no rounds yet, one page
 * still gives the header. */
static enum status copy_pages(struct mediator_link *mediator, const json_t *run, const char *route,
                              FILE *stream, struct error *error)
{
    SCOPED(buffer_free) struct buffer page = {0};
    const json_t *summary = json_object_get(run, "summary");
    long long rounds =
        field_integer(strcmp(route, "plays") == 0 ? json_object_get(summary, "recorded") : summary, "rounds");
    long long most = most_rows(run);
    long long saved = 0;
    do {
        long long rows = rounds - saved < most ? rounds - saved : most;
        char path[128];
        snprintf(path, sizeof path, "/v1/runs/%s/%s?format=csv&from=%lld&limit=%lld", field_text(run, "id"),
                 route, saved + 1, rows ? rows : 1);
        TRY(link_send(mediator->link, &(struct link_request){"GET", path, .accept = "*/*"}, &page, error));
        if (rows > 0 && last_round(&page) <= saved) {
            return error_set(error, STATUS_FAILED,
                             "run %s has played %lld rounds, but its ledger ends at %lld",
                             field_text(run, "id"), rounds, saved);
        }
        fputs(saved == 0 ? buffer_text(&page) : strchr(page.data, '\n') + 1, stream);
        saved = last_round(&page);
    } while (saved < rounds);
    return STATUS_OK;
}

enum status ledger_save(struct mediator_link *mediator, const json_t *run, const char *route,
                        const char *folder, const char *name, struct error *error)
{
    struct draft draft;
    TRY(draft_open(folder, name, &draft, error));
    return draft_close(&draft, copy_pages(mediator, run, route, draft.stream, error), error);
}

enum status ledger_thin(struct mediator_link *mediator, const json_t *run, int spans, json_t **ledger,
                        struct error *error)
{
    bool noisy = field_is(json_object_get(run, "settings"), "feedback", "trajectory");
    return mediator_get(mediator, ledger, error, "/v1/runs/%s/rounds?thin=%d&smooth=%s",
                        field_text(run, "id"), noisy && spans > SMOOTH_SPANS ? SMOOTH_SPANS : spans,
                        noisy ? "true" : "false");
}

enum status ledger_save_outcomes(struct mediator_link *mediator, const json_t *run, const char *folder,
                                 struct error *error)
{
    char path[128];
    SCOPED(buffer_free) struct buffer text = {0};
    snprintf(path, sizeof path, "/v1/runs/%s/outcomes?format=csv", field_text(run, "id"));
    TRY(link_send(mediator->link, &(struct link_request){"GET", path, .accept = "*/*"}, &text, error));
    return file_write(folder, "outcomes.csv", &text, error);
}

enum status ledger_with_summary(struct mediator_link *mediator, const json_t *run, int spans, json_t **result,
                                struct error *error)
{
    json_auto_t *ledger = NULL;
    TRY(ledger_thin(mediator, run, spans, &ledger, error));
    *result = json_pack("{s:O, s:O}", "summary", json_object_get(run, "summary"), "ledger", ledger);
    return memory_status(*result != NULL, error);
}

enum status ledger_play_unpaid(struct mediator_link *mediator, const json_t *body,
                               const struct local_run_options *options, int spans, json_t **result,
                               struct error *error)
{
    json_auto_t *run = NULL;
    TRY(play_run(mediator, body, options, &run, error));
    enum status status = ledger_with_summary(mediator, run, spans, result, error);
    mediator_discard(mediator, run);
    return status;
}
