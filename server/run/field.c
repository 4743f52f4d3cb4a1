#include "run/field.h"

#include <inttypes.h>
#include <math.h>
#include <sodium.h>
#include <string.h>

#include "common/number.h"
#include "common/text.h"
#include "protocol/document.h"

const json_t *field_get(const json_t *body, const char *key)
{
    const json_t *value = json_object_get(body, key);
    return json_is_null(value) ? NULL : value;
}

enum status field_check_keys(const json_t *body, const char *const *keys, struct error *error)
{
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach((json_t *)body, key, value)
    {
        size_t i = 0;
        while (keys[i] != NULL && strcmp(key, keys[i]) != 0) {
            i++;
        }
        if (keys[i] == NULL) {
            struct buffer known = buffer_make(sizeof error->message);
            for (i = 0; keys[i] != NULL; i++) {
                buffer_printf(&known, "%s%s", i > 0 ? ", " : "", keys[i]);
            }
            error_field(error, key, "unknown key \"%.60s\"; expected one of %s", key, buffer_text(&known));
            buffer_free(&known);
            return STATUS_INVALID;
        }
    }
    return STATUS_OK;
}

static enum status refuse(const char *key, const json_t *value, const char *expected, struct error *error)
{
    struct buffer text = buffer_make(BUFFER_LARGE);
    char shown[64];
    document_write(value, JSON_COMPACT, &text);
    text_copy(shown, sizeof shown, buffer_text(&text));
    buffer_free(&text);
    return error_field(error, key, "%s is %s; expected %s", key, shown, expected);
}

enum status field_text(const json_t *body, const char *key, const char **value, struct error *error)
{
    const json_t *given = field_get(body, key);
    if (given != NULL && !json_is_string(given)) {
        return refuse(key, given, "a string", error);
    }
    *value = given ? json_string_value(given) : *value;
    return STATUS_OK;
}

enum status field_flag(const json_t *body, const char *key, bool *value, struct error *error)
{
    const json_t *given = field_get(body, key);
    if (given != NULL && !json_is_boolean(given)) {
        return refuse(key, given, "true or false", error);
    }
    *value = given ? json_is_true(given) : *value;
    return STATUS_OK;
}

static bool read_real(const json_t *given, double *number)
{
    *number = json_number_value(given);
    return json_is_number(given) ||
           (json_is_string(given) &&
            number_parse_real(json_string_value(given), json_string_length(given), number));
}

/* Takes 1e6 and 1000.0 too. */
static bool read_integer(const json_t *given, int64_t *integer)
{
    *integer = json_integer_value(given);
    if (json_is_integer(given) ||
        (json_is_string(given) &&
         number_parse_integer(json_string_value(given), json_string_length(given), integer))) {
        return true;
    }
    double number = 0;
    if (!read_real(given, &number) || number != floor(number) || fabs(number) > 0x1p53) {
        return false;
    }
    *integer = (int64_t)number;
    return true;
}

enum status field_integer(const json_t *body, const char *key, int64_t least, int64_t most, int64_t *value,
                          struct error *error)
{
    const json_t *given = field_get(body, key);
    if (given != NULL && (!read_integer(given, value) || *value < least || *value > most)) {
        char expected[80];
        snprintf(expected, sizeof expected,
                 most < INT64_MAX ? "a whole number from %" PRId64 " to %" PRId64
                                  : "a whole number from %" PRId64 " on",
                 least, most);
        return refuse(key, given, expected, error);
    }
    return STATUS_OK;
}

enum status field_real(const json_t *body, const char *key, double least, double most, double *value,
                       struct error *error)
{
    const json_t *given = field_get(body, key);
    if (given != NULL && (!read_real(given, value) || *value < least || *value > most)) {
        char expected[80];
        snprintf(expected, sizeof expected, isfinite(most) ? "a number from %g to %g" : "a number from %g on",
                 least, most);
        return refuse(key, given, expected, error);
    }
    *value += 0.0; /* -0 becomes 0 */
    return STATUS_OK;
}

enum status field_base64(const json_t *body, const char *key, struct buffer *bytes, struct error *error)
{
    const char *text = "";
    if (field_text(body, key, &text, error) != STATUS_OK) {
        return STATUS_INVALID;
    }
    size_t length = strlen(text);
    size_t room = length / 4 * 3 + 3;
    size_t size = 0;
    unsigned char *start = buffer_extend(bytes, room);
    if (start == NULL) {
        return error_no_memory(error);
    }
    if (sodium_base642bin(start, room, text, length, " \r\n", &size, NULL, sodium_base64_VARIANT_ORIGINAL) !=
        0) {
        return error_field(error, key, "%s is not base64", key);
    }
    start[size] = '\0';
    bytes->size -= room - size;
    return STATUS_OK;
}
