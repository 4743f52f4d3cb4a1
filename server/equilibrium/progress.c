#include "equilibrium/progress.h"

#include <math.h>

static void report(const struct progress *progress)
{
    if (progress->watcher != NULL && progress->watcher->report != NULL) {
        progress->watcher->report(progress->watcher->context, &progress->now);
    }
}

void progress_phase(struct progress *progress, const char *phase)
{
    progress->now.phase = phase;
    report(progress);
}

void progress_bounds(struct progress *progress, double lower, double upper)
{
    progress->now.lower = fmax(progress->now.lower, scale_out(progress->scale, lower));
    progress->now.upper = fmin(progress->now.upper, scale_out(progress->scale, upper));
    report(progress);
}
