#include "cli/play.h"

#include "cli/output/print.h"
#include "cli/output/progress.h"
#include "cli/processes/crew.h"
#include "protocol/fields.h"
#include "protocol/problem.h"

/* Seconds between looks at the learners. The mediator answers at once when the run ends. */
#define LOOK_SHOWN 0.2
#define LOOK_UNSEEN 0.5
#define LOOK_PER_SEAT 5e-4 /* more, since a look lists them all */

struct local_run {
    struct mediator_link *mediator;
    const struct local_run_options *options;
    json_t *run; /* the latest document */
    struct crew crew;
    size_t notices; /* told so far */
};

static void show_progress(const json_t *run, const char *title)
{
    const json_t *solve = field_get(run, "progress");
    const json_t *summary = field_get(run, "summary");
    long long done = field_integer(summary, "rounds");
    long long total = field_integer(json_object_get(run, "settings"), "rounds");
    if (field_is(run, "state", "solving")) {
        if (field_get(solve, "lower_bound") || field_get(solve, "upper_bound")) {
            progress_show(0, 0, "%s: the optimum is between %s and %s", field_text(solve, "phase"),
                          print_number(field_number(solve, "lower_bound"), PRINT_EXACT).text,
                          print_number(field_number(solve, "upper_bound"), PRINT_EXACT).text);
        } else {
            progress_show(0, 0, "%s", solve ? field_text(solve, "phase") : "solving");
        }
    } else if (field_is(run, "state", "paused")) {
        progress_show(done, total, "paused: %s", field_text(run, "paused_because"));
    } else {
        progress_show(
            done, total, "%s, mean objective %s", title,
            print_number(field_number(json_object_get(summary, "average"), "objective"), PRINT_BRIEF).text);
    }
}

size_t play_tell_notices(const json_t *run, size_t told)
{
    const json_t *notices = json_object_get(run, "notices");
    for (; json_is_string(json_array_get(notices, told)); told++) {
        progress_clear();
        print_notice("%s", json_string_value(json_array_get(notices, told)));
    }
    return told;
}

enum status play_failure(const json_t *run, struct error *error)
{
    if (!field_is(run, "state", "failed")) {
        return STATUS_OK;
    }
    const json_t *problem = json_object_get(run, "error");
    return problem_from_json(problem, (int)field_integer(problem, "status"), error);
}

static enum status look_until_finished(struct local_run *play, bool shown, struct error *error)
{
    TRY(play_failure(play->run, error));
    for (;;) {
        play->notices = play_tell_notices(play->run, play->notices);
        if (field_is(play->run, "state", "finished")) {
            return STATUS_OK;
        }
        if (shown) {
            show_progress(play->run, play->options->title);
        }
        /* Learners first: one that had ended before the mediator says that the run goes on has failed. */
        size_t ended = crew_find_ended(&play->crew);
        double seats = (double)json_array_size(json_object_get(play->run, "seats"));
        json_t *latest = NULL;
        TRY(mediator_get(play->mediator, &latest, error, "/v1/runs/%s?attended=true&wait=%g",
                         field_text(play->run, "id"),
                         (shown ? LOOK_SHOWN : LOOK_UNSEEN) + fmin(LOOK_PER_SEAT * seats, 10)));
        if (!shown && field_is(latest, "state", "paused") && !field_is(play->run, "state", "paused")) {
            /* With no progress line, a pause would look like a hang. */
            print_notice("the run is paused: %s", field_text(latest, "paused_because"));
        }
        json_decref(play->run);
        play->run = latest;
        TRY(play_failure(latest, error));
        if (ended < play->crew.count && !field_is(latest, "state", "finished")) {
            return crew_blame(&play->crew, ended, error);
        }
    }
}

static enum status await_end(struct local_run *play, struct error *error)
{
    bool shown = play->options->title && progress_is_shown();
    enum status status = look_until_finished(play, shown, error);
    if (shown) {
        progress_clear();
    }
    return status;
}

enum status play_follow(struct mediator_link *mediator, json_t *run, struct error *error)
{
    struct local_run play = {mediator, &(struct local_run_options){.title = "rounds"}, json_incref(run),
                             .notices = play_tell_notices(run, 0)};
    enum status status = await_end(&play, error);
    json_decref(play.run);
    return status;
}

static enum status play_with_learners(struct local_run *play, const json_t *body, struct error *error)
{
    TRY(mediator_create(play->mediator, body, true, &play->run, error));
    TRY(crew_start(&play->crew, play->run, error));
    TRY(await_end(play, error));
    return crew_let_finish(&play->crew, error);
}

enum status play_run(struct mediator_link *mediator, const json_t *body,
                     const struct local_run_options *options, json_t **run, struct error *error)
{
    struct local_run play = {.mediator = mediator,
                             .options = options,
                             .notices = options->tells ? 0 : SIZE_MAX,
                             .crew = {&mediator->options, body, options->folder, options->traces}};
    enum status status = play_with_learners(&play, body, error);
    crew_stop(&play.crew);
    if (status && status != STATUS_UNAVAILABLE) {
        mediator_discard(mediator, play.run);
    }
    if (status) {
        json_decref(play.run);
    } else {
        *run = play.run;
    }
    return status;
}
