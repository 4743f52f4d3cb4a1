#include "common/text/number.h"

#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static size_t sign_size(const char *text, size_t size)
{
    return size > 0 && (text[0] == '+' || text[0] == '-');
}

static size_t digits_size(const char *text, size_t size)
{
    size_t count = 0;
    while (count < size && text[count] >= '0' && text[count] <= '9') {
        count++;
    }
    return count;
}

bool number_parse_integer(const char *text, size_t size, int64_t *value)
{
    size_t start = sign_size(text, size);
    if (start == size || digits_size(text + start, size - start) != size - start) {
        return false;
    }
    int64_t total = 0;
    for (size_t i = start; i < size; i++) {
        int digit = text[0] == '-' ? '0' - text[i] : text[i] - '0';
        if (__builtin_mul_overflow(total, 10, &total) || __builtin_add_overflow(total, digit, &total)) {
            return false;
        }
    }
    *value = total;
    return true;
}

static bool is_decimal(const char *text, size_t size)
{
    size_t at = sign_size(text, size);
    size_t digits = digits_size(text + at, size - at);
    at += digits;
    if (at < size && text[at] == '.') {
        size_t decimals = digits_size(text + at + 1, size - at - 1);
        digits += decimals;
        at += 1 + decimals;
    }
    if (at < size && (text[at] == 'e' || text[at] == 'E')) {
        at += 1 + sign_size(text + at + 1, size - at - 1);
        size_t exponent = digits_size(text + at, size - at);
        if (exponent == 0) {
            return false;
        }
        at += exponent;
    }
    return digits > 0 && at == size;
}

/* Gives a long double when `wide`, so that both sides of a fraction may lie past the range of a double. */
static bool parse_decimal(const char *text, size_t size, bool wide, long double *value)
{
    if (!is_decimal(text, size)) {
        return false;
    }
    char small[64];
    char *copy = size < sizeof small ? small : malloc(size + 1);
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    bool parsed = copy != NULL && plain != (locale_t)0;
    if (parsed) {
        memcpy(copy, text, size);
        copy[size] = '\0';
        *value = wide ? strtold_l(copy, NULL, plain) : strtod_l(copy, NULL, plain);
    }
    if (plain != (locale_t)0) {
        freelocale(plain);
    }
    if (copy != small) {
        free(copy);
    }
    return parsed && isfinite(*value);
}

bool number_parse_real(const char *text, size_t size, double *value)
{
    const char *slash = memchr(text, '/', size);
    size_t top_size = slash ? (size_t)(slash - text) : size;
    long double top = 0;
    long double bottom = 1;
    if (!parse_decimal(text, top_size, slash != NULL, &top) ||
        (slash != NULL && !parse_decimal(slash + 1, size - top_size - 1, true, &bottom)) || bottom == 0) {
        return false;
    }
    /* Dividing as doubles, where that loses nothing, rounds once and not twice. */
    bool narrow = (double)top == top && (double)bottom == bottom;
    *value = narrow ? (double)top / (double)bottom : (double)(top / bottom);
    return isfinite(*value);
}

bool number_parse_bytes(const char *text, size_t size, double *value)
{
    static const char *const units[] = {"GiB", "G", "MiB", "M", "KiB", "K", "B", ""};
    size_t unit = 0;
    while (strlen(units[unit]) > size ||
           strncasecmp(text + size - strlen(units[unit]), units[unit], strlen(units[unit])) != 0) {
        unit++;
    }
    size -= strlen(units[unit]);
    size -= size > 0 && text[size - 1] == ' ';
    if (!number_parse_real(text, size, value)) {
        return false;
    }
    *value = ldexp(*value, 10 * (3 - (int)unit / 2));
    return isfinite(*value);
}

struct number_text number_format(double value)
{
    struct number_text result;
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(result.text, sizeof result.text, "%.*g", digits, value);
        if (strtod(result.text, NULL) == value) {
            break;
        }
    }
    char *comma = strchr(result.text, ',');
    if (comma != NULL) {
        *comma = '.';
    }
    return result;
}
