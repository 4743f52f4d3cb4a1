/* report.html, for one run or for a sweep: a single file that opens offline.
 *
 * Documents are the API's (protocol/openapi.yaml), and stay the caller's; a Summary is given its verdict. Any
 * of them may be NULL or JSON null unless it says otherwise. A ledger is the whole reply of GET
 * .../rounds?thin=N. Every label is escaped here. A failure shows in buffer_status. */
#ifndef REPORT_REPORT_H
#define REPORT_REPORT_H

#include <jansson.h>
#include <stddef.h>

#include "common/buffer.h"

enum {
    REPORT_RUN_THIN = 1000,  /* `thin` for the ledgers of a run's report */
    REPORT_SWEEP_THIN = 100, /* and of a sweep's */
    REPORT_NODES = 2000,     /* `nodes` for the account of play */
    REPORT_ADVICE = 1000,    /* `advice` for the equilibrium */
};

struct report_run {
    json_t *run;            /* a Run in any state; required */
    json_t *equilibrium;    /* an Equilibrium */
    json_t *play;           /* a Play */
    json_t *ledger;         /* of `run` */
    json_t *unpaid_summary; /* the Summary of the same learners under rule `none` */
    json_t *unpaid_ledger;  /* and their ledger */
    const char *command;    /* the shell command that reproduces the run, or NULL */
};

void report_run_page(struct buffer *page, const struct report_run *report);

struct report_sweep_run {
    json_t *varied;    /* an object: this run's value of each varied key, as in the sweep file; required */
    json_t *summary;   /* a Summary; none if the run failed */
    const char *error; /* why it failed, or NULL */
    json_t *ledger;    /* of this run */
    json_t *unpaid_summary; /* of the same learners under rule `none` */
    json_t *unpaid_ledger;  /* and their ledger */
    json_t *path;           /* [[x, y], ...]: the two chances that `path_axes` names, in order of rounds */
};

struct report_sweep {
    const char *title;   /* such as the sweep file's name; required */
    const char *command; /* the shell command that reproduces the sweep, or NULL */
    /* The varied keys in the file's order are those of each run's `varied`. Runs that differ only in "seed"
     * are averaged, and share a panel. */
    const struct report_sweep_run *runs;
    size_t run_count;
    const char *path_axes[2]; /* such as "Player 1: stag"; NULL without paths */
};

/* A new list with an entry per run: whether its results are those of the first finished run that differs from
 * it only in its seed. NULL when memory is out. */
json_t *report_sweep_repeats(const struct report_sweep *report);
/* Appends a space and a sentence, if some seed changed nothing. */
void report_sweep_tell_repeats(struct buffer *text, const struct report_sweep *report);

void report_sweep_page(struct buffer *page, const struct report_sweep *report);

#endif
