/* The files that a run's own learners and rule are made of. Their contents are part of the run's name, so a
 * run is played again once one has changed.
 *
 * They are a Python module with the local modules that it imports, the programs and scripts that a command
 * names, and whatever the sweep file lists under "sources". Nothing of the user's is run to find them. */
#ifndef CLI_SWEEP_SOURCES_H
#define CLI_SWEEP_SOURCES_H

#include "cli/sweep/grid.h"
#include "cli/sweep/record.h"

/* `known` maps each spec to its files, as pairs of a path and a digest. It gains the body's that it lacks. */
enum status sources_find(const struct sweep_grid *grid, const json_t *body, json_t *known,
                         struct error *error);

/* As record_name, for a body whose specs are known. */
enum status sources_name(const json_t *known, json_t *body, json_t *purpose, struct record_name *name,
                         struct error *error);

/* Fails if a file of the body's is no longer as it was found. */
enum status sources_check(const json_t *known, const json_t *body, struct error *error);

#endif
