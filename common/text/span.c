#include "common/text/span.h"

#include <float.h>
#include <string.h>
#include <strings.h>

#include "common/text/number.h"

struct span span_of(const char *text)
{
    return (struct span){text, strlen(text)};
}

struct span span_trim(struct span text)
{
    for (size_t space; (space = span_space_size(text)) > 0;) {
        text = span_after(text, space);
    }
    for (;;) {
        if (text.size >= 1 && span_space_size(span_after(text, text.size - 1)) == 1) {
            text.size -= 1;
        } else if (text.size >= 2 && span_space_size(span_after(text, text.size - 2)) == 2) {
            text.size -= 2;
        } else {
            return text;
        }
    }
}

size_t span_quote_size(struct span text)
{
    static const char *const marks[] = {"\"", "'", "“", "”", "„", "‘", "’", "‚", "«", "»"};
    for (size_t i = 0; i < sizeof marks / sizeof marks[0]; i++) {
        if (span_skip(&text, marks[i])) {
            return strlen(marks[i]);
        }
    }
    return 0;
}

bool span_is(struct span text, const char *word)
{
    return text.size == strlen(word) && strncasecmp(text.start, word, text.size) == 0;
}

bool span_skip(struct span *text, const char *prefix)
{
    size_t size = strlen(prefix);
    if (text->size < size || memcmp(text->start, prefix, size) != 0) {
        return false;
    }
    *text = span_after(*text, size);
    return true;
}

/* Most numbers in large files are plain decimals of up to 15 digits. Their digits and their power of ten are
 * both exact doubles, so one division rounds correctly, several times faster than the general way. */
static bool read_short_decimal(struct span text, double *value)
{
    bool negative = text.size > 0 && text.start[0] == '-';
    text = span_after(text, negative);
    if (text.size > DBL_DIG) {
        return false;
    }
    int64_t digits = 0;
    int64_t power = 1;
    bool point = false;
    for (size_t at = 0; at < text.size; at++) {
        if (text.start[at] >= '0' && text.start[at] <= '9') {
            digits = digits * 10 + (text.start[at] - '0');
            power *= point ? 10 : 1;
        } else if (text.start[at] == '.' && !point) {
            point = true;
        } else {
            return false;
        }
    }
    *value = (double)(negative ? -digits : digits) / (double)power;
    return text.size > point;
}

bool span_number(struct span text, double *value)
{
    return read_short_decimal(text, value) || number_parse_real(text.start, text.size, value);
}

bool span_split(struct span *rest, char separator, struct span *item)
{
    if (rest->start == NULL) {
        return false;
    }
    const char *end = memchr(rest->start, separator, rest->size);
    size_t size = end ? (size_t)(end - rest->start) : rest->size;
    *item = span_trim((struct span){rest->start, size});
    *rest = end ? span_after(*rest, size + 1) : (struct span){NULL, 0};
    return true;
}

bool span_next_word(struct span *rest, struct span *word)
{
    *rest = span_trim(*rest);
    *word = (struct span){rest->start, 0};
    while (rest->size > 0 && span_space_size(*rest) == 0) {
        *rest = span_after(*rest, 1);
        word->size++;
    }
    return word->size > 0;
}
