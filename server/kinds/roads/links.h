/* A network's nodes and links in the API's documents. */
#ifndef KINDS_ROADS_LINKS_H
#define KINDS_ROADS_LINKS_H

#include "kinds/population/population.h"
#include "problem/kind.h"

/* The members of a Play. */
json_t *links_describe_play(const struct population *population, struct outcome_shares shares);
/* The member `links` of an Equilibrium: a GeoJSON feature for each link. */
json_t *links_describe_target(const struct population *population);

#endif
