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
