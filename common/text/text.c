/* A byte-order mark names the encoding. Without one, the zero bytes give UTF-16 and UTF-32 away, since the
 * files read here are mostly ASCII; what is left is UTF-8 if it is valid as such, and else Windows-1252. */
#include "common/text/text.h"
#include "common/text/number.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

#include "common/array.h"

enum {
    SAMPLE_BYTES = 4096,
    BYTE_ORDER_MARK = 0xFEFF,
    DOS_END_OF_FILE = 0x1A,
};

struct text_encoding {
    const char *name; /* as iconv knows it; NULL for UTF-8 */
    size_t unit;      /* bytes */
    bool big_endian;
};

/* UTF-32 comes first: its little-endian mark begins with UTF-16's. */
static const struct text_encoding wide_encodings[] = {
    {"UTF-32LE", 4, false},
    {"UTF-32BE", 4, true},
    {"UTF-16LE", 2, false},
    {"UTF-16BE", 2, true},
};

static uint32_t unit_at(const unsigned char *bytes, struct text_encoding encoding)
{
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.unit; i++) {
        unit = unit << 8 | bytes[encoding.big_endian ? i : encoding.unit - 1 - i];
    }
    return unit;
}

/* Control characters, other than those that terminals and editors put in text. */
static bool is_binary(uint32_t code)
{
    return code < '\a' || (code > '\r' && code < ' ' && code != '\x1B');
}

static bool has_utf8_mark(const unsigned char *bytes, size_t size)
{
    return size >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0;
}

/* With `decoded`, it must also have nothing that decoding would change or refuse. */
static bool is_utf8(const unsigned char *bytes, size_t size, bool decoded)
{
    for (size_t at = 0; at < size;) {
        size_t length = bytes[at] < 0x80 ? 1 : text_character_size((const char *)bytes + at, size - at);
        if (length == 0 || (decoded && bytes[at] < ' ' && (bytes[at] == '\r' || is_binary(bytes[at])))) {
            return false;
        }
        at += length;
    }
    return true;
}

bool text_is_decoded(const void *bytes, size_t size)
{
    return !has_utf8_mark(bytes, size) && is_utf8(bytes, size, true);
}

static struct text_encoding detect(const unsigned char *bytes, size_t size)
{
    for (size_t i = 0; i < ARRAY_LENGTH(wide_encodings); i++) {
        if (size >= wide_encodings[i].unit && unit_at(bytes, wide_encodings[i]) == BYTE_ORDER_MARK) {
            return wide_encodings[i];
        }
    }
    size_t sample = size < SAMPLE_BYTES ? size : SAMPLE_BYTES;
    for (size_t i = 0; i < ARRAY_LENGTH(wide_encodings); i++) {
        size_t ascii_bytes = 0;
        for (size_t at = 0; at + wide_encodings[i].unit <= sample; at += wide_encodings[i].unit) {
            uint32_t unit = unit_at(bytes + at, wide_encodings[i]);
            ascii_bytes += unit > 0 && unit < 0x80 ? wide_encodings[i].unit : 0;
        }
        if (ascii_bytes > sample / 4) {
            return wide_encodings[i];
        }
    }
    return (struct text_encoding){is_utf8(bytes, size, false) ? NULL : "CP1252", 1, false};
}

/* Appends the input as UTF-8, with U+FFFD for each unit that is no character. */
static enum status convert(char *input, size_t size, struct text_encoding encoding, struct buffer *text,
                           struct error *error)
{
    if (encoding.name == NULL) {
        buffer_append(text, input, size);
        return buffer_status(text, error);
    }
    iconv_t converter = iconv_open("UTF-8", encoding.name);
    if ((intptr_t)converter == -1) {
        return error_set(error, STATUS_FAILED,
                         "cannot load iconv's converter from %s; save the file as UTF-8", encoding.name);
    }
    while (size > 0) {
        char block[4096];
        char *end = block;
        size_t room = sizeof block;
        bool faulty = iconv(converter, &input, &size, &end, &room) == (size_t)-1 && errno != E2BIG;
        buffer_append(text, block, sizeof block - room);
        if (faulty) {
            buffer_append_text(text, "\uFFFD");
            input += encoding.unit;
            size -= encoding.unit;
        }
    }
    iconv_close(converter);
    return buffer_status(text, error);
}

static enum status refuse_binary(const unsigned char *bytes, size_t size, struct error *error)
{
    bool workbook =
        size >= 4 && (memcmp(bytes, "PK\3\4", 4) == 0 || memcmp(bytes, "\xD0\xCF\x11\xE0", 4) == 0);
    return error_set(error, STATUS_INVALID, "expected a text file, found binary data%s",
                     workbook ? "; save a spreadsheet as CSV first" : "");
}

enum status text_decode(const void *bytes, size_t size, struct buffer *text, struct error *error)
{
    const unsigned char *input = bytes;
    struct text_encoding encoding = detect(input, size);
    if (size % encoding.unit != 0) {
        return error_set(error, STATUS_INVALID, "the file is cut off in the middle of a UTF-%zu character",
                         8 * encoding.unit);
    }
    size_t at = 0;
    while (at < size && encoding.unit == 1 && has_utf8_mark(input + at, size - at)) {
        at += 3;
    }
    while (at < size && unit_at(input + at, encoding) == BYTE_ORDER_MARK) {
        at += encoding.unit;
    }
    if (at < size) {
        uint32_t last = unit_at(input + size - encoding.unit, encoding);
        size -= last == DOS_END_OF_FILE || last == 0 ? encoding.unit : 0;
    }
    size_t kept = text->size;
    enum status status = convert((char *)input + at, size - at, encoding, text, error);
    char previous = '\0';
    for (at = kept; status == STATUS_OK && at < text->size; at++) {
        char byte = text->data[at];
        if (is_binary((unsigned char)byte)) {
            return refuse_binary(input, size, error);
        }
        text->data[kept] = (char)(byte == '\r' ? '\n' : byte);
        kept += byte != '\n' || previous != '\r';
        previous = byte;
    }
    if (kept < text->size) {
        text->data[text->size = kept] = '\0';
    }
    return status;
}

void text_append_printable(struct buffer *buffer, const char *text)
{
    for (size_t left = strlen(text); left > 0;) {
        const unsigned char *bytes = (const unsigned char *)text;
        size_t length = text_character_size(text, left);
        if (length == 0 || bytes[0] < 0x20 || bytes[0] == 0x7F) {
            buffer_printf(buffer, "\\x%02x", bytes[0]);
            length = 1;
        } else if (bytes[0] == 0xC2 && bytes[1] < 0xA0) {
            buffer_printf(buffer, "\\u%04x", bytes[1]);
        } else {
            buffer_append(buffer, text, length);
        }
        text += length;
        left -= length;
    }
}

void text_append_cell(struct buffer *csv, const char *text)
{
    SCOPED(buffer_free) struct buffer cell = {0};
    char first = text[strspn(text, " ")];
    double number;
    if (first && strchr("=+-@", first) && !number_parse_real(text, strlen(text), &number)) {
        buffer_append_text(&cell, "'");
    }
    text_append_printable(&cell, text);
    const char *quote = strpbrk(buffer_text(&cell), ",;\"") ? "\"" : "";
    buffer_append_text(csv, quote);
    for (const char *c = buffer_text(&cell); *c; c++) {
        buffer_append(csv, *c == '"' ? "\"\"" : c, *c == '"' ? 2 : 1);
    }
    buffer_append_text(csv, quote);
}

void text_append_wrapped(struct buffer *text, size_t column, const char *words)
{
    const size_t width = 100;
    const char *line_end = memrchr(buffer_text(text), '\n', text->size);
    size_t at = line_end ? (size_t)(text->data + text->size - line_end - 1) : text->size;
    while (*words) {
        size_t size = strcspn(words, " ");
        if (at > column && at + 1 + size > width) {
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
