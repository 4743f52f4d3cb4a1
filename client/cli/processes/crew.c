#include "cli/processes/crew.h"

#include <poll.h>

#include "cli/files.h"
#include "cli/output/print.h"
#include "cli/own/program.h"
#include "cli/own/spec.h"
#include "cli/processes/interrupt.h"
#include "common/array.h"
#include "common/clock.h"
#include "common/round.h"
#include "protocol/fields.h"

enum {
    MOST_SEATS_PER_PROCESS = 1500, /* their tokens must fit in one environment variable */
    MOST_OWN_PROCESSES = 1000,
    FINISH_SECONDS = 60,
    FINISH_LOOK_MILLISECONDS = 5
};

size_t crew_learners(const json_t *body, size_t seats)
{
    bool can_share =
        !own_has_learner(body) || (own_learner_entries(body) == 1 && own_is_python(own_learner(body, 0)));
    if (!can_share || seats <= FEW_SEATS) {
        return seats;
    }
    size_t needed = (seats + MOST_SEATS_PER_PROCESS - 1) / MOST_SEATS_PER_PROCESS;
    return needed > 2 ? needed : 2;
}

void crew_share(const json_t *seats, size_t process, size_t processes, struct buffer *players,
                struct buffer *tokens)
{
    size_t first = json_array_size(seats) * process / processes;
    size_t end = json_array_size(seats) * (process + 1) / processes;
    buffer_printf(players, "%zu", first + 1);
    if (end > first + 1) {
        buffer_printf(players, "-%zu", end);
    }
    for (size_t seat = first; seat < end; seat++) {
        buffer_printf(tokens, "%s%s", seat > first ? "," : "",
                      field_text(json_array_get(seats, seat), "token"));
    }
}

/* NULL for built-in learners. */
static const char *spec_of(const struct crew *crew, size_t process)
{
    return process < crew->learners ? own_learner(crew->body, process) : own_rule(crew->body);
}

static enum status start_process(struct crew *crew, const json_t *run, size_t process, struct error *error)
{
    SCOPED(buffer_free) struct buffer players = {0};
    SCOPED(buffer_free) struct buffer tokens = {0};
    char value[PATH_MAX];
    const char *options[] = {NULL, value, NULL};
    const struct number_text patience = number_format(crew->link->patience);
    struct own_part part = {
        .spec = spec_of(crew, process),
        .folder = crew->folder,
        .url = crew->link->url,
        .ca_file = crew->link->ca_file,
        .patience = patience.text,
        .run = field_text(run, "id"),
        .options = options,
    };
    if (process == crew->learners) {
        part.tokens = field_text(json_object_get(run, "payer"), "token");
        options[0] = "--seed";
        snprintf(value, sizeof value, "%lld",
                 (long long)field_integer(json_object_get(run, "settings"), "seed"));
    } else {
        crew_share(json_object_get(run, "seats"), process, crew->learners, &players, &tokens);
        part.players = buffer_text(&players);
        part.tokens = buffer_text(&tokens);
        if (crew->traces != NULL) {
            options[0] = "--trace";
            TRY(file_path(value, error, "%s.%zu.csv", crew->traces, process + 1));
        }
    }
    return own_start(&part, &crew->processes[process], error);
}

enum status crew_start(struct crew *crew, const json_t *run, struct error *error)
{
    bool has_payer = field_get(run, "payer") != NULL;
    if (has_payer && own_rule(crew->body) == NULL) {
        return error_field(
            error, "rule",
            "this rule's payments come from a program of your own: name it as python:MODULE:CLASS "
            "or exec:COMMAND, or use steer create");
    }
    bool hosted = json_is_true(json_object_get(json_object_get(run, "settings"), "hosted"));
    if (hosted && crew->traces != NULL) {
        return error_field(error, "hosted", "hosted learners write no traces, which paths are drawn from");
    }
    crew->seats = hosted ? 0 : json_array_size(json_object_get(run, "seats"));
    crew->learners = crew->traces ? crew->seats : crew_learners(crew->body, crew->seats);
    if (own_has_learner(crew->body) && crew->learners > MOST_OWN_PROCESSES) {
        return error_field(
            error, "learner",
            "these learners need a process for each of the %zu seats, and steer starts at most %d; "
            "one python: learner for all seats shares its processes",
            crew->seats, MOST_OWN_PROCESSES);
    }
    crew->processes = array_new(crew->learners + has_payer, sizeof *crew->processes);
    TRY(memory_status(crew->processes, error));
    crew->count = crew->learners + has_payer;
    for (size_t process = 0; process < crew->count; process++) {
        TRY(start_process(crew, run, process, error));
    }
    return STATUS_OK;
}

size_t crew_find_ended(struct crew *crew)
{
    size_t found = crew->count;
    for (size_t process = 0; process < crew->count; process++) {
        if (child_has_ended(&crew->processes[process])) {
            if (crew->processes[process].wait_status != 0) {
                return process;
            }
            found = process;
        }
    }
    return found;
}

static void name_process(const struct crew *crew, size_t process, struct buffer *name)
{
    if (process == crew->learners) {
        buffer_append_text(name, "the payment rule");
    } else if (crew->learners == crew->seats) {
        buffer_printf(name, "the learner of player %zu", process + 1);
    } else {
        buffer_printf(name, "the learners' process %zu", process + 1);
    }
    if (spec_of(crew, process) != NULL) {
        char spec[80];
        text_copy(spec, sizeof spec, spec_of(crew, process));
        buffer_printf(name, " (%s)", spec);
    }
}

enum status crew_blame(const struct crew *crew, size_t process, struct error *error)
{
    SCOPED(buffer_free) struct buffer name = {0};
    name_process(crew, process, &name);
    enum status status = child_blame(&crew->processes[process], buffer_text(&name), error);
    if (own_is_python(spec_of(crew, process)) && strstr(error->message, "No module named steer_client")) {
        print_amend(error, "%s. Install steer-client there, or name another Python in STEER_PYTHON",
                    error->message);
    }
    return status;
}

static bool ends_by(struct child_process *child, double deadline)
{
    while (!child_has_ended(child) && !*interrupt_flag() && clock_seconds() < deadline) {
        poll(NULL, 0, FINISH_LOOK_MILLISECONDS);
    }
    return child->ended;
}

enum status crew_let_finish(struct crew *crew, struct error *error)
{
    double deadline = clock_seconds() + FINISH_SECONDS;
    for (size_t process = 0; process < crew->count; process++) {
        struct child_process *child = &crew->processes[process];
        if (spec_of(crew, process) == NULL && crew->traces == NULL) {
            continue;
        }
        if (!ends_by(child, deadline)) {
            TRY(interrupt_status(error));
            SCOPED(buffer_free) struct buffer name = {0};
            name_process(crew, process, &name);
            print_notice("%s was stopped, %d seconds after the run's end", buffer_text(&name),
                         FINISH_SECONDS);
        } else if (child->wait_status != 0) {
            return crew_blame(crew, process, error);
        }
    }
    return STATUS_OK;
}

void crew_stop(struct crew *crew)
{
    for (size_t process = 0; process < crew->count; process++) {
        child_stop(&crew->processes[process]);
    }
    free(crew->processes);
}
