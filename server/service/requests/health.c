#include "service/requests/health.h"

#include <inttypes.h>
#include <string.h>

#include "protocol/document.h"
#include "service/state/registry.h"
#include "service/state/status.h"
#include "worker/memory.h"

void metric_open(struct buffer *text, const char *name, const char *help)
{
    const char *ending = strrchr(name, '_');
    buffer_printf(text, "# HELP %s %s\n# TYPE %s %s\n", name, help, name,
                  ending && strcmp(ending, "_total") == 0 ? "counter" : "gauge");
}

void metric_write(struct buffer *text, const char *name, const char *help, int64_t value)
{
    metric_open(text, name, help);
    buffer_printf(text, "%s %" PRId64 "\n", name, value);
}

static void count_state(struct run *run, void *context)
{
    int *counts = context;
    SCOPED_LOCK(&run->lock);
    counts[run_visible_state(run)]++;
}

void service_write_metrics(struct service *service, struct buffer *text)
{
    int counts[RUN_FAILED + 1] = {0};
    registry_visit(service, count_state, counts);
    metric_open(text, "mediatord_runs", "Live runs, by state.");
    for (enum run_state state = RUN_SOLVING; state <= RUN_PAUSED; state++) {
        buffer_printf(text, "mediatord_runs{state=\"%s\"} %d\n", run_state_name(state), counts[state]);
    }
    metric_write(text, "mediatord_runs_created_total", "Runs created.", service->runs_created);
    metric_write(text, "mediatord_runs_finished_total", "Runs finished.", service->runs_finished);
    metric_write(text, "mediatord_runs_failed_total", "Runs failed.", service->runs_failed);
    metric_write(text, "mediatord_rounds_total", "Rounds played.", service->rounds_played);
    metric_write(text, "mediatord_solves_total", "Equilibria solved.", service->solves);
    metric_write(text, "mediatord_solves_reused_total", "Equilibria taken from an earlier solve.",
                 service->solves_reused);
    metric_write(text, "mediatord_store_failures_total", "Writes of a run that failed.",
                 service->store_failures);
    metric_write(text, "mediatord_damaged_runs", "Stored runs that were found damaged.",
                 (int64_t)store_health(service->store).damaged_runs);
    metric_write(text, "process_resident_memory_bytes", "Resident memory, without the solvers' processes.",
                 (int64_t)memory_in_use().resident);
}

static void count_unstorable(struct run *run, void *context)
{
    *(size_t *)context += run->storage.failing;
}

json_t *service_list_problems(struct service *service)
{
    struct store_health health = store_health(service->store);
    size_t unstorable = 0;
    registry_visit(service, count_unstorable, &unstorable);
    json_t *problems = json_array();
    if (health.full) {
        document_append(&problems, json_string("the data folder's disk is full: delete a run, or make room"));
    } else if (health.refusing) {
        document_append(
            &problems,
            json_string("the store cannot be written, as on a full disk: delete a run, or make room"));
    }
    if (unstorable > 0) {
        document_append(&problems,
                        json_sprintf("runs that wait until they can be stored, as when the disk is full: %zu",
                                     unstorable));
    }
    if (health.malformed) {
        document_append(&problems,
                        json_string("the database is damaged, and will be rebuilt before the next write"));
    }
    if (health.damaged_runs > 0) {
        document_append(&problems, json_sprintf("damaged runs, which the log and the list of runs name: %zu",
                                                health.damaged_runs));
    }
    return problems;
}
