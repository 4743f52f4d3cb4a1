#include "cli/output/print.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdarg.h>

#include "common/text/text.h"
#include "protocol/document.h"

struct number_text print_number(double value, int digits)
{
    struct number_text number = {"-"};
    if (!isnan(value)) {
        snprintf(number.text, sizeof number.text, "%.*g", digits, value == 0 ? 0 : value);
    }
    return number;
}

__attribute__((format(printf, 2, 0))) static void append_inert(struct buffer *text, const char *format,
                                                               va_list values)
{
    char *raw = NULL;
    if (vasprintf(&raw, format, values) < 0) {
        text->failed = true;
        return;
    }
    text_append_printable(text, raw);
    free(raw);
}

void print_inert(struct buffer *text, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    append_inert(text, format, values);
    va_end(values);
}

void print_paragraph(struct buffer *text, size_t column, const char *format, ...)
{
    SCOPED(buffer_free) struct buffer inert = {0};
    va_list values;
    va_start(values, format);
    append_inert(&inert, format, values);
    va_end(values);
    text_append_wrapped(text, column, buffer_text(&inert));
    text->failed |= inert.failed;
}

void print_append_json(struct buffer *text, const json_t *value)
{
    /* In ASCII, as JSON would let a label's C1 control characters through to a terminal. */
    document_write(value, JSON_INDENT(2) | JSON_ENSURE_ASCII, text);
    buffer_append_text(text, "\n");
}

void print_append_value(struct buffer *text, const json_t *value)
{
    if (json_is_string(value)) {
        buffer_append_text(text, json_string_value(value));
    } else if (json_is_real(value)) {
        buffer_append_text(text, number_format(json_real_value(value)).text);
    } else {
        document_write(value, JSON_ENCODE_ANY, text);
    }
}

void print_append_word(struct buffer *text, const char *word)
{
    bool plain = *word != '\0';
    for (const char *c = word; *c; c++) {
        plain = plain && (isalnum((unsigned char)*c) || strchr("%+,-./:=@_", *c));
    }
    buffer_append_text(text, plain ? " " : " '");
    for (size_t left = strlen(word), size; left > 0; word += size, left -= size) {
        size = text_character_size(word, left);
        if (size == 0 || iscntrl((unsigned char)*word)) {
            buffer_printf(text, "'$'\\x%02x''", (unsigned char)*word);
            size = 1;
        } else if (*word == '\'') {
            buffer_append_text(text, "'\\''");
        } else {
            buffer_append(text, word, size);
        }
    }
    buffer_append_text(text, plain ? "" : "'");
}

enum status print_out(const struct buffer *text, struct error *error)
{
    TRY(buffer_status(text, error));
    if ((fwrite(buffer_text(text), 1, text->size, stdout) != text->size || fflush(stdout)) &&
        errno != EPIPE) {
        return error_set(error, STATUS_FAILED, "cannot write to standard output: %s", strerror(errno));
    }
    return STATUS_OK;
}

void print_notice(const char *format, ...)
{
    SCOPED(buffer_free) struct buffer text = {0};
    va_list values;
    va_start(values, format);
    append_inert(&text, format, values);
    va_end(values);
    fprintf(stderr, PRINT_PREFIX "%s\n", text.failed ? "out of memory" : buffer_text(&text));
}

void print_amend(struct error *error, const char *format, ...)
{
    char message[2 * sizeof error->message];
    va_list values;
    va_start(values, format);
    vsnprintf(message, sizeof message, format, values);
    va_end(values);
    text_copy(error->message, sizeof error->message, message);
}

void print_append_cell(struct buffer *csv, const json_t *value)
{
    SCOPED(buffer_free) struct buffer text = {0};
    if (value && !json_is_null(value)) {
        print_append_value(&text, value);
    }
    text_append_cell(csv, buffer_text(&text));
    buffer_append_text(csv, ",");
}
