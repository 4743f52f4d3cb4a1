#include "protocol/body.h"

#include <math.h>

#include "common/buffer.h"

/* Outside long lists. It leaves room for a learner for each of the most players. */
#define MOST_VALUES 20000
#define LONG_LIST_BYTES 2048

/* The size of the list that starts the text, if it holds only bare words and numbers; else 0. */
static size_t flat_list_size(struct span text)
{
    for (size_t at = 1; at < text.size; at++) {
        unsigned char next = (unsigned char)text.start[at];
        if (next == ']') {
            return at + 1;
        }
        if (next == '"' || next == '[' || next == '\\' || next >= '{' ||
            (next < ' ' && next != '\t' && next != '\n' && next != '\r')) {
            break;
        }
    }
    return 0;
}

static size_t string_size(struct span text)
{
    size_t at = 1;
    while (at < text.size && text.start[at] != '"') {
        at += text.start[at] == '\\' ? 2 : 1;
    }
    return at < text.size ? at + 1 : text.size;
}

static void append_quoted(struct buffer *copy, struct span list)
{
    char *quoted = buffer_extend(copy, list.size + 2);
    if (quoted != NULL) {
        quoted[0] = quoted[list.size + 1] = '"';
        for (size_t at = 0; at < list.size; at++) {
            quoted[at + 1] = (char)(list.start[at] < ' ' ? ' ' : list.start[at]);
        }
    }
}

/* Counts the values, roughly. If there is a long list, `copy` gets the text with each such list in quotes. */
static size_t quote_long_lists(struct span text, struct buffer *copy)
{
    const char *copied = text.start;
    size_t values = 0;
    for (size_t size = 0; text.size > 0 && values <= MOST_VALUES; text = span_after(text, size)) {
        char next = text.start[0];
        size = next == '"' ? string_size(text) : 1;
        values += next == ',' || next == '[' || next == '{';
        size_t list_size = next == '[' ? flat_list_size(text) : 0;
        if (list_size >= LONG_LIST_BYTES) {
            size = list_size;
            buffer_append(copy, copied, (size_t)(text.start - copied));
            append_quoted(copy, (struct span){text.start, size});
            copied = text.start + size;
        }
    }
    if (copy->size > 0) {
        buffer_append(copy, copied, (size_t)(text.start - copied));
    }
    return values;
}

static enum status load(struct span text, size_t flags, json_t **document, json_error_t *detail,
                        struct error *error)
{
    *document = json_loadb(text.start, text.size, flags | JSON_REJECT_DUPLICATES | JSON_DECODE_ANY, detail);
    if (*document == NULL) {
        return error_field(error, "body", "the body is not valid JSON: at line %d, column %d, %s",
                           detail->line, detail->column, detail->text);
    }
    if (!json_is_object(*document)) {
        json_decref(*document);
        *document = NULL;
        return error_field(error, "body", "expected a JSON object as the body");
    }
    return STATUS_OK;
}

enum status body_read(const char *text, size_t size, size_t flags, json_t **document, json_error_t *detail,
                      struct error *error)
{
    json_error_t unwanted;
    detail = detail ? detail : &unwanted;
    *detail = (json_error_t){0};
    *document = NULL;
    struct span whole = {text ? text : "", size};
    SCOPED(buffer_free) struct buffer copy = {0};
    TRY(quote_long_lists(whole, &copy) > MOST_VALUES
            ? error_field(error, "body", "the body has more than %d values that are not in a list of numbers",
                          MOST_VALUES)
            : buffer_status(&copy, error));
    return load(copy.size > 0 ? (struct span){copy.data, copy.size} : whole, flags, document, detail, error);
}

bool body_list_open(const json_t *value, struct body_list *list)
{
    struct span text = {json_string_value(value), json_string_length(value)};
    *list = (struct body_list){.array = json_is_array(value) ? value : NULL};
    if (text.size < LONG_LIST_BYTES || text.start[0] != '[' || text.start[text.size - 1] != ']') {
        return list->array != NULL;
    }
    text = span_trim((struct span){text.start + 1, text.size - 2});
    list->rest = text.size > 0 ? text : (struct span){0};
    return true;
}

bool body_list_next(struct body_list *list, double *number)
{
    const json_t *entry = json_array_get(list->array, list->count);
    struct span item;
    if (entry != NULL) {
        *number = json_is_number(entry) ? json_number_value(entry) : NAN;
    } else if (!span_split(&list->rest, ',', &item)) {
        return false;
    } else if (!span_number(item, number)) {
        *number = NAN;
    }
    list->count++;
    return true;
}
