#include "service/play/hosting.h"

#include "service/play/barrier.h"
#include "service/play/deadline.h"
#include "service/state/registry.h"
#include "service/storage/ending.h"
#include "service/storage/persist.h"

/* A thread that never has to wait would keep the run's lock from every request. */
#define TURN_SECONDS 0.004
#define PAUSE_NANOSECONDS 50000
#define IDLE_SECONDS 60

/* Plays a stretch of `*steps`, and fits that number to a turn. */
static enum status play_alone(struct run *run, int64_t *steps, struct error *error)
{
    double start = clock_seconds();
    TRY(hosted_note_names(&run->hosted, &run->roster, error));
    run_advance_alone(run, *steps);
    double seconds = clock_seconds() - start;
    if (seconds < TURN_SECONDS && *steps < MOST_STRETCH_STEPS) {
        *steps *= 2;
    } else if (seconds > 3 * TURN_SECONDS && *steps > 1) {
        *steps /= 2;
    }
    return STATUS_OK;
}

/* After a failed write it makes a single step's posts, for the service to try again. */
static enum status play_due_seats(struct run *run, int64_t *stretch, struct error *error)
{
    if (run->parties == run->seats && !run->storage.failing &&
        hosted_can_play_alone(&run->hosted, run->engine)) {
        return play_alone(run, stretch, error);
    }
    TRY(hosted_post(&run->hosted, run->engine, &run->roster, error));
    if (deadline_next_post(run) <= clock_seconds()) {
        TRY(deadline_post_for_late(run, error));
    }
    run_advance(run);
    return STATUS_OK;
}

static bool needs_thread(const struct run *run)
{
    return run_is_live(run) && (run->hosted.count > 0 || isfinite(run->deadline));
}

/* In clock_seconds. */
static double time_of_next_post(const struct run *run)
{
    return run->state == RUN_RUNNING && hosted_is_due(&run->hosted, run->engine) ? 0
                                                                                 : deadline_next_post(run);
}

static void play_seats(struct run *run)
{
    struct error error = {0};
    double turn_ends = 0;
    int64_t stretch = 1;
    pthread_mutex_lock(&run->lock);
    while (!run_is_cancelled(run) && needs_thread(run)) {
        double due = time_of_next_post(run);
        if (due > clock_seconds()) {
            condition_wait(&run->barrier.answered, &run->lock, fmin(due, clock_seconds() + IDLE_SECONDS));
        } else if (clock_seconds() > turn_ends) {
            pthread_mutex_unlock(&run->lock);
            nanosleep(&(struct timespec){.tv_nsec = PAUSE_NANOSECONDS}, NULL);
            pthread_mutex_lock(&run->lock);
            turn_ends = clock_seconds() + TURN_SECONDS;
        } else if (play_due_seats(run, &stretch, &error) != STATUS_OK) {
            run_fail(run, &error, error.status == STATUS_NO_MEMORY);
        }
    }
    run->hosted.has_thread = false;
    pthread_mutex_unlock(&run->lock);
}

enum status run_start_hosting(struct run *run, struct error *error)
{
    /* A run that is resumed fitted the limit once, and is not held to today's. */
    hosted_update_cost(&run->hosted);
    if (isfinite(run->deadline)) {
        TRY(attendance_start(&run->attendance, error));
    }
    if (needs_thread(run) && !run->hosted.has_thread) {
        TRY(run_start_thread(run, play_seats, error));
        run->hosted.has_thread = true;
    }
    pthread_cond_broadcast(&run->barrier.answered);
    return STATUS_OK;
}

enum status run_begin_hosting(struct run *run, struct error *error)
{
    if (run->state == RUN_RUNNING) {
        TRY(hosted_make_learners(&run->hosted, run->engine, error));
    }
    TRY(run_start_hosting(run, error));
    if (!run->service->durable) {
        return STATUS_OK;
    }
    SCOPED(buffer_free) struct buffer bytes = {0};
    hosted_save(&run->hosted, &bytes);
    return run_save_part(run, PART_HOSTED, &bytes, error);
}
