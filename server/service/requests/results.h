/* Listing runs and reading their results, which never holds up the rounds. */
#ifndef SERVICE_REQUESTS_RESULTS_H
#define SERVICE_REQUESTS_RESULTS_H

#include "run/describe.h"
#include "run/ledger.h"
#include "service/state/run.h"

enum status service_list(struct service *service, int64_t from, int64_t limit, json_t **document,
                         struct error *error);
enum status run_read_equilibrium(struct run *run, const struct equilibrium_detail *detail, struct wait *wait,
                                 json_t **document, struct error *error);

/* Each appends a page, of plays.csv or of the ledger, and sets the round at which the next starts, or 0. */
enum status run_read_plays(struct run *run, int64_t from, int64_t limit, struct wait *wait,
                           struct buffer *text, int64_t *next, struct error *error);
enum status run_read_ledger(struct run *run, const struct ledger_query *query, struct buffer *text,
                            int64_t *next, struct error *error);

/* Each appends one of run/account.c's accounts. */
enum status run_read_outcomes(struct run *run, bool csv, struct wait *wait, struct buffer *text,
                              struct error *error);
enum status run_read_play(struct run *run, int64_t most_nodes, struct wait *wait, struct buffer *text,
                          struct error *error);

#endif
