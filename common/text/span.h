/* A piece of a longer text, which need not end in a NUL. */
#ifndef COMMON_TEXT_SPAN_H
#define COMMON_TEXT_SPAN_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

struct span {
    const char *start;
    size_t size;
};

struct span span_of(const char *text);

/* The bytes of white space that start the text, no-break spaces included; 0 if it starts otherwise. */
static inline size_t span_space_size(struct span text)
{
    if (text.size >= 1 && (text.start[0] == ' ' || (text.start[0] >= '\t' && text.start[0] <= '\r'))) {
        return 1;
    }
    return text.size >= 2 && text.start[0] == '\xC2' && text.start[1] == '\xA0' ? 2 : 0;
}

static inline struct span span_after(struct span text, size_t count)
{
    return (struct span){text.start + count, text.size - count};
}

/* Without the white space at both ends. */
struct span span_trim(struct span text);

/* The bytes of the quotation mark that starts the text, straight or curly, double or single; else 0. */
size_t span_quote_size(struct span text);

/* Whether the text is `word`, in any letter case. */
bool span_is(struct span text, const char *word);

/* Takes `prefix` off the text, if that starts with it. */
bool span_skip(struct span *text, const char *prefix);

/* Whether the text is one number, as number_parse_real takes it. */
bool span_number(struct span text, double *value);

/* Takes the trimmed text before the next separator off `rest`. After the last item `rest->start` is NULL, and
 * further calls are false. */
bool span_split(struct span *rest, char separator, struct span *item);

/* Takes the next word off `rest`, with the white space before it. False if there is none. */
bool span_next_word(struct span *rest, struct span *word);

static inline bool span_equal(struct span one, struct span other)
{
    return one.size == other.size && (one.size == 0 || memcmp(one.start, other.start, one.size) == 0);
}

#endif
