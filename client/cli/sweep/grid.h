/* A sweep file: a create body in which "vary" maps keys to lists of values. Its runs are all the
 * combinations, numbered from 0 with the last key changing fastest. */
#ifndef CLI_SWEEP_GRID_H
#define CLI_SWEEP_GRID_H

#include "cli/request.h"

/* One side of the square in which the report draws the learners' paths. */
struct grid_axis {
    int player;   /* from 1 */
    int sequence; /* the chance of this action is drawn */
    const char *label;
};

/* Start it as {0}. The first two stay the caller's. */
struct sweep_grid {
    json_t *document;
    const char *folder; /* the file's, from which its paths start */
    json_t *vary;       /* NULL if nothing varies */
    json_t *paths;      /* NULL if none are asked for */
    json_t *sources;    /* more files of the user's own learners and rules; or NULL */
    struct grid_axis axes[2];
    size_t count;
};

/* Checks the file's own form; its values are for a mediator to judge. */
enum status grid_make(json_t *document, const char *folder, struct sweep_grid *grid, struct error *error);

/* A new object with the run's value of each varied key, or NULL when memory is out. */
json_t *grid_varied(const struct sweep_grid *grid, size_t run);
/* Free the request whatever the result. */
enum status grid_request(const struct sweep_grid *grid, size_t run, struct typed_request *request,
                         struct error *error);
/* Whether two runs have the same value, or none, for the key. */
bool grid_agree(const struct sweep_grid *grid, size_t run, size_t other, const char *key);
/* Starts an error's message with the run's varied values. */
void grid_name_run(const struct sweep_grid *grid, size_t run, struct error *error);

#endif
