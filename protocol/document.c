#include "protocol/document.h"

#include <math.h>
#include <string.h>

#include "common/text/number.h"

json_t *document_number(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *document_numbers(const double *values, size_t count)
{
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++) {
        document_append(&list, document_number(values[i]));
    }
    return list;
}

json_t *document_take_string(struct buffer *text)
{
    json_t *string = text->failed ? NULL : json_string(buffer_text(text));
    buffer_free(text);
    return string;
}

json_t *document_join(json_t *document, json_t *more)
{
    if (json_object_update_new(document, more) != 0) {
        json_decref(document);
        return NULL;
    }
    return document;
}

void document_append(json_t **list, json_t *item)
{
    if (json_array_append_new(*list, item) != 0) {
        json_decref(*list);
        *list = NULL;
    }
}

static size_t escaped_size(const char *text, size_t length)
{
    size_t size = length;
    for (size_t at = 0; at < length; at++) {
        size += text[at] == '"' || text[at] == '\\';
        size += (unsigned char)text[at] < ' ' ? strlen("u0000") : 0;
    }
    return size;
}

/* NOLINTNEXTLINE(misc-no-recursion): as deep as the document, which the program has built */
size_t document_size(json_t *document)
{
    if (json_is_string(document)) {
        return 2 + escaped_size(json_string_value(document), json_string_length(document));
    }
    if (!json_is_object(document) && !json_is_array(document)) {
        return strlen("-1.2345678901234567e-308");
    }
    size_t size = 2;
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(document, key, value)
    {
        size += strlen("\"\":,") + escaped_size(key, strlen(key)) + document_size(value);
    }
    for (size_t at = 0; at < json_array_size(document); at++) {
        size += 1 + document_size(json_array_get(document, at));
    }
    return size;
}

static size_t quoted_size(const char *text)
{
    size_t size = 1;
    while (text[size] != '"') {
        size += text[size] == '\\' ? 2 : 1;
    }
    return size + 1;
}

/* jansson writes 17 digits, so 0.1 would reach people as 0.10000000000000001. */
static void append_shortened(const char *dumped, struct buffer *text)
{
    while (*dumped != '\0') {
        size_t size = *dumped == '"' ? quoted_size(dumped) : strcspn(dumped, "\"-0123456789");
        bool is_number = size == 0;
        size = is_number ? strspn(dumped, "-+.e0123456789") : size;
        double value = 0;
        if (is_number && size > 15 && memchr(dumped, '.', size) && number_parse_real(dumped, size, &value)) {
            struct number_text number = number_format(value);
            /* It may have been rounded, and must not pass for an integer. */
            buffer_printf(text, "%s%s", number.text,
                          fabs(value) >= 0x1p53 && !strpbrk(number.text, ".e") ? ".0" : "");
        } else {
            buffer_append(text, dumped, size);
        }
        dumped += size;
    }
}

void document_write(const json_t *document, size_t flags, struct buffer *text)
{
    char *dumped = json_dumps(document, flags | JSON_ENCODE_ANY);
    if (dumped == NULL) {
        text->failed = true;
        return;
    }
    append_shortened(dumped, text);
    free(dumped);
}

void document_write_string(const char *string, struct buffer *text)
{
    json_auto_t *document = json_string(string);
    document_write(document, 0, text);
}

void document_write_numbers(const double *values, size_t count, struct buffer *text)
{
    buffer_append_text(text, "[");
    for (size_t i = 0; i < count; i++) {
        buffer_append_text(text, i > 0 ? "," : "");
        if (values[i] == 0 && !signbit(values[i])) {
            buffer_append_text(text, "0");
        } else {
            buffer_append_text(text, isfinite(values[i]) ? number_format(values[i]).text : "null");
        }
    }
    buffer_append_text(text, "]");
}
