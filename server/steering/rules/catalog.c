#include "steering/rules/catalog.h"

#include <math.h>
#include <strings.h>

#include "common/array.h"

extern const struct rule rule_trajectory, rule_normal_form, rule_full_feedback, rule_online,
    rule_online_normal_form, rule_top_up, rule_discover, rule_blind, rule_external, rule_posted;

static const struct rule rule_none = {
    .name = "none",
    .summary = "pays nothing; advice is still given",
    .settings = "",
    .traits = RULE_EITHER_FEEDBACK,
};

/* The first is the default. */
static const struct rule *const rules[] = {
    &rule_trajectory, &rule_normal_form, &rule_full_feedback, &rule_online, &rule_online_normal_form,
    &rule_none,       &rule_top_up,      &rule_discover,      &rule_blind,  &rule_external,
    &rule_posted,
};

const struct rule *rule_at(size_t index)
{
    return index < ARRAY_LENGTH(rules) ? rules[index] : NULL;
}

enum status rule_find(const char *name, const struct rule **rule, struct error *error)
{
    for (size_t index = 0; rule_at(index) != NULL; index++) {
        if (strcasecmp(name, rules[index]->name) == 0) {
            *rule = rules[index];
            return STATUS_OK;
        }
    }
    SCOPED(buffer_free) struct buffer names = {0};
    for (size_t index = 0; rule_at(index) != NULL; index++) {
        buffer_printf(&names, "%s%s", index > 0 ? ", " : "", rules[index]->name);
    }
    return error_field(error, "rule", "unknown rule \"%.80s\"; expected one of %s", name,
                       buffer_text(&names));
}

const struct rule *rule_with(unsigned offers, unsigned traits, unsigned without)
{
    for (size_t index = 0; rule_at(index) != NULL; index++) {
        if (rule_fits(rules[index], offers) && (rules[index]->traits & (traits | without)) == traits) {
            return rules[index];
        }
    }
    return rules[0];
}

const struct rule *rule_for_prices(void)
{
    return rule_with(0, RULE_PRICED, 0);
}

enum feedback rule_default_feedback(const struct rule *rule)
{
    return rule_is(rule, RULE_FULL) ? FEEDBACK_FULL : FEEDBACK_TRAJECTORY;
}

static enum status refuse_kind(const struct rule *rule, const struct game_outline *game, struct error *error)
{
    SCOPED(buffer_free) struct buffer others = {0};
    const struct rule *usual = rule_with(outline_offers(game), RULE_PAYS, 0);
    for (size_t index = 0; rule_at(index) != NULL; index++) {
        if (rules[index] != usual && rule_fits(rules[index], outline_offers(game))) {
            buffer_printf(&others, ", or %s", rules[index]->name);
        }
    }
    error_field(error, "rule", "rule %s needs a game with a tree, and so does not fit %s; use rule %s%s",
                rule->name, game->kind->noun, usual->name, buffer_text(&others));
    return STATUS_INVALID;
}

static enum status check_game(const struct steering_settings *settings, const struct game_outline *game,
                              struct error *error)
{
    const struct rule *rule = settings->rule;
    unsigned offers = outline_offers(game);
    unsigned online = rule->traits & RULE_ONLINE;
    if ((rule->needs & ~offers & OFFERS_TREE) != 0) {
        return refuse_kind(rule, game, error);
    }
    if (!rule_fits(rule, offers)) {
        return error_field(
            error, "rule",
            "rule %s needs a game in strategic form, and this one is in extensive form; use rule "
            "%s with either feedback, or rule %s with feedback full",
            rule->name, rules[0]->name, rule_with(offers, online | RULE_FULL, RULE_SAMPLED)->name);
    }
    if (!rule_is(rule, 1U << settings->feedback)) {
        return error_field(error, "feedback",
                           "rule %s does not work with feedback %s; use it with feedback %s, or use rule %s",
                           rule->name, feedback_name(settings->feedback),
                           feedback_name(rule_default_feedback(rule)),
                           rule_with(offers, online | 1U << settings->feedback, 0)->name);
    }
    return STATUS_OK;
}

static enum status check_target(const struct rule *rule, const struct problem *problem, struct error *error)
{
    const struct concept_info *concept_info = problem->concept_info;
    unsigned offers = outline_offers(&problem->game);
    if (!problem_has_target(problem) && rule_is(rule, RULE_PAYS) && !rule_is(rule, RULE_EXTERNAL)) {
        return error_field(error, "rule",
                           "rule %s pays for obedience, and concept none gives nothing to obey; use rule %s, "
                           "or a concept such as efce",
                           rule->name, rule_with(offers, 0, RULE_PAYS)->name);
    }
    if (!rule_is(rule, RULE_ONLINE)) {
        return STATUS_OK;
    }
    if (concept_info == NULL) {
        return error_field(error, "rule",
                           "rule %s finds its own equilibrium, and takes no target; use it with a concept "
                           "such as efce, or use rule %s with the target",
                           rule->name, rules[0]->name);
    }
    if (rule_is(rule, RULE_DRAWS) && concept_info->knowledge != KNOWS_NOTHING &&
        concept_info->exit == LEAVE_AT_START) {
        return error_field(
            error, "concept",
            "rule %s draws its advice before it knows who joins, which concept %s lets it know; "
            "use concept cce, or rule %s with feedback full",
            rule->name, concept_info->name, rule_with(offers, RULE_ONLINE | RULE_FULL, 0)->name);
    }
    return STATUS_OK;
}

static enum status check_alpha(const struct steering_settings *settings, struct error *error)
{
    const struct rule *rule = settings->rule;
    if (rule_is(rule, RULE_FIXED_ALPHA)) {
        return settings->alpha_mode == ALPHA_FIXED
                   ? STATUS_OK
                   : error_field(error, "alpha", "rule %s takes only a number as alpha; fade makes it fall",
                                 rule->name);
    }
    if (isfinite(settings->fade) && rule_is(rule, RULE_PER_SEQUENCE)) {
        return error_field(error, "fade", "rule %s has no alpha to fade; use rule %s", rule->name,
                           rule_with(0, RULE_FIXED_ALPHA, 0)->name);
    }
    if (isfinite(settings->fade) && rule_is(rule, RULE_PAYS) && settings->alpha_mode != ALPHA_FIXED) {
        return error_field(error, "fade",
                           "only an alpha that is a number can fade; give one, such as alpha 0.3");
    }
    if (settings->alpha_mode == ALPHA_THEORY && !rule_is(rule, RULE_BY_ALPHA)) {
        return error_field(error, "alpha",
                           "rule %s has no theorem to take alpha from; use alpha adaptive, or a rule that "
                           "has one, such as %s",
                           rule->name, rules[0]->name);
    }
    if (settings->alpha_mode == ALPHA_FIXED && rule_is(rule, RULE_PER_SEQUENCE)) {
        return error_field(error, "alpha", "rule %s has no alpha; its own setting is margin", rule->name);
    }
    if (settings->alpha_mode == ALPHA_FIXED && rule_is(rule, RULE_DRAWS) && settings->alpha > 1) {
        return error_field(
            error, "alpha",
            "under rule %s alpha is the chance of exploring, so it cannot be %g; use alpha 0.01", rule->name,
            settings->alpha);
    }
    return STATUS_OK;
}

enum status steering_check(const struct steering_settings *settings, const struct problem *problem,
                           struct error *error)
{
    TRY(check_game(settings, &problem->game, error));
    TRY(check_target(settings->rule, problem, error));
    if (settings->rule->check != NULL) {
        TRY(settings->rule->check(settings, problem, error));
    }
    return check_alpha(settings, error);
}
