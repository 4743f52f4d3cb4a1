/* What a create body may name. */
#include "common/learners/spec.h"
#include "kinds/catalog.h"
#include "protocol/document.h"
#include "protocol/run_settings.h"
#include "run/describe.h"
#include "run/request/request_game.h"

/* Takes the reference to `parameters`, which may be NULL. */
static json_t *choice(const char *name, const char *summary, json_t *parameters)
{
    return json_pack("{s:s, s:s, s:o*}", "name", name, "summary", summary, "parameters", parameters);
}

static json_t *parameter(const char *name, const char *default_value, const char *summary)
{
    return json_pack("{s:s, s:s, s:s}", "name", name, "default", default_value, "summary", summary);
}

static json_t *describe_builtin(const struct kind *kind, const struct builtin_info *game)
{
    json_t *parameters = json_array();
    for (size_t i = 0; i < game->parameter_count; i++) {
        const struct builtin_parameter *entry = &game->parameters[i];
        document_append(&parameters, parameter(entry->name, entry->default_value, entry->summary));
    }
    return document_join(choice(game->name, game->summary, parameters),
                         json_pack("{s:s}", "kind", kind->name));
}

json_t *describe_builtins(void)
{
    json_t *games = json_array();
    for (size_t i = 0; kind_at(i) != NULL; i++) {
        for (size_t j = 0; kind_at(i)->builtins != NULL && kind_at(i)->builtins(j) != NULL; j++) {
            document_append(&games, describe_builtin(kind_at(i), kind_at(i)->builtins(j)));
        }
    }
    return json_pack("{s:o}", "games", games);
}

static json_t *describe_learners(void)
{
    json_t *learners = json_array();
    for (size_t i = 0; learner_kind_at(i) != NULL; i++) {
        const struct learner_kind *kind = learner_kind_at(i);
        json_t *parameters = json_array();
        for (size_t j = 0; learner_parameter_at(kind, j) != NULL; j++) {
            const struct learner_parameter *entry = learner_parameter_at(kind, j);
            document_append(&parameters, parameter(entry->name, entry->fallback, entry->summary));
        }
        document_append(&learners, choice(kind->name, kind->summary, parameters));
    }
    return learners;
}

static json_t *describe_rule_settings(const struct rule *rule)
{
    json_t *keys = rule_is(rule, RULE_PAYS)
                       ? json_pack("[s, s, s, s]", "burn_in", "budget", "allowance", "pay_until")
                       : json_array();
    struct span key;
    for (struct span rest = span_of(rule->settings); span_split(&rest, ' ', &key) && key.size > 0;) {
        document_append(&keys, json_stringn(key.start, key.size));
    }
    return keys;
}

json_t *describe_rule(const struct rule *rule)
{
    return json_pack(
        "{s:s, s:s, s:[s*, s*], s:b, s:b, s:b, s:b, s:o}", "name", rule->name, "summary", rule->summary,
        "feedback", rule_is(rule, RULE_FULL) ? feedback_name(FEEDBACK_FULL) : NULL,
        rule_is(rule, RULE_SAMPLED) ? feedback_name(FEEDBACK_TRAJECTORY) : NULL, "online",
        rule_is(rule, RULE_ONLINE), "pays", rule_is(rule, RULE_PAYS), "priced", rule_is(rule, RULE_PRICED),
        "external", rule_is(rule, RULE_EXTERNAL), "settings", describe_rule_settings(rule));
}

/* A rule is listed if it fits some game of the kind. */
static json_t *describe_kinds(void)
{
    json_t *kinds = json_array();
    for (size_t i = 0; kind_at(i) != NULL; i++) {
        json_t *rules = json_array();
        for (size_t j = 0; rule_at(j) != NULL; j++) {
            if (rule_fits(rule_at(j), kind_at(i)->offers | OFFERS_STRATEGIC_FORM)) {
                document_append(&rules, json_string(rule_at(j)->name));
            }
        }
        document_append(&kinds, json_pack("{s:s, s:o, s:o}", "name", kind_at(i)->name, "rules", rules,
                                          "refused", request_refused_settings(kind_at(i))));
    }
    return kinds;
}

json_t *describe_choices(void)
{
    json_t *concepts = json_array();
    for (size_t i = 0; concept_at(i) != NULL; i++) {
        document_append(&concepts, choice(concept_at(i)->name, concept_at(i)->summary, NULL));
    }
    document_append(&concepts, choice("none", "Plain learning, with no advice and no target", NULL));
    json_t *rules = json_array();
    for (size_t i = 0; rule_at(i) != NULL; i++) {
        document_append(&rules, describe_rule(rule_at(i)));
    }
    return json_pack("{s:o, s:o, s:o, s:o, s:o}", "kinds", describe_kinds(), "concepts", concepts, "rules",
                     rules, "learners", describe_learners(), "settings", run_settings_describe());
}
