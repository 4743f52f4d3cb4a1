#include "common/text/utf8.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

size_t text_character_size(const char *text, size_t size)
{
    const unsigned char *bytes = (const unsigned char *)text;
    if (size == 0 || bytes[0] < 0x80) {
        return size > 0;
    }
    size_t length = 2U + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    if (bytes[0] < 0xC2 || bytes[0] > 0xF4 || size < length) {
        return 0;
    }
    uint32_t code = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return 0;
        }
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code < least[length] || code > 0x10FFFF || surrogate ? 0 : length;
}

void text_copy(char *copy, size_t capacity, const char *text)
{
    size_t size = strlen(text);
    size_t used = 0;
    while (used < size) {
        size_t length = text_character_size(text + used, size - used);
        const char *character = length ? text + used : "?";
        length = length ? length : 1;
        if (used + length >= capacity) {
            break;
        }
        memcpy(copy + used, character, length);
        used += length;
    }
    copy[used] = '\0';
}
