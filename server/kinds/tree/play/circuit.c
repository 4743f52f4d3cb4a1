/* A form is factored by Horner's scheme, a column at a time:
 *
 *     sum of w x[a] y[b]  =  sum over a of x[a] (sum over b of w y[b])
 *
 * The weights are level 0, and each further level holds sums of an input times a value of the level below.
 * Equal sums are stored once, across all forms. In a mediated game most are equal: the many ways of leaving
 * differ in what a player has heard, and then go on alike. So an evaluation has far fewer products than the
 * game has terminals, and it only gathers: nothing is scattered, and threads share nothing that they write.
 */
#include "kinds/tree/play/circuit.h"

#include <math.h>
#include <string.h>

#include "common/array.h"

/* A thread must save more than waking it costs. */
#define PRODUCTS_PER_THREAD 250000
#define MOST_THREADS 8

struct level {
    struct intern sums; /* until the circuit is finished */
    struct layer layer;
};

struct vector {
    int32_t level;
    size_t count;
    struct vector_entry *entries;
};

struct circuit {
    int32_t level_count;
    int32_t vector_count;
    size_t vector_capacity;
    struct vector *vectors;
    struct thread_pool *pool;
    struct level levels[]; /* [level_count] */
};

struct circuit *circuit_new(int32_t columns)
{
    struct circuit *circuit = array_new(1, sizeof *circuit + (size_t)columns * sizeof *circuit->levels);
    if (circuit != NULL) {
        circuit->level_count = columns;
    }
    return circuit;
}

void circuit_free(struct circuit *circuit)
{
    if (circuit == NULL) {
        return;
    }
    thread_pool_free(circuit->pool);
    for (int32_t level = 0; level < circuit->level_count; level++) {
        intern_free(&circuit->levels[level].sums);
        layer_free(&circuit->levels[level].layer);
    }
    for (int32_t vector = 0; vector < circuit->vector_count; vector++) {
        free(circuit->vectors[vector].entries);
    }
    free(circuit->vectors);
    free(circuit);
}

bool circuit_add(struct circuit *circuit, const struct form *form, int32_t *vector)
{
    SCOPED(factoring_free) struct factoring factoring = {0};
    bool ok = array_reserve(circuit->vectors, circuit->vector_capacity, (size_t)circuit->vector_count + 1) &&
              factoring_start(&factoring, form, &circuit->levels[0].sums);
    for (int32_t level = 1; ok && level < form->column_count; level++) {
        ok = factoring_fold(&factoring, form->column_count - level, &circuit->levels[level].sums);
    }
    struct vector_entry *entries = ok ? factoring_entries(&factoring) : NULL;
    if (entries != NULL) {
        *vector = circuit->vector_count++;
        circuit->vectors[*vector] = (struct vector){form->column_count - 1, factoring.count, entries};
    }
    return entries != NULL;
}

static bool pack_weights(struct level *level, int32_t *places)
{
    double *values = array_new((size_t)level->sums.count, sizeof *values);
    for (int32_t id = 0; values != NULL && id < level->sums.count; id++) {
        size_t size = 0;
        memcpy(&values[id], intern_key(&level->sums, id, &size), sizeof *values);
        places[id] = id;
    }
    level->layer.values = values;
    return values != NULL;
}

static void place_entries(struct circuit *circuit, int32_t level, const int32_t *places)
{
    for (int32_t number = 0; number < circuit->vector_count; number++) {
        struct vector *vector = &circuit->vectors[number];
        for (size_t at = 0; vector->level == level && at < vector->count; at++) {
            vector->entries[at].value = places[vector->entries[at].value];
        }
    }
}

static bool pack_levels(struct circuit *circuit)
{
    int32_t *below = NULL;
    bool ok = true;
    for (int32_t number = 0; ok && number < circuit->level_count; number++) {
        struct level *level = &circuit->levels[number];
        int32_t *places = array_new((size_t)level->sums.count, sizeof *places);
        ok = places != NULL && (number == 0 ? pack_weights(level, places)
                                            : layer_pack(&level->layer, &level->sums, below, places));
        if (ok) {
            place_entries(circuit, number, places);
        }
        intern_free(&level->sums);
        free(below);
        below = places;
    }
    free(below);
    return ok;
}

static int useful_threads(const struct circuit *circuit)
{
    double wanted = (double)circuit_size(circuit) / PRODUCTS_PER_THREAD;
    return (int)fmax(1, fmin(wanted, fmin(thread_pool_cores(), MOST_THREADS)));
}

bool circuit_finish(struct circuit *circuit)
{
    return pack_levels(circuit) && circuit_use_threads(circuit, useful_threads(circuit));
}

bool circuit_use_threads(struct circuit *circuit, int threads)
{
    struct thread_pool *pool = thread_pool_new(threads);
    if (pool == NULL) {
        return false;
    }
    thread_pool_free(circuit->pool);
    circuit->pool = pool;
    return true;
}

size_t circuit_size(const struct circuit *circuit)
{
    size_t steps = 0;
    for (int32_t level = 1; level < circuit->level_count; level++) {
        const struct layer *layer = &circuit->levels[level].layer;
        steps += layer->first_step[layer->slices];
    }
    return steps * LAYER_LANES;
}

void circuit_evaluate(struct circuit *circuit, const double *inputs)
{
    for (int32_t level = 1; level < circuit->level_count; level++) {
        layer_evaluate(&circuit->levels[level].layer, inputs, circuit->levels[level - 1].layer.values,
                       circuit->pool);
    }
}

struct quantity_vector circuit_vector(const struct circuit *circuit, int32_t vector)
{
    const struct vector *read = &circuit->vectors[vector];
    return (struct quantity_vector){read->count, read->entries, circuit->levels[read->level].layer.values};
}
