#include "cli/print.h"

#include <errno.h>

#include "common/text.h"

enum {
    LINE_WIDTH = 100
};

static size_t current_column(const struct buffer *text)
{
    const char *start = buffer_text(text);
    const char *line_end = memrchr(start, '\n', text->size);
    return line_end ? (size_t)(start + text->size - line_end - 1) : text->size;
}

void print_wrapped(struct buffer *text, size_t column, const char *words)
{
    size_t at = current_column(text);
    while (*words) {
        size_t size = strcspn(words, " ");
        if (at > column && at + 1 + size > LINE_WIDTH) {
            buffer_append_text(text, "\n");
            at = 0;
        }
        size_t gap = at < column ? column - at : at > 0;
        buffer_printf(text, "%*s%.*s", (int)gap, "", (int)size, words);
        at += gap + size;
        words += size + strspn(words + size, " ");
    }
    buffer_append_text(text, "\n");
}

static int append_bytes(const char *bytes, size_t size, void *text)
{
    buffer_append(text, bytes, size);
    return 0;
}

void print_append_json(struct buffer *text, const json_t *value)
{
    /* In ASCII, as JSON would let a label's C1 control characters through to a terminal. */
    if (json_dump_callback(value, append_bytes, text, JSON_INDENT(2) | JSON_ENSURE_ASCII)) {
        text->failed = true;
    }
    buffer_append_text(text, "\n");
}

enum status print_and_free(struct buffer *text, struct error *error)
{
    enum status status = buffer_status(text, error);
    if (!status && (fwrite(buffer_text(text), 1, text->size, stdout) != text->size || fflush(stdout)) &&
        errno != EPIPE) {
        status = error_set(error, STATUS_FAILED, "cannot write to standard output: %s", strerror(errno));
    }
    buffer_free(text);
    return status;
}

enum status print_json(const json_t *value, struct error *error)
{
    struct buffer text = buffer_make(BUFFER_LARGE);
    print_append_json(&text, value);
    return print_and_free(&text, error);
}

void print_notice(const char *message)
{
    struct buffer text = buffer_make(BUFFER_LARGE);
    text_append_printable(&text, message);
    fprintf(stderr, "steer: %s\n", text.failed ? "out of memory" : buffer_text(&text));
    buffer_free(&text);
}
