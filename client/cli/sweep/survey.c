/* Before any run starts: which are left to play, and whether the file's keys and values are good.
 *
 * A refusal stops the sweep if the value that it blames works in no run. One that is refused only beside some
 * other values, as a learner that suits one kind of feedback, stops nothing: those runs fail, and are
 * recorded. */
#include "cli/mediator.h"
#include "cli/output/print.h"
#include "cli/output/progress.h"
#include "cli/sweep/sources.h"
#include "cli/sweep/sweep.h"
#include "common/array.h"
#include "protocol/fields.h"

struct survey {
    struct sweep *sweep;
    struct mediator_link mediator;
    struct error **refusals; /* [grid.count] NULL for a run that is accepted */
};

static bool is_finished(const struct sweep *sweep, const char *name)
{
    json_auto_t *record = record_load(sweep->records, name);
    const json_t *summary = field_get(record, "summary");
    return summary && (sweep->arguments->value[OPTION_NO_BASELINE] ||
                       !request_is_paid(json_object_get(summary, "settings")) ||
                       record_exists(sweep->records, field_text(record, "unpaid")));
}

static enum status check_axes(const struct sweep_grid *grid, const json_t *game, struct error *error)
{
    size_t players = json_array_size(json_object_get(game, "players"));
    for (size_t i = 0; grid->paths && i < ARRAY_LENGTH(grid->axes); i++) {
        if ((size_t)grid->axes[i].player > players) {
            return error_set(error, STATUS_INVALID, "paths names player %d, but the game has %zu",
                             grid->axes[i].player, players);
        }
    }
    return STATUS_OK;
}

static enum status check_run(struct survey *survey, const struct typed_request *request, struct error *error)
{
    json_auto_t *game = NULL;
    enum status status = mediator_ask(&survey->mediator, "/v1/show", request->body, NULL, &game, error);
    if (status) {
        request_name_file(request, error);
        return status;
    }
    return check_axes(&survey->sweep->grid, game, error);
}

/* Keeps a refusal whose value may yet work in other runs, and passes on any other error. */
static enum status defer_refusal(struct survey *survey, size_t run, struct error *error)
{
    if ((error->status != STATUS_INVALID && error->status != STATUS_LIMIT) || !error->field[0]) {
        return error->status;
    }
    struct error refusal = *error;
    *error = (struct error){0};
    TRY(memory_status(arena_fill(&survey->sweep->arrays, survey->refusals[run], 1), error));
    *survey->refusals[run] = refusal;
    return STATUS_OK;
}

static enum status survey_run(struct survey *survey, size_t run, struct typed_request *request,
                              struct error *error)
{
    struct sweep *sweep = survey->sweep;
    TRY(grid_request(&sweep->grid, run, request, error));
    TRY(sources_find(&sweep->grid, request->body, sweep->sources, error));
    TRY(sources_name(sweep->sources, request->body, sweep->grid.paths, &sweep->names[run], error));
    if (is_finished(sweep, sweep->names[run].text)) {
        return STATUS_OK;
    }
    sweep->pending[sweep->pending_count++] = run;
    return check_run(survey, request, error) ? defer_refusal(survey, run, error) : STATUS_OK;
}

static bool is_accepted_elsewhere(const struct survey *survey, size_t run)
{
    const struct sweep_grid *grid = &survey->sweep->grid;
    for (size_t other = 0; other < grid->count; other++) {
        if (!survey->refusals[other] &&
            grid_agree(grid, run, other, request_blamed_key(survey->refusals[run]))) {
            return true;
        }
    }
    return false;
}

static enum status survey_all(struct survey *survey, struct error *error)
{
    const struct sweep_grid *grid = &survey->sweep->grid;
    TRY(mediator_open(survey->sweep->arguments, NULL, &survey->mediator, error));
    size_t run = 0;
    for (; run < grid->count; run++) {
        progress_show((long long)run, (long long)grid->count, "runs checked");
        SCOPED(request_free) struct typed_request request = {0};
        if (survey_run(survey, run, &request, error) != STATUS_OK) {
            break;
        }
    }
    progress_clear();
    if (!error->status) {
        for (run = 0; run < grid->count && (!survey->refusals[run] || is_accepted_elsewhere(survey, run));
             run++) {
        }
        if (run < grid->count) {
            *error = *survey->refusals[run];
        }
    }
    if (error->status == STATUS_INVALID || error->status == STATUS_LIMIT) {
        grid_name_run(grid, run, error);
        print_amend(error, "%s: %s", survey->sweep->arguments->operand, error->message);
    }
    return error->status;
}

enum status sweep_survey(struct sweep *sweep, struct error *error)
{
    size_t count = sweep->grid.count;
    struct survey survey = {.sweep = sweep};
    arena_fill(&sweep->arrays, survey.refusals, count);
    arena_fill(&sweep->arrays, sweep->names, count);
    arena_fill(&sweep->arrays, sweep->pending, count);
    TRY(memory_status(!sweep->arrays.failed, error));
    return mediator_close(&survey.mediator, survey_all(&survey, error), error);
}
