/* The API's documents about games and runs. Each is a new reference, or NULL when memory is out. */
#ifndef RUN_DESCRIBE_H
#define RUN_DESCRIBE_H

#include "run/round_engine.h"

json_t *describe_builtins(void);
json_t *describe_rule(const struct rule *rule);
json_t *describe_choices(void);

/* In the next three, `engine` is NULL for a run that only solves. `worth` is from problem_describe_worth. */
json_t *describe_findings(const struct round_engine *engine);
json_t *describe_model(const struct problem *problem, const struct round_engine *engine, json_t *worth);
json_t *describe_summary(const struct request *request, json_t *worth, const struct round_engine *engine);

/* `solved` is read unless the request has a profile. */
json_t *describe_equilibrium(const struct request *request, const struct solution *solved, bool reused,
                             const struct equilibrium_detail *detail);

/* Each outcome's probability or flow under the target, and in the last tenth. */
enum status account_outcomes(const struct round_engine *engine, bool csv, struct buffer *text,
                             struct error *error);

/* The same with the likeliest nodes of a tree, or with a map, and where the most money went. */
enum status account_play(const struct round_engine *engine, int64_t most_nodes, struct buffer *text,
                         struct error *error);

#endif
