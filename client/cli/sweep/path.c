/* The path of two learners through the square of two chances, from their traces. */
#include <math.h>

#include "cli/files.h"
#include "cli/sweep/sweep.h"
#include "common/text/number.h"
#include "protocol/document.h"

#define LEAST_STEP 0.01
#define PRECISION 1e4

/* Learners that never come to rest make a path without end, so the step grows with each such many points. */
enum {
    POINTS_PER_STEP = 100
};

struct trace {
    FILE *stream;
    char *line;
    size_t capacity;
};

/* False at the end, and on a row that lacks the column. */
static bool read_chance(struct trace *trace, int column, double *chance)
{
    if (getline(&trace->line, &trace->capacity, trace->stream) < 0) {
        return false;
    }
    const char *cell = trace->line;
    for (int i = 0; cell && i < column; i++) {
        cell = strchr(cell + 1, ',');
    }
    return cell && number_parse_real(cell + 1, strcspn(cell + 1, ",\n"), chance);
}

static void add_point(json_t **path, const double point[2])
{
    const double rounded[2] = {round(point[0] * PRECISION) / PRECISION,
                               round(point[1] * PRECISION) / PRECISION};
    document_append(path, document_numbers(rounded, 2));
}

static enum status follow(struct trace traces[2], const struct grid_axis axes[2], json_t **path,
                          struct error *error)
{
    double point[2] = {0};
    double kept[2] = {INFINITY, INFINITY};
    *path = json_array();
    while (read_chance(&traces[0], axes[0].sequence, &point[0]) &&
           read_chance(&traces[1], axes[1].sequence, &point[1])) {
        double step = ldexp(LEAST_STEP, (int)(json_array_size(*path) / POINTS_PER_STEP));
        double across = point[0] - kept[0];
        double up = point[1] - kept[1];
        if (sqrt(across * across + up * up) >= step) {
            add_point(path, point);
            memcpy(kept, point, sizeof kept);
        }
    }
    if (isinf(kept[0])) {
        return error_set(error, STATUS_INVALID, "paths names a sequence that its player does not have");
    }
    add_point(path, point);
    return *path ? STATUS_OK : error_no_memory(error);
}

static enum status open_trace(const char *traces, int player, struct trace *trace, struct error *error)
{
    char name[PATH_MAX];
    TRY(file_path(name, error, "%s.%d.csv", traces, player));
    trace->stream = fopen(name, "re");
    if (!trace->stream || getline(&trace->line, &trace->capacity, trace->stream) < 0) { /* the header */
        return error_set(error, STATUS_FAILED, "cannot read the trace %s", name);
    }
    return STATUS_OK;
}

enum status path_read(const char *traces, const struct grid_axis axes[2], json_t **path, struct error *error)
{
    struct trace files[2] = {0};
    bool failed = open_trace(traces, axes[0].player, &files[0], error) ||
                  open_trace(traces, axes[1].player, &files[1], error);
    enum status status = failed ? error->status : follow(files, axes, path, error);
    for (int i = 0; i < 2; i++) {
        if (files[i].stream) {
            fclose(files[i].stream);
        }
        free(files[i].line);
    }
    return status;
}
