#include "problem/field.h"

#include <inttypes.h>
#include <math.h>
#include <sodium.h>
#include <string.h>

#include "common/text/number.h"
#include "common/text/text.h"
#include "protocol/body.h"
#include "protocol/document.h"

enum status field_check_keys(json_t *body, struct error *error)
{
    for (void *at = json_object_iter(body); at; at = json_object_iter_next(body, at)) {
        const char *key = json_object_iter_key(at);
        if (!run_setting_find(key)) {
            SCOPED(buffer_free) struct buffer known = buffer_make(sizeof error->message);
            for (size_t id = 0; id < RUN_SETTING_COUNT; id++) {
                buffer_printf(&known, "%s, ", run_settings[id].flag.name);
            }
            return error_field(error, key, "unknown key \"%.60s\"; expected one of %sgame_text, game_base64",
                               key, buffer_text(&known));
        }
    }
    return STATUS_OK;
}

static enum status refuse(const char *key, const json_t *value, const char *expected, struct error *error)
{
    SCOPED(buffer_free) struct buffer text = {0};
    char shown[64];
    document_write(value, JSON_COMPACT, &text);
    text_copy(shown, sizeof shown, buffer_text(&text));
    return error_field(error, key, "%s is %s; expected %s", key, shown, expected);
}

enum status field_read_text(const json_t *body, const char *key, const char **value, struct error *error)
{
    const json_t *given = field_get(body, key);
    if (given != NULL && !json_is_string(given)) {
        return refuse(key, given, "a string", error);
    }
    *value = given ? json_string_value(given) : *value;
    return STATUS_OK;
}

static bool read_real(const json_t *given, double *number)
{
    *number = json_number_value(given);
    return json_is_number(given) ||
           (json_is_string(given) &&
            number_parse_real(json_string_value(given), json_string_length(given), number));
}

/* Takes 1e6 and 1000.0 too, as far as such a number cannot have been rounded. */
static bool read_integer(const json_t *given, int64_t *integer)
{
    *integer = json_integer_value(given);
    if (json_is_integer(given) ||
        (json_is_string(given) &&
         number_parse_integer(json_string_value(given), json_string_length(given), integer))) {
        return true;
    }
    double number = 0;
    if (!read_real(given, &number) || number != floor(number) || fabs(number) >= 0x1p53) {
        return false;
    }
    *integer = (int64_t)number;
    return true;
}

/* NULL unless `given` is one of the setting's words, whose position goes to `*position`. */
static json_t *read_word(const struct run_setting *setting, const json_t *given, unsigned *position)
{
    struct span word = {json_string_value(given), json_string_length(given)};
    int found = flag_find_word(setting->flag.completion.words, &word);
    *position = found < 0 ? 0 : (unsigned)found;
    return found < 0 ? NULL : json_stringn(word.start, word.size);
}

static bool is_word(const json_t *given, const char *word)
{
    return json_is_string(given) && strcasecmp(json_string_value(given), word) == 0;
}

static bool in_range(const struct run_setting *setting, double number)
{
    return number >= setting->least && (setting->most == 0 || number <= setting->most);
}

/* NULL unless the setting can have that value. */
static json_t *read_value(const struct run_setting *setting, const json_t *given, union field_member member)
{
    switch (setting->kind) {
    case KIND_SWITCH:
        *member.SWITCH = json_is_true(given) || is_word(given, "true");
        return *member.SWITCH || json_is_false(given) || is_word(given, "false")
                   ? json_boolean(*member.SWITCH)
                   : NULL;
    case KIND_WORD:
        return read_word(setting, given, member.WORD);
    case KIND_INTEGER:
        if (read_integer(given, member.INTEGER) && in_range(setting, (double)*member.INTEGER)) {
            return json_integer(*member.INTEGER);
        }
        *member.INTEGER = (int64_t)setting->otherwise;
        return NULL;
    case KIND_REAL:
        if (read_real(given, member.REAL) && in_range(setting, *member.REAL)) {
            *member.REAL += 0.0; /* -0 becomes 0 */
            return json_real(*member.REAL);
        }
        *member.REAL = setting->otherwise;
        return read_word(setting, given, &(unsigned){0});
    default:
        /* A crowd's outcome is a count. */
        if (setting->kind == KIND_NUMBERS && json_is_integer(given)) {
            return json_sprintf("%" JSON_INTEGER_FORMAT, json_integer_value(given));
        }
        return json_is_string(given) ? json_incref((json_t *)given) : NULL;
    }
}

static void describe_values(const struct run_setting *setting, struct buffer *text)
{
    if (setting->kind == KIND_INTEGER || setting->kind == KIND_REAL) {
        buffer_printf(text, setting->kind == KIND_REAL ? "a number from %g" : "a whole number from %.0f",
                      setting->least);
        if (setting->most == 0) {
            buffer_append_text(text, " on");
        } else {
            buffer_printf(text, setting->kind == KIND_REAL ? " to %g" : " to %.0f", setting->most);
        }
    } else if (setting->kind != KIND_WORD) {
        buffer_append_text(text, setting->kind == KIND_SWITCH ? "true or false" : "a string");
        return;
    }
    struct span word;
    for (struct span rest = span_of(setting->flag.completion.words ? setting->flag.completion.words : "");
         span_split(&rest, ' ', &word) && word.size > 0;) {
        const char *separator = rest.start ? ", " : " or ";
        buffer_printf(text, "%s%.*s", text->size > 0 ? separator : "", (int)word.size, word.start);
    }
}

enum status field_setting(const json_t *body, const struct run_setting *setting, union field_member member,
                          json_t **value, struct error *error)
{
    const json_t *given = field_get(body, setting->flag.name);
    bool listed = setting->kind == KIND_NUMBERS ? body_list_open(given, &(struct body_list){0})
                                                : setting->flag.repeats && json_is_array(given);
    if (given == NULL || listed) {
        json_auto_t *preset = json_string(setting->flag.fallback);
        *value =
            setting->kind == KIND_TEXT || setting->kind == KIND_NUMBERS || run_setting_takes_file(setting)
                ? NULL
                : read_value(setting, preset, member);
        *value = *value ? *value : json_null();
    } else if ((*value = read_value(setting, given, member)) == NULL) {
        SCOPED(buffer_free) struct buffer expected = {0};
        double number = 0;
        describe_values(setting, &expected);
        if (setting->kind == KIND_INTEGER && setting->most == 0 && read_real(given, &number) &&
            number >= 0x1p53) {
            buffer_printf(&expected, ", in plain digits and up to %" PRId64, INT64_MAX);
        }
        return refuse(setting->flag.name, given, buffer_text(&expected), error);
    }
    return STATUS_OK;
}

enum status field_base64(const json_t *body, const char *key, struct buffer *bytes, struct error *error)
{
    const char *text = "";
    TRY(field_read_text(body, key, &text, error));
    size_t length = strlen(text);
    size_t room = length / 4 * 3 + 3;
    size_t size = 0;
    unsigned char *start = buffer_extend(bytes, room);
    TRY(memory_status(start != NULL, error));
    if (sodium_base642bin(start, room, text, length, " \r\n", &size, NULL, sodium_base64_VARIANT_ORIGINAL) !=
        0) {
        return error_field(error, key, "%s is not base64", key);
    }
    start[size] = '\0';
    bytes->size -= room - size;
    return STATUS_OK;
}
