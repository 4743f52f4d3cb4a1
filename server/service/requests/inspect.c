#include "service/requests/inspect.h"

#include "service/storage/restore.h"

/* A finished run has given its engine back. */
static enum status build_engine(struct inspection *inspection, struct run *run, struct error *error)
{
    SCOPED(solution_free) struct solution solution = {0};
    struct request_limits limits = request_no_limits();
    TRY(run_read_request(run, &inspection->request, error));
    TRY(run_read_solution(run, &inspection->request->problem.game, &solution, &(bool){false}, error));
    return round_engine_new(inspection->request, &solution, &limits.game, NULL, &inspection->engine, error);
}

bool inspection_open(struct inspection *inspection, struct run *run, bool needs_state, struct wait *wait,
                     struct error *error)
{
    pthread_mutex_lock(&run->lock);
    *inspection = (struct inspection){.lock = &run->lock};
    if (run->seats == 0) {
        error_set(error, STATUS_CONFLICT, "this run only solves, and plays no rounds");
        return false;
    }
    if (run_await_solve(run, wait, error) != STATUS_OK || wait->expired) {
        return false;
    }
    if (run->state != RUN_FINISHED) {
        inspection->engine = run->engine;
        return true;
    }
    pthread_mutex_unlock(&run->lock);
    inspection->lock = &run->service->rebuild_lock;
    pthread_mutex_lock(inspection->lock);
    if (build_engine(inspection, run, error) != STATUS_OK ||
        (needs_state && run_load_last_state(run, inspection->engine, error) != STATUS_OK)) {
        return false;
    }
    if (needs_state && inspection->engine->round > 0) {
        steering_end_after(inspection->engine->steering, inspection->engine->round - 1); /* it was stopped */
    }
    return true;
}

void inspection_close(struct inspection *inspection)
{
    if (inspection->request != NULL) {
        round_engine_free(inspection->engine);
        request_free(inspection->request);
    }
    pthread_mutex_unlock(inspection->lock);
}
