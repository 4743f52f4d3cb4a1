/* The built-in learners by name, and the text that picks one with its parameters: "mwu:eta=0.1,start=random".
 * Errors name the field "learner". */
#ifndef COMMON_LEARNERS_SPEC_H
#define COMMON_LEARNERS_SPEC_H

#include "common/buffer.h"
#include "common/learners/kind.h"
#include "common/round.h"

/* In a run's settings, it stands for a learner or a rule that is a program of the user's own. */
#define EXTERNAL "external"

struct learner_parameter {
    const char *name;
    const char *summary;
    const char *fallback; /* the default, as a user would write it */
    double least;
    double most;
    const char *const *choices; /* words in place of numbers, ended by NULL; or NULL */
};

/* Takes names in any letter case. */
enum status learner_spec_parse(const char *text, struct learner_spec *spec, struct error *error);

/* Refuses a learner that cannot play such a run, and names one that can. `has_target` says whether the seat
 * has an obedient strategy. */
enum status learner_spec_check(const struct learner_spec *spec, enum feedback feedback, bool has_target,
                               struct error *error);

/* Appends the shortest text for the spec. Equal specs give equal text. */
void learner_spec_format(const struct learner_spec *spec, struct buffer *text);

const char *learner_default(enum feedback feedback);
/* The same for a game in extensive form, where many rounds of few plays call for a patient sampler. */
const char *learner_default_in_tree(enum feedback feedback, int64_t playouts, int64_t rounds);

/* The table's rows, and a row's parameters. Both give NULL past the end. */
const struct learner_kind *learner_kind_at(size_t index);
const struct learner_parameter *learner_parameter_at(const struct learner_kind *kind, size_t index);

#endif
