#include "common/learners/spec.h"

#include <math.h>
#include <string.h>

#include "common/array.h"
#include "common/learners/method.h"
#include "common/text/number.h"
#include "common/text/span.h"

#define AUTOMATIC "auto"
#define NAMES_LIMIT 256
/* How much of a user's text an error repeats. */
#define QUOTE_LIMIT 60
/* The quick pace was chosen at so many plays a round. The patient one needs so many in all to catch up with
 * it. */
#define QUICK_PLAYOUTS 250
#define PATIENT_PLAYS 10000

static const char *const starts[] = {
    [START_UNIFORM] = "uniform", [START_RANDOM] = "random",     [START_FIRST] = "first",
    [START_LAST] = "last",       [START_OBEDIENT] = "obedient", NULL,
};

static const char *const paces[] = {[PACE_QUICK] = "quick", [PACE_PATIENT] = "patient", NULL};

static const struct learner_parameter parameters[LEARNER_SETTINGS] = {
    [LEARNER_ETA] = {"eta", "step size per round, for payoffs scaled to [0, 1]", AUTOMATIC, 1e-12, 1e12,
                     NULL},
    [LEARNER_EXPLORE] = {"explore", "share of play spread evenly over the whole tree", AUTOMATIC, 0, 1, NULL},
    [LEARNER_GAMMA] = {"gamma", "implicit exploration, added to each sampling probability", AUTOMATIC, 0, 1,
                       NULL},
    [LEARNER_PACE] = {"pace", "patient learns more slowly, and seldom sticks in a large tree", "quick", 0, 0,
                      paces},
    [LEARNER_EPSILON] =
        {"epsilon", "chance of a uniform action at each information set: 0.05, or with decay its floor of 0",
         AUTOMATIC, 0, 1, NULL},
    [LEARNER_DECAY] = {"decay", "if above 0, epsilon is exp(-decay * steps)", "0", 0, 1e3, NULL},
    [LEARNER_INITIAL] = {"initial",
                         "each action's first value, in the game's units: the most that a play can give, or "
                         "0 at a discount of 1",
                         AUTOMATIC, -1e100, 1e100, NULL},
    [LEARNER_ALPHA] = {"alpha", "positive regrets keep t^alpha / (t^alpha + 1) in round t", "1.5", -10, 10,
                       NULL},
    [LEARNER_BETA] = {"beta", "the same for negative regrets", "0", -10, 10, NULL},
    [LEARNER_START] = {"start", "the first round's behaviour", "uniform", 0, 0, starts},
    [LEARNER_SPREAD] = {"spread", "share of uniform play in the starts first, last and obedient", "0.01", 0,
                        1, NULL},
    [LEARNER_LEAVE] = {"leave", "share of the plays on which it leaves", "0.3", 0, 1, NULL},
    [LEARNER_EVERY] = {"every", "it leaves only in rounds that are multiples of this", "1", 1, 1e12, NULL},
};

#define WITH(setting) (1U << LEARNER_##setting)
#define STARTS (WITH(START) | WITH(SPREAD))

static const struct learner_kind kinds[] = {
    {"cfr", "counterfactual regret minimization", LEARNER_UTILITY_VECTOR, STARTS, &learner_cfr},
    {"cfr+", "CFR with regrets floored at 0", LEARNER_UTILITY_VECTOR, STARTS, &learner_cfr_plus},
    {"pcfr+", "predictive CFR+", LEARNER_UTILITY_VECTOR, STARTS, &learner_pcfr_plus},
    {"dcfr", "discounted CFR", LEARNER_UTILITY_VECTOR, STARTS | WITH(ALPHA) | WITH(BETA), &learner_dcfr},
    {"mwu", "multiplicative weights, with the dilated entropy", LEARNER_UTILITY_VECTOR, STARTS | WITH(ETA),
     &learner_mwu},
    {"exp3", "exponential weights with an exploration share", LEARNER_OWN_PAYOFFS,
     STARTS | WITH(ETA) | WITH(EXPLORE), &learner_exp3},
    {"ixomd", "mirror descent with implicit exploration", LEARNER_OWN_PAYOFFS,
     STARTS | WITH(ETA) | WITH(GAMMA) | WITH(PACE), &learner_ixomd},
    {"ixomd-paper", "ixomd as published: a fixed step and gamma, and no baseline", LEARNER_OWN_PAYOFFS,
     STARTS | WITH(ETA) | WITH(GAMMA), &learner_ixomd_paper},
    {"mccfr", "outcome-sampling CFR with a baseline", LEARNER_OWN_PAYOFFS, STARTS | WITH(EXPLORE),
     &learner_mccfr},
    {"q-learning", "epsilon-greedy Q-learning; not no-regret", LEARNER_OWN_PAYOFFS,
     STARTS | WITH(ETA) | WITH(EPSILON) | WITH(DECAY) | WITH(INITIAL), &learner_q},
    {"fictitious-play", "the best response to all play so far; not no-regret", LEARNER_UTILITY_VECTOR, STARTS,
     &learner_fictitious},
    {"obedient", "always follows the advice or the target", LEARNER_NOTHING, 0, &learner_obedient},
    {"random", "never learns: plays uniformly, or as its start says", LEARNER_NOTHING, STARTS,
     &learner_random},
    {"farmer", "leaves on purpose, to raise its offers; not no-regret", LEARNER_NOTHING,
     WITH(LEAVE) | WITH(EVERY), &learner_farmer},
};

const char *learner_default(enum feedback feedback)
{
    return feedback == FEEDBACK_FULL ? "cfr+" : "ixomd";
}

const char *learner_default_in_tree(enum feedback feedback, int64_t playouts, int64_t rounds)
{
    bool is_patient = feedback == FEEDBACK_TRAJECTORY && playouts < QUICK_PLAYOUTS &&
                      (double)playouts * (double)rounds >= PATIENT_PLAYS;
    return is_patient ? "ixomd:pace=patient" : learner_default(feedback);
}

const struct learner_kind *learner_kind_at(size_t index)
{
    return index < ARRAY_LENGTH(kinds) ? &kinds[index] : NULL;
}

const struct learner_parameter *learner_parameter_at(const struct learner_kind *kind, size_t index)
{
    for (int setting = 0; setting < LEARNER_SETTINGS; setting++) {
        if ((kind->settings >> setting & 1) != 0 && index-- == 0) {
            return &parameters[setting];
        }
    }
    return NULL;
}

static struct span word_trimmed(const char *text, size_t size)
{
    for (; size > 0 && text[0] == ' '; size--) {
        text++;
    }
    while (size > 0 && text[size - 1] == ' ') {
        size--;
    }
    return (struct span){text, size};
}

static int quoted_size(struct span word)
{
    return word.size < QUOTE_LIMIT ? (int)word.size : QUOTE_LIMIT;
}

static void list_name(struct buffer *list, const char *name)
{
    buffer_printf(list, "%s%s", list->size > 0 ? ", " : "", name);
}

static bool is_automatic(const struct learner_parameter *parameter)
{
    return strcmp(parameter->fallback, AUTOMATIC) == 0;
}

static bool is_whole(const struct learner_parameter *parameter)
{
    return parameter == &parameters[LEARNER_EVERY];
}

static bool parse_value(const struct learner_parameter *parameter, struct span word, double *value)
{
    if (parameter->choices != NULL) {
        for (int choice = 0; parameter->choices[choice] != NULL; choice++) {
            if (span_is(word, parameter->choices[choice])) {
                *value = choice;
                return true;
            }
        }
        return false;
    }
    if (is_automatic(parameter) && span_is(word, AUTOMATIC)) {
        *value = NAN;
        return true;
    }
    return number_parse_real(word.start, word.size, value) && *value >= parameter->least &&
           *value <= parameter->most && (!is_whole(parameter) || *value == floor(*value));
}

static double default_value(const struct learner_parameter *parameter)
{
    double value = 0;
    parse_value(parameter, span_of(parameter->fallback), &value);
    return value;
}

static void describe_values(const struct learner_parameter *parameter, struct buffer *text)
{
    if (parameter->choices == NULL) {
        buffer_printf(text, "a %snumber from %g to %g%s", is_whole(parameter) ? "whole " : "",
                      parameter->least, parameter->most, is_automatic(parameter) ? ", or " AUTOMATIC : "");
        return;
    }
    for (const char *const *choice = parameter->choices; *choice != NULL; choice++) {
        buffer_printf(text, "%s%s", choice == parameter->choices ? "one of " : ", ", *choice);
    }
}

/* `given` has a bit for each setting seen so far. `names` is empty, and is for the error's lists. */
static enum status parse_assignment(struct span item, struct learner_spec *spec, unsigned *given,
                                    struct buffer *names, struct error *error)
{
    const char *equals = memchr(item.start, '=', item.size);
    size_t name_size = equals ? (size_t)(equals - item.start) : item.size;
    struct span name = word_trimmed(item.start, name_size);
    struct span value = equals ? word_trimmed(equals + 1, item.size - name_size - 1) : (struct span){"", 0};
    const struct learner_parameter *parameter;
    for (size_t i = 0; (parameter = learner_parameter_at(spec->kind, i)) && !span_is(name, parameter->name);
         i++) {
        list_name(names, parameter->name);
    }
    if (parameter == NULL) {
        return error_field(error, "learner", "the learner %s has no parameter \"%.*s\"; it takes %s",
                           spec->kind->name, quoted_size(name), name.start,
                           names->size > 0 ? buffer_text(names) : "none");
    }
    buffer_clear(names);
    ptrdiff_t setting = parameter - parameters;
    if ((*given >> setting & 1) != 0) {
        return error_field(error, "learner", "the learner %s is given %s twice", spec->kind->name,
                           parameter->name);
    }
    *given |= 1U << setting;
    if (!parse_value(parameter, value, &spec->value[setting])) {
        describe_values(parameter, names);
        return error_field(error, "learner", "the learner %s has %s=\"%.*s\"; expected %s", spec->kind->name,
                           parameter->name, quoted_size(value), value.start, buffer_text(names));
    }
    return STATUS_OK;
}

static enum status parse_name(struct span name, struct learner_spec *spec, struct buffer *names,
                              struct error *error)
{
    for (size_t i = 0; i < ARRAY_LENGTH(kinds); i++) {
        if (span_is(name, kinds[i].name)) {
            spec->kind = &kinds[i];
            buffer_clear(names);
            return STATUS_OK;
        }
        list_name(names, kinds[i].name);
    }
    if (span_is(name, EXTERNAL)) {
        return error_field(error, "learner",
                           "this seat is for a learner of your own: name it with --learner");
    }
    if (span_is(name, "python") || span_is(name, "exec")) {
        return error_field(
            error, "learner",
            "a mediator starts no programs: steer or the Python client does, and tells it of the "
            "learner \"" EXTERNAL "\"");
    }
    return error_field(error, "learner", "unknown learner \"%.*s\"; expected one of %s", quoted_size(name),
                       name.start, buffer_text(names));
}

enum status learner_spec_parse(const char *text, struct learner_spec *spec, struct error *error)
{
    *spec = (struct learner_spec){0};
    for (int setting = 0; setting < LEARNER_SETTINGS; setting++) {
        spec->value[setting] = default_value(&parameters[setting]);
    }
    SCOPED(buffer_free) struct buffer names = buffer_make(NAMES_LIMIT);
    size_t size = strcspn(text, ":");
    TRY(parse_name(word_trimmed(text, size), spec, &names, error));
    unsigned given = 0;
    while (text[size] != '\0') {
        text += size + 1;
        size = strcspn(text, ",");
        TRY(parse_assignment((struct span){text, size}, spec, &given, &names, error));
    }
    if (spec->value[LEARNER_DECAY] == 0 && spec->value[LEARNER_EPSILON] == USUAL_EPSILON) {
        spec->value[LEARNER_EPSILON] = NAN; /* so that equal learners have equal names */
    }
    return STATUS_OK;
}

enum status learner_spec_check(const struct learner_spec *spec, enum feedback feedback, bool has_target,
                               struct error *error)
{
    const struct learner_kind *kind = spec->kind;
    if (feedback == FEEDBACK_TRAJECTORY && kind->input == LEARNER_UTILITY_VECTOR) {
        return error_field(error, "learner",
                           "the learner %s needs a utility vector, which trajectory feedback does not give; "
                           "use the learner %s, or full feedback",
                           kind->name, learner_default(feedback));
    }
    if (!has_target && (kind->method->obeys || spec->value[LEARNER_START] == START_OBEDIENT)) {
        return error_field(error, "learner",
                           "the learner %s%s has nothing to obey under concept none, or in a seat that gets "
                           "no advice; use the learner %s, or give a concept or a target",
                           kind->name, kind->method->obeys ? "" : ":start=obedient",
                           learner_default(feedback));
    }
    return STATUS_OK;
}

void learner_spec_format(const struct learner_spec *spec, struct buffer *text)
{
    buffer_append_text(text, spec->kind->name);
    char separator = ':';
    const struct learner_parameter *parameter;
    for (size_t i = 0; (parameter = learner_parameter_at(spec->kind, i)) != NULL; i++) {
        double value = spec->value[parameter - parameters];
        if (!isnan(value) && value != default_value(parameter)) {
            struct number_text number = number_format(value);
            buffer_printf(text, "%c%s=%s", separator, parameter->name,
                          parameter->choices ? parameter->choices[(int)value] : number.text);
            separator = ',';
        }
    }
}
