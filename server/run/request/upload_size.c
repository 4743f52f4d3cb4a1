#include "run/request/upload_size.h"

#include <stdbool.h>
#include <string.h>

struct quoted_text {
    const char *start;
    size_t size;    /* as written */
    size_t escapes; /* each stands for at least one byte */
    size_t escaped; /* the bytes in which they are written */
};

/* Reads the JSON string that starts after the next quote, and moves past it. False at the end. */
static bool next_string(const char **at, const char *end, struct quoted_text *string)
{
    const char *next = memchr(*at, '"', (size_t)(end - *at));
    if (next == NULL) {
        return false;
    }
    *string = (struct quoted_text){.start = ++next};
    while (next < end && *next != '"') {
        size_t escape = next + 1 < end && next[1] == 'u' ? 6 : 2;
        size_t length = *next == '\\' ? escape : 1;
        if (length > (size_t)(end - next)) {
            return false;
        }
        if (length > 1) {
            string->escapes++;
            string->escaped += length;
        }
        next += length;
    }
    string->size = (size_t)(next - string->start);
    *at = next + (next < end);
    return true;
}

static bool is_key(const struct quoted_text *string, const char *name, const char *at, const char *end)
{
    if (string->size != strlen(name) || memcmp(string->start, name, string->size) != 0) {
        return false;
    }
    while (at < end && strchr(" \t\r\n:", *at) != NULL) {
        at++;
    }
    return at < end && *at == '"';
}

/* Escapes and spaces may be line breaks, so neither counts. */
static size_t base64_size(const struct quoted_text *string)
{
    size_t digits = string->size - string->escaped;
    for (size_t i = 0; i < string->size; i++) {
        digits -= string->start[i] == '=' || string->start[i] == ' ';
    }
    return digits > string->size ? 0 : digits * 3 / 4;
}

size_t upload_size(const char *body, size_t size)
{
    const char *end = body + size;
    struct quoted_text string;
    for (const char *at = body; next_string(&at, end, &string);) {
        if (is_key(&string, "game_text", at, end) && next_string(&at, end, &string)) {
            return string.size - string.escaped + string.escapes;
        }
        if (is_key(&string, "game_base64", at, end) && next_string(&at, end, &string)) {
            return base64_size(&string);
        }
    }
    return 0;
}
