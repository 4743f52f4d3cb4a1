#include "kinds/roads/files/tntp/lines.h"

#include <math.h>

#include "formats/error_text.h"

void tntp_advance(struct tntp_lines *lines)
{
    lines->text = lines->raw = (struct span){"", 0};
    lines->above = lines->stream;
    while (lines->stream.rest.size > 0) {
        struct span rest = lines->stream.rest;
        const char *end = memchr(rest.start, '\n', rest.size);
        lines->line = lines->stream.line;
        rest = stream_take(&lines->stream, end ? (size_t)(end - rest.start) + 1 : rest.size);
        const char *comment = memchr(rest.start, '~', rest.size);
        lines->raw = (struct span){rest.start, comment ? (size_t)(comment - rest.start) : rest.size};
        lines->text = span_trim(lines->raw);
        if (tntp_first_field(lines->text).size > 0) {
            return;
        }
        lines->text.size = 0;
    }
}

struct span tntp_take_field(struct span *text)
{
    while (text->size > 0 && (text->start[0] == ';' || span_space_size(*text) > 0)) {
        *text = span_after(*text, text->start[0] == ';' ? 1 : span_space_size(*text));
    }
    size_t size = text->size > 0;
    while (size < text->size && text->start[0] != ':' && text->start[size] != ':' &&
           text->start[size] != ';' && span_space_size(span_after(*text, size)) == 0) {
        size++;
    }
    struct span field = {text->start, size};
    *text = span_after(*text, size);
    return field;
}

bool tntp_has_row(const struct tntp_lines *lines)
{
    struct span first = tntp_first_field(lines->text);
    return first.size > 0 && first.start[0] != '<' && !span_is(first, "node");
}

static enum status read_pair(const struct tntp_lines *lines, struct tntp_key *key, struct span text)
{
    key->text = span_trim(text);
    if (key->line > 0) {
        return tntp_refuse(lines, "<%s> is given twice", key->name);
    }
    key->line = lines->line;
    if (!span_number(key->text, &key->value) || key->value < 0 ||
        (key->most > 0 && (key->value != floor(key->value) || key->value > key->most))) {
        return tntp_refuse(lines, "expected a %s after <%s>, found %s",
                           key->most > 0 ? "count" : "number from 0 on", key->name,
                           error_text_quote(key->text).text);
    }
    return STATUS_OK;
}

enum status tntp_read_header(struct tntp_lines *lines, struct tntp_key *keys, size_t count)
{
    for (struct span name = {0}; !span_is(name, "END OF METADATA"); tntp_advance(lines)) {
        struct span rest = lines->text;
        if (!span_skip(&rest, "<") || !span_split(&rest, '>', &name) || rest.start == NULL) {
            return tntp_refuse(lines, "expected <KEY> value or <END OF METADATA>, found %s",
                               lines->text.size ? error_text_quote(lines->text).text : "the end of the file");
        }
        for (struct tntp_key *key = keys; key < keys + count; key++) {
            if (span_is(name, key->name)) {
                TRY(read_pair(lines, key, rest));
            }
            if (key->required && key->line == 0 && span_is(name, "END OF METADATA")) {
                return tntp_refuse(lines,
                                   "the header lacks <%s>; a road network is the file X_net.tntp, and its "
                                   "trips are X_trips.tntp",
                                   key->name);
            }
        }
    }
    return STATUS_OK;
}

enum status tntp_number(const struct tntp_lines *lines, struct span field, const char *name, double least,
                        double *value)
{
    if (!span_number(field, value)) {
        return tntp_refuse(lines, "expected a number for the %s, found %s", name,
                           field.size ? error_text_quote(field).text : "the end of the line");
    }
    return *value >= least ? STATUS_OK
                           : tntp_refuse(lines, "the %s is %g; expected at least %g", name, *value, least);
}

enum status tntp_node_number(const struct tntp_lines *lines, struct span field, const char *name,
                             int64_t *number)
{
    double value = 0;
    TRY(tntp_number(lines, field, name, 0, &value));
    if (value > MOST_NODE_NUMBER || value != floor(value)) {
        return tntp_refuse(lines, "the %s is %s; expected a whole number of up to 15 digits", name,
                           error_text_quote(field).text);
    }
    *number = (int64_t)value;
    return STATUS_OK;
}

int tntp_compare_numbers(const void *left, const void *right)
{
    int64_t a = *(const int64_t *)left;
    int64_t b = *(const int64_t *)right;
    return (a > b) - (a < b);
}

int32_t tntp_find_node(const struct network *network, int64_t number)
{
    if (network->numbers == NULL) {
        return number >= 1 && number <= network->nodes ? (int32_t)number - 1 : -1;
    }
    const int64_t *found =
        bsearch(&number, network->numbers, (size_t)network->nodes, sizeof number, tntp_compare_numbers);
    return found ? (int32_t)(found - network->numbers) : -1;
}
