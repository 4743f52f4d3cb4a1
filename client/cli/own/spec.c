#include "cli/own/spec.h"

#include <string.h>
#include <strings.h>

#include "common/learners/spec.h"
#include "protocol/document.h"

static bool starts_with(const char *spec, const char *prefix)
{
    return spec != NULL && strncasecmp(spec, prefix, strlen(prefix)) == 0;
}

bool own_is_python(const char *spec)
{
    return starts_with(spec, OWN_PYTHON);
}

bool own_is_spec(const char *spec)
{
    return own_is_python(spec) || starts_with(spec, OWN_EXEC);
}

static const char *spec_in(const json_t *value)
{
    return own_is_spec(json_string_value(value)) ? json_string_value(value) : NULL;
}

size_t own_learner_entries(const json_t *body)
{
    const json_t *given = json_object_get(body, "learner");
    return json_array_size(given) > 0 ? json_array_size(given) : 1;
}

const char *own_learner(const json_t *body, size_t seat)
{
    const json_t *given = json_object_get(body, "learner");
    return spec_in(json_is_array(given) ? json_array_get(given, seat % own_learner_entries(body)) : given);
}

const char *own_rule(const json_t *body)
{
    return spec_in(json_object_get(body, "rule"));
}

bool own_has_learner(const json_t *body)
{
    for (size_t seat = 0; seat < own_learner_entries(body); seat++) {
        if (own_learner(body, seat) != NULL) {
            return true;
        }
    }
    return false;
}

static json_t *concealed_learners(const json_t *body)
{
    json_t *learners = json_array();
    for (size_t seat = 0; seat < own_learner_entries(body); seat++) {
        json_t *given = json_array_get(json_object_get(body, "learner"), seat);
        document_append(&learners, own_learner(body, seat) ? json_string(EXTERNAL) : json_incref(given));
    }
    return learners;
}

json_t *own_conceal(const json_t *body)
{
    json_t *told = json_copy((json_t *)body);
    if ((own_has_learner(body) && json_object_set_new(told, "learner", concealed_learners(body)) != 0) ||
        (own_rule(body) && json_object_set_new(told, "rule", json_string(EXTERNAL)) != 0)) {
        json_decref(told);
        return NULL;
    }
    return told;
}
