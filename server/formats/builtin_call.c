#include "formats/builtin_call.h"

#include <math.h>

#include "formats/error_text.h"

/* Appends item `index` of a list that reads "a, b or c". */
static void append_choice(struct buffer *list, const char *name, size_t index, bool is_last)
{
    const char *separator = is_last ? " or " : ", ";
    buffer_printf(list, "%s%s", index > 0 ? separator : "", name);
}

enum status builtin_find(const char *spec, builtin_list *list, size_t *index, struct error *error)
{
    struct span name = span_trim((struct span){spec, strcspn(spec, ":")});
    for (*index = 0; list(*index) != NULL; ++*index) {
        if (span_is(name, list(*index)->name)) {
            return STATUS_OK;
        }
    }
    SCOPED(buffer_free) struct buffer known = {0};
    for (size_t i = 0; list(i) != NULL; i++) {
        append_choice(&known, list(i)->name, i, list(i + 1) == NULL);
    }
    return error_field(error, "game", "unknown game %s; expected %s", error_text_quote(name).text,
                       buffer_text(&known));
}

static enum status refuse_parameter(const struct builtin_info *info, struct span key, struct error *error)
{
    SCOPED(buffer_free) struct buffer known = {0};
    for (size_t i = 0; i < info->parameter_count; i++) {
        append_choice(&known, info->parameters[i].name, i, i + 1 == info->parameter_count);
    }
    return error_field(error, "game", "%s: unknown parameter %s; expected %s", info->name,
                       error_text_quote(key).text, known.size ? buffer_text(&known) : "none");
}

static enum status read_parameters(struct builtin_call *call, struct span list, struct error *error)
{
    const struct builtin_info *info = call->info;
    for (struct span value; span_split(&list, ',', &value);) {
        if (value.size == 0) {
            continue;
        }
        struct span key = value;
        span_split(&value, '=', &key);
        size_t index = 0;
        while (index < info->parameter_count && !span_is(key, info->parameters[index].name)) {
            index++;
        }
        if (index == info->parameter_count) {
            return refuse_parameter(info, key, error);
        }
        const struct builtin_parameter *parameter = &info->parameters[index];
        if (value.start == NULL) {
            return error_field(error, "game", "%s: expected a value, as in %s=%s", info->name,
                               parameter->name, parameter->default_value);
        }
        if (call->values[index].start != NULL) {
            return error_field(error, "game", "%s: %s is given twice", info->name, parameter->name);
        }
        call->values[index] = span_trim(value);
    }
    return STATUS_OK;
}

enum status builtin_call_parse(const char *spec, builtin_list *list, struct builtin_call *call,
                               struct error *error)
{
    *call = (struct builtin_call){.error = error};
    TRY(builtin_find(spec, list, &call->index, error));
    call->info = list(call->index);
    const char *colon = strchr(spec, ':');
    TRY(read_parameters(call, span_of(colon ? colon + 1 : ""), error));
    for (size_t i = 0; i < call->info->parameter_count; i++) {
        if (call->values[i].start == NULL) {
            call->values[i] = span_of(call->info->parameters[i].default_value);
        }
    }
    return STATUS_OK;
}

void builtin_call_title(const struct builtin_call *call, struct buffer *title)
{
    buffer_append_text(title, call->info->name);
    for (size_t i = 0; i < call->info->parameter_count; i++) {
        buffer_printf(title, "%c%s=", i == 0 ? ':' : ',', call->info->parameters[i].name);
        buffer_append(title, call->values[i].start, call->values[i].size);
    }
}

enum status builtin_call_refuse(const struct builtin_call *call, int parameter, const char *expected)
{
    return error_field(call->error, "game", "%s: expected %s for %s, found %s", call->info->name, expected,
                       call->info->parameters[parameter].name,
                       error_text_quote(call->values[parameter]).text);
}

int32_t builtin_call_count(const struct builtin_call *call, int parameter, int32_t least)
{
    struct span text = call->values[parameter];
    double count = 0;
    if (span_number(text, &count) && count >= least && count == floor(count)) {
        return (int32_t)fmin(count, INT32_MAX);
    }
    char expected[64];
    snprintf(expected, sizeof expected, "a whole number of at least %d", least);
    builtin_call_refuse(call, parameter, expected);
    return least;
}

double builtin_call_amount(const struct builtin_call *call, int parameter)
{
    struct span text = call->values[parameter];
    double amount = 0;
    if (span_number(text, &amount) && amount >= 0) {
        return amount;
    }
    builtin_call_refuse(call, parameter, "a number of at least 0");
    return 0;
}
