/* The user's own learners and rules, named python:MODULE:CLASS or exec:COMMAND. steer starts them, and a
 * mediator is told only that they are external. */
#ifndef CLI_OWN_SPEC_H
#define CLI_OWN_SPEC_H

#include <jansson.h>
#include <stdbool.h>

#define OWN_PYTHON "python:"
#define OWN_EXEC "exec:"

/* These take NULL. */
bool own_is_python(const char *spec);
bool own_is_spec(const char *spec);

/* The spec that a create body gives a seat, from 0, or the rule; NULL unless it is the user's own. */
const char *own_learner(const json_t *body, size_t seat);
const char *own_rule(const json_t *body);
/* The entries of the body's list of learners; 1 if it has one for all. */
size_t own_learner_entries(const json_t *body);
bool own_has_learner(const json_t *body);

/* A new body for the mediator, which names no program. NULL when memory is out. */
json_t *own_conceal(const json_t *body);

#endif
