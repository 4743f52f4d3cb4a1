#include "environment/expectations.h"

#include "common/array.h"

enum status expectations_init(struct expectations *expectations, const struct environment *environment,
                              bool believed, unsigned wanted, struct error *error)
{
    const struct expected_utilities *utilities = environment->calls->utilities;
    const struct seating *seating = &environment->seating;
    *expectations =
        (struct expectations){utilities, array_new(1, utilities->size), environment->steps,
                              (const double **)array_new((size_t)seating->players, sizeof(double *))};
    TRY(memory_status(expectations->state != NULL && expectations->obedient != NULL, error));
    for (int32_t player = 0; player < seating->players; player++) {
        expectations->obedient[player] = seating->seats[player].obedient;
    }
    return utilities->init(expectations->state, environment, believed, wanted, error);
}

void expectations_free(struct expectations *expectations)
{
    if (expectations->state != NULL) {
        expectations->utilities->release(expectations->state);
        free(expectations->state);
    }
    free((void *)expectations->obedient);
}

static struct vector_entry entry_at(struct quantity_vector vector, size_t at)
{
    return vector.entries ? vector.entries[at] : (struct vector_entry){(int32_t)at, (int32_t)at};
}

void expectations_accumulate(const struct expectations *expectations, enum quantity quantity, int32_t player,
                             double scale, double *sum)
{
    struct quantity_vector vector = expectations_vector(expectations, quantity, player);
    for (size_t at = 0; at < vector.count; at++) {
        struct vector_entry entry = entry_at(vector, at);
        sum[entry.index] += scale * vector.values[entry.value];
    }
}

void expectations_weigh(const struct expectations *expectations, int32_t player, const double *weights,
                        double *sum)
{
    struct quantity_vector vector = expectations_vector(expectations, QUANTITY_REACH, player);
    for (size_t at = 0; at < vector.count; at++) {
        struct vector_entry entry = entry_at(vector, at);
        sum[entry.index] += weights[entry.index] * vector.values[entry.value];
    }
}

double quantity_dot(struct quantity_vector vector, const double *other)
{
    double sum = 0;
    for (size_t at = 0; at < vector.count; at++) {
        struct vector_entry entry = entry_at(vector, at);
        sum += other[entry.index] * vector.values[entry.value];
    }
    return sum;
}
