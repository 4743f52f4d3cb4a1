/* What the kinds that are populations have in common in reading a target, and in describing one. */
#ifndef KINDS_POPULATION_TARGET_H
#define KINDS_POPULATION_TARGET_H

#include "kinds/population/population.h"
#include "problem/problem.h"
#include "problem/reader.h"

struct population_choices {
    bool coarse;            /* it takes the concept cce as well as ce */
    const char *objective;  /* one that it takes beside welfare, which sets `selfish`; or NULL */
    const char *objectives; /* what to use, in a refusal */
};

enum status population_read_target(struct problem_reader *reader, struct population_choices choices,
                                   struct error *error);
/* Settles what the ledger and the documents say of each seat, once their number is known. */
enum status population_choose_listing(struct problem_reader *reader, struct error *error);

/* An Equilibrium's advice and deviations, and what `describe_more` gives unless that is NULL. */
json_t *population_describe_target(const struct problem *problem, const struct solution *solution,
                                   const struct equilibrium_detail *detail,
                                   json_t *(*describe_more)(const struct population *population));

#endif
