/* A text that is not strict JSON is rewritten as such, with the same lines. jansson
 * reads that, and judges whatever was not understood here. */
#include "cli/sweep/sweep.h"

#include <ctype.h>

#include "common/buffer.h"
#include "common/text/span.h"

#define WORD_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+."

/* Takes white space and comments off the text. Their line ends go to `strict`, unless that is NULL. */
static void skip_blanks(struct span *text, struct buffer *strict)
{
    for (;;) {
        const char *at = text->start;
        const char *end = strncmp(at, "/*", 2) == 0 ? strstr(at + 2, "*/") : NULL;
        size_t size = *at == '#' || strncmp(at, "//", 2) == 0 ? strcspn(at, "\n") : span_space_size(*text);
        size = end ? (size_t)(end + 2 - at) : size;
        if (size == 0 && !span_skip(text, "\u200B") && !span_skip(text, "\uFEFF")) {
            return;
        }
        for (size_t i = 0; strict && i < size; i++) {
            buffer_append_text(strict, at[i] == '\n' ? "\n" : " ");
        }
        *text = span_after(*text, size);
    }
}

/* Whether one of these marks, or the end, comes next. */
static bool is_next(struct span text, const char *marks)
{
    skip_blanks(&text, NULL);
    return strchr(marks, *text.start) != NULL;
}

static bool is_apostrophe(struct span text)
{
    return span_skip(&text, "'") || span_skip(&text, "‘") || span_skip(&text, "’") || span_skip(&text, "‚");
}

/* Whether a string can end before this text, and is not about to end at its own `straight` quote. */
static bool can_end(struct span text, char straight)
{
    size_t size = strcspn(text.start, (const char[]){straight, '\n', '\0'});
    bool later = straight && text.start[size] == straight && is_next(span_after(text, size + 1), ",]}");
    return is_next(text, later ? ":" : ":,]}");
}

/* A string ends at the straight quote that it began with. Another quote of its kind, single or double, may be
 * part of it, and so ends it only where a string can end, and if it closes no quote within the string. */
static void copy_string(struct span *text, struct buffer *strict)
{
    char straight = *(span_quote_size(*text) == 1 ? text->start : "");
    bool single = is_apostrophe(*text);
    bool within = false;
    *text = span_after(*text, span_quote_size(*text));
    buffer_append_text(strict, "\"");
    while (text->size > 0 && *text->start != '\n') {
        const char *at = text->start;
        size_t quote = is_apostrophe(*text) == single ? span_quote_size(*text) : 0;
        bool escaped = *at == '\\' && text->size > 1;
        size_t size = quote ? quote : 1U + escaped;
        *text = span_after(*text, size);
        if (*at == straight || (quote && !within && can_end(*text, straight))) {
            buffer_append_text(strict, "\"");
            return;
        }
        within = quote ? !within && !isalnum((unsigned char)at[-1]) : within;
        buffer_append_text(strict, *at == '"' ? "\\" : "");
        size_t dropped = strncmp(at, "\\'", 2) == 0;
        buffer_append(strict, at + dropped, size - dropped);
    }
}

static void copy_word(struct span *text, struct buffer *strict)
{
    struct span word = {text->start, strspn(text->start, WORD_LETTERS)};
    *text = span_after(*text, word.size);
    if (span_is(word, "true") || span_is(word, "false")) {
        buffer_append_text(strict, span_is(word, "true") ? "true" : "false");
    } else if (span_is(word, "null") || (word.size == 4 && strncmp(word.start, "None", 4) == 0)) {
        buffer_append_text(strict, "null");
    } else {
        const char *quote = is_next(*text, ":") ? "\"" : "";
        buffer_printf(strict, "%s%.*s%s", quote, (int)word.size, word.start, quote);
    }
}

static void make_strict(struct span text, struct buffer *strict)
{
    bool after_value = false;
    for (skip_blanks(&text, strict); text.size > 0; skip_blanks(&text, strict)) {
        char first = *text.start;
        if (span_quote_size(text) > 0) {
            copy_string(&text, strict);
        } else if (strchr(WORD_LETTERS, first)) {
            copy_word(&text, strict);
        } else {
            text = span_after(text, 1);
            buffer_append(strict, first == ',' && after_value && is_next(text, "]}") ? " " : &first, 1);
        }
        after_value = !strchr("[{,:", first);
    }
}

/* It goes no deeper than jansson did, which has a limit. */
static enum status fold_keys(json_t *value, struct error *error) // NOLINT(misc-no-recursion)
{
    for (size_t i = 0; i < json_array_size(value); i++) {
        TRY(fold_keys(json_array_get(value, i), error));
    }
    if (!json_is_object(value)) {
        return STATUS_OK;
    }
    json_auto_t *folded = json_object();
    SCOPED(buffer_free) struct buffer key = {0};
    for (void *at = json_object_iter(value); at; at = json_object_iter_next(value, at)) {
        struct span typed = span_trim(span_of(json_object_iter_key(at)));
        span_skip(&typed, "--");
        buffer_clear(&key);
        for (size_t i = 0; i < typed.size; i++) {
            buffer_printf(&key, "%c", typed.start[i] == '-' ? '_' : tolower((unsigned char)typed.start[i]));
        }
        if (json_object_get(folded, buffer_text(&key))) {
            return error_set(error, STATUS_INVALID, "the key %.60s is given twice", buffer_text(&key));
        }
        TRY(memory_status(
            !key.failed && !json_object_set(folded, buffer_text(&key), json_object_iter_value(at)), error));
        TRY(fold_keys(json_object_iter_value(at), error));
    }
    return memory_status(!json_object_clear(value) && !json_object_update(value, folded), error);
}

static enum status read_loosely(const char *text, json_t **document, struct error *error)
{
    json_error_t detail;
    SCOPED(buffer_free) struct buffer strict = {0};
    make_strict(span_of(text), &strict);
    TRY(buffer_status(&strict, error));
    if (!(*document = json_loads(buffer_text(&strict), JSON_REJECT_DUPLICATES, &detail))) {
        return error_line(error, detail.line, "not valid JSON: %s%s", detail.text,
                          strstr(detail.text, "invalid escape") ? "; write a path with / in place of \\"
                                                                : "");
    }
    return STATUS_OK;
}

enum status typed_json_read(const char *text, json_t **document, struct error *error)
{
    if (!(*document = json_loads(text, JSON_REJECT_DUPLICATES, NULL))) {
        TRY(read_loosely(text, document, error));
    }
    return fold_keys(*document, error);
}
