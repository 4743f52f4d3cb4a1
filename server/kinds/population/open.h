/* Builds a population's environment: population_start, and then population_add_seat for each player. */
#ifndef KINDS_POPULATION_OPEN_H
#define KINDS_POPULATION_OPEN_H

#include "kinds/population/population.h"
#include "problem/problem.h"

/* The kind sets `own` and `work`. The caller frees `*environment` even on failure. */
enum status population_start(const struct game_outline *game, const struct population_rules *rules,
                             struct play_setup options, struct environment **environment,
                             struct error *error);

/* The seat has a set for each action with a positive share, which advises that action. With no `shares` it
 * has one set without advice, whose obedient action is `obedient`, or -1. */
enum status population_add_seat(struct population *population, double weight, int32_t actions,
                                const double *shares, int32_t obedient, struct error *error);
/* A seat that hears no advice, though the others do. It has one set, where the target expects these shares.
 */
enum status population_add_unadvised_seat(struct population *population, double weight, int32_t actions,
                                          const double *shares, struct error *error);

#endif
