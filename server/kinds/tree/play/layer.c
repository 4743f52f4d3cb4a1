/* The layout is the sliced ELLPACK of sparse matrices (Kreutzer et al.'s SELL-C-sigma). Sums of about equal
 * length share a slice, one to a lane. A lane adds its products one after another, and no two threads share a
 * slice, so any number of threads give the same bits. The lanes let the processor overlap their additions;
 * vector gathers were measured to be slower than these plain loads. */
#include "kinds/tree/play/layer.h"

#include <string.h>

#include "common/array.h"

/* Sums are sorted by length only within a window, since neighbours read neighbouring values. */
#define WINDOW 4096
#define SLICES_PER_PART (WINDOW / LAYER_LANES)

struct sum {
    size_t length;
    int32_t id;
};

static int compare_sums(const void *left, const void *right)
{
    const struct sum *first = left;
    const struct sum *second = right;
    if (first->id / WINDOW == second->id / WINDOW && first->length != second->length) {
        return first->length > second->length ? -1 : 1;
    }
    return first->id - second->id;
}

static void fill_lane(struct layer *layer, size_t place, const struct product *products, size_t length,
                      const int32_t *below_places)
{
    struct layer_step *steps = layer->steps + layer->first_step[place / LAYER_LANES];
    for (size_t at = 0; at < length; at++) {
        steps[at].input[place % LAYER_LANES] = products[at].input;
        steps[at].below[place % LAYER_LANES] = below_places[products[at].below];
    }
}

bool layer_pack(struct layer *layer, const struct intern *sums, const int32_t *below_places, int32_t *places)
{
    size_t count = (size_t)sums->count;
    layer->slices = (count + LAYER_LANES - 1) / LAYER_LANES;
    layer->first_step = array_new(layer->slices + 1, sizeof *layer->first_step);
    layer->values = array_new(layer->slices * LAYER_LANES, sizeof *layer->values);
    SCOPED_ARRAY(struct sum, order, count);
    if (layer->first_step == NULL || layer->values == NULL || order == NULL) {
        return false;
    }
    size_t size = 0;
    for (int32_t id = 0; id < sums->count; id++) {
        intern_key(sums, id, &size);
        order[id] = (struct sum){size / sizeof(struct product), id};
    }
    qsort(order, count, sizeof *order, compare_sums);
    for (size_t slice = 0; slice < layer->slices; slice++) {
        layer->first_step[slice + 1] = layer->first_step[slice] + order[slice * LAYER_LANES].length;
    }
    layer->steps = array_new(layer->first_step[layer->slices], sizeof *layer->steps);
    for (size_t place = 0; layer->steps != NULL && place < count; place++) {
        places[order[place].id] = (int32_t)place;
        fill_lane(layer, place, intern_key(sums, order[place].id, &size), order[place].length, below_places);
    }
    return layer->steps != NULL;
}

void layer_free(struct layer *layer)
{
    free(layer->first_step);
    free(layer->steps);
    free(layer->values);
}

/* Adds the steps from `step` up to `end` into LAYER_LANES sums. */
static void add_slice(const struct layer_step *step, const struct layer_step *end, const double *inputs,
                      const double *below, double *sums)
{
    double lanes[LAYER_LANES] = {0};
    for (; step < end; step++) {
#pragma GCC unroll 8
        for (int lane = 0; lane < LAYER_LANES; lane++) {
            lanes[lane] += inputs[step->input[lane]] * below[step->below[lane]];
        }
    }
    memcpy(sums, lanes, sizeof lanes);
}

struct evaluation {
    const struct layer *layer;
    const double *inputs;
    const double *below;
};

static void evaluate_part(const void *context, size_t part)
{
    const struct evaluation *job = context;
    const struct layer *layer = job->layer;
    size_t end = (part + 1) * SLICES_PER_PART;
    for (size_t slice = part * SLICES_PER_PART; slice < end && slice < layer->slices; slice++) {
        add_slice(layer->steps + layer->first_step[slice], layer->steps + layer->first_step[slice + 1],
                  job->inputs, job->below, layer->values + slice * LAYER_LANES);
    }
}

void layer_evaluate(const struct layer *layer, const double *inputs, const double *below,
                    struct thread_pool *pool)
{
    struct evaluation job = {layer, inputs, below};
    thread_pool_run(pool, evaluate_part, &job, (layer->slices + SLICES_PER_PART - 1) / SLICES_PER_PART);
}
