#include "environment/expectations.h"

#include "common/array.h"

enum status expectations_init(struct expectations *expectations, const struct environment *environment,
                              bool believed, unsigned wanted, struct error *error)
{
    const struct expected_utilities *utilities = environment->calls->utilities;
    *expectations = (struct expectations){utilities, array_new(1, utilities->size), environment->steps};
    TRY(memory_status(expectations->state != NULL, error));
    return utilities->init(expectations->state, environment, believed, wanted, error);
}

void expectations_free(struct expectations *expectations)
{
    if (expectations->state != NULL) {
        expectations->utilities->release(expectations->state);
        free(expectations->state);
    }
}
