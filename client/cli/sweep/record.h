/* What a sweep keeps of each run, in DIR/runs. A run's files are named by a hash of all that it was asked,
 * game files included, so a sweep that was edited still finds the runs that it shares with the old one.
 *
 * NAME.json has "version", and either "error" or "summary" and a thinned "ledger". A paid run's has the NAME
 * of its "unpaid" twin, and a traced run's has its "path". It is written last, so it marks the run as over.
 */
#ifndef CLI_SWEEP_RECORD_H
#define CLI_SWEEP_RECORD_H

#include <jansson.h>
#include <stdbool.h>

#include "common/error.h"

#define RECORD_FOLDER "runs"

struct record_name {
    char text[17];
};

/* `purpose` sets apart records of one body that hold different things; it may be NULL. */
enum status record_name(json_t *body, json_t *purpose, struct record_name *name, struct error *error);

/* In all of these, `folder` is DIR/runs. */
bool record_exists(const char *folder, const char *name);
/* A new reference; NULL if the file is missing, damaged or of another version. */
json_t *record_load(const char *folder, const char *name);
/* Adds the version to `record`, which may be NULL for want of memory. */
enum status record_save(const char *folder, const char *name, json_t *record, struct error *error);
void record_remove(const char *folder, const char *name);

/* Takes the lock NAME.lock, and gives a descriptor to close. -1 if another process holds it. */
int record_lock(const char *folder, const char *name);

#endif
