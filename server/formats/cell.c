#include "formats/cell.h"

#include <math.h>
#include <string.h>

#include "common/array.h"
#include "common/text/number.h"
#include "common/usage/flag.h"

enum {
    RESPELT_BYTES = 128,
};

static bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

/* `number` ends in a NUL, and has no sign. */
static unsigned comma_spelling(const char *number, const char *comma)
{
    size_t decimals = strspn(comma + 1, "0123456789");
    bool grouped = decimals == 3 && comma[4] == '\0' && comma - number <= 3 && number[0] != '0';
    return (grouped ? SPELT_LIKE_GROUPED : SPELT_COMMA) | (comma[decimals] == '0' ? SPELT_TRAILING_ZERO : 0U);
}

bool cell_number(struct span text, double *value, unsigned *spelling)
{
    if (span_number(text, value)) {
        *spelling |= memchr(text.start, '.', text.size) ? SPELT_POINT : 0U;
        return true;
    }
    bool negative = span_skip(&text, "-") || span_skip(&text, "\u2212") || span_skip(&text, "\u2013");
    if (!negative) {
        span_skip(&text, "+");
    }
    char number[RESPELT_BYTES];
    if (text.size == 0 || text.size >= sizeof number || !(is_digit(text.start[0]) || text.start[0] == '.')) {
        return false;
    }
    memcpy(number, text.start, text.size);
    number[text.size] = '\0';
    unsigned own = strchr(number, '.') ? SPELT_POINT : 0U;
    char *comma = strchr(number, ',');
    if (comma != NULL) {
        if (!is_digit(comma[1]) || strchr(number, '/') != NULL) {
            return false;
        }
        own = comma_spelling(number, comma);
        *comma = '.';
    }
    if (!span_number((struct span){number, text.size}, value)) {
        return false;
    }
    *value = negative ? -*value : *value;
    *spelling |= own;
    return true;
}

double cell_rounding(struct span number, int shift)
{
    const char *end = number.start + number.size;
    const char *at = number.start;
    while (at < end && strchr(".,eE/", *at) == NULL) {
        at++;
    }
    int64_t places = 0;
    if (at < end && (*at == '.' || *at == ',')) {
        for (at++; at < end && is_digit(*at); at++) {
            places++;
        }
    }
    int64_t exponent = 0;
    if (places == 0 || (at < end && shift == 0 &&
                        (*at == '/' || !number_parse_integer(at + 1, (size_t)(end - at - 1), &exponent)))) {
        return 0;
    }
    double decimals = (double)places + shift - (double)exponent;
    return decimals >= 3 ? 0.5 * pow(10, -decimals) : 0;
}

bool cell_comma_is_safe(unsigned own, unsigned all)
{
    return !(own & (SPELT_COMMA | SPELT_LIKE_GROUPED)) || ((all & SPELT_COMMA) && !(all & SPELT_POINT));
}

bool cell_is_like_thousands(struct span number)
{
    span_skip(&number, "-");
    return number.size > 4 && number.size <= 7 && number.start[number.size - 4] == '.' &&
           number.start[0] > '0' && !memchr(number.start, 'e', number.size) &&
           !memchr(number.start, 'E', number.size);
}

/* As cell_number, but under DIALECT_UNITS it drops a unit on either side, and after a sign. */
static bool read_amount(struct span text, unsigned dialect, double *value, unsigned *spelling)
{
    static const char *const units[] = {"%", "$", "\u20AC", "\u00A3", "\u00A5"};
    text = span_trim(text);
    for (size_t i = 0; (dialect & DIALECT_UNITS) && i < ARRAY_LENGTH(units); i++) {
        struct span rest = text;
        size_t size = strlen(units[i]);
        bool negative = span_skip(&rest, "-") || span_skip(&rest, "\u2212");
        bool follows = rest.size > size && memcmp(rest.start + rest.size - size, units[i], size) == 0;
        rest.size -= follows ? size : 0;
        if ((follows || span_skip(&rest, units[i])) && cell_number(span_trim(rest), value, spelling)) {
            *value = negative ? -*value : *value;
            *spelling |= i == 0 ? SPELT_PERCENT : SPELT_BARE;
            return true;
        }
    }
    bool read = cell_number(text, value, spelling);
    *spelling |= read && *value != 0 ? SPELT_BARE : 0U;
    return read;
}

static const char *find_only(struct span text, char character)
{
    const char *first = memchr(text.start, character, text.size);
    return first == memrchr(text.start, character, text.size) ? first : NULL;
}

/* Where a pair divides: at a semicolon or colon, else at a comma with no digit on one side, else at a slash
 * or a comma. */
static const char *find_divider(struct span text, unsigned dialect)
{
    const char *divider = memchr(text.start, ';', text.size);
    divider = divider == NULL && (dialect & DIALECT_UNITS) ? find_only(text, ':') : divider;
    for (size_t at = 1; divider == NULL && at + 1 < text.size; at++) {
        if (text.start[at] == ',' && !(is_digit(text.start[at - 1]) && is_digit(text.start[at + 1]))) {
            divider = text.start + at;
        }
    }
    divider = divider == NULL && (dialect & DIALECT_SLASHES) ? find_only(text, '/') : divider;
    /* Of several such commas, none is known to be the one. */
    return divider ? divider : find_only(text, ',');
}

struct cell cell_read(struct span text, unsigned dialect)
{
    struct cell cell = {.kind = CELL_TEXT};
    bool single = !((dialect & DIALECT_SLASHES) && find_only(text, '/')) &&
                  read_amount(text, dialect, &cell.single, &cell.spelling);
    if (single && !(cell.spelling & (SPELT_COMMA | SPELT_LIKE_GROUPED))) {
        cell.kind = CELL_SINGLE;
        return cell;
    }
    if (text.size >= 2 && ((text.start[0] == '(' && text.start[text.size - 1] == ')') ||
                           (text.start[0] == '[' && text.start[text.size - 1] == ']'))) {
        text = (struct span){text.start + 1, text.size - 2};
    }
    const char *divider = find_divider(text, dialect);
    size_t first_size = divider ? (size_t)(divider - text.start) : 0;
    if (divider != NULL &&
        read_amount((struct span){text.start, first_size}, dialect, &cell.pair[0], &cell.spelling) &&
        read_amount(span_after(text, first_size + 1), dialect, &cell.pair[1], &cell.spelling)) {
        cell.kind = single ? CELL_EITHER : CELL_PAIR;
    } else if (single) {
        cell.kind = CELL_SINGLE;
    }
    return cell;
}

bool cell_is_one_of(struct span text, const char *words)
{
    return flag_find_word(words, &text) >= 0;
}

bool cell_is_missing(struct span text)
{
    return cell_is_one_of(
        text, "NA N/A N.A. <NA> NaN -NaN inf -inf null None missing TBD ? - -- \u2013 \u2014 #N/A "
              "#DIV/0! #VALUE! #REF! #NUM! #NAME?");
}

bool cell_names_summary(struct span text)
{
    for (size_t at = 0, size = 0; at < text.size; at += size + 1) {
        for (size = 0; at + size < text.size && strchr(" _.-:()'", text.start[at + size]) == NULL;) {
            size++;
        }
        if (cell_is_one_of(
                (struct span){text.start + at, size},
                "total totals subtotal sum sums rowsum rowsums colsum colsums all min mins minimum minima "
                "rowmin colmin max maxs maximum maxima rowmax colmax maximin minimax worst best security "
                "mean means rowmeans colmeans average avg")) {
            return true;
        }
    }
    return false;
}
