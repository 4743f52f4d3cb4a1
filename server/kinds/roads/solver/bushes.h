/* Traffic assignment by origins, for networks with too many good routes to list them one by one. */
#ifndef KINDS_ROADS_SOLVER_BUSHES_H
#define KINDS_ROADS_SOLVER_BUSHES_H

#include "kinds/roads/solver/assignment.h"

struct bushes;

/* Starts with all drivers on the cheapest routes by the assignment's last survey. The bushes live in the
 * arena. NULL when memory is out. */
struct bushes *bushes_new(struct assignment *assignment, struct arena *arena);

/* Improves the bushes' flows under the assignment's theta, and gives them to its routes. It then needs a
 * survey. */
enum status bushes_improve(struct bushes *bushes, int32_t iterations, struct error *error);

#endif
