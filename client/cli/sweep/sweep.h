/* A sweep in four steps: survey the runs, write a plan of those still to play, launch tasks, gather the
 * results.
 *
 * A task is a `steer task` process with a private mediator of its own, on this machine or under Slurm. Tasks
 * share nothing but the folder, so the two give the same files, and one that crashes costs only its own run.
 */
#ifndef CLI_SWEEP_SWEEP_H
#define CLI_SWEEP_SWEEP_H

#include "cli/files.h"
#include "cli/sweep/grid.h"
#include "cli/sweep/record.h"
#include "common/containers/arena.h"

/* The record that tells tasks what to do: the file as "sweep" and its "folder", whether to play a "baseline",
 * the known "sources", the "pending" runs, and the number of "tasks". Task k of n plays entries k, k + n...
 * of "pending". */
#define SWEEP_PLAN "plan"

struct sweep {
    const struct arguments *arguments;
    json_t *file;
    char folder[PATH_MAX]; /* the file's */
    struct sweep_grid grid;
    char out[PATH_MAX];        /* DIR, absolute */
    char records[PATH_MAX];    /* DIR/runs */
    struct record_name *names; /* [grid.count] */
    json_t *sources;           /* as sources_find keeps them */
    size_t *pending;           /* [pending_count] the runs that have no result yet */
    size_t pending_count;
    struct arena arrays;
    size_t tasks;
    int64_t most_tasks; /* of a job array; 0 to ask Slurm */
    int64_t jobs;       /* tasks at once; 0 for no limit */
};

/* Names the runs, finds those still to play, and has a mediator check them. It writes nothing. */
enum status sweep_survey(struct sweep *sweep, struct error *error);

/* The tasks that a job array may have on this cluster, from 1 to 1,000. */
int64_t sweep_slurm_capacity(void);

/* Both return once the tasks have ended. */
enum status sweep_launch_here(const struct sweep *sweep, struct error *error);
enum status sweep_launch_on_slurm(const struct sweep *sweep, struct error *error);

/* Writes sweep.csv and report.html, and appends to `failures` the message of each run that has no result. */
enum status sweep_gather(const struct sweep *sweep, json_t *failures, size_t *settled, struct error *error);

/* Reads the files TRACES.N.csv into a new [[x, y], ...], without the rounds in which the point hardly moved.
 */
enum status path_read(const char *traces, const struct grid_axis axes[2], json_t **path, struct error *error);

/* Reads JSON as people type it and word processors change it. It also takes curly and single quotes, keys
 * without quotes, trailing commas, comments, no-break spaces, and true, false, null or None in any letter
 * case. Keys come out in lower case, with _ for -. Errors name a line where they can. The caller owns
 * `*document`, whatever the result. */
enum status typed_json_read(const char *text, json_t **document, struct error *error);

#endif
